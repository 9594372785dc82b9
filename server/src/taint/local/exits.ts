/* All the ways in which the function has ended so far. */
import type { Origin } from '../domain/origin';
import { NOTHING } from '../domain/value';
import type { Outcome } from './guards/refinements';
import type { Snapshot } from './state/state';

export class Exits {
  returned = NOTHING;
  yielded = NOTHING;
  thrown = NOTHING;
  /** The states in which the function returns, and in which it ends in any way. */
  atReturn: Snapshot | undefined;
  atEnd: Snapshot | undefined;
  /** The states in which it returns something true, and something false. */
  readonly outcomes: Partial<Record<Outcome, Snapshot>> = {};
  endsScript = false;
  /** For a function that returns a reference: to what. */
  returnedPlace: Origin | undefined;
}
