/* Short lists that stand for sets. */
import { glanceAt, spend } from './budget';

/** Sorted. Returns `a` itself if `b` adds nothing. */
export function union<Item extends string | number>(a: readonly Item[], b: readonly Item[]): readonly Item[] {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  if (sameItems(a, b)) return a;
  glanceAt(a.length * b.length);
  if (b.every((item) => a.includes(item))) return a;
  spend(a.length + b.length);
  return [...new Set([...a, ...b])].sort(ascending);
}

function ascending<Item>(a: Item, b: Item): number {
  return a < b ? -1 : 1;
}

export function sameItems<Item>(
  a: readonly Item[],
  b: readonly Item[],
  same: (x: Item, y: Item) => boolean = Object.is,
): boolean {
  return a === b || (a.length === b.length && a.every((item, index) => same(item, b[index] as Item)));
}
