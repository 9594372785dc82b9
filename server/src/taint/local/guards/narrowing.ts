/* Applies what a check has shown to the place that it tested, and to all that holds the same text. */
import type { Expression } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { onlyConstant } from '../../domain/scalars';
import { isFreshInput, sameTaints, type Taint } from '../../domain/taint';
import { loosen, someTaint } from '../../domain/traverse';
import { modify, NOTHING, ofType, type Value } from '../../domain/value';
import { narrowComposites } from './composites';
import { narrowStored, twinsOf } from './copies';
import { checkedPart, narrowSource } from './derivations';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { hasVariableKey, knownElement, setKnownElement } from '../state/keyed-elements';
import { isRequestVariable } from '../state/known-request';
import { placeOf, type Place } from '../state/places';
import { emptied } from './presence';
import { read } from '../state/reads';
import { getterKey, narrowGetter } from './repeated-reads';
import { refine } from '../state/writes';

export type Change = (value: Value) => Value;

export function narrow(frame: Frame, expression: Expression, change: Change): void {
  const subject = expression.op === 'assign' ? expression.target : expression;
  const part = checkedPart(frame, subject);
  if (part) return narrow(frame, part, (value) => loosen(change(value)));
  // A copy may have been trimmed or given a default, so that it is empty says nothing of the others.
  const twins = frame.copies && change !== emptied ? twinsOf(frame, subject) : [];
  if (frame.fn.signature.name === '__construct') narrowStored(frame, subject, change);
  narrowOne(frame, subject, change);
  if (frame.composites) narrowComposites(frame, subject);
  for (const twin of twins) {
    const { taints } = twin.op === 'variable' ? frame.state.get(twin.slot) : NOTHING;
    const text = ofType(Type.String, taints);
    // Narrowing a copy ends its being one, so it must be worth that.
    if (taints.length === 0 || !sameTaints(change(text).taints, taints))
      narrowOne(frame, twin, (value) => modify(value, { taints: change(value).taints }));
  }
}

function narrowOne(frame: Frame, subject: Expression, change: Change): void {
  const applied: Change = (value) => {
    const changed = noWorseThan(value, change(value));
    if (frame.tracing && change !== emptied && !sameTaints(changed.taints, value.taints))
      frame.output.checked.push(value);
    return changed;
  };
  if (change !== emptied) narrowSource(frame, subject, change);
  if (!isPlain(subject)) return void narrowGetter(frame, getterKey(frame, subject), applied);
  const place = placeOf(frame, subject);
  if (!hasVariableKey(subject) || hasKnownKeys(place)) return refine(frame, place, applied, subject.at);
  const old = knownElement(frame, subject) ?? read(frame, place, subject.at);
  const narrowed = applied(old);
  if (sameTaints(narrowed.taints, old.taints)) return;
  setKnownElement(frame, subject, narrowed);
  // Only a caller knows which part of the request has been checked.
  const isOfRequest =
    place.is === 'element' &&
    place.array.is === 'slot' &&
    isRequestVariable(frame, frame.state.nameOf(place.array.slot));
  if (isOfRequest && place.key && change !== emptied) frame.dependsOn(place.key, Use.Code | Use.RequestKey);
}

/** A check may say that a value equals another. That adds no input to it, and no constant to those that it can be. */
function noWorseThan(value: Value, checked: Value): Value {
  const { constants, taints, type } = value;
  if (constants?.length && taints.length === 0 && !(type & (Type.Array | Type.Object)))
    return checked.constants?.every((scalar) => constants.includes(scalar)) ? checked : value;
  const isInCell = ({ origin }: Taint): boolean => origin.kind === 'cell';
  const isNearer = taints.every(isInCell)
    ? !checked.taints.every(isInCell)
    : checked.taints.some(isFreshInput) && !someTaint(value, isFreshInput);
  return isNearer && !value.shape ? value : checked;
}

function hasKnownKeys(place: Place): boolean {
  return (
    place.is !== 'element' ||
    (place.key !== undefined && onlyConstant(place.key) !== undefined && hasKnownKeys(place.array))
  );
}

/** Whether the expression names a place, and can be evaluated again with no effect. */
export function isPlain(expression: Expression): boolean {
  switch (expression.op) {
    case 'variable':
      return true;
    case 'index':
      return (
        isPlain(expression.base) &&
        expression.key !== undefined &&
        (['literal', 'constant', 'classConstant', 'variable'].includes(expression.key.op) ||
          (expression.key.op === 'index' && isPlain(expression.key)))
      );
    case 'property':
      return typeof expression.name === 'string' && isPlain(expression.object);
    case 'staticProperty':
      return typeof expression.name === 'string' && typeof expression.owner === 'string';
    default:
      return false;
  }
}
