/*
 * All that a caller's analysis knows of a callee: types, constants, which object is which, and where taint may come out.
 * What that taint is, and which sinks it reaches, is left to the solver. So facts do not grow from callee to caller.
 *
 * The taints in these values are only marks. An exact input says that the value may be that very input. The text of a
 * parameter says that it is computed from that, and `COMPUTED` that it may be tainted whatever the arguments are.
 */
import type { FunctionSymbol } from '../../../symbols/declarations';
import { Type } from '../../../syntax/types';
import { EMPTY_ARRAY } from '../../domain/arrays';
import { UNCHANGED } from '../../domain/flow';
import { sameItems } from '../../domain/lists';
import { join, modify } from '../../domain/operations';
import { ANY_KEY, ELEMENTS, LISTED, Origin, TEXT, THIS, type Step } from '../../domain/origin';
import { mapTaints, taintOf, type Taint, type Taints } from '../../domain/taint';
import { joinTexts, type Text } from '../../domain/text';
import { mapAllTaints } from '../../domain/traverse';
import { CLOSED_SHAPE, input, NOTHING, sameValue, sameValues, UNSET, type Value } from '../../domain/value';
import { isCarriedInput } from '../../graph/cells';
import { MAX_MOVES } from '../../limits';

export const COMPUTED = Origin.of('output', 'computed');

/** What an input decides, as bits of a set. A callee is analysed anew for a caller who knows it. */
export enum Use {
  None = 0,
  /** The function that is called, or the file that is included. */
  Code = 1 << 0,
  /** The methods of an object whose class the callee does not know. */
  Class = 1 << 1,
  /** What a built-in does, as a pattern or flags decide. */
  Pattern = 1 << 2,
  /** Which element or property is meant. */
  Key = 1 << 3,
  /** Which keys an array has, or which names it lists. */
  Names = 1 << 4,
  /** A branch, by its value or by its type. */
  Switch = 1 << 5,
  Type = 1 << 6,
  /** Which of several overriding methods runs. */
  Subclass = 1 << 7,
  /** Which key of the request is read. */
  RequestKey = 1 << 8,
  /** A branch, by one of its elements. That element has a use of its own: `Switch` for its value, or this for being set or true. */
  Option = 1 << 9,
}

export interface CallFacts {
  readonly result: Value;
  /** False if every path exits or throws. */
  readonly returns: boolean;
  /** It does not return, and ends the whole script. */
  readonly exits: boolean;
  readonly checks: Checks;
  /** The markup that it prints, if any. */
  readonly printed: Text | undefined;
  /** What its result is a reference to, if it is one. */
  readonly returnedPlace: Origin | undefined;
  /** New values of references, globals and, for a script, variables. */
  readonly assigned: ReadonlyMap<Origin, Value>;
  /** New values of the fields of objects that came in, as shapes. A mark on the whole is for fields that are not listed. */
  readonly fields: ReadonlyMap<Origin, Value>;
  /** The fields of the objects that the function makes and hands out. Object 1 comes first. */
  readonly objects: readonly Value[];
  /** The inputs that end up in shared state. */
  readonly escaping: readonly Origin[];

  /** The globals that it names. */
  readonly globals: readonly Origin[];
  /** The inputs that decide these very facts. What only decides where taint goes is left to the solver. */
  readonly decisive: readonly (readonly [Origin, Use])[];
  /** It is too much work to analyse again for each call. */
  readonly isCostly: boolean;
}

/**
 * What a function's result shows of its inputs. The keys are an outcome and a position, a part (see `checkedParts`) or
 * `page`. Under `needs` and a position is the truth that an argument must have for the function to return.
 */
export type Checks = ReadonlyMap<string, Value>;

export const NO_VALUES: ReadonlyMap<never, Value> = new Map<never, Value>();

/** For a function that has not been analysed yet. Most turn out so, and their callers need no second analysis. */
export const USUAL_FACTS: CallFacts = {
  result: input(COMPUTED),
  returns: true,
  exits: false,
  checks: NO_VALUES,
  printed: undefined,
  returnedPlace: undefined,
  assigned: NO_VALUES,
  fields: NO_VALUES,
  objects: [],
  escaping: [],

  globals: [],
  decisive: [],
  isCostly: false,
};

export function isMove({ origin }: Taint): boolean {
  return origin.isInput && origin.isExact;
}

