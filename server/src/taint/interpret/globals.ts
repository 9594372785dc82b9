/*
 * In top-level code, a global is a variable. In a function it is an input, which a caller fills. A function that
 * nobody calls sees what any function writes to it, and what its own file's top-level code leaves there.
 */
import { joinAll, NOTHING, UNKNOWN, type Value } from '../domain/value';
import { someTaint } from '../domain/traverse';
import type { Frame } from './frame';
import { readShared, shareTaints, shareTypes, storeShared } from './shared-state';

export const globalKey = (name: string): string => `global ${name}`;
const taintedByScriptKey = (name: string): string => `tainted global ${name}`;
const leftByScriptKey = (name: string, path: string): string => `global ${name} in ${path}`;

export function globalSlot({ isScript, state, program }: Frame, name: string): number {
  return state.slot(isScript || program.models.superglobals.has(name) ? name : globalKey(name));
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
