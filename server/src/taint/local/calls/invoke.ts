/* Applies what is known of one callee: its model, or its annotations and summary, or nothing but its name. */
import type { FunctionSymbol } from '../../../symbols/declarations';
import { nameOfClass } from '../../../symbols/hierarchy';
import type { Signature } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { THROUGH_UNKNOWN, UNCHANGED } from '../../domain/flow';
import { Guess } from '../../domain/guesses';
import { Kind } from '../../domain/kinds';
import { modify } from '../../domain/operations';
import { forEachPart } from '../../domain/parts';
import { guessed, isFreshInput, joinTaints, NO_TAINTS, type Taints } from '../../domain/taint';
import { classKey, isIntegerKey, UNKNOWN, type Value } from '../../domain/value';
import { ROUTED } from '../../graph/flow-graph';
import { contractOf } from '../../spec/annotations';
import type { Purpose } from '../../spec/model';
import { psalmContractOf } from '../../spec/psalm';
import { applyType, resolveClass, scopeOf } from '../eval/declared-types';
import { coerced } from '../eval/strings';
import type { Frame } from '../frame';
import { narrow } from '../guards/narrowing';
import { addGuards } from '../guards/refinements';
import { unjudged } from '../guards/unjudged';
import { applyAmendment } from '../modelled/apply-amendment';
import { isTrait, lineageOf } from '../lookups';
import { applyModel } from '../modelled/apply-model';
import { underContract } from '../modelled/contracts';
import { escapeObjects } from '../state/object-slots';
import { exchangeWithReceiver } from '../state/unknown-objects';
import { wireValue } from '../wires/wiring';
import { byPosition, type Actual, type Invocation, type Positions } from './arguments';
import { asDeclaredResult } from './declared';
import { loosenArgument, passedTaints } from './passing';
import { callAll, callCallee } from './project-calls';
import { nameOf, type Target } from './targets';

export function invokeTarget(frame: Frame, target: Target, call: Invocation): Value {
  const result = resultOf(frame, target, call);
  if (!target.isStranger || result.classes.length === 0) return result;
  // The elements of one collection say nothing of another's.
  escapeObjects(frame, result.objects);
  return modify(result, { classes: [], objects: [] });
}

function resultOf(frame: Frame, target: Target, call: Invocation): Value {
  const { fn, signature, annotated } = target;
  const positions = byPosition(call.actuals, signature);
  if (target.model ?? (signature && !fn && !target.isUnseen)) return applyModel(frame, target, call, positions);
  const { group, guess } = target;
  // Which object it is decides which method runs, and its own calls stay on that object.
  const guesses = {
    guess,
    ownGuess: target.isOverride && !call.isOnSelf ? Guess.Override : Guess.None,
  };
  if (group && fn) {
    const result = callAll(frame, group.callee, call, asDeclared(frame, fn.signature, positions), guesses);
    if (!result) return frame.state.either(group.targets, (member) => invokeTarget(frame, member, call));
    return signature ? applyType(frame, result, signature.returns, scopeOf(fn, call.receiver?.classes)) : result;
  }
  const infer = (from: Positions): Value =>
    fn && !fn.signature.isAbstract
      ? callCallee(frame, fn, onOwnClass(frame, fn, call), asDeclared(frame, fn.signature, from), guesses)
      : passThrough(frame, target, call, from);
  const result = annotated ? asAnnotated(frame, target, annotated.signature, call, positions, infer) : infer(positions);
  frame.output.readsRequest ||= result.taints.some(isFreshInput);
  if (!signature) return result;
  if (!fn) return asDeclaredResult(frame, result, signature, call);
  if (signature.isAbstract && signature.returns.type?.bits === Type.None) frame.terminate(false);
  const returned = coerced(frame, ofUsingClass(frame, fn, call, result), signature.returns.type, call.at);
  return applyType(frame, returned, signature.returns, scopeOf(fn, call.lateClasses ?? call.receiver?.classes));
}

/** A subclass's method runs only on its own objects, whose properties are not those that a sibling names alike. */
function onOwnClass(frame: Frame, fn: FunctionSymbol, call: Invocation): Invocation {
  const { receiver } = call;
  if (!call.isAlternative || call.isOnSelf || !receiver?.classes.length) return call;
  const [own] = resolveClass(frame, 'self', scopeOf(fn));
  const isOwn = (entry: string): boolean => lineageOf(frame, classKey(entry)).includes(nameOfClass(own ?? ''));
  if (own === undefined || isTrait(frame, own) || receiver.classes.some(isOwn)) return call;
  return { ...call, receiver: modify(receiver, { classes: [own] }) };
}

/** Each class that uses a trait has its own static properties, and so its own singleton. */
function ofUsingClass(frame: Frame, fn: FunctionSymbol, { lateClasses }: Invocation, result: Value): Value {
  if (!fn.signature.isStatic || !lateClasses?.length || result.classes.length === 0) return result;
  const [trait] = resolveClass(frame, 'self', scopeOf(fn));
  return trait !== undefined && result.classes.includes(trait) && isTrait(frame, trait)
    ? modify(result, { classes: lateClasses })
    : result;
}

