/* The engine's one entrance: texts go in, and what is known of them can be asked. It does no I/O. */
import { heightsOf } from '../symbols/call-order';
import type { FunctionSymbol } from '../symbols/declarations';
import type { FileSymbols } from '../symbols/file-symbols';
import { Hierarchy } from '../symbols/hierarchy';
import { IncludeGraph } from '../symbols/include-graph';
import type { Query } from '../symbols/queries';
import { advanceSteps, type Steps } from '../symbols/steps';
import { SymbolTable, type SymbolChanges } from '../symbols/symbol-table';
import type { FileIr } from '../syntax/ir';
import { lowerSource } from '../syntax/languages';
import { outline } from '../syntax/outline';
import { SourceText } from '../syntax/source-text';
import type { Program } from './local/world';
import { Solution } from './link/solution';
import type { Model, SourceName } from './spec/model';
import { ModelSet } from './spec/model-set';
import { Analyses } from './schedule/analyses';
import { Explanations } from './trace/explanations';
import { Tracer } from './trace/tracer';

export interface CodebaseOptions {
  readonly models: readonly Model[];
  readonly sources: readonly SourceName[];
}

/**
 * A dependency is read when something refers to it, and gets no findings. A copy of a library is one too, but is parsed
 * at once: the project reaches it by includes and through objects of unknown classes, as it does its own code.
 */
export type Role = 'own' | 'dependency' | 'copy';

export class Codebase {
  readonly program: Program;
  readonly analyses: Analyses;
  /** Of the program as it was when it last settled. */
  solution: Solution;
  tracer: Tracer;
  private readonly explanations: Explanations;
  private solving: Steps<void> | undefined;
  private readonly files = new Map<
    string,
    { readonly source: SourceText; readonly role: Role; readonly isIncluded: boolean }
  >();
  private hasNewDeclarations = false;
  private orderedVersion = -1;
  /** What the analyses have yet to hear of. Until they do, the results are whole, if old. */
  private readonly changes: SymbolChanges[] = [];
  private readonly changedAnswers: Query<unknown>[][] = [];
  /** The functions whose graphs in the solution are those of older code, by id. */
  private readonly unsolved = new Map<string, FunctionSymbol>();
  private catchingUp: Steps<void> | undefined;

  constructor({ models, sources }: CodebaseOptions) {
    const symbols = new SymbolTable();
    const modelSet = new ModelSet(models);
    const hierarchy = new Hierarchy(symbols, (name) => [
      ...modelSet.parents(name),
      ...(modelSet.declared((each) => each.parents(name)) ?? []),
    ]);
    this.program = {
      symbols,
      hierarchy,
      includes: new IncludeGraph(symbols),
      models: modelSet,
      sources: new Set(sources),
    };
    this.analyses = new Analyses(this.program);
    this.explanations = new Explanations(this.analyses);
    this.solution = new Solution(this.analyses);
    this.tracer = new Tracer(this.solution, this.explanations);
  }

  /**
   * Adds or replaces a file or, given no text, removes it. Paths are relative to the project's root, with `/`.
   * `isIncluded` marks a dependency that is there only because an include names it.
   */
  setFile(path: string, text: string | undefined, role: Role = 'own', isIncluded = false): void {
    const previous = this.files.get(path);
    const isSame = previous?.source.text === text && previous?.role === role && previous.isIncluded === isIncluded;
    if (previous ? isSame : text === undefined) return;
    if (previous && (previous.role !== role || text === undefined)) this.declare(path, undefined, previous.role);
    if (text === undefined) this.files.delete(path);
    else {
      this.files.set(path, { source: new SourceText(text), role, isIncluded });
      this.declare(path, text, role);
    }
    this.hasNewDeclarations = true;
    this.catchingUp = this.catchUp();
    this.solving = this.solve();
  }

