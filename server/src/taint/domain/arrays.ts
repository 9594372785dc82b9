/* Reading and writing the elements of arrays. */
import type { Scalar } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import { MAX_DEPTH } from '../limits';
import { spend, uncounted } from './budget';
import { Guess } from './guesses';
import { join, joinAll, modify, partAt } from './operations';
import { ANY_KEY, BOUND, ELEMENTS, INSTANCE, KEYS, LISTED, NAME, OWN_TEXT, STRING, TEXT, type Step } from './origin';
import { mapShape } from './parts';
import { joinTaints, mapTaints, NO_TAINTS, project, taintOf, type Taints } from './taint';
import { flatten, truncate, withGuess } from './traverse';
import {
  CLOSED_SHAPE,
  constant,
  hasRoomFor,
  inheritedPart,
  isIntegerKey,
  makeShape,
  NOTHING,
  ofType,
  shapeOf,
  UNSET,
  type Shape,
  type Value,
} from './value';

export const EMPTY_ARRAY = modify(NOTHING, { type: Type.Array, shape: CLOSED_SHAPE });

export function arrayOf(known: ReadonlyMap<Step, Value>): Value {
  return truncate(modify(EMPTY_ARRAY, { shape: makeShape(known, NOTHING, NOTHING, NOTHING) }), MAX_DEPTH);
}

export function tupleOf(values: readonly Value[]): Value {
  return arrayOf(new Map(values.map((value, position) => [String(position), value])));
}

export function listOf(elements: Value): Value {
  return mapOf(ofType(Type.Int), elements);
}

export function mapOf(keys: Value, elements: Value): Value {
  return withUnknownKey(EMPTY_ARRAY, keys, elements);
}

/** A key as PHP coerces it. */
export function keyOf(scalar: Scalar): Step {
  if (typeof scalar === 'string') return scalar;
  return scalar === null ? '' : String(Math.trunc(Number(scalar)));
}

export function knownKeys(key: Value): Step[] | undefined {
  return key.constants?.length ? key.constants.map(keyOf) : undefined;
}

export function isDefinite(part: Value): boolean {
  return !(part.type & Type.Unset);
}

export function definite(part: Value): Value {
  if (isDefinite(part)) return part;
  if (part.type === Type.Unset) return NOTHING;
  const constants = part.type & Type.Null ? part.constants : part.constants?.filter((scalar) => scalar !== null);
  return modify(part, { type: part.type & ~Type.Unset, constants });
}

export function elementAt(array: Value, key: Value): Value {
  if (key.type === Type.None) return NOTHING;
  const keys = knownKeys(key);
  return keys ? joinAll(keys.map((each) => partAt(array, each))) : join(elementsOf(array), UNSET);
}

export function elementsOf(array: Value): Value {
  const shape = shapeOf(array);
  shape.elements ??= joinedElements(shape);
  return join(inheritedPart(array, ELEMENTS), shape.elements);
}

function joinedElements({ listed, rest, known }: Shape): Value {
  return uncounted(() => definite(joinAll([listed, rest, ...known.values()])));
}

/** The elements under integer keys. A value that is not an array counts as one of them. */
export function listedElementsOf(array: Value): Value {
  const { known, listed } = shapeOf(array);
  spend(known.size);
  const numbered = [...known].filter(([key]) => isIntegerKey(key)).map(([, part]) => part);
  return joinAll([inheritedPart(array, LISTED), listed, ...numbered]);
}

export function keysOf(array: Value): Value {
  const { known, keys } = shapeOf(array);
  spend(known.size);
  const names = [...known.keys()].map((key) => constant(isIntegerKey(key) ? Number(key) : key));
  const own = array.taints.length > 0 ? ofType(Type.Int | Type.String, project(array.taints, KEYS)) : NOTHING;
  return joinAll([own, keys, ...names]);
}

