/* Which files are loaded together, as far as their text shows. It picks among declarations of one name. */
import { resolveInclude, resolveSuffix } from './includes';
import type { SymbolTable } from './symbol-table';

export class IncludeGraph {
  private includers: { readonly version: number; readonly of: Map<string, string[]> } | undefined;
  private readonly loaderSets = new Map<string, Set<string>>();

  constructor(private readonly symbols: SymbolTable) {}

  /** Those in the file itself; or else those that it includes; or else those that share an includer with it; or all. */
  inReach(paths: readonly string[], from: string): readonly string[] {
    if (paths.includes(from)) return [from];
    const included = paths.filter((path) => this.loaders(path).has(from));
    if (included.length > 0) return included;
    const own = this.loaders(from);
    const together = paths.filter((path) => [...this.loaders(path)].some((loader) => own.has(loader)));
    return together.length > 0 ? together : paths;
  }

  includersOf(path: string): readonly string[] {
    return this.currentIncluders().get(path) ?? [];
  }

  /** The file, and all that include it directly or not. */
  loaders(path: string): Set<string> {
    const includers = this.currentIncluders();
    let found = this.loaderSets.get(path);
    if (!found) {
      this.loaderSets.set(path, (found = new Set([path])));
      for (const each of found) for (const includer of includers.get(each) ?? []) found.add(includer);
    }
    return found;
  }

  private currentIncluders(): Map<string, string[]> {
    const { symbols } = this;
    const version = symbols.includesVersion();
    if (this.includers?.version !== version) {
      const of = new Map<string, string[]>();
      for (const { path, ir } of symbols.includableFiles()) {
        for (const { text, isWhole } of ir.includes) {
          const targets = (isWhole ? resolveInclude : resolveSuffix)(symbols, text, path);
          for (const target of targets) of.set(target, [...(of.get(target) ?? []), path]);
        }
      }
      this.includers = { version, of };
      this.loaderSets.clear();
    }
    return this.includers.of;
  }
}
