/*
 * In top-level code, a global is a variable. In a function it is an input, which a caller fills. A function that
 * nobody calls sees what any function writes to it, and what its own file's top-level code leaves there.
 */
import { definite, isDefinite } from '../domain/arrays';
import { keysWith } from '../domain/keys';
import { Origin } from '../domain/origin';
import { filterTaints, isFreshInput, type Taint } from '../domain/taint';
import { mapAllTaints, someTaint } from '../domain/traverse';
import { join, joinAll, NOTHING, UNKNOWN, UNSET, type Value } from '../domain/value';
import type { Frame } from './frame';
import { loadersOf } from './lookups';
import { readShared, shareTaints, shareTypes, storeShared } from './shared-state';

const MAX_CALLS_IN_RELAY = 4;

export const globalKey = keysWith('global ');
const taintedByScriptKey = keysWith('tainted global ');
const leftByScriptKey = (name: string, path: string): string => `global ${name} in ${path}`;

export function globalSlot({ isScript, state, program }: Frame, name: string): number {
  return state.slot(isScript || program.models.superglobals.has(name) ? name : globalKey(name));
}

/**
 * Whether a caller passes a global on between its own callers and its callees. If all did, every summary would list
 * every global. Where one does not, what the scripts around it leave in the global counts instead.
 */
export function relaysGlobal({ isScript, state }: Frame, name: string): boolean {
  return isScript || state.has(globalKey(name));
}

/** Input that a callee has just read into a global is also passed on by a caller that does little else. */
export function relaysWrite(frame: Frame, name: string, value: Value): boolean {
  return relaysGlobal(frame, name) || (frame.fn.body.callCount <= MAX_CALLS_IN_RELAY && someTaint(value, isFreshInput));
}

export function unrelayedGlobal(frame: Frame, name: string): Value {
  const scripts = frame.world.shared(taintedByScriptKey(name)) === NOTHING ? [] : loadersOf(frame, frame.fn.path);
  return joinAll(
    [globalKey(name), ...scripts.map((path) => leftByScriptKey(name, path))].map((key) => readShared(frame, key)),
  );
}

export function isEverTainted({ world }: Frame, name: string): boolean {
  return world.shared(globalKey(name)) !== NOTHING || world.shared(taintedByScriptKey(name)) !== NOTHING;
}

export function pooledGlobal(frame: Frame, name: string): Value {
  return joinAll([globalKey(name), leftByScriptKey(name, frame.fn.path)].map((key) => readShared(frame, key)));
}

/** Call after a write to any slot. */
export function publishIfGlobal(frame: Frame, slot: number, value: Value): void {
  const name = frame.state.nameOf(slot);
  const superglobal = frame.program.models.superglobals.get(name);
  if (superglobal) {
    if (superglobal.persists) storeShared(frame, globalKey(name), value);
  } else if (name.startsWith('global ')) storeShared(frame, name, value);
  else if (frame.isScript && !name.includes(' ')) {
    shareTypes(frame, globalKey(name), value);
    if (someTaint(value, ({ origin }) => origin.isSource)) frame.contribute(taintedByScriptKey(name), UNKNOWN);
  }
}

export function publishLeftByScript(frame: Frame, name: string, value: Value): void {
  shareTaints(frame, leftByScriptKey(name, frame.fn.path), value);
}

/** For what a callee has written. A value that may be unset only adds to the old one. */
export function writeGlobal(frame: Frame, name: string, value: Value): void {
  if (!isDefinite(value) && !someTaint(value)) return;
  const slot = globalSlot(frame, name);
  frame.state.set(slot, isDefinite(value) ? value : join(frame.state.get(slot), definite(value)));
}

/** What callers need to know of a function's write to a global, if anything. */
export function globalEffect(before: Value, after: Value, global: Origin): Value | undefined {
  if (after.classes.length > 0) return undefined;
  if (!someTaint(after, ({ origin }) => origin.root === global))
    return someTaint(after) || someTaint(before) ? definite(after) : undefined;
  const isOld = ({ origin }: Taint): boolean => origin.root === global;
  const keepsOld = after.taints.some(({ origin }) => origin === global);
  if (!keepsOld) return definite(after);
  const added = mapAllTaints(after, (taints) => filterTaints(taints, (taint) => !isOld(taint)));
  return someTaint(added) ? join(added, UNSET) : undefined;
}
