/* What is known of a PHP value. Values are immutable. */
import type { ClassKey } from '../../symbols/hierarchy';
import type { Scalar } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import { MAX_KEYS } from '../limits';
import { spend } from './budget';
import { UNCHANGED } from './flow';
import { keysWith } from './keys';
import { sameItems } from './lists';
import type { Origin, Step } from './origin';
import { NO_TAINTS, project, sameTaints, taintOf, type Taints } from './taint';
import { joinTexts, literalText, UNKNOWN_TEXT, type Text } from './text';

export interface Value {
  readonly type: Type;
  /** Of the whole value, and so of every part that the shape does not list. */
  readonly taints: Taints;
  /** All the scalars that it can be, if they are known. */
  readonly constants: readonly Scalar[] | undefined;
  /** For a string that was put together. Use `textOf`. */
  readonly text: Text | undefined;
  /** Sorted, like the two lists below. See `exactClass`. */
  readonly classes: readonly string[];
  /** The objects made in this function that it can be, by number. */
  readonly objects: readonly number[];
  readonly callables: readonly Callable[];
  readonly shape: Shape | undefined;
}

export interface Shape {
  readonly known: ReadonlyMap<Step, Value>;
  /** The values under unknown integer keys. */
  readonly listed: Value;
  /** The values under other unknown keys. */
  readonly rest: Value;
  /** The unknown keys themselves. */
  readonly keys: Value;
  readonly depth: number;
  /** How many parts in it, at any depth, are not inert. */
  readonly size: number;
  /** The sum of `weightOf` its parts, and the highest `nestingOf` them. */
  readonly weight: number;
  readonly nesting: number;
  /** Nothing in it is tainted, an object or a callable. */
  readonly isInert: boolean;
  /** The join of all the elements, once someone has asked for it. */
  elements: Value | undefined;
}

export interface Callable {
  /** A function's id, or a name as PHP's string callables spell it. */
  readonly target: string;
  /** Captured variables by name, and `this`. */
  readonly bound: Value;
}

/** Stands in `objects` for one whose origin is not known. */
export const SHARED_OBJECT = 0;

const EMPTY: readonly never[] = [];

/** No value at all: the code is not reached, or its callee is not analysed yet. */
export const NOTHING: Value = {
  type: Type.None,
  taints: NO_TAINTS,
  constants: EMPTY,
  text: undefined,
  classes: EMPTY,
  objects: EMPTY,
  callables: EMPTY,
  shape: undefined,
};

function plain(type: Type, taints: Taints, constants?: readonly Scalar[]): Value {
  return {
    type,
    taints,
    constants,
    text: undefined,
    classes: EMPTY,
    objects: EMPTY,
    callables: EMPTY,
    shape: undefined,
  };
}

const CLEAN = Array.from({ length: Type.Unset * 2 }, (_, type) => plain(type, NO_TAINTS));

export function ofType(type: Type, taints: Taints = NO_TAINTS): Value {
  return (taints.length === 0 ? CLEAN[type] : undefined) ?? plain(type, taints);
}

export const UNKNOWN = ofType(Type.Any);
export const UNSET = plain(Type.Unset, NO_TAINTS, [null]);

export function constant(scalar: Scalar): Value {
  return plain(typeOfScalar(scalar), NO_TAINTS, [scalar]);
}

function typeOfScalar(scalar: Scalar): Type {
  if (typeof scalar === 'string') return Type.String;
  if (typeof scalar === 'number') return Number.isInteger(scalar) ? Type.Int : Type.Float;
  return scalar === null ? Type.Null : Type.Bool;
}

export function scalarText(scalar: Scalar): string {
  return scalar === null || scalar === false ? '' : scalar === true ? '1' : String(scalar);
}

export function textOf({ text, constants }: Value): Text {
  if (text !== undefined || !constants?.length) return text ?? UNKNOWN_TEXT;
  return constants.map((scalar) => literalText(scalarText(scalar))).reduce(joinTexts);
}

export function input(origin: Origin): Value {
  return plain(Type.Any, [taintOf(origin, UNCHANGED)]);
}

/** In `classes`, a plain key admits subclasses and this form does not. */
export const exactClass: (key: ClassKey) => string = keysWith('=');

const keysOfExact = new Map<string, ClassKey>();

export function classKey(entry: string): ClassKey {
  if (!entry.startsWith('=')) return entry;
  let key = keysOfExact.get(entry);
  if (key === undefined) keysOfExact.set(entry, (key = entry.slice(1)));
  return key;
}

