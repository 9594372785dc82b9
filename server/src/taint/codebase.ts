/* The engine's one entrance: texts go in, and what is known of them can be asked. It does no I/O. */
import { heightsOf } from '../symbols/call-order';
import type { FileSymbols } from '../symbols/file-symbols';
import { Hierarchy } from '../symbols/hierarchy';
import { IncludeGraph } from '../symbols/include-graph';
import { SymbolTable } from '../symbols/symbol-table';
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
  readonly tracer: Tracer;
  private readonly files = new Map<string, { readonly source: SourceText; readonly role: Role }>();
  private hasNewDeclarations = false;
  private orderedVersion = -1;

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

  /** Adds or replaces a file or, given no text, removes it. Paths are relative to the project's root, with `/`. */
  setFile(path: string, text: string | undefined, role: Role = 'own'): void {
    const previous = this.files.get(path);
    if (previous ? previous.source.text === text && previous.role === role : text === undefined) return;
    if (previous && (previous.role !== role || text === undefined)) this.declare(path, undefined, previous.role);
    if (text === undefined) this.files.delete(path);
    else {
      this.files.set(path, { source: new SourceText(text), role });
      this.declare(path, text, role);
    }
    this.hasNewDeclarations = true;
  }

  private declare(path: string, text: string | undefined, role: Role): void {
    const { symbols } = this.program;
    const changes =
      role === 'own'
        ? symbols.setFile(path, text === undefined ? undefined : lowerSource(path, text))
        : symbols.setDependency(
            path,
            text === undefined ? undefined : { outline: outline(text), lower: () => lowerSource(path, text) },
          );
    this.solver.apply(changes);
  }

  /** Works until all results are current, or `shouldPause` says so. Returns whether they are. */
  settle(shouldPause: () => boolean = () => false): boolean {
    const { solver, program } = this;
    if (this.hasNewDeclarations) {
      this.hasNewDeclarations = false;
      this.tracer.forget();
      program.hierarchy.refresh();
      if (this.orderedVersion !== program.symbols.callsVersion)
        solver.reorder(heightsOf(program.symbols, program.hierarchy, program.includes));
      this.orderedVersion = program.symbols.callsVersion;
      solver.scheduler.invalidate(program.symbols.queries.refresh());
    }
    while (solver.scheduler.pending > 0) {
      if (shouldPause()) return false;
      solver.scheduler.step();
    }
    return true;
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

  source(path: string): SourceText {
    return this.files.get(path)?.source ?? new SourceText('');
  }

  symbolsOf(path: string): FileSymbols | undefined {
    return this.program.symbols.file(path);
  }
}
