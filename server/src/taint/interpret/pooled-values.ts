/* What an input may hold when no caller is known: its properties hold what any object of its class does. */
import { FunctionSymbol } from '../../symbols/declarations';
import { Type } from '../../syntax/types';
import { keysWith } from '../domain/keys';
import { KEYS, TEXT, type Origin } from '../domain/origin';
import {
  carry,
  joinTaints,
  mapTaints,
  NO_TAINTS,
  project,
  taintOf,
  travel,
  type Taint,
  type Taints,
} from '../domain/taint';
import { mapAllTaints, mapParts, overlay } from '../domain/traverse';
import { isInert, join, modify, NOTHING, ofType, UNKNOWN, type Value } from '../domain/value';
import { poolValue } from '../pools';
import { limitedLike } from './call-provisos';
import { applyType, instanceOf, scopeOf } from './declared-types';
import { Frame } from './frame';
import { globalKey, pooledGlobal } from './globals';
import { ownObject } from './initial-values';
import { follow } from './instantiate';
import { needsInstance } from './modes';
import { withSharedTypes } from './shared-state';

const MAX_TAINTS = 8;

const inputKeys = keysWith('input of ');

/** The pool in which callers hand a function the sources for an input that it keeps, or that reaches a sink in it. */
export function inputPool(fn: FunctionSymbol, origin: Origin): string {
  return `${inputKeys(fn.id)}\n${origin.key}`;
}

function pooledValue(frame: Frame, origin: Origin): Value {
  return origin.fieldCount === 0 && origin.kind !== 'global' ? NOTHING : resolve(frame, origin);
}

function resolve(frame: Frame, origin: Origin): Value {
  let value = frame.pooledValues.get(origin);
  if (!value) {
    frame.pooledValues.set(origin, NOTHING);
    value = origin.parent ? follow(frame, resolve(frame, origin.parent), origin.step, 0) : rootValue(frame, origin);
    frame.pooledValues.set(origin, value);
  }
  return value;
}

function rootValue(frame: Frame, { kind, name, position }: Origin): Value {
  if (kind === 'this') return ownObject(frame, instanceOf([]));
  if (kind === 'parameter')
    return applyType(frame, UNKNOWN, frame.fn.signature.parameters[position] ?? {}, scopeOf(frame.fn));
  if (kind === 'captured' || (kind === 'variable' && !frame.hasGlobals)) return UNKNOWN;
  return withSharedTypes(frame, kind === 'global' ? pooledGlobal(frame, name) : UNKNOWN, globalKey(name));
}

/** What stands for an input takes over what has happened to it, and its history. */
export function inPlaceOf(taint: Taint, found: Taints): Taints {
  const carried = limitedLike(taint, travel(carry(found, taint), taint.distance));
  if (!taint.cause) return carried;
  return mapTaints(carried, (each) =>
    taintOf(each.origin, each, each.cause ? { from: [each], then: taint } : taint.cause),
  );
}

export function pooledTaints(frame: Frame, taint: Taint): Taints {
  return inPlaceOf(taint, pooledValue(frame, taint.origin).taints);
}

/** Leaves only sources and pools. */
export function withPooledInputs(frame: Frame, value: Value): Value {
  if (
    isInert(value) ||
    (!value.shape && value.callables.length === 0 && !value.taints.some(({ origin }) => origin.isInput))
  )
    return value;
  let taints = NO_TAINTS;
  let exact = NOTHING;
  for (const taint of value.taints) {
    const { origin } = taint;
    // An object's taints are in the pools of its properties. What callers hand over is text.
    if (needsInstance(taint)) continue;
    const known = origin.isInput ? join(pooledValue(frame, origin), handedOver(frame, origin)) : undefined;
    if (!known) taints = joinTaints(taints, [taint]);
    else if (origin.isExact)
      exact = join(
        exact,
        frame.tracing || taint.provisos.length + taint.distance > 0
          ? mapAllTaints(known, (found) => inPlaceOf(taint, found))
          : known,
      );
    else taints = joinTaints(taints, inPlaceOf(taint, known.taints));
  }
  return overlay(
    modify(
      mapParts(value, (part) => withPooledInputs(frame, part)),
      { taints },
    ),
    exact,
  );
}

/** Properties are not among what is handed over: the caller has put those into their pools. */
function handedOver(frame: Frame, origin: Origin): Value {
  if (origin.fieldCount > 0 || !frame.escaping.has(origin.root)) return NOTHING;
  if (origin.parent) return follow(frame, handedOver(frame, origin.parent), origin.step, 0);
  return frame.specialisation?.sourcesOf(origin) ?? poolValue(inputPool(frame.fn, origin));
}

/** Past the bound, a property gives way to its pool, and another part of an input to the whole. */
export function coarsen(frame: Frame, taints: Taints): Taints {
  if (taints.length <= MAX_TAINTS || taints.filter(({ origin }) => origin.isInput).length <= MAX_TAINTS) return taints;
  return mapTaints(withPooledFields(frame, ofType(Type.String, project(taints, TEXT))).taints, (taint) =>
    taint.origin.isInput && !taint.origin.isShared && taint.origin.outermostPart.step !== KEYS
      ? taintOf(taint.origin.root.extend(TEXT), taint, taint.cause)
      : taint,
  );
}

/** Replaces the properties of inputs, in the value itself and not in its parts. */
export function withPooledFields(frame: Frame, value: Value): Value {
  const fields = value.taints.filter(({ origin }) => origin.fieldCount > 0);
  if (fields.length === 0) return value;
  for (const { origin } of fields) frame.keep(origin);
  const pooled = withPooledInputs(frame, ofType(Type.Any, fields));
  return overlay(modify(value, { taints: value.taints.filter(({ origin }) => origin.fieldCount === 0) }), pooled);
}
