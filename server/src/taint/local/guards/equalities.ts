/* Which places hold the same text, so that a check of one holds for the others. */
import type { Site } from '../../../syntax/ir';
import type { Kind } from '../../domain/kinds';
import type { Origin } from '../../domain/origin';
import type { Value } from '../../domain/value';
import type { Composite } from './composites';
import type { Copies } from './copies';
import type { Derivation, StoredDerivation } from './derivations';
import type { Refinement } from './refinements';

export class Equalities {
  readonly assignedParameters = new Set<number>();
  /** Those of them that have been given another value altogether. */
  readonly replaced = new Set<number>();
  /** By variable: the slots of the elements whose array or key it is. */
  keyedElements: Map<number, Set<number>> | undefined;
  /** By the site of a call, and by the slot that holds its result. */
  derivations: Map<Site, Derivation> | undefined;
  storedDerivations: Map<number, StoredDerivation> | undefined;
  /** A call that takes an element of the request has been checked. */
  hasCheckedCalls = false;
  copies: Copies | undefined;
  /** By the slot that holds each. */
  composites: Map<number, Composite> | undefined;
  /** The parts of the latest tainted text that was put together. */
  concatenated: { readonly at: Site; readonly values: readonly Value[] } | undefined;
  /** By parameter: the dangers for which its content has been looked at, in a way that cannot be judged. */
  inspected: Map<Origin, Kind> | undefined;
  /** What the latest call says of its arguments, should its result be tested. */
  guard: { readonly at: Site; readonly refinements: readonly Refinement[] } | undefined;
}