function asDeclared(frame: Frame, { parameters }: Signature, positions: Positions): Positions {
  if (!positions.some((actual) => actual?.value.type === Type.Object)) return positions;
  return positions.map(
    (actual, position) =>
      actual && { ...actual, value: coerced(frame, actual.value, parameters[position]?.type, actual.site) },
  );
}

function asAnnotated(
  frame: Frame,
  target: Target,
  annotated: Signature,
  call: Invocation,
  positions: Positions,
  infer: (from: Positions) => Value,
): Value {
  const { vocabulary } = frame.program.models;
  const [contract, psalm] = [contractOf(annotated, vocabulary), psalmContractOf(annotated, vocabulary)];
  const declared = (from: Positions): Value =>
    contract ? underContract(frame, target, contract, call, from, infer) : infer(from);
  return psalm ? applyAmendment(frame, target, psalm, call, positions, declared) : declared(positions);
}

/** Unknown code returns whatever it is given, and may keep or change it. */
function passThrough(frame: Frame, target: Target, call: Invocation, positions: Positions): Value {
  const named = call.isDeclared ? undefined : frame.program.models.purposeOf(nameOf(target));
  const purpose = target.isComputed ? ANY_CHECK : named;
  const isHook = target.isComputed ?? call.lateClasses?.length === 0;
  let taints = call.receiver
    ? passedTaints(frame, target, call, { value: call.receiver, site: call.at }, UNCHANGED)
    : NO_TAINTS;

  positions.forEach((actual, position) => {
    if (!actual) return;
    // Whether the result is still escaped is not known, and guessing would report double escapes that are none.
    const passed = passedTaints(frame, target, call, actual, THROUGH_UNKNOWN, position);
    const isKey = (position === 0 && purpose?.gives === 'entry') || purpose?.keyNames?.test(nameIn(frame, actual));
    const doubt = isKey ? Guess.Lookup : isHook && isRecord(actual.value) ? Guess.UnknownCallback : Guess.None;
    taints = joinTaints(taints, guessed(ofKnownObject(actual.value, passed), doubt));
    forEachPart(actual.value, ({ objects }) => escapeObjects(frame, objects));
    if (target.isComputed ?? actual.value.classes.length > 0) wireValue(frame, actual.value, ROUTED, { site: call.at });
    if (target.signature?.parameters[position]?.byReference ?? !isName(actual.value)) loosenArgument(frame, actual);
  });
  const guess = Guess.UnknownCode | (purpose?.gives === 'status' ? Guess.Lookup : Guess.None);
  const result = modify(UNKNOWN, {
    taints: guessed(joinTaints(taints, exchangeWithReceiver(frame, target, call, taints)), guess),
  });
  if (purpose?.checks && !target.annotated) checkUnseen(frame, target, call, positions, purpose);
  return purpose?.cleans && !target.annotated ? unjudged(frame, result, purpose.cleans, call.at, target.title) : result;
}

/** The variable or the key that an argument is written as. */
function nameIn({ state }: Frame, { expression }: Actual): string {
  if (expression?.op === 'variable') return state.nameOf(expression.slot);
  return expression?.op === 'index' && expression.key?.op === 'literal' ? String(expression.key.value) : '';
}

/** A hook that is given named parts, such as the state of a form, seldom returns the one with the input. */
function isRecord({ type, shape, taints }: Value): boolean {
  if (type !== Type.Array) return false;
  return shape?.known.size ? [...shape.known.keys()].some((key) => !isIntegerKey(key)) : !taints.some(isFreshInput);
}

/** A callback whose result is tested. */
const ANY_CHECK: Purpose = { checks: Kind.Input };

/** A check whose result nobody uses must throw. */
function checkUnseen(
  frame: Frame,
  target: Target,
  call: Invocation,
  positions: Positions,
  { checks = Kind.None, isTrueIfBad }: Purpose,
): void {
  const passed = (text: Value): Value => unjudged(frame, text, checks, call.at, target.title);
  const isAssertion = frame.control.discarded === call.at && !target.isComputed && !call.isAlternative;
  positions.forEach((actual, position) => {
    if (!actual?.expression || !(actual.value.type & Type.String) || actual.value.taints.length === 0) return;
    if (isAssertion) narrow(frame, actual.expression, passed);
    else addGuards(frame, call, positions, [{ position, [isTrueIfBad ? 'whenFalse' : 'whenTrue']: passed }]);
  });
}

/** Code that is given an object mostly keeps it or calls a method, and seldom returns its text. */
function ofKnownObject({ type, classes, taints }: Value, passed: Taints): Taints {
  const isObject = classes.length > 0 && (type & ~Type.Inert) === Type.Object;
  return isObject && taints.every(({ origin }) => origin.isExact) ? guessed(passed, Guess.WholeObject) : passed;
}

/** A variable that unknown code is to fill holds nothing yet, or an empty value. */
function isName({ type, constants }: Value): boolean {
  return type === Type.String && constants?.includes('') === false;
}
