/*
 * A method that calls `$this->other()` gets what any subclass's `other` does. Each such taint names the methods that
 * it comes from, so that a caller whose object has another is spared it.
 */
import { Kind } from './kinds';
import { sameItems } from './lists';

/** Pairs of a method's id and the dangers that exist if `$this` has it, sorted. Empty: all of them exist always. */
export type Receivers = readonly (readonly [method: string, kinds: Kind])[];

export const ALL_RECEIVERS: Receivers = [];
export const ANY_RECEIVER = '';
const MAX_RECEIVERS = 40;

interface Limited {
  readonly kinds: Kind;
  readonly receivers: Receivers;
}

export function joinReceivers(a: Limited, b: Limited): Receivers {
  if (a.receivers === b.receivers) return a.receivers;
  const all = new Map<string, Kind>();
  for (const { kinds, receivers } of [a, b]) {
    for (const [name, own] of receivers.length > 0 ? receivers : ([[ANY_RECEIVER, kinds]] as const))
      all.set(name, (all.get(name) ?? Kind.None) | (own & kinds));
  }
  const always = all.get(ANY_RECEIVER) ?? Kind.None;
  const joined = [...all].filter(([name, kinds]) => name === ANY_RECEIVER || kinds & ~always);
  if (joined.length > MAX_RECEIVERS || always === (a.kinds | b.kinds)) return ALL_RECEIVERS;
  joined.sort(([x], [y]) => (x < y ? -1 : 1));
  return sameReceivers(joined, a.receivers) ? a.receivers : joined;
}

export function sameReceivers(a: Receivers, b: Receivers): boolean {
  return sameItems(a, b, sameItems);
}
