/*
 * State that any function may read or write, at any time: static properties, properties of objects whose origin is
 * not known, globals. Each has a pool for its taints, and beside it a value for its classes.
 */
import { Type } from '../../syntax/types';
import { elementsOf, mapOf } from '../domain/arrays';
import { Distance } from '../domain/distance';
import { isHidden } from '../domain/hidden';
import { keysWith } from '../domain/keys';
import { ELEMENTS, TEXT } from '../domain/origin';
import { filterTaints, mapTaints, NO_TAINTS, travel, withoutProvisos, type Taint, type Taints } from '../domain/taint';
import { forEachPart, mapAllTaints, mapParts, someTaint, truncate } from '../domain/traverse';
import { isInert, join, modify, NOTHING, SHARED_OBJECT, UNKNOWN, type Value } from '../domain/value';
import { pruned } from '../pools';
import { instanceOf, withClasses } from './declared-types';
import type { Frame } from './frame';
import { classesNamed } from './lookups';
import { objectSlot } from './objects';
import { withPooledInputs } from './pooled-values';
import { isRegistry, registered } from './registries';

const MAX_SHARED_DEPTH = 3;
const MAX_SHARED_CLASSES = 4;
const MAX_SHARED_CALLABLES = 12;

const typesKey = keysWith('types of ');

export function withSharedTypes(frame: Frame, value: Value, key: string): Value {
  const modelled = key.startsWith('global ')
    ? frame.program.models.globals.get(key.slice('global '.length))
    : undefined;
  const types = modelled === undefined ? frame.world.shared(typesKey(key)) : instanceOf(classesNamed(frame, modelled));
  if (types === NOTHING || isMixed(types)) return value;
  const typed = join(value, types);
  return typed.classes.length > 0 ? withClasses(typed, typed.classes) : typed;
}

/** Stores a value whose holder is not followed. */
export function storeShared(frame: Frame, key: string, value: Value): void {
  if (isInert(value)) return;
  markEscaped(frame, value);
  shareTypes(frame, key, value);
  shareTaints(frame, key, value);
}

export function shareTaints(frame: Frame, key: string, value: Value): void {
  const shared = sourcesOnly(frame, value);
  if (shared !== NOTHING)
    frame.flow(
      key,
      mapAllTaints(shared, (taints) => filterTaints(taints, (taint) => !isSmear(taint, key))),
    );
}

/** Any part of a table, written back to it. That is a change under an unknown key, and would spread each part over all. */
function isSmear({ origin, restored }: Taint, key: string): boolean {
  if (origin.kind !== 'pool' || origin.name !== key || restored) return false;
  let first = origin;
  while (first.parent?.parent) first = first.parent;
  return first.step === TEXT || first.step === ELEMENTS;
}

/** The sources and pools that may be in a value, in their places, as they arrive in a pool. */
export function sourcesOnly(frame: Frame, value: Value): Value {
  if (!someTaint(value)) return NOTHING;
  const onward = (taints: Taints, isUnderUnknownKey: boolean): Taints =>
    travel(mapTaints(taints, withoutProvisos), isUnderUnknownKey ? Distance.Container : Distance.Shared);
  const sources = pruned(withPooledInputs(frame, truncate(value, MAX_SHARED_DEPTH)), onward);
  return sources === UNKNOWN ? NOTHING : sources;
}

export function shareTypes(frame: Frame, key: string, value: Value): void {
  if (isRegistry(value))
    return frame.contribute(
      typesKey(key),
      registered(value, key, (entry) => typesOnly(frame, entry, 0)),
    );
  if (!hasTypes(value, 1)) return;
  const types = typesOnly(frame, value, 1);
  if (types !== NOTHING) frame.contribute(typesKey(key), types);
}

/** Notes that the objects and inputs in a value can now be reached in ways that are not followed. */
export function markEscaped(frame: Frame, value: Value, callsAway = 0): void {
  forEachPart(value, ({ objects, taints }) => {
    escapeObjects(frame, objects);
    for (const { origin } of taints) frame.keep(origin, callsAway);
  });
}

export function escapeObjects(frame: Frame, ids: readonly number[]): void {
  for (const id of ids) {
    if (id === SHARED_OBJECT || frame.escapedObjects.has(id)) continue;
    frame.escapedObjects.add(id);
    forEachPart(frame.state.get(objectSlot(frame, id)), ({ objects }) => escapeObjects(frame, objects));
  }
}

/** A container for anything at all, such as a cache, says nothing of what one reader takes from it. */
function isMixed({ classes, callables, shape }: Value): boolean {
  return (
    classes.length > MAX_SHARED_CLASSES ||
    callables.length > MAX_SHARED_CALLABLES ||
    (shape !== undefined && !shape.isInert && (isMixed(shape.rest) || isMixed(shape.listed)))
  );
}

function hasTypes({ classes, callables, shape }: Value, depth: number): boolean {
  if (classes.length > 0 || !callables.every(isHidden)) return true;
  if (depth === 0 || !shape || shape.isInert) return false;
  // An array that mixes objects with other things is a bag of data, not a collection.
  const parts = [shape.listed, shape.rest, ...shape.known.values()].filter((part) => hasTypes(part, depth - 1));
  return (
    parts.length > 0 &&
    parts.every(({ type, callables }) => callables.length > 0 || (type & ~Type.Inert) === Type.Object)
  );
}

function typesOnly(frame: Frame, value: Value, depth: number): Value {
  const elements =
    depth > 0 && value.shape && !value.shape.isInert
      ? typesOnly(frame, elementsOf(modify(value, { taints: NO_TAINTS })), depth - 1)
      : NOTHING;
  if (value.classes.length + value.callables.length === 0 && elements === NOTHING) return NOTHING;
  const callables = value.callables
    .filter((callable) => !isHidden(callable))
    .map(({ target, bound }) => ({
      target,
      bound: detach(withPooledInputs(frame, truncate(bound, 2))),
    }));
  const shape = elements === NOTHING ? undefined : mapOf(UNKNOWN, elements).shape;
  return modify(UNKNOWN, { classes: value.classes.slice(0, MAX_SHARED_CLASSES + 1), callables, shape });
}

/** Object numbers mean nothing outside the function that gave them. */
function detach(value: Value): Value {
  const inner = mapParts(modify(value, { callables: [], taints: mapTaints(value.taints, withoutProvisos) }), detach);
  return inner.objects.length > 0 ? modify(inner, { objects: [SHARED_OBJECT] }) : inner;
}

/** After a call, shared state may hold whatever anyone writes to it. */
export function refreshShared({ state, sharedSlots }: Frame): void {
  for (const slot of sharedSlots)
    if (state.isChanged(slot)) state.set(slot, join(state.get(slot), state.initial(slot)));
}
