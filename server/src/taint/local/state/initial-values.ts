/* What a slot holds before the function has written to it. */
import { Type } from '../../../syntax/types';
import { EMPTY_ARRAY, listOf } from '../../domain/arrays';
import { join, modify } from '../../domain/operations';
import { Origin, THIS } from '../../domain/origin';
import { someTaint } from '../../domain/traverse';
import { input, NOTHING, ofType, UNKNOWN, type Value } from '../../domain/value';
import { cellValue, globalCell, isCarried } from '../../graph/cells';
import { passedByFramework } from '../calls/roles';
import { applyType, ownObject, scopeOf } from '../eval/declared-types';
import { isSetFirst } from '../eval/literal-parts';
import type { Frame } from '../frame';
import { initialPrinting } from '../output/printing';
import { sourcesFor } from '../wires/sources';
import { withOwnKeys } from './known-request';
import { withSharedTypes } from './shared-state';

export const UNDEFINED = ofType(Type.Unset | Type.Null);

export function initialValue(frame: Frame, name: string, slot: number): Value {
  const { signature, body } = frame.fn;
  if (slot < signature.parameters.length) return parameterValue(frame, slot);
  if (name === 'this' && signature.className !== undefined) return given(frame, THIS, ownObject(frame, input(THIS)));
  // A closure may be bound to an object.
  if (name === 'this' && signature.kind === 'closure') return given(frame, THIS, input(THIS));
  if (name.includes(' ')) return initialPrinting(frame, name) ?? otherSlotValue(frame, name);
  const superglobal = frame.program.models.superglobals.get(name);
  if (superglobal) {
    const initial = superglobal.initial(sourcesFor(frame));
    return superglobal.persists
      ? join(initial, cellValue(globalCell(name)))
      : withOwnKeys(frame, name, frame.specialisation?.request.get(name) ?? initial);
  }
  if (frame.isScript) {
    const origin = Origin.of('variable', name);
    const provided = frame.view?.variable(name, frame.interpreter.surroundings(frame, 0));
    if (provided) return given(frame, origin, withProvided(input(origin), provided));
    if (name === 'this') return given(frame, origin, withSharedTypes(frame, input(origin), includerKey(frame.fn.id)));
    // A name such as `$row` holds something else in every script.
    const isFromOutside = frame.hasGlobals && !isSetFirst(body, slot);
    return given(
      frame,
      origin,
      isFromOutside ? withSharedTypes(frame, input(origin), globalCell(name)) : input(origin),
    );
  }
  if (!body.captures.some((capture) => capture.name === name)) return UNDEFINED;
  const origin = Origin.of('captured', name);
  return given(frame, origin, withSharedTypes(frame, input(origin), capturedKey(frame.fn.id, name)));
}

function withProvided(passed: Value, provided: Value): Value {
  return provided.classes.length > 0 ? modify(provided, { taints: passed.taints }) : join(passed, provided);
}

/** For the classes whose methods include a file, which is what `$this` is there. */
export function includerKey(scriptId: string): string {
  return `includer of ${scriptId}`;
}

export function capturedKey(closureId: string, name: string): string {
  return `captured by ${closureId}\n${name}`;
}

function otherSlotValue(frame: Frame, name: string): Value {
  if (isCarried(name)) return EMPTY_ARRAY;
  const key = name.slice(name.indexOf(' ') + 1);
  if (!name.startsWith('shared ') && !name.startsWith('global ')) return NOTHING;
  const isGlobal = name.startsWith('global ');
  const typed = withSharedTypes(frame, UNKNOWN, isGlobal ? name : key);
  // An object's taints are in the cells of its properties.
  if (typed.classes.length > 0) return typed;
  if (!isGlobal) return join(typed, cellValue(key));
  return join(typed, input(Origin.of('global', key)));
}

function parameterValue(frame: Frame, position: number): Value {
  const parameter = frame.fn.signature.parameters[position];
  const own = Origin.of('parameter', position);
  const origin = frame.specialisation?.aliased.get(own)?.origin ?? own;
  let value = given(frame, origin, frame.note(input(origin), { action: 'parameter', site: position }));
  for (const passed of parameter ? passedByFramework(frame, parameter, position) : [])
    value = join(
      value,
      someTaint(passed, ({ origin }) => origin.isSource)
        ? frame.note(passed, { action: 'source', site: position })
        : passed,
    );
  if (!parameter) return value;
  if (!parameter.variadic) return applyType(frame, value, parameter, scopeOf(frame.fn));
  const isInert = parameter.type && (parameter.type.bits & ~Type.Inert) === 0;
  return isInert ? listOf(ofType(Type.Number)) : modify(value, { type: Type.Array });
}

/** Adds what the caller knows, where the function is analysed for it. A constant has no taint to follow, and an array's is in its parts. */
function given(frame: Frame, origin: Origin, value: Value): Value {
  const facts = frame.specialisation?.values.get(origin);
  if (!facts) return value;
  return facts.constants?.length || facts.shape ? facts : modify(facts, { taints: value.taints });
}
