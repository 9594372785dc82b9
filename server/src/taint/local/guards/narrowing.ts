/* Applies what a check has shown to the place that it tested, and to all that holds the same text. */
import type { Expression } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { modify } from '../../domain/operations';
import { onlyConstant } from '../../domain/scalars';
import { isFreshInput, sameTaints, type Taint } from '../../domain/taint';
import { OTHER_CONTENT } from '../../domain/text';
import { loosen, someTaint } from '../../domain/traverse';
import { NOTHING, ofType, type Value } from '../../domain/value';
import { isPlain } from '../eval/literal-parts';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { advance } from '../output/printing';
import { hasVariableKey, knownElement, setKnownElement } from '../state/keyed-elements';
import { isRequestVariable } from '../state/known-request';
import { placeOf, type Place } from '../state/places';
import { read } from '../state/reads';
import type { Snapshot } from '../state/state';
import { refine } from '../state/writes';
import { narrowComposites } from './composites';
import { narrowStored, twinsOf } from './copies';
import { checkedPart, derivationOf, keepingDerivations } from './derivations';
import { emptied, type Change, type Outcome, type Outcomes, type Refinement } from './refinements';
import { checkedKey, narrowGetter } from './repeated-reads';
import { noteCheckedPiece } from './unjudged';

export function narrow(frame: Frame, expression: Expression, change: Change): void {
  const subject = expression.op === 'assign' ? expression.target : expression;
  const part = checkedPart(frame, subject);
  if (part) return narrow(frame, part, (value) => loosen(change(value)));
  const piece = frame.purpose && change !== emptied && !derivationOf(frame, subject) && frame.values[subject.at];
  if (piece && !isParameter(frame, subject)) noteCheckedPiece(frame, piece, change);
  // A copy may have been trimmed or given a default, so that it is empty says nothing of the others.
  const twins = frame.equalities.copies && change !== emptied ? twinsOf(frame, subject) : [];
  if (frame.fn.signature.name === '__construct') narrowStored(frame, subject, change);
  if (frame.equalities.storedDerivations) keepingDerivations(frame, () => narrowOne(frame, subject, change));
  else narrowOne(frame, subject, change);
  if (frame.equalities.composites) narrowComposites(frame, subject);
  for (const twin of twins) {
    const { taints } = twin.op === 'variable' ? frame.state.get(twin.slot) : NOTHING;
    const text = ofType(Type.String, taints);
    // Narrowing a copy ends its being one, so it must be worth that.
    if (taints.length === 0 || !sameTaints(change(text).taints, taints))
      narrowOne(frame, twin, (value) => modify(value, { taints: change(value).taints }));
  }
}

function isParameter({ fn }: Frame, subject: Expression): boolean {
  return subject.op === 'variable' && subject.slot < fn.signature.parameters.length;
}

function narrowOne(frame: Frame, subject: Expression, change: Change): void {
  const applied: Change = (value) => {
    const changed = noWorseThan(value, change(value));
    if (subject.op === 'property' && takesParameter(value, changed)) return value;
    if (frame.tracing && change !== emptied && !sameTaints(changed.taints, value.taints))
      frame.output.checked.push(value);
    return changed;
  };
  if (change !== emptied) narrowSource(frame, subject, change);
  if (!isPlain(subject)) return void narrowGetter(frame, checkedKey(frame, subject), applied);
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

/** A search compares each record's property with its argument. The record that it finds has not been given that argument. */
function takesParameter(value: Value, checked: Value): boolean {
  const isGained = ({ origin }: Taint): boolean =>
    origin.kind === 'parameter' && !value.taints.some((taint) => taint.origin.root === origin.root);
  return checked.taints.some(isGained) && !someTaint(value, isFreshInput);
}

function hasKnownKeys(place: Place): boolean {
  return (
    place.is !== 'element' ||
    (place.key !== undefined && onlyConstant(place.key) !== undefined && hasKnownKeys(place.array))
  );
}

export function split(
  frame: Frame,
  value: Value,
  truth: boolean | undefined,
  refinements: readonly Refinement[],
): Outcomes {
  const { state } = frame;
  const branch = (snapshot: Snapshot | undefined, outcome: Outcome): Snapshot | undefined => {
    if (!snapshot || !refinements.some((refinement) => refinement[outcome] ?? refinement.endsPage === outcome))
      return snapshot;
    state.restore(snapshot);
    if (refinements.some(({ endsPage }) => endsPage === outcome)) advance(frame, OTHER_CONTENT);
    for (const { expression, [outcome]: change } of refinements) if (change) narrow(frame, expression, change);
    return state.take();
  };
  const copy = truth === undefined ? state.save() : undefined;
  const current = state.take();
  const whenTrue = branch(truth === false ? undefined : current, 'whenTrue');
  return { whenTrue, whenFalse: branch(truth === false ? current : copy, 'whenFalse'), value };
}

/** Narrows what `subject` was made from. Call before `subject` itself is narrowed. */
export function narrowSource(frame: Frame, subject: Expression, change: Change): void {
  const derivation = frame.equalities.derivations && derivationOf(frame, subject);
  if (!derivation) return;
  const { subjects, result, whenChecked } = derivation;
  const checked = change(result);
  if (checked !== result)
    for (const argument of subjects) narrow(frame, argument, (value) => whenChecked(value, checked));
}
