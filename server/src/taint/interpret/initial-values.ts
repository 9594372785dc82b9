/* What a slot holds before the function has written to it. */
import { Type } from '../../syntax/types';
import { listOf } from '../domain/arrays';
import { Origin, THIS } from '../domain/origin';
import { input, join, modify, NOTHING, ofType, UNKNOWN, type Value } from '../domain/value';
import { applyType, resolveClass, scopeOf } from './declared-types';
import type { Frame } from './frame';
import { globalKey, isEverTainted, pooledGlobal } from './globals';
import { readShared, withSharedTypes } from './shared-state';
import { sourceValue } from './sources';

export const UNDEFINED = ofType(Type.Unset | Type.Null);

export function initialValue(frame: Frame, name: string, slot: number): Value {
  const { signature, body } = frame.fn;
  if (slot < signature.parameters.length) return parameterValue(frame, slot);
  if (name === 'this' && signature.className !== undefined) return given(frame, THIS, ownObject(frame, input(THIS)));
  if (name.includes(' ')) return otherSlotValue(frame, name);
  const superglobal = frame.program.models.superglobals.get(name);
  if (superglobal) {
    const initial = superglobal.initial({ source: (source) => sourceValue(frame, source) });
    return superglobal.persists ? join(initial, readShared(frame, globalKey(name))) : initial;
  }
  if (frame.isScript) {
    const origin = Origin.of('variable', name);
    return given(frame, origin, withSharedTypes(frame, input(origin), globalKey(name)));
  }
  if (!body.captures.some((capture) => capture.name === name)) return UNDEFINED;
  const origin = Origin.of('captured', name);
  return given(frame, origin, input(origin));
}

function otherSlotValue(frame: Frame, name: string): Value {
  const key = name.slice(name.indexOf(' ') + 1);
  if (name.startsWith('shared ')) return withSharedTypes(frame, readShared(frame, key), key);
  if (!name.startsWith('global ')) return NOTHING;
  // Most globals are never tainted. Following those would only make every summary larger.
  const typed = withSharedTypes(frame, UNKNOWN, name);
  if (!isEverTainted(frame, key)) return typed;
  // An object in a global is shared by everyone already.
  return join(typed, typed.classes.length > 0 ? pooledGlobal(frame, key) : input(Origin.of('global', key)));
}

export function ownObject(frame: Frame, value: Value): Value {
  return modify(value, { type: Type.Object, classes: resolveClass(frame, 'self', scopeOf(frame.fn)) });
}

function parameterValue(frame: Frame, position: number): Value {
  const parameter = frame.fn.signature.parameters[position];
  const origin = Origin.of('parameter', position);
  const value = given(frame, origin, frame.note(input(origin), { action: 'parameter', site: position }));
  if (!parameter) return value;
  if (!parameter.variadic) return applyType(frame, value, parameter, scopeOf(frame.fn));
  const isInert = parameter.type && (parameter.type.bits & ~Type.Inert) === 0;
  return isInert ? listOf(ofType(Type.Number)) : modify(value, { type: Type.Array });
}

/** Adds what the caller knows, where the function is analysed in place. A constant has no taint to follow. */
function given(frame: Frame, origin: Origin, value: Value): Value {
  const facts = frame.specialisation?.given.get(origin);
  if (!facts) return value;
  return facts.constants?.length ? facts : modify(facts, { taints: value.taints });
}
