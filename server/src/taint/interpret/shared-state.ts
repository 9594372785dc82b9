/*
 * State that any function may read or write, at any time: static properties, properties of objects whose origin is
 * not known, globals. Each has one value for its taints and one for its classes, so that most readers depend on
 * neither.
 */
import { FunctionSymbol } from '../../symbols/declarations';
import { Type } from '../../syntax/types';
import { arrayOf, elementsOf, mapOf } from '../domain/arrays';
import { Distance, travel } from '../domain/distance';
import { keysWith } from '../domain/keys';
import { Origin, type Step } from '../domain/origin';
import { filterTaints, mapTaints, NO_TAINTS, taintOf, type Taints } from '../domain/taint';
import { forEachPart, loosen, mapAllTaints, mapParts, mapShape, someTaint, truncate } from '../domain/traverse';
import { isInert, join, makeShape, modify, NOTHING, SHARED_OBJECT, UNKNOWN, type Value } from '../domain/value';
import { withClasses } from './declared-types';
import type { Frame } from './frame';
import { objectSlot } from './objects';
import { withPooledInputs } from './pooled-values';

const MAX_SHARED_DEPTH = 4;
const MAX_SHARED_CLASSES = 4;

const keptKey = keysWith('kept by ');
const typesKey = keysWith('types of ');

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
  if (types === NOTHING || isMixed(types)) return value;
  const typed = join(value, types);
  return typed.classes.length > 0 ? withClasses(typed, typed.classes) : typed;
}

/** Stores a value whose holder is not followed. */
export function storeShared(frame: Frame, key: string, value: Value): void {
  if (isInert(value)) return;
  shareTypes(frame, key, value);
  shareTaints(frame, key, value);
  markEscaped(frame, value);
}

/**
 * A callee keeps one of its inputs in shared state. That forgets who the caller was in any case, so the callee is
 * given the sources and stores them itself, and its summary need not list where.
 */
export function handOverKept(frame: Frame, callee: FunctionSymbol, root: Origin, value: Value): void {
  shareTaints(frame, keptKey(callee.id), arrayOf(new Map([[root.key, value]])));
}

/** What callers have handed over for an input that the function keeps. */
export function keptValue(frame: Frame, root: Origin): Value {
  if (frame.specialisation) return frame.specialisation.sourcesOf(root);
  return linkedShared(frame, keptKey(frame.fn.id)).shape?.known.get(root.key) ?? NOTHING;
}

export function shareTaints(frame: Frame, key: string, value: Value): void {
  const shared = sourcesOnly(frame, value, key);
  if (shared) frame.contribute(key, shared);
}

/** The sources that may be in a value, in their places. Undefined if there are none. */
export function sourcesOnly(frame: Frame, value: Value, pool?: string): Value | undefined {
  return someTaint(value) ? taintsOnly(withPooledInputs(frame, value, pool)) : undefined;
}

export function shareTypes(frame: Frame, key: string, value: Value): void {
  if (!hasTypes(value, 1)) return;
  const types = typesOnly(frame, value, 1);
  if (types !== NOTHING) frame.contribute(typesKey(key), types);
}

/** Notes that the objects and inputs in a value can now be reached in ways that are not followed. */
export function markEscaped(frame: Frame, value: Value): void {
  forEachPart(value, ({ objects, taints }) => {
    escapeObjects(frame, objects);
    for (const { origin } of taints) frame.keep(origin);
  });
}

export function escapeObjects(frame: Frame, ids: readonly number[]): void {
  for (const id of ids) {
    if (id === SHARED_OBJECT || frame.escapedObjects.has(id)) continue;
    frame.escapedObjects.add(id);
    forEachPart(frame.state.get(objectSlot(frame, id)), ({ objects }) => escapeObjects(frame, objects));
  }
}

/** The taints with the shape that holds them, and nothing else. Undefined if there are none. */
function taintsOnly(value: Value): Value | undefined {
  const strip = (part: Value, distance: Distance): Value => {
    const taints = travel(part.taints, distance);
    const isKeyed = part.shape?.keys.taints.length === 0;
    const stripPart = (inner: Value, step: Step): Value =>
      strip(inner, isKeyed && step === '\0rest' ? Distance.Container : distance);
    let shape = part.shape && (!part.shape.isInert || taints.length > 0) ? mapShape(part.shape, stripPart) : undefined;
    if (shape && taints.length === 0 && isInert(shape.rest) && isInert(shape.listed)) {
      const known = new Map([...shape.known].filter(([, each]) => !isInert(each)));
      shape = makeShape(known, shape.listed, shape.rest, shape.keys);
    }
    if (taints.length === 0 && (shape?.isInert ?? true)) return UNKNOWN;
    return modify(UNKNOWN, { type: part.type, taints, shape });
  };
  const stripped = someTaint(value) ? strip(truncate(value, MAX_SHARED_DEPTH), Distance.Shared) : UNKNOWN;
  return stripped === UNKNOWN ? undefined : stripped;
}

/** A container for anything at all, such as a cache, says nothing of what one reader takes from it. */
function isMixed({ classes, shape }: Value): boolean {
  return classes.length > MAX_SHARED_CLASSES || (shape !== undefined && !shape.isInert && isMixed(shape.rest));
}

function hasTypes({ classes, callables, shape }: Value, depth: number): boolean {
  if (classes.length + callables.length > 0) return true;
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
  const callables = value.callables.map(({ target, bound }) => ({
    target,
    bound: detach(withPooledInputs(frame, truncate(bound, 2))),
  }));
  const shape = elements === NOTHING ? undefined : mapOf(UNKNOWN, elements).shape;
  return modify(UNKNOWN, { classes: value.classes.slice(0, MAX_SHARED_CLASSES + 1), callables, shape });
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
