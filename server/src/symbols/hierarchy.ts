/*
 * Classes, their ancestors and their descendants. A class's key is its lower-case name, followed by a line break and
 * its file's path where several files declare that name.
 */
import type { ConstantIr, PropertyIr } from '../syntax/ir';
import type { ClassSymbol, FunctionSymbol } from './declarations';
import { sameData } from './same-data';
import type { SymbolTable } from './symbol-table';

export type ClassKey = string;

export interface Member<Item> {
  readonly owner: ClassKey;
  readonly path: string;
  readonly item: Item;
}

export interface Relative {
  readonly key: ClassKey;
  /** Undefined if the class has no source. */
  readonly symbol: ClassSymbol | undefined;
}

export function nameOfClass(key: ClassKey): string {
  const separator = key.indexOf('\n');
  return separator < 0 ? key : key.slice(0, separator);
}

export class Hierarchy {
  private children = new Map<ClassKey, ClassKey[]>();

  /** `modelledParents` covers the classes that have no source: PHP's own, and those of absent frameworks. */
  constructor(
    private readonly symbols: SymbolTable,
    private readonly modelledParents: (name: string) => readonly string[],
  ) {}

  /** Call after files have changed, before queries are refreshed. */
  refresh(): void {
    const { queries } = this.symbols;
    const children = queries.current('children', '', () => this.findChildren());
    if (children === this.children) return;
    for (const key of new Set([...children.keys(), ...this.children.keys()])) {
      if (!sameData(children.get(key), this.children.get(key))) queries.changed(`children ${key}`);
    }
    this.children = children;
  }

  /** Only the project's classes and their ancestors count, so the answer does not depend on what has been parsed. */
  private findChildren(): Map<ClassKey, ClassKey[]> {
    const children = new Map<ClassKey, ClassKey[]>();
    const keys = new Set(this.symbols.projectClasses().map((symbol) => this.keyOf(symbol)));
    for (const key of keys) {
      for (const parent of this.parents(key)) {
        keys.add(parent);
        const siblings = children.get(parent);
        if (siblings) siblings.push(key);
        else children.set(parent, [key]);
      }
    }
    for (const siblings of children.values()) siblings.sort();
    return children;
  }

  keyOf({ path, ir }: ClassSymbol): ClassKey {
    const name = ir.name.toLowerCase();
    return this.symbols.classes(name).some((other) => other.path !== path) ? `${name}\n${path}` : name;
  }

  /** The classes that a name may mean in a file. An undeclared name is its own key. */
  resolve(written: string, path: string): ClassKey[] {
    let name = written.toLowerCase();
    if (this.symbols.classes(name).length === 0) name = this.symbols.aliasedClass(name) ?? name;
    const declared = this.symbols.classes(name);
    const local = declared.filter((symbol) => symbol.path === path);
    const keys = (local.length > 0 ? local : declared).map((symbol) => this.keyOf(symbol));
    return keys.length > 0 ? [...new Set(keys)] : [name];
  }

  declaration(key: ClassKey): ClassSymbol | undefined {
    const name = nameOfClass(key);
    return this.symbols.classes(name).find(({ path }) => key === name || key === `${name}\n${path}`);
  }

  parent(key: ClassKey): ClassKey | undefined {
    const symbol = this.declaration(key);
    return symbol?.ir.parent === undefined ? undefined : this.resolve(symbol.ir.parent, symbol.path)[0];
  }

  private parents(key: ClassKey): ClassKey[] {
    const symbol = this.declaration(key);
    const modelled = this.modelledParents(nameOfClass(key));
    const { traits = [], parent, interfaces = [] } = symbol?.ir ?? {};
    const names = [...traits, ...(parent === undefined ? [] : [parent]), ...interfaces, ...modelled];
    return [...new Set(names.flatMap((name) => this.resolve(name, symbol?.path ?? '').slice(0, 1)))];
  }

  /** The class and all its ancestors, in the order that PHP looks for a member. Cycles are cut. */
  ancestry(key: ClassKey): readonly Relative[] {
    return this.symbols.queries.current('ancestry', key, () => {
      const found = new Set<ClassKey>();
      const visit = (each: ClassKey): void => {
        if (found.has(each)) return;
        found.add(each);
        this.symbols.queries.current('parents', each, () => this.parents(each)).forEach(visit);
      };
      visit(key);
      return [...found].map((each) => ({ key: each, symbol: this.declaration(each) }));
    });
  }

  lineage(key: ClassKey): ClassKey[] {
    return this.ancestry(key).map((relative) => relative.key);
  }

  descendants(key: ClassKey): readonly Relative[] {
    return this.symbols.queries.current('descendants', key, () => {
      const found = new Set([key]);
      for (const each of found) {
        this.symbols.queries.consulted(`children ${each}`);
        for (const child of this.children.get(each) ?? []) found.add(child);
      }
      return [...found].slice(1).map((each) => ({ key: each, symbol: this.declaration(each) }));
    });
  }

  /** A method that the class declares itself, or takes from a trait under an alias. */
  ownMethod({ key, symbol }: Relative, name: string): FunctionSymbol | undefined {
    if (!symbol) return undefined;
    const { ir, path, methods } = symbol;
    const declared = methods.get(name);
    if (declared) return declared;
    // Before PHP 8, a method named after its class was the constructor.
    if (name === '__construct' && methods.has(nameOfClass(key))) return methods.get(nameOfClass(key));
    const alias = ir.aliases.find((each) => each.alias === name);
    if (!alias) return undefined;
    const traits = (alias.trait === undefined ? ir.traits : [alias.trait]).flatMap((each) => this.resolve(each, path));
    const owners = traits.flatMap((trait) => this.lineage(trait));
    return owners.map((owner) => this.declaration(owner)?.methods.get(alias.method)).find(Boolean);
  }

  /** Every declaration of a property along the lineage, nearest first. */
  properties(key: ClassKey, name: string): Member<PropertyIr>[] {
    return this.members(key, (symbol) => symbol.ir.properties.find((property) => property.name === name));
  }

  constant(key: ClassKey, name: string): Member<ConstantIr> | undefined {
    return this.members(key, (symbol) => symbol.ir.constants.find((constant) => constant.name === name))[0];
  }

  private members<Item>(key: ClassKey, pick: (symbol: ClassSymbol) => Item | undefined): Member<Item>[] {
    return this.ancestry(key).flatMap(({ key: owner, symbol }) => {
      const item = symbol && pick(symbol);
      return symbol && item ? [{ owner, path: symbol.path, item }] : [];
    });
  }
}