  private declare(path: string, text: string | undefined, role: Role): void {
    const { symbols } = this.program;
    const changes =
      role !== 'dependency'
        ? symbols.setFile(path, text === undefined ? undefined : this.lowered(path, text), role === 'copy')
        : symbols.setDependency(
            path,
            text === undefined
              ? undefined
              : { outline: outline(text), lower: () => lowerSource(path, text), isIncluded: this.isIncluded(path) },
          );
    this.changes.push(changes);
    for (const fn of changes.removed) this.unsolved.delete(fn.id);
    for (const fn of role === 'own' ? changes.edited : []) this.unsolved.set(fn.id, fn);
  }

  private lowered(path: string, text: string): FileIr {
    const file = lowerSource(path, text);
    const aliases = this.program.models.models.flatMap(({ aliasesIn }) => aliasesIn?.(path, file) ?? []);
    return aliases.length > 0 ? { ...file, classAliases: [...file.classAliases, ...aliases] } : file;
  }

  /** Works until all results are current, or `shouldPause` says so. Returns whether they are. */
  settle(shouldPause: () => boolean = () => false): boolean {
    const { scheduler } = this.analyses;
    if (this.catchingUp && !advanceSteps(this.catchingUp, shouldPause)) return false;
    this.catchingUp = undefined;
    while (scheduler.pending > 0) {
      if (shouldPause()) return false;
      scheduler.step();
    }
    if (this.solving && !advanceSteps(this.solving, shouldPause)) return false;
    this.solving = undefined;
    return true;
  }

  private *solve(): Steps<void> {
    const solution = new Solution(this.analyses);
    yield* solution.solve(this.ownFunctions());
    this.solution = solution;
    this.tracer = new Tracer(solution, this.explanations);
    this.unsolved.clear();
  }

  private refreshSymbols(): void {
    if (!this.hasNewDeclarations) return;
    this.hasNewDeclarations = false;

    this.program.hierarchy.refresh();
    this.changedAnswers.push(this.program.symbols.queries.refresh());
  }

  private *catchUp(): Steps<void> {
    const { analyses, program } = this;
    this.refreshSymbols();
    const isOrdered = this.orderedVersion === program.symbols.callsVersion;
    const heights = isOrdered ? undefined : yield* heightsOf(program.symbols, program.hierarchy, program.includes);
    for (const changes of this.changes.splice(0)) analyses.apply(changes);
    if (heights) analyses.reorder(heights);
    this.orderedVersion = program.symbols.callsVersion;
    analyses.scheduler.invalidate(this.changedAnswers.splice(0).flat());
  }

  /** A first look at an edit of a file, before `settle`. `look` is given the edited functions, and sees the others as they were. */
  preview<Answer>(path: string, look: (edited: ReadonlySet<FunctionSymbol>) => Answer): Answer {
    this.refreshSymbols();
    const edited = new Set([...this.unsolved.values()].filter((fn) => fn.path === path));
    this.solution.preview(edited);
    this.tracer = new Tracer(this.solution, this.explanations);
    return look(edited);
  }

  get fileCount(): number {
    return this.files.size;
  }

  get isSettled(): boolean {
    return !this.solving;
  }

  /** By path. */
  ownFunctions(): FunctionSymbol[] {
    return this.ownPaths()
      .sort()
      .flatMap((path) => [...(this.symbolsOf(path)?.functions.values() ?? [])]);
  }

  paths(): string[] {
    return [...this.files.keys()];
  }

  ownPaths(): string[] {
    return this.paths().filter((path) => this.roleOf(path) === 'own');
  }

  roleOf(path: string): Role | undefined {
    return this.files.get(path)?.role;
  }

  isIncluded(path: string): boolean {
    return this.files.get(path)?.isIncluded ?? false;
  }

  source(path: string): SourceText {
    return this.files.get(path)?.source ?? new SourceText('');
  }

  symbolsOf(path: string): FileSymbols | undefined {
    return this.program.symbols.file(path);
  }
}
