/* Callbacks that one function hands to a framework, and that another makes it call. */
import { constant, NOTHING, type Value } from '../../domain/value';
import type { Frame } from '../frame';
import { shareTypes, withSharedTypes } from '../state/shared-state';
import type { Invocation } from './arguments';
import { callablesOf, callableValue, callCallable, functionsOf } from './callables';
import { rolesKey } from './roles';

const SUBSCRIBER = 'subscriber';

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
