/*
 * A taint may exist only in some calls of its function: those whose receiver has a certain overriding method, or those
 * that set a switch such as `$escape` a certain way. It names these provisos, so that other callers are spared it.
 */
import { Kind } from './kinds';
import { sameItems } from './lists';

/** Pairs of a proviso and the dangers that exist under it, sorted. Empty: all of them exist always. */
export type Provisos = readonly (readonly [proviso: string, kinds: Kind])[];

export const NO_PROVISOS: Provisos = [];
export const ALWAYS = '';
const MAX_PROVISOS = 40;

interface Limited {
  readonly kinds: Kind;
  readonly provisos: Provisos;
}

export function joinProvisos(a: Limited, b: Limited): Provisos {
  if (a.provisos === b.provisos) return a.provisos;
  const covers = (whole: Limited, part: Limited): boolean =>
    whole.provisos.length === 0 && !(part.kinds & ~whole.kinds);
  if (covers(a, b) || covers(b, a)) return NO_PROVISOS;
  const pairsOf = ({ kinds, provisos }: Limited): Provisos =>
    provisos.length > 0 ? provisos.map(([proviso, own]) => [proviso, own & kinds]) : [[ALWAYS, kinds]];
  const joined = normalised([...pairsOf(a), ...pairsOf(b)], a.kinds | b.kinds);
  return sameProvisos(joined, a.provisos) ? a.provisos : joined;
}

/** `kinds` are all the dangers of the taint. */
export function normalised(pairs: Provisos, kinds: Kind): Provisos {
  const all = new Map<string, Kind>();
  for (const [proviso, own] of pairs) all.set(proviso, (all.get(proviso) ?? Kind.None) | own);
  const always = all.get(ALWAYS);
  const needed = [...all].filter(([proviso, own]) => proviso === ALWAYS || always === undefined || own & ~always);
  if (needed.length > MAX_PROVISOS || (always !== undefined && (kinds & ~always) === 0)) return NO_PROVISOS;
  return needed.sort(([x], [y]) => (x < y ? -1 : 1));
}

export function sameProvisos(a: Provisos, b: Provisos): boolean {
  return sameItems(a, b, sameItems);
}
