/* What a function leaves in shared state when it ends. */
import type { FunctionSymbol } from '../../../symbols/declarations';
import { Guess } from '../../domain/guesses';
import { keysWith } from '../../domain/keys';
import { fieldName } from '../../domain/origin';
import { isFreshInput } from '../../domain/taint';
import { someTaint } from '../../domain/traverse';
import { isInert, NOTHING, SHARED_OBJECT, UNKNOWN, type Value } from '../../domain/value';
import { locate } from '../../graph/flow-graph';
import { targetsIn } from '../calls/targets';
import { assignmentsTo } from '../eval/literal-parts';
import type { Frame } from '../frame';
import { leaveCarried, noteCarrier } from '../state/carried';
import { publishLeftByScript } from '../state/globals';
import { cellsOfProperty, objectSlot } from '../state/object-slots';
import { markEscaped, shareTypes } from '../state/shared-state';
import { fieldsWirer, wireFields, writeSteps } from '../wires/wiring';
import type { CallFacts } from './facts';

const calledKey = keysWith('called ');

/** What the function leaves where code that it does not know of can read it. */
export function publishFinalState(frame: Frame): void {
  const { state, graph } = frame;
  const { escapedObjects } = frame.heap;
  for (const [origin, slot] of frame.heap.inputObjects) {
    if (!state.isChanged(slot)) continue;
    shareFieldTypes(frame, slot);
    // Its graph has no outputs, and what it has written before it stops may still be read.
    if (!frame.exits.atReturn)
      wireFields(frame, slot, graph.output(locate(origin).root, true), {
        site: 0,
        write: writeSteps(locate(origin).steps),
        replaces: origin,
      });
  }
  const published = new Set([...escapedObjects, ...returnedToNobody(frame)]);
  for (const id of frame.heap.objectIds.values())
    if (runsByItself(frame, state.get(objectSlot(frame, id)))) published.add(id);
  const publish = fieldsWirer(frame, graph.cell(undefined, Guess.None));
  // Storing an object's fields lets the objects in them escape too.
  for (const id of published) {
    const slot = objectSlot(frame, id);
    publish(slot);
    markEscaped(frame, state.get(slot));
    shareFieldTypes(frame, slot);
    for (const other of escapedObjects) published.add(other);
  }
  leaveCarried(frame);
  for (let slot = 0; frame.isScript && slot < state.size; slot++) {
    const name = state.nameOf(slot);
    if (state.isChanged(slot) && !name.includes(' ')) publishLeftByScript(frame, name, leftIn(frame, slot));
  }
}

function shareFieldTypes(frame: Frame, slot: number): void {
  const { classes, shape } = frame.state.get(slot);
  for (const [step, value] of shape?.known ?? [])
    if (!isInert(value))
      for (const cell of cellsOfProperty(frame, classes, fieldName(step) ?? step)) shareTypes(frame, cell, value);
}

/** A variable that is assigned once differs at an `exit` only by a check that it has failed, and then little else runs. */
function leftIn(frame: Frame, slot: number): Value {
  const { state, fn } = frame;
  const value = state.get(slot);
  const atReturn = frame.exits.atReturn?.[slot];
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
  const { state, fn } = frame;
  const { returned } = frame.exits;
  if (frame.isScript || frame.specialisation) return [];
  const filled = returned.objects.filter((id) => id !== SHARED_OBJECT && holdsInput(state.get(objectSlot(frame, id))));
  return filled.length > 0 && frame.world.shared(calledKey(fn.id)) === NOTHING ? filled : [];
}

/** The caller takes over the objects that the callee fills with input. */
export function noteCalled(frame: Frame, fn: FunctionSymbol, facts: CallFacts): void {
  if (facts.objects.some(holdsInput)) frame.contribute(calledKey(fn.id), UNKNOWN);
  noteCarrier(frame, fn, facts);
}

function holdsInput(fields: Value): boolean {
  return someTaint(fields, isFreshInput);
}
