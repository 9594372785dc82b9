/*
 * Shared state pools all its writers for all its readers, so a flow through it is a guess, and each further step makes
 * it less likely. Followed without end, one tainted entry in a cache would taint a whole application. A flow that
 * never enters shared state has no limit.
 */
import { Kind } from './kinds';
import { mapTaints, taintOf, type Taints } from './taint';

export enum Distance {
  Return = 1,
  Shared = 2,
  /** Under a key that is unknown but not the client's choice: few readers ask for that same key. */
  Container = 5,
}

const MAX_DISTANCE = 8;
/** Escaping twice is a blemish and no danger, so it is worth less noise. */
const MAX_ESCAPED_DISTANCE = 4;

export function travel(taints: Taints, step: Distance): Taints {
  return mapTaints(taints, (taint) => {
    const distance = taint.distance + step;
    const limit = (taint.kinds | taint.escaped) & Kind.Tainted ? MAX_DISTANCE : MAX_ESCAPED_DISTANCE;
    return distance > limit ? undefined : taintOf(taint.origin, { ...taint, distance }, taint.cause);
  });
}

export function throughReturn(taints: Taints): Taints {
  return mapTaints(taints, (taint) => (taint.distance > 0 ? travel([taint], Distance.Return)[0] : taint));
}
