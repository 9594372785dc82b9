/*
 * No value outgrows these bounds, whoever makes it: `modify` and `join` see to that. Parts are shared, so without them
 * `$a = json_encode([$a, $a])` in a loop would double the time of each walk through `$a` on every pass.
 */
import { Type } from '../../syntax/types';
import { MAX_NESTING, MAX_WEIGHT } from '../limits';
import { Guess } from './guesses';
import { union } from './lists';
import { forEachPart, mapShape, ownText } from './parts';
import { guessed, joinTaints } from './taint';
import { ENCODED_TEXT } from './text';
import { makeShape, nestingOf, NOTHING, ofType, UNKNOWN, weightOf, type Value } from './value';

/** Returns the value itself if it is within the bounds. No taint is lost. */
export function withinBounds(value: Value): Value {
  const shallow = withNesting(value, MAX_NESTING);
  return weightOf(shallow) <= MAX_WEIGHT ? shallow : withFlatParts(shallow);
}

/** The innermost levels go, so that a value which is wrapped again and again stops changing. */
function withNesting(value: Value, levels: number): Value {
  if (nestingOf(value) <= levels) return value;
  const shape = value.shape && mapShape(value.shape, (part) => withNesting(part, levels));
  if (levels === 0) return { ...flattened({ ...value, shape: undefined }), shape };
  const callables = value.callables.map(({ target, bound }) => ({ target, bound: withNesting(bound, levels - 1) }));
  return { ...value, shape, callables };
}

/** Keeps the value's keys and callables, and nothing apart below them. */
export function withFlatParts(value: Value): Value {
  const shape = value.shape && mapShape(value.shape, flattened);
  const callables = value.callables.map(({ target, bound }) => ({ target, bound: flattened(bound) }));
  return { ...value, shape, callables };
}

/** The taints of all parts become the whole's, and all objects in it stand under any key. */
export function flattened(value: Value): Value {
  if (!value.shape && value.callables.length === 0) return value;
  let { taints } = value;
  let { classes, objects } = NOTHING;
  forEachPart(value, (part) => {
    if (part === value) return;
    taints = joinTaints(taints, guessed(ownText(part), Guess.MergedKeys));
    classes = union(classes, part.classes);
    objects = union(objects, part.objects);
  });
  const holdsObjects = value.shape !== undefined && classes.length + objects.length > 0;
  const shape = holdsObjects
    ? makeShape(new Map(), NOTHING, { ...UNKNOWN, classes, objects }, ofType(Type.Int | Type.String))
    : undefined;
  // Without its original, it must not be joined into a text that is decoded to another's.
  const text = value.text === ENCODED_TEXT ? undefined : value.text;
  return { ...value, taints, text, shape, callables: NOTHING.callables };
}
