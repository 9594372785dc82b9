/* What an input may hold when no caller is known: its properties hold what any object of its class does. */
import { fieldName, TEXT, type Origin } from '../domain/origin';
import {
  carry,
  filterTaints,
  joinTaints,
  mapTaints,
  NO_TAINTS,
  taintOf,
  type Taint,
  type Taints,
} from '../domain/taint';
import { mapParts } from '../domain/traverse';
import { classKey, isInert, join, joinAll, modify, NOTHING, UNKNOWN, type Value } from '../domain/value';
import { applyType, instanceOf, scopeOf } from './declared-types';
import type { Frame } from './frame';
import { globalKey, pooledGlobal } from './globals';
import { ownObject } from './initial-values';
import { follow, overlay } from './instantiate';
import { propertyOf } from './lookups';
import { keptValue, sourcesIn, withSharedTypes } from './shared-state';

const MAX_TAINTS = 8;

export function pooledValue(frame: Frame, origin: Origin): Value {
  if (origin.fieldCount === 0 && origin.kind !== 'global') return NOTHING;
  return resolve(frame, origin);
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
  if (kind === 'captured') return UNKNOWN;
  return withSharedTypes(frame, kind === 'global' ? pooledGlobal(frame, name) : UNKNOWN, globalKey(name));
}

export function pooledTaints(frame: Frame, taint: Taint): Taints {
  return carry(sourcesIn(pooledValue(frame, taint.origin).taints), taint);
}

/** Puts the sources that may reach inputs in their place. `pool` is where the result goes, which need not be told of itself. */
export function withPooledInputs(frame: Frame, value: Value, pool?: string): Value {
  if (isInert(value)) return value;
  let taints = NO_TAINTS;
  let exact = NOTHING;
  for (const taint of value.taints) {
    const { origin } = taint;
    if (origin.isSource) {
      taints = joinTaints(taints, [taint]);
      continue;
    }
    const pooled = origin.isExact && isPool(frame, origin, pool) ? NOTHING : pooledValue(frame, origin);
    const known = join(pooled, handedOver(frame, origin));
    if (origin.isExact) exact = join(exact, known);
    else taints = joinTaints(taints, carry(sourcesIn(known.taints), taint));
  }
  const inner = mapParts(value, (part) => withPooledInputs(frame, part));
  const resolved = overlay(modify(inner, { taints }), exact);
  return modify(resolved, { taints: sourcesIn(resolved.taints) });
}

/** Properties are not among what is handed over: the caller has put those into their pools. */
function handedOver(frame: Frame, origin: Origin): Value {
  if (origin.fieldCount > 0) return NOTHING;
  if (!origin.parent) return keptValue(frame, origin);
  return follow(frame, handedOver(frame, origin.parent), origin.step, 0);
}

function isPool(frame: Frame, { kind, name, parent, step }: Origin, pool: string | undefined): boolean {
  if (pool === undefined) return false;
  if (!parent) return kind === 'global' && globalKey(name) === pool;
  const property = fieldName(step);
  if (property === undefined) return false;
  return resolve(frame, parent).classes.some((entry) => propertyOf(frame, classKey(entry), property).pool === pool);
}

/** Past the bound, a property gives way to its pool, and another part of an input to the whole. */
export function coarsen(frame: Frame, taints: Taints): Taints {
  if (taints.length <= MAX_TAINTS) return taints;
  return mapTaints(withoutFields(frame, taints), (taint) =>
    taint.origin.length > 0 ? taintOf(taint.origin.root.extend(TEXT), taint, taint.cause) : taint,
  );
}

export function withoutFields(frame: Frame, taints: Taints): Taints {
  let pooled = NO_TAINTS;
  const others = filterTaints(taints, ({ origin }) => origin.fieldCount === 0);
  for (const taint of others === taints ? [] : taints) {
    if (taint.origin.fieldCount === 0) continue;
    frame.keep(taint.origin);
    pooled = joinTaints(pooled, pooledTaints(frame, taintOf(taint.origin.extend(TEXT), taint)));
  }
  return joinTaints(others, pooled);
}

/** Unlike `withoutFields`, keeps the keys of an array that is a property. */
export function withPooledFields(frame: Frame, value: Value): Value {
  const isField = ({ origin }: Taint): boolean => origin.isExact && origin.fieldCount > 0;
  const fields = value.taints.filter(isField);
  for (const { origin } of fields) frame.keep(origin);
  const pooled = joinAll(fields.map(({ origin }) => pooledValue(frame, origin)));
  return overlay(modify(value, { taints: value.taints.filter((taint) => !isField(taint)) }), pooled);
}
