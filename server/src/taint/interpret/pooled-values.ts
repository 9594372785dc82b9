/* What an input may hold when no caller is known: its properties hold what any object of its class does. */
import { fieldName, type Origin } from '../domain/origin';
import { carry, joinTaints, NO_TAINTS, type Taint, type Taints } from '../domain/taint';
import { mapParts } from '../domain/traverse';
import { classKey, isInert, join, modify, NOTHING, UNKNOWN, type Value } from '../domain/value';
import { applyType, instanceOf, scopeOf } from './declared-types';
import type { Frame } from './frame';
import { globalKey, pooledGlobal } from './globals';
import { ownObject } from './initial-values';
import { follow, overlay } from './instantiate';
import { propertyOf } from './lookups';
import { sourcesIn, withSharedTypes } from './shared-state';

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

/** Puts pooled values in the place of inputs. `pool` is where the result goes, which need not be told of itself. */
export function withPooledInputs(frame: Frame, value: Value, pool?: string): Value {
  if (isInert(value)) return value;
  let taints = NO_TAINTS;
  let exact = NOTHING;
  for (const taint of value.taints) {
    const { origin } = taint;
    if (origin.isSource) taints = joinTaints(taints, [taint]);
    else if (!origin.isExact) taints = joinTaints(taints, pooledTaints(frame, taint));
    else if (!isPool(frame, origin, pool)) exact = join(exact, pooledValue(frame, origin));
  }
  const inner = mapParts(value, (part) => withPooledInputs(frame, part));
  const resolved = overlay(modify(inner, { taints }), exact);
  return modify(resolved, { taints: sourcesIn(resolved.taints) });
}

function isPool(frame: Frame, { kind, name, parent, step }: Origin, pool: string | undefined): boolean {
  if (pool === undefined) return false;
  if (!parent) return kind === 'global' && globalKey(name) === pool;
  const property = fieldName(step);
  if (property === undefined) return false;
  return resolve(frame, parent).classes.some((entry) => propertyOf(frame, classKey(entry), property).pool === pool);
}
