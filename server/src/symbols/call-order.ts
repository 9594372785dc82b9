/*
 * An order in which callees tend to come before their callers, from names alone. It decides how much work the scheduler
 * has. A function's height changes only if those of its callees do, or the way in which a cycle is cut.
 */
import { SCRIPT_KEY } from '../syntax/ir';
import type { FunctionSymbol } from './declarations';
import type { Hierarchy } from './hierarchy';
import type { IncludeGraph } from './include-graph';
import { type Steps } from './steps';
import type { SymbolTable } from './symbol-table';

/** A method's name alone says little if more classes have it. */
const MAX_NAMESAKES = 6;

interface Node {
  readonly fn: FunctionSymbol;
  readonly callers: Node[];
  waitsFor: number;
  height: number;
  isPlaced: boolean;
}

export function* heightsOf(
  symbols: SymbolTable,
  hierarchy: Hierarchy,
  includes: IncludeGraph,
): Steps<Map<FunctionSymbol, number>> {
  const nodes = new Map<FunctionSymbol, Node>();
  for (const file of symbols.projectFiles()) {
    for (const fn of file.functions.values())
      nodes.set(fn, { fn, callers: [], waitsFor: 0, height: 0, isPlaced: false });
  }
  const link = (caller: Node | undefined, callee: Node | undefined): void => {
    if (!caller || !callee || caller === callee) return;
    callee.callers.push(caller);
    caller.waitsFor++;
  };
  const resolve = resolver(symbols, hierarchy);
  const scriptOf = (path: string): Node | undefined => {
    const script = symbols.file(path)?.functions.get(SCRIPT_KEY);
    return script && nodes.get(script);
  };
  for (const node of nodes.values()) {
    const { fn } = node;
    if (fn.signature.kind === 'script') yield;
    for (const name of fn.body.callees) for (const callee of resolve(name, fn)) link(node, nodes.get(callee));
    if (fn.signature.kind === 'script')
      for (const includer of includes.includersOf(fn.path)) link(scriptOf(includer), node);
  }
  place([...nodes.values()]);
  yield;
  return new Map([...nodes].map(([fn, { height }]) => [fn, height]));
}

/** Where all that is left is cycles, the function with the most callers goes first. */
function place(nodes: readonly Node[]): void {
  const placeFrom = (first: Node): void => {
    const ready = first.isPlaced ? [] : [first];
    first.isPlaced = true;
    for (const node of ready) {
      for (const caller of node.callers) {
        if (caller.isPlaced) continue;
        caller.height = Math.max(caller.height, node.height + 1);
        caller.isPlaced = --caller.waitsFor === 0;
        if (caller.isPlaced) ready.push(caller);
      }
    }
  };
  for (const node of nodes.filter(({ waitsFor }) => waitsFor === 0)) placeFrom(node);
  const left = nodes.filter(({ isPlaced }) => !isPlaced);
  const promise = new Map(left.map((node) => [node, node.callers.length / (1 + node.waitsFor)]));
  left.sort((a, b) => (promise.get(b) ?? 0) - (promise.get(a) ?? 0) || byName(a.fn, b.fn)).forEach(placeFrom);
}

/** A file's name comes last, so that renaming one changes nothing. */
function byName(a: FunctionSymbol, b: FunctionSymbol): number {
  const [first, second] = [a, b].map(({ id, path }) => id.slice(path.length) + path) as [string, string];
  return first < second ? -1 : 1;
}

function resolver(
  symbols: SymbolTable,
  hierarchy: Hierarchy,
): (name: string, caller: FunctionSymbol) => readonly FunctionSymbol[] {
  const known = new Map<string, readonly FunctionSymbol[]>();
  const lookUp = (name: string): readonly FunctionSymbol[] => {
    const [owner = '', method] = name.split('::');
    if (method === undefined) return symbols.ownFunctions(name);
    if (owner === '') {
      const namesakes = symbols.classesWithMethod(method);
      return namesakes.length > MAX_NAMESAKES ? [] : namesakes.flatMap(({ methods }) => methods.get(method) ?? []);
    }
    const lineage = symbols.isOwnClass(owner)
      ? hierarchy.resolve(owner, '').flatMap((key) => hierarchy.ancestry(key))
      : [];
    return lineage.flatMap((owner) => hierarchy.ownMethod(owner, method) ?? []).slice(0, 2);
  };
  return (name, { path }) => {
    if (name.includes('/')) return [symbols.file(path)?.functions.get(name) ?? []].flat();
    if (!known.has(name)) known.set(name, lookUp(name));
    return known.get(name) ?? [];
  };
}