/** Keys, values under numeric keys, or a plain string: the parts of query conditions that are not escaped. */
export function rawConditions(conditions: Value): Value {
  return join(listedElementsOf(conditions), ofType(Type.String, keysOf(conditions).taints));
}

function withShape(array: Value, shape: Shape): Value {
  const type = (array.type & ~Type.Inert) | (array.type === Type.String || array.type === Type.Object ? 0 : Type.Array);
  return truncate(modify(array, { type, shape, constants: array.type & Type.String ? undefined : [] }), MAX_DEPTH + 1);
}

export function withPart(array: Value, key: Step, part: Value): Value {
  const { known, listed, rest, keys } = shapeOf(array);
  if (!hasRoomFor(known, key, part))
    return withUnknownKey(array, ofType(isIntegerKey(key) ? Type.Int : Type.String), withGuess(part, Guess.MergedKeys));
  return withShape(array, makeShape(new Map(known).set(key, truncate(part, MAX_DEPTH - 1)), listed, rest, keys));
}

/** Adds an element under a new key. The known elements stay as they are. */
export function withUnknownKey(array: Value, key: Value, element: Value): Value {
  const { known, listed, rest, keys } = shapeOf(array);
  const part = truncate(element, MAX_DEPTH - 1);
  const isInteger = (key.type & ~Type.Inert) === 0;
  const keyText = isInteger ? ofType(Type.Int) : ofType(key.type & (Type.Int | Type.String), flatten(key));
  const allKeys = join(keys, keyText);
  const unnamed = join(isInteger ? listed : rest, part);
  if (array.shape && allKeys === keys && unnamed === (isInteger ? listed : rest)) return withShape(array, array.shape);
  return withShape(array, makeShape(known, isInteger ? unnamed : listed, isInteger ? rest : unnamed, allKeys));
}

export function withElement(array: Value, key: Value, element: Value): Value {
  const keys = knownKeys(key);
  if (keys?.length === 1) return withPart(array, keys[0] ?? '', element);
  if (keys) return keys.reduce((result, each) => withPart(result, each, join(partAt(result, each), element)), array);
  const isInteger = (key.type & ~Type.Inert) === 0;
  const mayBeHit = (step: Step): boolean => !step.startsWith('\0') && (!isInteger || isIntegerKey(step));
  const part = truncate(element, MAX_DEPTH - 1);
  const overwritten = mapShape(shapeOf(array), (old, step) => (mayBeHit(step) ? join(old, part) : old));
  return withUnknownKey(modify(array, { shape: overwritten }), key, element);
}

/** The key that `$array[] = ...` gets, if every integer key is known. */
function nextKey(array: Value): Step | undefined {
  const { known, listed, rest } = shapeOf(array);
  if (array.taints.length > 0 || listed !== NOTHING || rest !== NOTHING) return undefined;
  let next = 0;
  for (const [key, part] of known) {
    if (!isIntegerKey(key)) continue;
    if (!isDefinite(part)) return undefined;
    next = Math.max(next, Number(key) + 1);
  }
  return String(next);
}

export function appended(array: Value, element: Value): Value {
  const key = nextKey(array);
  return key === undefined ? withUnknownKey(array, ofType(Type.Int), element) : withPart(array, key, element);
}

export function withoutElement(array: Value, key: Value): Value {
  const keys = knownKeys(key);
  return keys?.length === 1 && array.type & Type.Array ? withPart(array, keys[0] ?? '', UNSET) : array;
}

/** PHP's `+`: the first array's elements win. */
export function arrayUnion(first: Value, second: Value): Value {
  const joined = join(asArray(first), asArray(second));
  const kept = [...shapeOf(first).known].filter(([, part]) => isDefinite(part));
  const { known, listed, rest, keys } = shapeOf(joined);
  const parts = new Map([...known, ...kept]);
  for (const [key, part] of shapeOf(second).known) {
    if (isDefinite(part)) parts.set(key, definite(parts.get(key) ?? part));
  }
  return modify(joined, { shape: makeShape(parts, listed, rest, keys) });
}

