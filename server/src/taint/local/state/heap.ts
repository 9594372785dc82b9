/* Which slots and numbers stand for objects, references and shared state. */
import type { Site } from '../../../syntax/ir';
import type { Origin } from '../../domain/origin';
import type { Value } from '../../domain/value';
import type { Place } from './places';

const NO_ALIASES: ReadonlyMap<number, Place> = new Map();

export class Heap {
  /** Variables that are references to another place. */
  aliases: ReadonlyMap<number, Place> = NO_ALIASES;
  /** What the latest call's result is a reference to. */
  reference: { readonly at: Site; readonly place: Place } | undefined;
  /** The slots that hold the fields of objects that came in. */
  readonly inputObjects = new Map<Origin, number>();
  readonly objectIds = new Map<string, number>();
  readonly escapedObjects = new Set<number>();
  /** The inputs that end up in shared state. */
  readonly escaping = new Set<Origin>();
  /** The slots that hold this function's own view of shared state. */
  readonly sharedSlots = new Set<number>();
  readonly sharedInputs = new Map<Origin, Value>();
}
