/* What a function leaves in shared state when it ends. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { keysWith } from '../domain/keys';
import { isFreshInput } from '../domain/taint';
import { forEachPart, someTaint } from '../domain/traverse';
import { isInert, NOTHING, SHARED_OBJECT, UNKNOWN, type Value } from '../domain/value';
import type { Summary } from '../summary';
import { targetsIn } from './dispatch';
import type { Frame } from './frame';
import { publishLeftByScript } from './globals';
import { assignmentsTo } from './literal-parts';
import { objectSlot, pooledFields } from './objects';
import { escapeObjects, shareTaints, shareTypes, storeShared } from './shared-state';

const calledKey = keysWith('called ');

/** What the function leaves where code that it does not know of can read it. `isEntrusted`: its one caller gets the written fields. */
export function publishFinalState(frame: Frame, isEntrusted: boolean): void {
  const { state, escapedObjects } = frame;
  const written = isEntrusted ? [] : [...frame.inputObjects.values()].filter((slot) => state.isChanged(slot));
  const fields = written.flatMap((slot) => pooledFields(frame, state.get(slot))).filter(({ value }) => !isInert(value));
  for (const { value } of fields) forEachPart(value, ({ objects }) => escapeObjects(frame, objects));
  const published = new Set(escapedObjects);
  for (const id of frame.objectIds.values())
    if (runsByItself(frame, state.get(objectSlot(frame, id)))) published.add(id);
  for (const id of returnedToNobody(frame)) published.add(id);
  // Storing an object's fields lets the objects in them escape too.
  for (const id of published) {
    for (const { value, pools } of pooledFields(frame, state.get(objectSlot(frame, id)))) {
      for (const pool of pools) storeShared(frame, pool, value);
    }
    for (const other of escapedObjects) published.add(other);
  }
  for (const { value, pools } of fields) {
    for (const pool of pools) {
      shareTypes(frame, pool, value);
      shareTaints(frame, pool, value);
    }
  }
  for (let slot = 0; frame.isScript && slot < state.size; slot++) {
    const name = state.nameOf(slot);
    if (state.isChanged(slot) && !name.includes(' ')) publishLeftByScript(frame, name, leftIn(frame, slot));
  }
}

/** A variable that is assigned once differs at an `exit` only by a check that it has failed, and then little else runs. */
function leftIn(frame: Frame, slot: number): Value {
  const { state, fn } = frame;
  const value = state.get(slot);
  const atReturn = frame.atReturn?.[slot];
  const isChecked = atReturn && atReturn !== value && someTaint(value, isFreshInput);
  return isChecked && assignmentsTo(fn.body, slot).length === 1 ? atReturn : value;
}

/** Whether PHP may call a method of the object at a time that the code does not show. */
function runsByItself(frame: Frame, fields: Value): boolean {
  return (
    someTaint(fields) &&
    ['__destruct', '__sleep', '__wakeup'].some((name) => targetsIn(frame, fields.classes, name).some(({ fn }) => fn))
  );
}

/** A factory that no call is seen to reach is a container's, which hands its objects to whoever asks for their class. */
function returnedToNobody(frame: Frame): readonly number[] {
  const { returned, state, fn } = frame;
  if (frame.isScript || frame.specialisation) return [];
  const filled = returned.objects.filter((id) => id !== SHARED_OBJECT && holdsInput(state.get(objectSlot(frame, id))));
  return filled.length > 0 && frame.world.shared(calledKey(fn.id)) === NOTHING ? filled : [];
}

/** The caller takes over the objects that the callee fills with input. */
export function noteCalled(frame: Frame, { id }: FunctionSymbol, { objects }: Summary): void {
  if (objects.some(holdsInput)) frame.contribute(calledKey(id), UNKNOWN);
}

function holdsInput(fields: Value): boolean {
  return someTaint(fields, isFreshInput);
}
