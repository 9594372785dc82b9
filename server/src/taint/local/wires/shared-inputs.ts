/* What an input may hold when no caller is known: its properties hold what any object of its class does. */
import { elementsOf } from '../../domain/arrays';
import { modify } from '../../domain/operations';
import { ALL_VARIABLES, ANY_KEY, Origin, THIS } from '../../domain/origin';
import { mapTaints, NO_TAINTS, project, taintOf, type Taint, type Taints } from '../../domain/taint';
import { UNKNOWN, type Value } from '../../domain/value';
import { globalCell } from '../../graph/cells';
import { follow } from '../calls/instantiate';
import { applyType, instanceOf, ownObject, scopeOf, withClasses } from '../eval/declared-types';
import { isSetFirst } from '../eval/literal-parts';
import type { Frame } from '../frame';
import { globalCells } from '../state/globals';
import { capturedKey, includerKey } from '../state/initial-values';
import { withSharedTypes } from '../state/shared-state';

/** Gives each wire from a property or a global a twin that starts at its cell. */
export function wireSharedInputs(frame: Frame): void {
  const { graph } = frame;
  for (const { to, write, only, taints, ifShared } of [...graph.wires]) {
    for (const taint of ifShared ? NO_TAINTS : taints) {
      const { origin } = taint;
      const found = sharedTaints(frame, taint);
      if (found.length > 0) graph.connect(found, to, write, only, origin.fieldCount > 0 ? origin.holder : origin.root);
    }
  }
}

/** The cells take over what has happened to the input, and its history. */
export function sharedTaints(frame: Frame, taint: Taint): Taints {
  const { origin } = taint;
  const isGlobal =
    origin.kind === 'global' || (origin.kind === 'variable' && frame.hasGlobals && origin.root !== ALL_VARIABLES);
  if (!origin.isInput || (origin.fieldCount === 0 && !isGlobal)) return NO_TAINTS;
  return mapTaints(resolve(frame, origin).taints, (found) =>
    found.origin.kind === 'cell' ? taintOf(found.origin, taint, taint.cause) : undefined,
  );
}

function resolve(frame: Frame, origin: Origin): Value {
  let value = frame.heap.sharedInputs.get(origin);
  if (!value) {
    const { parent, step } = origin;
    const whole = parent && resolve(frame, parent);
    // `elementsOf` would not say that the key is computed.
    if (whole && step === ANY_KEY) value = modify(elementsOf(whole), { taints: project(whole.taints, ANY_KEY) });
    else value = whole ? follow(frame, whole, step) : rootValue(frame, origin);
    frame.heap.sharedInputs.set(origin, value);
  }
  return value;
}

function rootValue(frame: Frame, { kind, name, position }: Origin): Value {
  if (kind === 'this')
    return withClasses(UNKNOWN, frame.specialisation?.values.get(THIS)?.classes ?? ownObject(frame, UNKNOWN).classes);
  if (kind === 'parameter') {
    const given = frame.specialisation?.values.get(Origin.of(kind, position))?.classes;
    return applyType(
      frame,
      given?.length ? instanceOf(given) : UNKNOWN,
      frame.fn.signature.parameters[position] ?? {},
      scopeOf(frame.fn),
    );
  }
  if (kind === 'captured') return withSharedTypes(frame, UNKNOWN, capturedKey(frame.fn.id, name));
  if (kind === 'variable' && name === 'this') return withSharedTypes(frame, UNKNOWN, includerKey(frame.fn.id));
  if (kind === 'variable' && !frame.hasGlobals) return UNKNOWN;
  if (kind === 'variable' && isSetFirst(frame.fn.body, frame.state.slot(name))) return UNKNOWN;
  return withSharedTypes(frame, kind === 'global' ? globalCells(frame, name) : UNKNOWN, globalCell(name));
}
