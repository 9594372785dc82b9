/* After `$id = $_GET['id']`, a check of either holds for both. */
import type { Expression } from '../../syntax/ir';
import { THIS } from '../domain/origin';
import { NO_TAINTS, sameTaints } from '../domain/taint';
import { mapShape } from '../domain/traverse';
import { modify, type Value } from '../domain/value';
import { checkedPart, rootSlot } from './derivations';
import type { Frame } from './frame';
import { isSamePlace } from './literal-parts';
import type { Change } from './narrowing';
import { getterKey, isFromGetter, isTaintedText } from './repeated-reads';

export interface Copy {
  readonly variable: Expression;
  readonly original: Expression;
  /** The variable is a copy for as long as it holds this very object. */
  readonly value: Value;
}

/** The place or getter whose text an expression gives, unless it gives a literal. */
function originalOf(frame: Frame, expression: Expression): Expression | undefined {
  if (expression.op === 'ternary') {
    const given = expression.then ?? expression.test;
    return expression.otherwise.op === 'literal' ? originalOf(frame, given) : undefined;
  }
  if (expression.op === 'binary' && expression.operands.slice(1).some(({ op }) => op !== 'literal')) return undefined;
  const part = checkedPart(frame, expression);
  if (part) return originalOf(frame, part);
  return isFixedPlace(expression) || getterKey(frame, expression) !== undefined ? expression : undefined;
}

export function isFixedPlace(expression: Expression): boolean {
  return expression.op === 'index'
    ? expression.key?.op === 'literal' && isFixedPlace(expression.base)
    : expression.op === 'variable';
}

function isPartOfArgument(value: Value): boolean {
  const { length, 0: only } = value.taints;
  return isTaintedText(value) && length === 1 && only?.origin.kind === 'parameter' && only.origin.isPart;
}

/** Call after `variable = expression`. */
export function noteCopy(frame: Frame, variable: Expression, expression: Expression, assigned: Value): void {
  if (variable.op !== 'variable' || assigned.shape || !(isFromGetter(assigned) || isPartOfArgument(assigned))) return;
  const original = originalOf(frame, expression);
  const source = original && rootSlot(original);
  if (!original || source === variable.slot || frame.aliases.has(variable.slot) || frame.aliases.has(source ?? -1))
    return;
  (frame.copies ??= new Map()).set(variable.slot, { variable, original, value: frame.state.watch(variable.slot) });
}

/** Call when a variable, or anything in it, is written to. */
export function forgetCopies({ copies }: Frame, slot: number): void {
  for (const [copy, { original }] of copies ?? []) if (rootSlot(original) === slot) copies?.delete(copy);
}

/** The others that surely hold the same text. */
export function twinsOf(frame: Frame, subject: Expression): Expression[] {
  const { copies, state } = frame;
  const valid = [...(copies ?? [])].flatMap(([slot, copy]) => (state.get(slot) === copy.value ? [copy] : []));
  const own = valid.find(({ variable }) => isSamePlace(variable, subject));
  const isOriginal = (original: Expression, other: Expression | undefined): boolean =>
    isSamePlace(original, other) ||
    (other !== undefined && (getterKey(frame, original) ?? 0) === getterKey(frame, other));
  const others = valid.filter(
    (copy) => copy !== own && (isOriginal(copy.original, subject) || isOriginal(copy.original, own?.original)),
  );
  return [...(own ? [own.original] : []), ...others.map(({ variable }) => variable)];
}

/** A constructor's parameter may be in a property already when it is checked, as a promoted one is. */
export function narrowStored(frame: Frame, subject: Expression, change: Change): void {
  const slot = frame.inputObjects.get(THIS);
  if (slot === undefined || subject.op !== 'variable' || frame.assignedParameters.has(subject.slot)) return;
  const given = subject.slot < frame.fn.signature.parameters.length ? frame.state.get(subject.slot).taints : NO_TAINTS;
  const object = frame.state.get(slot);
  if (given.length === 0 || !object.shape) return;
  const shape = mapShape(object.shape, (field) =>
    sameTaints(field.taints, given) && !field.shape ? modify(field, { taints: change(field).taints }) : field,
  );
  if (shape !== object.shape) frame.state.set(slot, modify(object, { shape }));
}
