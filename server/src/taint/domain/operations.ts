/* Changing, joining and taking apart values. `join` makes them a lattice, and no result outgrows the bounds. */
import { Type } from '../../syntax/types';
import { MAX_CONSTANTS } from '../limits';
import { withinBounds } from './bounds';
import { spend } from './budget';
import { sameItems, union } from './lists';
import type { Step } from './origin';
import { joinTaints } from './taint';
import { joinTexts } from './text';
import {
  hasRoomFor,
  inheritedPart,
  isIntegerKey,
  makeShape,
  NOTHING,
  shapeOf,
  SOME_KEY,
  textOf,
  UNSET,
  type Callable,
  type Shape,
  type Value,
} from './value';

/** Copies field by field, so that all values share one layout in the JavaScript engine. */
export function modify(value: Value, changes: Partial<Value>): Value {
  const modified = {
    type: changes.type ?? value.type,
    taints: changes.taints ?? value.taints,
    constants: 'constants' in changes ? changes.constants : value.constants,
    text: 'text' in changes ? changes.text : value.text,
    classes: changes.classes ?? value.classes,
    objects: changes.objects ?? value.objects,
    callables: changes.callables ?? value.callables,
    shape: 'shape' in changes ? changes.shape : value.shape,
  };
  return (changes.shape ?? changes.callables) ? withinBounds(modified) : modified;
}

export function partAt(value: Value, key: Step): Value {
  if (value.type === Type.None) return NOTHING;
  const shape = shapeOf(value);
  const known = shape.known.get(key);
  if (known) return known;
  const unlisted = shape.listed !== NOTHING && isIntegerKey(key) ? join(shape.rest, shape.listed) : shape.rest;
  return join(join(inheritedPart(value, key), unlisted), UNSET);
}

/** Returns `a` itself if `b` adds nothing. */
export function join(a: Value, b: Value): Value {
  if (a === b || b === NOTHING) return a;
  if (a === NOTHING) return b;
  const type = a.type | b.type;
  const taints = joinTaints(a.taints, b.taints);
  const constants = joinConstants(a.constants, b.constants);
  const text = a.text === undefined && b.text === undefined ? undefined : joinTexts(textOf(a), textOf(b));
  const classes = union(a.classes, b.classes);
  const objects = union(a.objects, b.objects);
  const callables = joinCallables(a.callables, b.callables);
  const shape = a.shape || b.shape ? joinShapes(a, b) : undefined;
  const unchanged =
    type === a.type &&
    taints === a.taints &&
    constants === a.constants &&
    text === a.text &&
    classes === a.classes &&
    objects === a.objects &&
    callables === a.callables &&
    shape === a.shape;
  if (unchanged) return a;
  const joined = { type, taints, constants, text, classes, objects, callables, shape };
  return shape === a.shape && callables === a.callables ? joined : withinBounds(joined);
}

export function joinAll(values: Iterable<Value>): Value {
  let joined = NOTHING;
  for (const value of values) joined = join(joined, value);
  return joined;
}

function joinShapes(a: Value, b: Value): Shape {
  const first = shapeOf(a);
  const second = shapeOf(b);
  if (first === second) return first;
  let known: Map<Step, Value> | undefined;
  let listed = join(first.listed, second.listed);
  let rest = join(first.rest, second.rest);
  let keys = join(first.keys, second.keys);
  for (const [key, value] of first.known) {
    const joined = join(value, partAt(b, key));
    if (joined !== value) (known ??= new Map(first.known)).set(key, joined);
  }
  for (const [key, value] of second.known) {
    if (first.known.has(key)) continue;
    if (hasRoomFor(known ?? first.known, key, value)) {
      (known ??= new Map(first.known)).set(key, join(partAt(a, key), value));
      continue;
    }
    if (isIntegerKey(key)) listed = join(listed, value);
    else rest = join(rest, value);
    keys = join(keys, SOME_KEY);
  }
  const unchanged = !known && listed === first.listed && rest === first.rest && keys === first.keys;
  if (unchanged && first.weight !== second.weight) spend(first.known.size + second.known.size);
  return unchanged ? first : makeShape(known ?? first.known, listed, rest, keys);
}

function joinConstants(a: Value['constants'], b: Value['constants']): Value['constants'] {
  if (!a || !b) return undefined;
  if (a === b || b.length === 0) return a;
  const isSmall = a.length * b.length <= MAX_CONSTANTS;
  if (isSmall && b.every((scalar) => a.includes(scalar))) return a;
  const all = new Set([...a, ...b]);
  return all.size === a.length ? a : all.size <= MAX_CONSTANTS ? [...all] : undefined;
}

function joinCallables(a: readonly Callable[], b: readonly Callable[]): readonly Callable[] {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  if (sameItems(a, b, (x, y) => x.target === y.target && x.bound === y.bound)) return a;
  const all = new Map(a.map((callable) => [callable.target, callable]));
  let grew = false;
  for (const { target, bound } of b) {
    const existing = all.get(target)?.bound;
    const joined = existing ? join(existing, bound) : bound;
    if (joined === existing) continue;
    all.set(target, { target, bound: joined });
    grew = true;
  }
  if (grew || a.length !== b.length) spend(all.size);
  return grew ? [...all.values()].sort((x, y) => (x.target < y.target ? -1 : 1)) : a;
}
