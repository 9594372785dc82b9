/*
 * State that any function may read or write, at any time: static properties, properties of objects whose origin is
 * not known, globals. Each has a cell for its taints, and beside it a value for its classes.
 */
import type { Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { elementsOf, mapOf } from '../../domain/arrays';
import { Guess } from '../../domain/guesses';
import { isHidden } from '../../domain/hidden';
import { keysWith } from '../../domain/keys';
import { join, modify } from '../../domain/operations';
import { Origin } from '../../domain/origin';
import { forEachPart } from '../../domain/parts';
import { NO_TAINTS } from '../../domain/taint';
import { truncate } from '../../domain/traverse';
import { isInert, NOTHING, UNKNOWN, type Value } from '../../domain/value';
import { MAX_SHARED_CALLABLES, MAX_SHARED_CLASSES } from '../../limits';
import { instanceOf, withClasses } from '../eval/declared-types';
import type { Frame } from '../frame';
import { classesNamed } from '../lookups';
import { detached } from '../wires/marks';
import { wireValue } from '../wires/wiring';
import { withoutHistory } from './known-request';
import { escapeObjects } from './object-slots';
import { isRegistry, registered } from './registries';

const TYPES = 'types of ';
const typesKey = keysWith(TYPES);

export function isTypesKey(key: string): boolean {
  return key.startsWith(TYPES);
}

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
export function storeShared(frame: Frame, key: string, value: Value, site: Site, guess = Guess.SharedState): void {
  if (isInert(value)) return;
  markEscaped(frame, value);
  shareTypes(frame, key, value);
  wireValue(frame, value, frame.graph.cell(key, guess), { site, replaces: Origin.of('cell', key) });
}

export function shareTypes(frame: Frame, key: string, value: Value): void {
  if (isRegistry(value))
    return frame.contribute(
      typesKey(key),
      registered(value, key, (entry) => typesOnly(frame, key, entry, 0)),
    );
  if (!hasTypes(value, 1)) return;
  const types = typesOnly(frame, key, value, 1);
  if (types !== NOTHING) frame.contribute(typesKey(key), types);
}

/** Notes that the objects and inputs in a value can now be reached in ways that are not followed. */
export function markEscaped(frame: Frame, value: Value): void {
  forEachPart(value, ({ objects, taints }) => {
    escapeObjects(frame, objects);
    for (const { origin } of taints)
      if (origin.isFollowed && origin.fieldCount === 0) frame.heap.escaping.add(origin.root);
  });
}

/** A container for anything at all, such as a cache, says nothing of what one reader takes from it. */
export function isMixed({ classes, callables, shape }: Value): boolean {
  return (
    classes.length > MAX_SHARED_CLASSES ||
    callables.length > MAX_SHARED_CALLABLES ||
    (shape !== undefined && !shape.isInert && (isMixed(shape.rest) || isMixed(shape.listed)))
  );
}

/** Whether a function need not be analysed again for these types. Late on, only callbacks and the value's first class count. */
export function sharedTypesHold(earlier: Value, latest: Value, hasRunOften: boolean): boolean {
  const [seen, now] = [earlier, latest].map((types) => (isMixed(types) ? NOTHING : types)) as [Value, Value];
  if (seen === now) return true;
  if (!hasRunOften || holdsCallback(seen) || holdsCallback(now)) return false;
  return now.classes.length === 0 || seen.classes.length > 0;
}

function holdsCallback(types: Value): boolean {
  let holds = false;
  forEachPart(types, ({ callables }) => void (holds ||= callables.length > 0));
  return holds;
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

function typesOnly(frame: Frame, key: string, value: Value, depth: number): Value {
  const elements =
    depth > 0 && value.shape && !value.shape.isInert
      ? typesOnly(frame, key, elementsOf(modify(value, { taints: NO_TAINTS })), depth - 1)
      : NOTHING;
  if (value.classes.length + value.callables.length === 0 && elements === NOTHING) return NOTHING;
  const callables = value.callables
    .filter((callable) => !isHidden(callable))
    .map(({ target, bound }) => ({
      target,
      bound: withoutHistory(detached(frame, truncate(bound, 2), `bound to ${target} in ${key}`, Guess.SharedState, 0)),
    }));
  const shape = elements === NOTHING ? undefined : mapOf(UNKNOWN, elements).shape;
  return modify(UNKNOWN, { classes: value.classes.slice(0, MAX_SHARED_CLASSES + 1), callables, shape });
}

/** After a call, shared state may hold whatever anyone writes to it. */
export function refreshShared({ state, heap }: Frame): void {
  const { sharedSlots } = heap;
  for (const slot of sharedSlots)
    if (state.isChanged(slot)) state.set(slot, join(state.get(slot), state.initial(slot)));
}
