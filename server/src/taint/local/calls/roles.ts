/* Functions that a framework calls: those with a role in a model, and the subscribers of events. */
import type { Expression, Parameter } from '../../../syntax/ir';
import type { Call } from '../../spec/call';
import { keysWith } from '../../domain/keys';
import { Kind } from '../../domain/kinds';
import { PASSED_REQUEST, REQUEST } from '../../domain/origin';
import { stringsOf } from '../../domain/scalars';
import { filterTaints, mapTaints, taintOf } from '../../domain/taint';
import { mapAllTaints } from '../../domain/traverse';
import { constant, NOTHING, UNKNOWN, type Value } from '../../domain/value';
import type { Role } from '../../spec/model';
import type { Invocation } from './arguments';
import { callablesOf, callableValue, callCallable, functionsOf } from './callables';
import { instanceOf } from '../eval/declared-types';
import type { Frame } from '../frame';
import { ownObject } from '../state/initial-values';
import { classesNamed } from '../lookups';
import { sourcesFor, sourceValue } from '../wires/sources';

import { showToModel } from '../modelled/apply-model';
import { lineageOf } from '../lookups';
import { shareTypes, withSharedTypes } from '../state/shared-state';

const SUBSCRIBER = 'subscriber';
const rolesKey = keysWith('roles of ');

function roleNames(frame: Frame): readonly string[] {
  const {
    fn,
    program: { models },
  } = frame;
  if (!frame.roleNames) {
    const lineage =
      fn.signature.className === undefined
        ? []
        : ownObject(frame, UNKNOWN).classes.flatMap((key) => lineageOf(frame, key));
    const given = models.rolesOf({ path: fn.path, name: fn.signature.name, signature: fn.signature, lineage });
    frame.roleNames = [...given, ...stringsOf(frame.world.shared(rolesKey(fn.id)))];
  }
  return frame.roleNames;
}

export function rolesOf(frame: Frame): Role[] {
  const { roles } = frame.program.models;
  return (frame.roles ??= roles.size === 0 ? [] : roleNames(frame).flatMap((name) => roles.get(name) ?? []));
}

/** A framework calls it, or it subscribes to an event. */
export function hasRole(frame: Frame): boolean {
  return roleNames(frame).length > 0;
}

export function mutedKinds(frame: Frame): Kind {
  return rolesOf(frame).reduce((kinds, { mutes = Kind.None }) => kinds | mutes, Kind.None);
}

export function enrol(frame: Frame, role: string, callable: Value): void {
  for (const { id } of functionsOf(frame, callable)) frame.contribute(rolesKey(id), constant(role));
}

export function attach(frame: Frame, owner: Value, name: string, callback: Value): void {
  for (const { id } of functionsOf(frame, owner)) subscribe(frame, `${name} of ${id}`, callback);
}

export function attached(frame: Frame, name: string): Value | undefined {
  const callbacks = withSharedTypes(frame, NOTHING, `event ${name} of ${frame.fn.id}`);
  return callbacks === NOTHING ? undefined : callbacks;
}

export function subscribe(frame: Frame, event: string, callable: Value): void {
  shareTypes(frame, `event ${event}`, callableValue(callablesOf(frame, callable)));
}

/** Any subscriber may run, or none. Returns what any of them returns. */
export function publish(frame: Frame, event: string, others: readonly Value[], call: Invocation): Value {
  const subscribers = [withSharedTypes(frame, NOTHING, `event ${event}`), ...others];
  for (const subscriber of subscribers) enrol(frame, SUBSCRIBER, subscriber);
  const callables = subscribers.flatMap((subscriber) => callablesOf(frame, subscriber));
  if (callables.length === 0) return NOTHING;
  const before = frame.state.save();
  const result = frame.state.either(callables, (callable) =>
    callCallable(frame, callable, { ...call, isPublication: true }),
  );
  frame.state.include(before);
  return result;
}

export function checkReturned(frame: Frame, value: Value, expression: Expression): void {
  for (const { returns } of rolesOf(frame)) {
    if (!returns) continue;

    const model = { evaluate: (call: Call): Value => (returns(call), UNKNOWN) };
    showToModel(frame, { title: `the result of ${frame.fn.title}`, model }, value, expression);
  }
}

export function passedByFramework(frame: Frame, parameter: Parameter, position: number): Value[] {
  return rolesOf(frame).flatMap((role) => {
    const instance = (className: string): Value => instanceOf(classesNamed(frame, className));
    const passed = role.parameter?.(position, {
      ...sourcesFor(frame),
      parameter,
      roles: roleNames(frame),
      signature: frame.fn.signature,
      instance,
    });
    if (passed === undefined) return [];
    return mapAllTaints(typeof passed === 'string' ? sourceValue(frame, passed) : passed, (taints) =>
      mapTaints(taints, (taint) => (taint.origin === REQUEST ? taintOf(PASSED_REQUEST, taint) : taint)),
    );
  });
}

/** The project's own callers pass their own arguments, and get nothing back of the framework's. */
export function withoutPassed(frame: Frame, returned: Value): Value {
  if (!frame.roles?.length) return returned;
  return mapAllTaints(returned, (taints) => filterTaints(taints, ({ origin }) => origin !== PASSED_REQUEST));
}