export function isInert(value: Value): boolean {
  const { taints, classes, objects, callables, shape } = value;
  return taints.length + classes.length + objects.length + callables.length === 0 && (shape?.isInert ?? true);
}

export function isIntegerKey(key: Step): boolean {
  return key.charCodeAt(0) <= 57 && /^(?:0|-?[1-9]\d*)$/.test(key);
}

/** Keys past the bound lose their names. Those that hold taint get more room, since they would spoil all others. */
export function hasRoomFor(known: ReadonlyMap<Step, Value>, key: Step, part: Value): boolean {
  return known.size < (isInert(part) ? MAX_KEYS : 2 * MAX_KEYS) || known.has(key);
}

export function makeShape(known: ReadonlyMap<Step, Value>, listed: Value, rest: Value, keys: Value): Shape {
  let depth = Math.max(listed.shape?.depth ?? 0, rest.shape?.depth ?? 0);
  let size = sizeOf(listed) + sizeOf(rest) + sizeOf(keys);
  let weight = weightOf(listed) + weightOf(rest) + weightOf(keys);
  let nesting = Math.max(nestingOf(listed), nestingOf(rest));
  spend(1 + known.size);
  for (const value of known.values()) {
    depth = Math.max(depth, value.shape?.depth ?? 0);
    size += sizeOf(value);
    weight += weightOf(value);
    nesting = Math.max(nesting, nestingOf(value));
  }
  const isInert = size === 0;
  return { known, listed, rest, keys, depth: depth + 1, size, weight, nesting, isInert, elements: undefined };
}

/** How many parts and taints a walk through the value meets. A part that stands in two places counts twice. */
export function weightOf({ taints, shape, callables }: Value): number {
  let weight = 1 + taints.length + (shape?.weight ?? 0);
  for (const { bound } of callables) weight += weightOf(bound);
  return weight;
}

/** How many closures and hidden parts lie within each other. */
export function nestingOf({ shape, callables }: Value): number {
  let nesting = shape?.nesting ?? 0;
  for (const { bound } of callables) nesting = Math.max(nesting, 1 + nestingOf(bound));
  return nesting;
}

function sizeOf(value: Value): number {
  return isInert(value) ? 0 : 1 + (value.shape?.size ?? 0);
}

export const CLOSED_SHAPE = makeShape(new Map(), NOTHING, NOTHING, NOTHING);
export const SOME_KEY = ofType(Type.Int | Type.String);
const OPEN_SHAPE = makeShape(new Map(), NOTHING, UNKNOWN, SOME_KEY);

export function shapeOf(value: Value): Shape {
  return value.shape ?? (value.type & (Type.Array | Type.Object) ? OPEN_SHAPE : CLOSED_SHAPE);
}

/** What the value's own taints, and its being a string, contribute to one of its parts. */
export function inheritedPart(value: Value, step: Step): Value {
  if (value.taints.length > 0) return plain(Type.Any, project(value.taints, step));
  return value.type & Type.String ? ofType(Type.String) : NOTHING;
}

/** Order counts, here and in maps: equal values must behave alike where a bound cuts a list short. */
export function sameValue(a: Value, b: Value): boolean {
  if (a === b) return true;
  return (
    a.type === b.type &&
    a.text === b.text &&
    sameTaints(a.taints, b.taints) &&
    (a.constants && b.constants ? sameItems(a.constants, b.constants) : a.constants === b.constants) &&
    sameItems(a.classes, b.classes) &&
    sameItems(a.objects, b.objects) &&
    sameItems(a.callables, b.callables, (x, y) => x.target === y.target && sameValue(x.bound, y.bound)) &&
    (a.shape && b.shape ? sameShape(a.shape, b.shape) : a.shape === b.shape)
  );
}

function sameShape(a: Shape, b: Shape): boolean {
  if (a === b) return true;
  return (
    sameValue(a.listed, b.listed) &&
    sameValue(a.rest, b.rest) &&
    sameValue(a.keys, b.keys) &&
    sameValues(a.known, b.known)
  );
}

export function sameValues<Key>(a: ReadonlyMap<Key, Value>, b: ReadonlyMap<Key, Value>): boolean {
  if (a === b) return true;
  if (a.size !== b.size) return false;
  const others = b.entries();
  for (const [key, value] of a) {
    const other = others.next().value;
    if (!other || other[0] !== key || !sameValue(value, other[1])) return false;
  }
  return true;
}