/** A property or a global may be tainted even if the caller passes nothing. */
export function textMarks(marks: Taints): Taints {
  return mapTaints(marks, (mark) => {
    const { origin } = mark;
    if (!origin.isInput) return mark;
    const isPassed = (origin.kind === 'parameter' || origin.kind === 'captured') && origin.fieldCount === 0;
    if (isPassed && !origin.isExact && origin.length === 1) return mark;
    return isPassed ? taintOf(origin.root.extend(TEXT), UNCHANGED) : USUAL_FACTS.result.taints[0];
  });
}

export function withFewMoves(marks: Taints): Taints {
  return marks.length > MAX_MOVES && marks.filter(isMove).length > MAX_MOVES ? textMarks(marks) : marks;
}

export function sameFacts(a: CallFacts, b: CallFacts): boolean {
  return (
    a.returns === b.returns &&
    a.exits === b.exits &&
    a.isCostly === b.isCostly &&
    a.printed === b.printed &&
    a.returnedPlace === b.returnedPlace &&
    sameValue(a.result, b.result) &&
    sameValues(a.checks, b.checks) &&
    sameValues(a.assigned, b.assigned) &&
    sameValues(a.fields, b.fields) &&
    sameItems(a.objects, b.objects, sameValue) &&
    sameItems(a.escaping, b.escaping) &&
    sameItems(a.globals, b.globals) &&
    sameItems(a.decisive, b.decisive, sameItems)
  );
}

/** `absent` is what a side that lacks a key leaves there. */
function joinByKey<Key>(
  a: ReadonlyMap<Key, Value>,
  b: ReadonlyMap<Key, Value>,
  absent: (key: Key) => Value,
): ReadonlyMap<Key, Value> {
  const keys = [...new Set([...a.keys(), ...b.keys()])];
  return new Map(keys.map((key) => [key, join(a.get(key) ?? absent(key), b.get(key) ?? absent(key))]));
}

export function joinFacts(a: CallFacts, b: CallFacts): CallFacts {
  const objectCount = Math.max(a.objects.length, b.objects.length);
  const uses = new Map(a.decisive);
  for (const [origin, use] of b.decisive) uses.set(origin, use | (uses.get(origin) ?? Use.None));
  const checks = [...joinByKey(a.checks, b.checks, () => NOTHING)];
  return {
    result: mapAllTaints(join(a.result, b.result), withFewMoves),
    returns: a.returns || b.returns,
    exits: a.exits || b.exits,
    checks: new Map(checks.filter(([key]) => a.checks.has(key) && b.checks.has(key))),
    printed: a.printed && b.printed ? joinTexts(a.printed, b.printed) : (a.printed ?? b.printed),
    returnedPlace: a.returnedPlace ?? b.returnedPlace,
    assigned: joinByKey(a.assigned, b.assigned, (origin) =>
      origin.kind === 'superglobal' ? UNSET : isCarriedInput(origin) ? EMPTY_ARRAY : input(origin),
    ),
    fields: joinByKey(a.fields, b.fields, () => NO_FIELDS),
    objects: Array.from({ length: objectCount }, (_, at) => join(a.objects[at] ?? NOTHING, b.objects[at] ?? NOTHING)),
    escaping: sortedOrigins([...a.escaping, ...b.escaping]),

    globals: sortedOrigins([...a.globals, ...b.globals]),
    decisive: [...uses].sort(([x], [y]) => (x.key < y.key ? -1 : 1)),
    isCostly: a.isCostly || b.isCostly,
  };
}

export function sortedOrigins(origins: Iterable<Origin>): readonly Origin[] {
  const sorted = [...new Set(origins)].sort((a, b) => (a.key < b.key ? -1 : 1));
  return sorted.length > 0 ? sorted : USUAL_FACTS.escaping;
}

export const NO_FIELDS = modify(NOTHING, { type: Type.Object, shape: CLOSED_SHAPE });

/** Any property may have been written. */
export const ANY_FIELD = modify(NO_FIELDS, { taints: USUAL_FACTS.result.taints });

/** `USUAL_FACTS` for a method, which may also add to any property of its object. */
export const USUAL_METHOD_FACTS: CallFacts = {
  ...USUAL_FACTS,
  fields: new Map([[THIS, ANY_FIELD]]),
};

export function usualFacts({ signature: { kind, isStatic } }: FunctionSymbol): CallFacts {
  return kind === 'method' && !isStatic ? USUAL_METHOD_FACTS : USUAL_FACTS;
}

export function holdsCode(value: Value): boolean {
  const { classes, objects, callables, shape } = value;
  if (classes.length + objects.length + callables.length > 0) return true;
  return shape?.isInert === false && [...shape.known.values(), shape.listed, shape.rest].some(holdsCode);
}

export function isWildcard(step: Step): boolean {
  return step === ELEMENTS || step === ANY_KEY || step === LISTED;
}
