/* Applies what configurations and plugins add to calls, properties and variables. */
import type { Site } from '../../../syntax/ir';
import { classKey, type Value } from '../../domain/value';
import type { Amendment } from '../../spec/model';
import { byPosition, type Invocation, type Positions } from '../calls/arguments';
import type { Target } from '../calls/targets';
import type { Frame } from '../frame';
import { lineageOf } from '../lookups';
import { withoutHistory } from '../state/known-request';

export function amendedCall(
  frame: Frame,
  target: Target,
  amendments: readonly Amendment[],
  call: Invocation,
  run: (call: Invocation) => Value,
): Value {
  const positions = byPosition(call.actuals, target.signature);
  const from = (index: number, given: Positions): Value => {
    const amendment = amendments[index];
    if (amendment)
      return frame.interpreter.underAmendment(frame, target, amendment, call, given, (left) => from(index + 1, left));
    const actuals = call.actuals.map((actual) => {
      const replaced = given[positions.indexOf(actual)];
      return replaced && replaced !== actual ? { ...replaced, name: actual.name } : actual;
    });
    return run({ ...call, actuals });
  };
  return from(0, positions);
}

/** The classes and all that they inherit from. */
export function ownersOf(frame: Frame, classes: readonly string[]): string[] {
  return classes.flatMap((entry) => lineageOf(frame, classKey(entry)));
}

function amendedValue(
  frame: Frame,
  title: string,
  amendments: readonly Amendment[],
  call: Invocation,
  value: Value,
): Value {
  return amendedCall(frame, { title }, amendments, call, () => value);
}

export function amendedProperty(frame: Frame, object: Value, name: string, value: Value, at: Site): Value {
  const { amendments } = frame.program.models;
  if (!amendments.has('property', name)) return value;
  const found = amendments.find('property', name, ownersOf(frame, object.classes));
  return amendedValue(frame, `->${name}`, found, { at, actuals: [], receiver: object }, value);
}

/** For a variable whose value is not known otherwise. Its trace starts wherever it is read. */
export function amendedVariable(frame: Frame, name: string, value: Value): Value {
  const { amendments } = frame.program.models;
  if (!amendments.has('variable', name)) return value;
  const amended = amendedValue(frame, `$${name}`, amendments.find('variable', name), { at: 0, actuals: [] }, value);
  return withoutHistory(amended);
}
