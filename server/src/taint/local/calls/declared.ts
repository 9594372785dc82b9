/* Code whose source is absent, and whose signature a model knows. It stays unknown code, with a type for its result. */
import { nameOfClass, type Relative } from '../../../symbols/hierarchy';
import type { Signature } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { Guess } from '../../domain/guesses';
import { modify } from '../../domain/operations';
import { withGuess } from '../../domain/traverse';
import { classKey, type Value } from '../../domain/value';
import type { CallModel } from '../../spec/model';
import type { ModelSet } from '../../spec/model-set';
import { applyType } from '../eval/declared-types';
import type { Frame } from '../frame';
import type { Invocation } from './arguments';

/** An object with one of these stands for the text or the elements that it holds. */
const SHOWS_CONTENT = ['__tostring', 'getiterator', 'offsetget'];

export function declaredIn(models: ModelSet, lineage: readonly Relative[], name: string): Signature | undefined {
  return lineage
    .map(({ key, symbol }) => (symbol ? undefined : models.declared((each) => each.method(nameOfClass(key), name))))
    .find(Boolean);
}

export function declaredMethod(frame: Frame, classes: readonly string[], name: string): Signature | undefined {
  const [key, ...others] = classes.map(classKey);
  return key === undefined || others.length > 0 ? undefined : declaredFor(frame, key, name.toLowerCase());
}

function declaredFor(frame: Frame, key: string, name: string): Signature | undefined {
  return frame.ask('declared method', key, name, ({ hierarchy, models }) =>
    declaredIn(models, hierarchy.ancestry(key), name),
  );
}

export function declaredFunction(frame: Frame, names: readonly string[]): Signature | undefined {
  const { models } = frame.program;
  return names.map((name) => models.declared((each) => each.function(name.toLowerCase()))).find(Boolean);
}

export function declaredModel(frame: Frame, signature: Signature | undefined): CallModel | undefined {
  return signature && frame.program.models.declared((each) => each.modelOf?.(signature));
}

/** Most objects are services or what has been looked up, and seldom give back the text that was passed for them. */
export function asDeclaredResult(frame: Frame, result: Value, signature: Signature, call: Invocation): Value {
  const { className, returns } = signature;
  const lateClasses = call.receiver?.classes ?? call.lateClasses;
  const typed = applyType(frame, result, returns, { path: frame.fn.path, className, lateClasses });
  if (!returns.docType || (returns.docType.bits & ~Type.Inert) !== Type.Object) return typed;
  const holdsText =
    returns.docType.classes.includes('static') ||
    typed.classes.some((entry) => SHOWS_CONTENT.some((name) => declaredFor(frame, classKey(entry), name)));
  return holdsText ? typed : withGuess(modify(typed, { type: returns.docType.bits }), Guess.WholeObject);
}
