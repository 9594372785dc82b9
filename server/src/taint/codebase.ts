/* The engine's one entrance: texts go in, and what is known of them can be asked. It does no I/O. */
import { heightsOf } from '../symbols/call-order';
import { FunctionSymbol } from '../symbols/declarations';
import type { FileSymbols } from '../symbols/file-symbols';
import { Hierarchy } from '../symbols/hierarchy';
import { IncludeGraph } from '../symbols/include-graph';
import { Query } from '../symbols/queries';
import { advanceSteps, type Steps } from '../symbols/steps';
import { SymbolTable, type SymbolChanges } from '../symbols/symbol-table';
import { lowerSource } from '../syntax/languages';
import { outline } from '../syntax/outline';
import { SourceText } from '../syntax/source-text';
import type { Program } from './interpret/world';
import type { Model, SourceName } from './model';
import { ModelSet } from './model-set';
import { Solver } from './solver/solver';
import { Tracer } from './trace/tracer';

export interface CodebaseOptions {
  readonly models: readonly Model[];
  readonly sources: readonly SourceName[];
}

/** A dependency is read when something refers to it, and gets no findings. */
export type Role = 'own' | 'dependency';

export class Codebase {
  readonly program: Program;
  readonly solver: Solver;
  tracer: Tracer;
  private readonly files = new Map<
    string,
    { readonly source: SourceText; readonly role: Role; readonly isIncluded: boolean }
  >();
  private hasNewDeclarations = false;
  private orderedVersion = -1;
  /** What the solver has yet to hear of. Until it does, its results are whole, if old. */
  private readonly changes: SymbolChanges[] = [];
  private readonly changedAnswers: Query<unknown>[][] = [];
  private catchingUp: Steps<void> | undefined;

  constructor({ models, sources }: CodebaseOptions) {
    const symbols = new SymbolTable();
    const modelSet = new ModelSet(models);
    const hierarchy = new Hierarchy(symbols, (name) => modelSet.parents(name));
    this.program = {
      symbols,
      hierarchy,
      includes: new IncludeGraph(symbols),
      models: modelSet,
      sources: new Set(sources),
    };
    this.solver = new Solver(this.program);
    this.tracer = new Tracer(this.solver);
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
  }

  private declare(path: string, text: string | undefined, role: Role): void {
    const { symbols } = this.program;
    const changes =
      role === 'own'
        ? symbols.setFile(path, text === undefined ? undefined : lowerSource(path, text))
        : symbols.setDependency(
            path,
            text === undefined
              ? undefined
              : { outline: outline(text), lower: () => lowerSource(path, text), isIncluded: this.isIncluded(path) },
          );
    this.changes.push(changes);
  }

  /** Works until all results are current, or `shouldPause` says so. Returns whether they are. */
  settle(shouldPause: () => boolean = () => false): boolean {
    const { solver } = this;
    if (this.catchingUp && !advanceSteps(this.catchingUp, shouldPause)) return false;
    this.catchingUp = undefined;
    while (solver.scheduler.pending > 0) {
      if (shouldPause()) return false;
      solver.scheduler.step();
    }
    return true;
  }

  private refreshSymbols(): void {
    if (!this.hasNewDeclarations) return;
    this.hasNewDeclarations = false;
    this.tracer.forget();
    this.program.hierarchy.refresh();
    this.changedAnswers.push(this.program.symbols.queries.refresh());
  }

  private *catchUp(): Steps<void> {
    const { solver, program } = this;
    this.refreshSymbols();
    const isOrdered = this.orderedVersion === program.symbols.callsVersion;
    const heights = isOrdered ? undefined : yield* heightsOf(program.symbols, program.hierarchy, program.includes);
    for (const changes of this.changes.splice(0)) solver.apply(changes);
    if (heights) solver.reorder(heights);
    this.orderedVersion = program.symbols.callsVersion;
    solver.scheduler.invalidate(this.changedAnswers.splice(0).flat());
  }

  /** A first look at an edit, before `settle`. `look` is given the edited functions, and sees the others as they were. */
  preview<Answer>(look: (edited: ReadonlySet<FunctionSymbol>) => Answer): Answer {
    const { tracer } = this;
    this.refreshSymbols();
    this.tracer = new Tracer(this.solver);
    try {
      return look(new Set(this.changes.flatMap(({ edited }) => edited)));
    } finally {
      this.tracer = tracer;
    }
  }

  get fileCount(): number {
    return this.files.size;
  }

  get isSettled(): boolean {
    return !this.catchingUp && this.solver.scheduler.pending === 0;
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
