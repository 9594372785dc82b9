/* What a function has checked or rewritten in the request also holds in the functions that it calls. */
import type { FunctionSymbol } from '../../../symbols/declarations';
import type { Site } from '../../../syntax/ir';
import { expressionsIn } from '../../../syntax/walk';
import { withPart } from '../../domain/arrays';
import { Guess } from '../../domain/guesses';
import { sameItems } from '../../domain/lists';
import { modify, partAt } from '../../domain/operations';
import type { Step } from '../../domain/origin';
import { stringsOf } from '../../domain/scalars';
import { mapTaints, sameTaints, taintOf } from '../../domain/taint';
import { flatten, mapAllTaints } from '../../domain/traverse';
import { makeShape, scalarText, UNKNOWN, type Value } from '../../domain/value';
import { NO_VALUES } from '../facts/facts';
import type { Frame } from '../frame';
import { detached } from '../wires/marks';
import { sourcesFor } from '../wires/sources';

export type KnownRequest = ReadonlyMap<string, Value>;

export function isRequestVariable({ program }: Frame, name: string): boolean {
  const superglobal = program.models.superglobals.get(name);
  return superglobal !== undefined && !superglobal.persists && name.startsWith('_');
}

/** The elements of a superglobal that are not as they were `before`. */
export function changedElements(before: Value, after: Value): [Step, Value][] {
  return [...(after.shape?.known ?? [])].filter(
    ([key, part]) => !sameTaints(flatten(part), flatten(partAt(before, key))),
  );
}

/**
 * Lists the elements of `$_SERVER` and its like that the function names, each as its model has it. Otherwise a check in
 * one branch would be joined with any element's value from the other.
 */
export function withOwnKeys(frame: Frame, name: string, array: Value): Value {
  const { body } = frame.fn;
  const element = frame.program.models.superglobals.get(name)?.element;
  if (!element) return array;
  const keys = expressionsIn(body).flatMap((each) =>
    each.op === 'index' &&
    each.base.op === 'variable' &&
    body.variables[each.base.slot] === name &&
    each.key?.op === 'literal'
      ? scalarText(each.key.value)
      : [],
  );
  const add = (all: Value, key: string): Value =>
    all.shape?.known.has(key) ? all : withPart(all, key, element(key, sourcesFor(frame)));
  return keys.reduce(add, array);
}

/** A trace starts where the request is read, and not where it was last checked or rewritten. */
export function withoutHistory(value: Value): Value {
  return mapAllTaints(value, (taints) =>
    mapTaints(taints, (taint) => (taint.cause && taint.origin.isSource ? taintOf(taint.origin, taint) : taint)),
  );
}

/** By name: the superglobals that are no longer as the client sent them. */
export function knownRequest(frame: Frame, site: Site): KnownRequest {
  const { state, program, specialisation } = frame;
  const onEntry = specialisation?.request ?? NO_VALUES;
  const slots = frame.requestSlots();
  if (!slots.some((slot) => state.isChanged(slot))) return onEntry;
  const values = slots.map((slot) => (state.isChanged(slot) ? state.get(slot) : undefined));
  if (frame.request && sameItems(frame.request.values, values)) return frame.request.known;
  const known = new Map(onEntry);
  slots.forEach((slot, at) => {
    const [name, value] = [state.nameOf(slot), values[at]];
    if (!value) return;
    const sent = withOwnKeys(frame, name, program.models.superglobals.get(name)?.initial(sourcesFor(frame)) ?? UNKNOWN);
    const isChanged = !sameTaints(sent.taints, value.taints) || changedElements(sent, value).length > 0;
    if (isChanged)
      known.set(name, withoutHistory(detached(frame, value, `${name} in ${frame.fn.id} at ${site}`, Guess.None, site)));
    else known.delete(name);
  });
  frame.request = { values, known: known.size > 0 ? known : NO_VALUES };
  return frame.request.known;
}

/**
 * An accessor such as `request_var('id')` is told only of the keys that it is called for, or names itself. Otherwise each
 * check of another key would need another analysis of it.
 */
export function requestAt(
  frame: Frame,
  request: KnownRequest,
  keys: readonly Value[],
  accessor: FunctionSymbol,
): KnownRequest {
  const names = keys.map(stringsOf);
  if (request.size === 0 || names.length === 0 || names.some(({ length }) => length === 0)) return request;
  const literals = expressionsIn(accessor.body).flatMap((each) =>
    each.op === 'literal' ? scalarText(each.value) : [],
  );
  const isMeant = (key: Step): boolean =>
    literals.includes(key) || names.some((each) => each.some((name) => key.includes(name)));
  const cut = (name: string, value: Value): Value => {
    const { shape } = value;
    if (!shape || frame.program.models.superglobals.get(name)?.element) return value;
    const known = new Map([...shape.known].filter(([key]) => isMeant(key)));
    return modify(value, { shape: makeShape(known, shape.listed, shape.rest, shape.keys) });
  };
  return new Map([...request].map(([name, value]) => [name, cut(name, value)]));
}

/** Whether all its callers have sent another content than a page. */
export function isCalledOffPage({ specialisation, page }: Frame): boolean {
  const { startsPage } = page;
  return !startsPage && specialisation?.isOffPage === true;
}

/** As `$_GET` is, and `$_SERVER` is not: all its elements are input. */
export function isUniformRequest(frame: Frame, slot: number): boolean {
  const name = frame.state.nameOf(slot);
  return (
    isRequestVariable(frame, name) &&
    !frame.program.models.superglobals.get(name)?.element &&
    !frame.state.get(slot).shape
  );
}