/** As `array_merge` and `...` do: later string keys win, and integer keys are numbered anew. */
export function arrayMerge(first: Value, second: Value): Value {
  const { known, listed, rest, keys } = shapeOf(second);
  const named = new Map([...known].filter(([key]) => !isIntegerKey(key)));
  let merged = arrayUnion(modify(second, { shape: makeShape(named, listed, rest, keys) }), first);
  for (const [key, part] of known) {
    if (!isIntegerKey(key) || part.type === Type.Unset) continue;
    merged = isDefinite(part) ? appended(merged, part) : withUnknownKey(merged, ofType(Type.Int), part);
  }
  return merged;
}

export function asArray(value: Value): Value {
  if (value.type === Type.None) return value;
  return modify(value, { type: Type.Array, constants: [], classes: [], objects: [], callables: [] });
}

/** The same keys, with every element changed. */
export function mapElements(array: Value, change: (element: Value) => Value): Value {
  const shape = mapShape(shapeOf(array), (part, step) => {
    if (step === '\0keys' || part.type === Type.Unset) return part;
    return isDefinite(part) ? change(part) : join(change(definite(part)), UNSET);
  });
  const mapped = truncate(modify(asArray(array), { taints: NO_TAINTS, shape }), MAX_DEPTH);
  if (array.taints.length === 0) return mapped;
  const ownKeys = mapTaints(array.taints, (taint) => taintOf(taint.origin.extend(KEYS), taint, taint.cause));
  return withUnknownKey(mapped, ofType(Type.Int | Type.String, ownKeys), change(inheritedPart(array, ELEMENTS)));
}

/** One step along an access path, where no object is involved. */
export function partAlong(value: Value, step: Step): Value {
  switch (step) {
    case TEXT:
    case OWN_TEXT:
      return ofType(Type.String, flatten(value));
    case ELEMENTS:
    case ANY_KEY:
      return elementsOf(value);
    case KEYS:
      return keysOf(value);
    case LISTED:
      return listedElementsOf(value);
    case NAME:
      return asName(value);
    case STRING:
      return asString(value);
    case INSTANCE:
      return asInstance(value);
    case BOUND:
      return joinAll([ofType(Type.Array, project(value.taints, BOUND)), ...value.callables.map(({ bound }) => bound)]);
    default:
      return partAt(value, step);
  }
}

/** The value if it is an object, without the text or the array that it may be otherwise. */
export function asInstance(value: Value): Value {
  if (value.type === Type.Object) return value;
  const exact = value.taints.filter(({ origin }) => origin.isExact);
  return modify(value, { type: Type.Object, taints: project(exact, INSTANCE), shape: undefined });
}

/** The value if it is a string, and nothing of it if it is an array. */
export function asString(value: Value): Value {
  if (value.type === Type.String) return value;
  return ofType(Type.String, value.type & Type.String ? project(value.taints, STRING) : NO_TAINTS);
}

/** The value if it is a string, or the strings in a pair. Other parts of an array are left out. */
export function asName(value: Value): Value {
  const own = ({ type, classes, callables, taints }: Value): Taints =>
    type & Type.String && classes.length + callables.length === 0 ? project(taints, NAME) : NO_TAINTS;
  const pair = ['0', '1'].map((key) => own(value.shape?.known.get(key) ?? NOTHING));
  return ofType(Type.String, pair.reduce(joinTaints, own(value)));
}

/** The elements in order, if the array is a literal with no gaps. */
export function knownElements(array: Value): Value[] | undefined {
  const { known, listed, rest } = shapeOf(array);
  const parts = [...known.values()];
  const isComplete = array.taints.length === 0 && (listed.type | rest.type) === Type.None && parts.every(isDefinite);
  return array.shape && isComplete ? parts : undefined;
}
