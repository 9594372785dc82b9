/* Operations on a value together with everything inside it. */
import { Type } from '../../syntax/types';
import { MAX_SIZE } from '../limits';
import { spend } from './budget';
import { Guess } from './guesses';
import { join, modify } from './operations';
import type { Step } from './origin';
import { mapShape, ownText } from './parts';
import { guessed, joinTaints, NO_TAINTS, type Taint, type Taints } from './taint';
import { isInert, makeShape, NOTHING, shapeOf, UNKNOWN, type Value } from './value';

/** Changes what the value holds: its elements, and what its closures have captured. Inert parts are left alone. */
export function mapParts(value: Value, change: (part: Value, step: Step) => Value): Value {
  const shape = value.shape && !value.shape.isInert ? mapShape(value.shape, change) : value.shape;
  if (value.callables.length === 0) return shape === value.shape ? value : modify(value, { shape });
  spend(value.callables.length);
  const callables = value.callables.map(({ target, bound }) => ({ target, bound: change(bound, target) }));
  return modify(value, { shape, callables });
}

export function mapAllTaints(value: Value, change: (taints: Taints) => Taints): Value {
  const inner = hasParts(value) ? mapParts(value, (part) => mapAllTaints(part, change)) : value;
  const taints = value.taints.length > 0 ? change(value.taints) : value.taints;
  return taints === value.taints ? inner : modify(inner, { taints });
}

function hasParts({ shape, callables }: Value): boolean {
  return shape?.isInert === false || callables.length > 0;
}

export function withoutTaints(value: Value): Value {
  return mapAllTaints(value, () => NO_TAINTS);
}

export function someTaint(value: Value, test: (taint: Taint) => boolean = isAny): boolean {
  spend(1);
  if (value.taints.some(test)) return true;
  const { shape } = value;
  if (shape && !shape.isInert) {
    for (const part of shape.known.values()) if (someTaint(part, test)) return true;
    if (someTaint(shape.listed, test) || someTaint(shape.rest, test) || someTaint(shape.keys, test)) return true;
  }
  for (const { bound } of value.callables) if (someTaint(bound, test)) return true;
  return false;
}

const isAny = (): boolean => true;

/**
 * The taints of a value once it is text. `ofPart` gives those of one part, without its elements.
 * Keys count only in what is surely an array: where a string is possible too, the code is about the string.
 */
export function flatten(value: Value, ofPart: (part: Value) => Taints = ownText): Taints {
  let taints = ofPart(value);
  const { shape } = value;
  if (!shape || shape.isInert) return taints;
  spend(shape.known.size);
  for (const part of shape.known.values()) taints = joinTaints(taints, flatten(part, ofPart));
  taints = joinTaints(joinTaints(taints, flatten(shape.listed, ofPart)), flatten(shape.rest, ofPart));
  return value.type & Type.String ? taints : joinTaints(taints, ofPart(shape.keys));
}

/** Below `depth` levels, the parts' taints become the whole's. A large value keeps fewer levels. */
export function truncate(value: Value, depth: number): Value {
  const { shape } = value;
  if (!shape || (shape.depth <= depth && shape.size <= MAX_SIZE)) return value;
  if (depth === 0)
    return modify(value, {
      taints: joinTaints(ownText(value), guessed(flatten(value), Guess.MergedKeys)),
      shape: undefined,
    });
  const levels = Math.min(depth, shape.size > MAX_SIZE ? shape.depth - 1 : depth);
  if (levels === 0) return value;
  const cut = modify(value, { shape: mapShape(shape, (part) => truncate(part, levels - 1)) });
  return levels > 1 ? truncate(cut, levels) : cut;
}

/** Forgets constants, and which keys are absent: for a value that unseen code may have changed. */
export function loosen(value: Value): Value {
  if (value.type === Type.None) return value;
  const { shape } = value;
  if (!shape || (shape.isInert && value.taints.length === 0)) {
    return value.constants || shape ? modify(value, { constants: undefined, shape: undefined }) : value;
  }
  const loose = mapShape(shape, loosen);
  const rest = loose.rest === NOTHING ? modify(NOTHING, { type: Type.Any, constants: undefined }) : loose.rest;
  return modify(value, { constants: undefined, shape: makeShape(loose.known, loose.listed, rest, loose.keys) });
}

/** A value that was an input, with `actual` in the input's place. Keys that were set since then stay as set. */
export function overlay(changed: Value, actual: Value): Value {
  if (actual === NOTHING) return changed;
  const type =
    changed.type & Type.Unset || changed.type === Type.Any
      ? actual.type | (changed.taints.length > 0 ? Type.String : 0)
      : changed.type;
  const ownClasses = actual.classes.length > 0 && changed.objects.length === 0 ? [] : changed.classes;
  const joined = join(actual, modify(changed, { classes: ownClasses, text: changed.text ?? actual.text }));
  const set = changed.shape?.known;
  if (!set?.size) return modify(joined, { type: type | (changed.shape ? Type.Array : 0) });
  const { known, listed, rest, keys } = shapeOf(joined);
  return modify(joined, { type: type | Type.Array, shape: makeShape(new Map([...known, ...set]), listed, rest, keys) });
}

export function withGuess(value: Value, guess: Guess): Value {
  return mapAllTaints(value, (taints) => guessed(taints, guess));
}

/** The taints with the shape that holds them, and nothing else. */
export function pruned(value: Value, change: (taints: Taints) => Taints): Value {
  const taints = change(value.taints);
  let shape =
    value.shape && (!value.shape.isInert || taints.length > 0)
      ? mapShape(value.shape, (part) => pruned(part, change))
      : undefined;
  if (shape && taints.length === 0 && isInert(shape.rest) && isInert(shape.listed)) {
    const known = new Map([...shape.known].filter(([, part]) => !isInert(part)));
    shape = makeShape(known, shape.listed, shape.rest, shape.keys);
  }
  if (taints.length === 0 && (shape?.isInert ?? true)) return UNKNOWN;
  return modify(UNKNOWN, { type: shape ? value.type : Type.Any, taints, shape });
}
