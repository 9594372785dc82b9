/*
 * Shared state pools all its writers for all its readers, so a flow through it is a guess, and each further step makes
 * it less likely. Followed without end, one tainted entry in a cache would taint a whole application. A flow that
 * never enters shared state has no limit.
 */
import { Origin, PASSED_REQUEST, REQUEST } from './origin';

export const Distance = {
  Return: 2,
  Shared: 2,
  /** Read under a key that is not known. */
  Lookup: 5,
  /** A source that an attacker can seldom use, and so is worth one step through shared state. */
  Unlikely: 6,
  /** Out of one function, in an exception. */
  Thrown: 1,
  /** Under a key that is unknown but not the client's choice: few readers ask for that same key. */
  Container: 5,
  /** Out of one of many methods that a call may run, or of code that is not known. */
  Dispatch: 3,
  /** Out of an object of an unknown class that was filled by a guess. Such an object mostly builds or formats. */
  UnknownObject: 4,
} as const;

const MAX_DISTANCE = 8;
/** Stored text is everywhere and seldom hostile, and escaping twice is only a blemish. They are worth less noise. */
const MAX_MINOR_DISTANCE = 2;

export function limitOf(origin: Origin): number {
  // What is in a pool has come some way already.
  if (!origin.isSource) return MAX_DISTANCE - Distance.Shared;
  if (origin === REQUEST || origin === PASSED_REQUEST) return MAX_DISTANCE;
  return origin.name === 'declared' ? MAX_DISTANCE - Distance.Shared : MAX_MINOR_DISTANCE;
}
