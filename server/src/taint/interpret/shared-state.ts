/*
 * State that any function may read or write, at any time: static properties, properties of objects whose origin is
 * not known, globals. Each has one value for its taints and one for its classes, so that most readers depend on
 * neither.
 */
import { Type } from '../../syntax/types';
import { elementsOf, mapOf } from '../domain/arrays';
import { filterTaints, mapTaints, NO_TAINTS, taintOf, type Taints } from '../domain/taint';
import { forEachPart, loosen, mapAllTaints, mapParts, mapShape, someTaint, truncate } from '../domain/traverse';
import { isInert, join, makeShape, modify, NOTHING, SHARED_OBJECT, UNKNOWN, type Value } from '../domain/value';
import { withClasses } from './declared-types';
import type { Frame } from './frame';
import { withPooledInputs } from './pooled-values';

const MAX_SHARED_DEPTH = 3;

const typesKey = (key: string): string => `types of ${key}`;

/** The value under a key, marked with where to look for its history. */
export function linkedShared(frame: Frame, key: string): Value {
  const value = frame.world.shared(key);
  if (!frame.tracing) return value;
  return mapAllTaints(value, (taints, path) =>
    mapTaints(taints, (taint) => taintOf(taint.origin, taint, { from: [], link: { to: 'shared', key, path } })),
  );
}

export function readShared(frame: Frame, key: string): Value {
  const value = linkedShared(frame, key);
  return value === NOTHING ? UNKNOWN : modify(loosen(value), { type: value.type | (Type.Any & ~Type.String) });
}

export function withSharedTypes(frame: Frame, value: Value, key: string): Value {
  const types = frame.world.shared(typesKey(key));
  if (types === NOTHING) return value;
  const typed = join(value, types);
  return typed.classes.length > 0 ? withClasses(typed, typed.classes) : typed;
}

/** Stores a value whose holder is not followed. What depends on this function's inputs is left to its callers. */
export function storeShared(frame: Frame, key: string, value: Value): void {
  if (isInert(value)) return;
  shareTypes(frame, key, value);
  shareTaints(frame, key, value);
  escape(frame, value);
  const fromCaller = taintsOnly(value, (taints, part) =>
    part.type === Type.Object
      ? NO_TAINTS
      : filterTaints(taints, ({ origin }) => !origin.isSource && origin.fieldCount === 0 && origin.kind !== 'this'),
  );
  if (fromCaller) frame.stored.set(key, join(frame.stored.get(key) ?? NOTHING, fromCaller));
}

export function shareTaints(frame: Frame, key: string, value: Value): void {
  const shared = taintsOnly(withPooledInputs(frame, value, key), (taints) => taints);
  if (shared) frame.contribute(key, shared);
}

export function shareTypes(frame: Frame, key: string, value: Value): void {
  const types = typesOnly(frame, value, 2);
  if (types !== NOTHING) frame.contribute(typesKey(key), types);
}

/** Notes that the objects in a value can now be reached in ways that are not followed. */
export function escape(frame: Frame, value: Value): void {
  forEachPart(value, ({ objects, taints, type }) => {
    for (const id of objects) if (id !== SHARED_OBJECT) frame.escapedObjects.add(id);
    for (const { origin } of taints) {
      const mayBeObject = origin.fieldCount > 0 || (origin.isExact && type & Type.Object);
      if (mayBeObject && (origin.kind === 'this' || origin.kind === 'parameter')) frame.escaping.add(origin.root.key);
    }
  });
}

/** The chosen taints with the shape that holds them, and nothing else. Undefined if there are none. */
function taintsOnly(value: Value, choose: (taints: Taints, part: Value) => Taints): Value | undefined {
  const strip = (part: Value): Value => {
    const taints = choose(part.taints, part);
    let shape = part.shape && (!part.shape.isInert || taints.length > 0) ? mapShape(part.shape, strip) : undefined;
    if (shape && taints.length === 0 && isInert(shape.rest) && isInert(shape.listed)) {
      const known = new Map([...shape.known].filter(([, each]) => !isInert(each)));
      shape = makeShape(known, shape.listed, shape.rest, shape.keys);
    }
    if (taints.length === 0 && (shape?.isInert ?? true)) return UNKNOWN;
    return modify(UNKNOWN, { type: part.type, taints, shape });
  };
  const stripped = someTaint(value) ? strip(truncate(value, MAX_SHARED_DEPTH)) : UNKNOWN;
  return stripped === UNKNOWN ? undefined : stripped;
}

function typesOnly(frame: Frame, value: Value, depth: number): Value {
  const elements =
    depth > 0 && value.shape && !value.shape.isInert ? typesOnly(frame, elementsOf(value), depth - 1) : NOTHING;
  if (value.classes.length + value.callables.length === 0 && elements === NOTHING) return NOTHING;
  const callables = value.callables.map(({ target, bound }) => ({
    target,
    bound: depth > 0 ? detach(withPooledInputs(frame, truncate(bound, 2))) : NOTHING,
  }));
  const shape = elements === NOTHING ? undefined : mapOf(UNKNOWN, elements).shape;
  return modify(UNKNOWN, { classes: value.classes, callables, shape });
}

/** Object numbers mean nothing outside the function that gave them. */
function detach(value: Value): Value {
  const inner = mapParts(modify(value, { callables: [] }), detach);
  return inner.objects.length > 0 ? modify(inner, { objects: [SHARED_OBJECT] }) : inner;
}

/** After a call, shared state may hold whatever anyone writes to it. */
export function refreshShared({ state, sharedSlots }: Frame): void {
  for (const slot of sharedSlots)
    if (state.isChanged(slot)) state.set(slot, join(state.get(slot), state.initial(slot)));
}

export function sourcesIn(taints: Taints): Taints {
  return filterTaints(taints, ({ origin }) => origin.isSource);
}
