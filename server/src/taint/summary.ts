/* What a function does, in terms of its inputs. A caller puts its own values in their place. */
import { sameItems } from './domain/lists';
import type { Origin } from './domain/origin';
import { mergeTaints, NO_TAINTS, sameTaints, type Taints } from './domain/taint';
import { joinTexts, Text } from './domain/text';
import { join, NOTHING, sameValue, sameValues, UNKNOWN, type Value } from './domain/value';
import { type Checks } from './interpret/checks';

/** What an input decides. The number is how many calls a function may make and still be analysed anew for it. */
export enum Use {
  Key = 3,
  /** Which keys an array has, or which names it lists. */
  Names = 6,
  /** Which property of an input, or key of a superglobal, is meant. */
  Part = 7,
  Receiver = 8,
  /** What a built-in does. */
  Mode = 29,
  Code = 30,
}

export interface Summary {
  readonly returned: Value;
  /** False if every path exits or throws. */
  readonly returns: boolean;
  /** It does not return, and ends the whole script. */
  readonly exits: boolean;
  /** The text of thrown exceptions, by class. */
  readonly thrown: Value;
  /** The inputs that reach a sink, each with the kinds that it must not be dangerous for. */
  readonly sinks: Taints;
  /** By pool: the inputs that it hands to included files, in which the findings stand. */
  readonly relays: ReadonlyMap<string, Value>;
  readonly checks: Checks;
  /** The markup that it prints, if any. */
  readonly printed: Text | undefined;
  /** What its result is a reference to, if it is one. */
  readonly returnedPlace: Origin | undefined;
  /** New values of references, globals and, for a script, variables. */
  readonly assigned: ReadonlyMap<Origin, Value>;
  /** New values of the fields of objects that came in, as shapes. */
  readonly fields: ReadonlyMap<Origin, Value>;
  /** The fields of the objects that the function makes and hands out. Object 1 comes first. */
  readonly objects: readonly Value[];
  /** The inputs that end up in shared state. Callers hand their sources over, and stop following their objects. */
  readonly escaping: readonly (readonly [input: Origin, callsAway: number])[];
  /** The inputs that it hands to unknown code. See `route`. */
  readonly routed: Summary['escaping'];
  /** The inputs whose constant or class decides what the function calls, includes or reads. */
  readonly decisive: readonly (readonly [Origin, Use])[];
  /** How many calls further on the request goes straight to a sink. See `noteEntry`. */
  readonly callsToHit: number;
  /** See `requestHelper`. */
  readonly wrapsRequest: boolean;
}

export const NO_VALUES: ReadonlyMap<never, Value> = new Map<never, Value>();

/** Stands for a function that has not been analysed yet. */
export const EMPTY_SUMMARY: Summary = {
  returned: UNKNOWN,
  returns: true,
  exits: false,
  thrown: NOTHING,
  sinks: NO_TAINTS,
  relays: NO_VALUES,
  checks: NO_VALUES,
  printed: undefined,
  returnedPlace: undefined,
  assigned: NO_VALUES,
  fields: NO_VALUES,
  objects: [],
  escaping: [],
  routed: [],
  decisive: [],
  callsToHit: Infinity,
  wrapsRequest: false,
};

export function sameSummary(a: Summary, b: Summary): boolean {
  return (
    a.returns === b.returns &&
    a.exits === b.exits &&
    a.callsToHit === b.callsToHit &&
    a.wrapsRequest === b.wrapsRequest &&
    sameValue(a.returned, b.returned) &&
    sameValue(a.thrown, b.thrown) &&
    sameTaints(a.sinks, b.sinks) &&
    sameValues(a.relays, b.relays) &&
    sameValues(a.checks, b.checks) &&
    a.printed === b.printed &&
    a.returnedPlace === b.returnedPlace &&
    sameValues(a.assigned, b.assigned) &&
    sameValues(a.fields, b.fields) &&
    sameItems(a.objects, b.objects, sameValue) &&
    sameItems(a.escaping, b.escaping, sameItems) &&
    sameItems(a.routed, b.routed, sameItems) &&
    sameItems(a.decisive, b.decisive, sameItems)
  );
}

export function joinByKey<Key>(a: ReadonlyMap<Key, Value>, b: ReadonlyMap<Key, Value>): ReadonlyMap<Key, Value> {
  const joined = new Map(a);
  for (const [key, value] of b) joined.set(key, join(joined.get(key) ?? NOTHING, value));
  return joined;
}

export function joinSummaries(a: Summary, b: Summary): Summary {
  const objectCount = Math.max(a.objects.length, b.objects.length);
  return {
    returned: join(a.returned, b.returned),
    returns: a.returns || b.returns,
    exits: a.exits || b.exits,
    thrown: join(a.thrown, b.thrown),
    sinks: mergeTaints(a.sinks, b.sinks),
    relays: joinByKey(a.relays, b.relays),
    checks: new Map([...joinByKey(a.checks, b.checks)].filter(([key]) => a.checks.has(key) && b.checks.has(key))),
    printed: a.printed && b.printed ? joinTexts(a.printed, b.printed) : (a.printed ?? b.printed),
    returnedPlace: a.returnedPlace ?? b.returnedPlace,
    assigned: joinByKey(a.assigned, b.assigned),
    fields: joinByKey(a.fields, b.fields),
    objects: Array.from({ length: objectCount }, (_, at) => join(a.objects[at] ?? NOTHING, b.objects[at] ?? NOTHING)),
    escaping: [...new Map([...b.escaping, ...a.escaping])].sort(byOrigin),
    routed: [...new Map([...b.routed, ...a.routed])].sort(byOrigin),
    decisive: [...new Map([...a.decisive, ...b.decisive])].sort(byOrigin),
    callsToHit: Math.min(a.callsToHit, b.callsToHit),
    wrapsRequest: a.wrapsRequest || b.wrapsRequest,
  };
}

/** Changes every value that a function gives out. Each has a name of its own. */
export function mapOutputs(summary: Summary, change: (value: Value, name: string) => Value): Summary {
  const each = (prefix: string, values: ReadonlyMap<Origin, Value>): ReadonlyMap<Origin, Value> =>
    values.size === 0
      ? values
      : new Map([...values].map(([origin, value]) => [origin, change(value, `${prefix} ${origin.key}`)]));
  return {
    ...summary,
    returned: change(summary.returned, 'returned'),
    thrown: change(summary.thrown, 'thrown'),
    assigned: each('assigned', summary.assigned),
    fields: each('fields', summary.fields),
    objects: summary.objects.map((value, at) => change(value, `object ${at + 1}`)),
  };
}

export function byOrigin([a]: readonly [Origin, unknown], [b]: readonly [Origin, unknown]): number {
  return a.key < b.key ? -1 : 1;
}
