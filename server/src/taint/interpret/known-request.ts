/* What a function has checked or rewritten in the request also holds in the functions that it calls. */
import { isHidden } from '../domain/hidden';
import { type Step } from '../domain/origin';
import { mapTaints, sameTaints, taintOf } from '../domain/taint';
import { flatten, forEachPart, mapAllTaints, someTaint } from '../domain/traverse';
import { partAt, UNKNOWN, type Value } from '../domain/value';
import { requestOnEntry } from './entry';
import { Frame } from './frame';
import { sourcesFor } from './sources';

export type KnownRequest = ReadonlyMap<string, Value>;

export function isRequestVariable({ program }: Frame, name: string): boolean {
  const superglobal = program.models.superglobals.get(name);
  return superglobal !== undefined && !superglobal.persists && name !== 'GLOBALS';
}

/** The elements of a superglobal that are not as they were `before`. */
export function changedElements(before: Value, after: Value): [Step, Value][] {
  return [...(after.shape?.known ?? [])].filter(
    ([key, part]) => !sameTaints(flatten(part), flatten(partAt(before, key))),
  );
}

/** By name: the superglobals that are no longer as the client sent them. */
export function knownRequest(frame: Frame): KnownRequest {
  const { state, program } = frame;
  const known = new Map(requestOnEntry(frame));
  for (let slot = 0; slot < state.size; slot++) {
    const name = state.nameOf(slot);
    if (!state.isChanged(slot) || !isRequestVariable(frame, name)) continue;
    const [sent = UNKNOWN, value] = [
      program.models.superglobals.get(name)?.initial(sourcesFor(frame)),
      state.get(slot),
    ];
    const isChanged = !sameTaints(sent.taints, value.taints) || changedElements(sent, value).length > 0;
    if (isChanged && isSelfContained(value)) known.set(name, withoutHistory(value));
    else known.delete(name);
  }
  return known;
}

/** One function's inputs and objects mean nothing in another. */
function isSelfContained(value: Value): boolean {
  let holdsObject = false;
  forEachPart(value, ({ objects, callables }) => {
    holdsObject ||= objects.length > 0 || !callables.every(isHidden);
  });
  return !holdsObject && !someTaint(value, ({ origin, provisos }) => !origin.isSource || provisos.length > 0);
}

/** A trace starts where the request is read, and not where it was last checked or rewritten. */
export function withoutHistory(value: Value): Value {
  return mapAllTaints(value, (taints) =>
    mapTaints(taints, (taint) => (taint.cause && taint.origin.isSource ? taintOf(taint.origin, taint) : taint)),
  );
}
