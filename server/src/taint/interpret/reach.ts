/* Picks among functions or classes of one name, by which files are loaded together. */
import { modify, NOTHING } from '../domain/value';
import type { Frame } from './frame';

const includersKey = (path: string): string => `includers ${path}`;

export function recordInclusion(frame: Frame, path: string): void {
  frame.contribute(includersKey(path), modify(NOTHING, { callables: [{ target: frame.fn.path, bound: NOTHING }] }));
}

/** The file, and all that include it directly or not. */
function loaders(frame: Frame, path: string): Set<string> {
  const found = new Set([path]);
  for (const each of found)
    for (const { target } of frame.world.shared(includersKey(each)).callables) found.add(target);
  return found;
}

/** Those in the file itself; or else those that it includes; or else those that share an includer with it; or all. */
export function inReach<Item>(
  frame: Frame,
  items: readonly Item[],
  from: string,
  pathOf: (item: Item) => string,
): readonly Item[] {
  if (items.length < 2) return items;
  const own = items.filter((item) => pathOf(item) === from);
  if (own.length > 0) return own;
  const included = items.filter((item) => loaders(frame, pathOf(item)).has(from));
  if (included.length > 0) return included;
  const ownLoaders = loaders(frame, from);
  const together = items.filter((item) => [...loaders(frame, pathOf(item))].some((path) => ownLoaders.has(path)));
  return together.length > 0 ? together : items;
}
