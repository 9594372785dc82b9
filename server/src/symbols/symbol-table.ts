/* Which files declare which names. Paths are relative to the project's root, with `/`. */
import type { FileIr } from '../syntax/ir';
import type { Outline } from '../syntax/outline';
import type { ClassSymbol, ConstantSymbol, FunctionSymbol } from './declarations';
import { FileSymbols } from './file-symbols';
import { NameIndex } from './name-index';
import { Queries } from './queries';
import { sameData } from './same-data';

export interface SymbolChanges {
  readonly edited: readonly FunctionSymbol[];
  readonly removed: readonly FunctionSymbol[];
}

/** A file that is parsed only when one of its names is looked up. */
interface Dependency {
  readonly path: string;
  readonly outline: Outline;
  readonly lower: () => FileIr;
  /** It is read only because it is included. So includes find it, and its constants count. */
  readonly isIncluded: boolean;
  symbols?: FileSymbols;
}

interface Named {
  readonly path: string;
  readonly name: string;
}

type EntryVisitor = <Item extends { readonly path: string }>(index: NameIndex<Item>, name: string, item: Item) => void;

function symbolsOf(dependency: Dependency): FileSymbols {
  return (dependency.symbols ??= new FileSymbols(dependency.path, true, dependency.lower()));
}

export class SymbolTable {
  readonly queries = new Queries();
  private readonly files = new Map<string, FileSymbols>();
  private readonly dependencies = new Map<string, Dependency>();
  private readonly classIndex = new NameIndex<ClassSymbol>('class ', this.queries);
  private readonly functionIndex = new NameIndex<FunctionSymbol>('function ', this.queries);
  private readonly methodIndex = new NameIndex<ClassSymbol>('method ', this.queries);
  private readonly constantIndex = new NameIndex<ConstantSymbol>('constant ', this.queries);
  private readonly aliasIndex = new NameIndex<Named>('alias ', this.queries);
  private readonly baseNameIndex = new NameIndex<Named>('base name ', this.queries);
  private readonly dependencyIndex = new NameIndex<Dependency>('dependency ', this.queries);

  private includeChanges = 0;
  /** Changes whenever a call may have come to mean another function. */
  callsVersion = 0;

  /** Adds, replaces or, given no IR, removes one of the project's own files, or of a library's copy. */
  setFile(path: string, ir: FileIr | undefined, isCopy = false): SymbolChanges {
    const previous = this.files.get(path);
    const current = ir && new FileSymbols(path, isCopy, ir, previous);
    if (current) this.files.set(path, current);
    else this.files.delete(path);
    this.queries.changed(`file ${path}`);
    if (!previous || !current?.declaresSameAs(previous)) {
      if (previous) this.forEachEntry(previous, (index, name) => index.remove(name, path));
      if (current) this.forEachEntry(current, (index, name, item) => index.add(name, item));
      this.queries.changed('classes');
      this.callsVersion++;
    }
    const mayBeOwn = (name: string): boolean => /::|\//.test(name) || this.ownFunctions(name).length > 0;
    if (current?.changedCallees.some(mayBeOwn)) this.callsVersion++;
    if (!sameData(previous?.ir.includes, ir?.includes)) {
      this.includeChanges++;
      this.callsVersion++;
      this.queries.changed('includes');
    }
    const removed = [...(previous?.functions ?? [])].filter(([key]) => !current?.functions.has(key));
    return { edited: current?.edited ?? [], removed: removed.map(([, symbol]) => symbol) };
  }

  setDependency(path: string, source: Pick<Dependency, 'outline' | 'lower' | 'isIncluded'> | undefined): SymbolChanges {
    const previous = this.dependencies.get(path);
    const namesOf = ({ classes, functions, parents }: Outline): Set<string> =>
      new Set([...classes, ...functions, ...parents]);
    if (previous) for (const name of namesOf(previous.outline)) this.dependencyIndex.remove(name, path);
    if (previous?.isIncluded) this.indexIncluded(previous, (index, name) => index.remove(name, path));
    this.dependencies.delete(path);
    if (source) {
      const dependency = { path, ...source };
      this.dependencies.set(path, dependency);
      for (const name of namesOf(source.outline)) this.dependencyIndex.add(name, dependency);
      if (source.isIncluded) this.indexIncluded(dependency, (index, name, item) => index.add(name, item));
    }
    this.queries.changed(`file ${path}`);
    this.queries.changed('classes');
    this.callsVersion++;
    return { edited: [], removed: [...(previous?.symbols?.functions.values() ?? [])] };
  }

