/*
 * In top-level code, a global is a variable. In a function it is an input, which a caller fills. A function that
 * nobody calls sees what any function writes to it, and what its own file's top-level code leaves there.
 */
import type { Site } from '../../../syntax/ir';
import { arrayOf, definite, isDefinite, withPart } from '../../domain/arrays';
import { Guess } from '../../domain/guesses';
import { keysWith } from '../../domain/keys';
import { join, joinAll, modify } from '../../domain/operations';
import type { Step } from '../../domain/origin';
import { filterTaints, isFreshInput, sameTaints, type Taint } from '../../domain/taint';
import { mapAllTaints, pruned, someTaint } from '../../domain/traverse';
import { UNKNOWN, UNSET, type Value } from '../../domain/value';
import { cellValue, globalCell } from '../../graph/cells';
import type { Frame } from '../frame';
import { loadersOf } from '../lookups';
import { wireValue } from '../wires/wiring';
import { changedElements, isRequestVariable, withoutHistory } from './known-request';
import { shareTypes, storeShared } from './shared-state';

const MAX_SCRIPTS_APART = 6;

const leftByAnyScriptKey = keysWith('left global ');
const leftByScriptKey = (name: string, path: string): string => `global ${name} in ${path}`;
/** Each key of the session has classes of its own. */
export const persistedKey = (name: string, key: Step): string => `kept in ${name}\n${key}`;

export function globalSlot({ isScript, state, program }: Frame, name: string): number {
  return state.slot(isScript || program.models.superglobals.has(name) ? name : globalCell(name));
}

/**
 * Whether a caller passes a global on between its own callers and its callees. If all did, all facts would list
 * every global. Where one does not, what the scripts around it leave in the global counts instead.
 */
export function relaysGlobal({ isScript, state }: Frame, name: string): boolean {
  return isScript || state.has(globalCell(name));
}

/** Input that a callee has just read into a global is also passed on by any caller. */
export function relaysWrite(frame: Frame, name: string, value: Value): boolean {
  return frame.isScript || frame.state.has(globalCell(name)) || someTaint(value, isFreshInput);
}

export function unrelayedGlobal(frame: Frame, name: string): Value {
  const scripts = loadersOf(frame, frame.fn.path);
  const left =
    scripts.length > MAX_SCRIPTS_APART
      ? [leftByAnyScriptKey(name)]
      : scripts.map((path) => leftByScriptKey(name, path));
  return joinAll([globalCell(name), ...left].map(cellValue));
}

export function globalCells(frame: Frame, name: string): Value {
  return joinAll([globalCell(name), leftByScriptKey(name, frame.fn.path)].map(cellValue));
}

/** Call after a write to any slot. */
export function publishIfGlobal(frame: Frame, slot: number, value: Value, site: Site): void {
  const name = frame.state.nameOf(slot);
  const superglobal = frame.program.models.superglobals.get(name);
  if (superglobal) {
    if (!superglobal.persists) return;
    storeShared(frame, globalCell(name), value, site);
    for (const [key, part] of value.shape?.known ?? []) shareTypes(frame, persistedKey(name, key), part);
  } else if (name.startsWith('global ')) storeShared(frame, name, value, site);
  else if (frame.hasGlobals && !name.includes(' ')) shareTypes(frame, globalCell(name), value);
}

export function publishLeftByScript(frame: Frame, name: string, value: Value): void {
  if (!frame.hasGlobals || frame.program.models.superglobals.has(name)) return;
  // What it has been given is for its includer to leave.
  const own = mapAllTaints(value, (taints) => filterTaints(taints, ({ origin }) => !origin.isInput));
  for (const cell of someTaint(own) ? [leftByScriptKey(name, frame.fn.path), leftByAnyScriptKey(name)] : [])
    wireValue(frame, own, frame.graph.cell(cell, Guess.SharedState), { site: 0 });
}

/** For what a callee has written. A value that may be unset only adds to the old one. */
export function writeGlobal(frame: Frame, name: string, value: Value): void {
  if (!isDefinite(value) && !someTaint(value)) return;
  const slot = globalSlot(frame, name);
  frame.state.set(slot, isDefinite(value) ? value : join(frame.state.get(slot), definite(value)));
}

/** What callers need to know of a function's write to a global, if anything. */
export function globalEffect(before: Value, after: Value): Value | undefined {
  if (after.classes.length > 0) return undefined;
  const isOld = ({ origin }: Taint): boolean => before.taints.some((old) => old.origin.root === origin.root);
  const keepsOld = after.taints.some(({ origin }) => before.taints.some((old) => old.origin === origin));
  if (!keepsOld) return definite(after);
  const added = pruned(after, (taints) =>
    filterTaints(taints, (taint) => !isOld(taint) && taint.origin.kind !== 'cell'),
  );
  return added === UNKNOWN ? undefined : join(added, UNSET);
}

/** What a function has made of the request, such as escaping all of it, if its callers should know. */
export function superglobalEffect(frame: Frame, name: string, value: Value): Value | undefined {
  if (!isRequestVariable(frame, name)) return undefined;
  const initial = frame.state.initial(frame.state.slot(name));
  if (!sameTaints(value.taints, initial.taints)) return value;
  const changed = changedElements(initial, value);
  return changed.length > 0
    ? join(arrayOf(new Map(changed.map(([key, part]) => [key, definite(part)]))), UNSET)
    : undefined;
}

/** An effect that may be unset lists only the keys that have changed. */
export function applySuperglobalEffect({ state, tracing }: Frame, name: string, traced: Value): void {
  const slot = state.slot(name);
  const effect = tracing ? withoutHistory(traced) : traced;
  const known = [...(effect.shape?.known ?? [])];
  const changed = (array: Value, [key, part]: readonly [Step, Value]): Value =>
    modify(withPart(array, key, definite(part)), { type: array.type });
  state.set(slot, isDefinite(effect) ? effect : known.reduce(changed, state.get(slot)));
}