  private indexIncluded(dependency: Dependency, visit: EntryVisitor): void {
    this.forEachScriptEntry(symbolsOf(dependency), visit);
    this.includeChanges++;
    this.queries.changed('includes');
  }

  private forEachScriptEntry({ path, ir }: FileSymbols, visit: EntryVisitor): void {
    visit(this.baseNameIndex, path.slice(path.lastIndexOf('/') + 1), { path, name: path });
    for (const constant of ir.constants) visit(this.constantIndex, constant.name, { path, ir: constant });
  }

  private forEachEntry(file: FileSymbols, visit: EntryVisitor): void {
    const { path, ir } = file;
    this.forEachScriptEntry(file, visit);
    for (const fn of file.functions.values()) {
      if (fn.signature.kind === 'function') visit(this.functionIndex, fn.signature.name.toLowerCase(), fn);
    }
    for (const symbol of file.classes) {
      visit(this.classIndex, symbol.ir.name.toLowerCase(), symbol);
      for (const name of symbol.methods.keys()) visit(this.methodIndex, name, symbol);
    }
    for (const [alias, name] of ir.classAliases) visit(this.aliasIndex, alias.toLowerCase(), { path, name });
  }

  file(path: string): FileSymbols | undefined {
    this.queries.consulted(`file ${path}`);
    const dependency = this.dependencies.get(path);
    return dependency ? symbolsOf(dependency) : this.files.get(path);
  }

  functionById(id: string): FunctionSymbol | undefined {
    const separator = id.lastIndexOf('\n');
    return this.file(id.slice(0, separator))?.functions.get(id.slice(separator + 1));
  }

  /** Names are lower-case here and below. The project's own declarations hide those of its dependencies. */
  classes(name: string): readonly ClassSymbol[] {
    const own = this.classIndex.get(name);
    if (own.length > 0) return own;
    const declared = this.declaringDependencies(name, 'classes').flatMap((file) => file.classes);
    return declared.filter(({ ir }) => ir.name.toLowerCase() === name).slice(0, 1);
  }

  functions(name: string): readonly FunctionSymbol[] {
    const own = this.functionIndex.get(name);
    if (own.length > 0) return own;
    const declared = this.declaringDependencies(name, 'functions').flatMap((file) => [...file.functions.values()]);
    return declared.filter(({ signature }) => signature.kind === 'function' && signature.name.toLowerCase() === name);
  }

  /** The classes in dependencies that may extend or implement a class of this short name. */
  heirsInDependencies(name: string): readonly ClassSymbol[] {
    return this.declaringDependencies(name, 'parents').flatMap((file) => file.classes);
  }

  private declaringDependencies(name: string, kind: keyof Outline): FileSymbols[] {
    const candidates = this.dependencyIndex.get(name).filter(({ outline }) => outline[kind].includes(name));
    return candidates.flatMap(({ path }) => this.file(path) ?? []);
  }

  ownFunctions(name: string): readonly FunctionSymbol[] {
    return this.functionIndex.get(name);
  }

  isOwnClass(name: string): boolean {
    return this.classIndex.get(name).length > 0;
  }

  aliasedClass(name: string): string | undefined {
    return this.aliasIndex.get(name)[0]?.name.toLowerCase();
  }

  classesWithMethod(name: string): readonly ClassSymbol[] {
    return this.methodIndex.get(name);
  }

  /** Constants are case-sensitive. */
  constants(name: string): readonly ConstantSymbol[] {
    return this.constantIndex.get(name);
  }

  pathsWithBaseName(name: string): string[] {
    return this.baseNameIndex.get(name).map(({ path }) => path);
  }

  /** Changes whenever a file comes or goes, or includes something else. */
  includesVersion(): number {
    this.queries.consulted('includes');
    return this.includeChanges;
  }

  projectFiles(): Iterable<FileSymbols> {
    return this.files.values();
  }

  /** Those that an include can name. */
  includableFiles(): FileSymbols[] {
    return [
      ...this.files.values(),
      ...[...this.dependencies.values()].filter(({ isIncluded }) => isIncluded).map(symbolsOf),
    ];
  }

  /** Sorted. */
  projectFunctionNames(): string[] {
    this.queries.consulted('classes');
    const signatures = [...this.files.values()].flatMap(({ ir }) => ir.functions.map(({ signature }) => signature));
    return signatures.flatMap(({ kind, name }) => (kind === 'function' ? [name] : [])).sort();
  }

  projectClasses(): ClassSymbol[] {
    this.queries.consulted('classes');
    return [...this.files.values()].flatMap((file) => file.classes);
  }
}
