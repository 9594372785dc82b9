/* Checks whose result is tested elsewhere: later in the function, or by its caller. */
import type { Expression, Scalar } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { elementsOf, keysOf, mapOf } from '../../domain/arrays';
import { Kind } from '../../domain/kinds';
import { Origin } from '../../domain/origin';
import { isTruthy, truthOf } from '../../domain/scalars';
import { mapTaints, taintOf, type Taint } from '../../domain/taint';
import { flatten, someTaint } from '../../domain/traverse';
import { constant, modify, ofType, UNKNOWN, type Value } from '../../domain/value';
import { checkedParts, isChecked, onlyFrom, partExpression } from './checked-parts';
import { assume, BOOLEAN, test, type Outcome, type Outcomes, type Refinement } from './conditions';
import { evaluate, evaluateTernary } from '../eval/expressions';
import { NO_VALUES, USUAL_FACTS, type Checks } from '../facts/facts';
import type { Frame } from '../frame';
import type { Inputs } from '../calls/inputs';
import type { Instantiation } from '../calls/instantiate';
import { narrow, type Change } from './narrowing';
import { isOtherContent, printedText } from '../output/printing';
import { observed } from '../state/reads';
import type { Snapshot } from '../state/state';
import { neededTruths } from './switches';
import { wireValue } from '../wires/wiring';

/** What one variable is if a result is true or false, for as long as it still has the value `seen`. */
interface Difference {
  readonly slot: number;
  readonly seen: Value;
  readonly whenTrue: Value;
  readonly whenFalse: Value;
}

const remembered = new WeakMap<Value, readonly Difference[]>();

/** Goes on with either outcome, and returns a result by which they can be told apart again. */
export function remember({ state }: Frame, result: Value, whenTrue: Snapshot, whenFalse: Snapshot): Value {
  const differing: Omit<Difference, 'seen'>[] = [];
  for (let slot = 0; slot < Math.max(whenTrue.length, whenFalse.length); slot++) {
    if (whenTrue[slot] !== whenFalse[slot])
      differing.push({
        slot,
        whenTrue: whenTrue[slot] ?? state.initial(slot),
        whenFalse: whenFalse[slot] ?? state.initial(slot),
      });
  }
  state.restore(state.merge(whenFalse, whenTrue));
  if (differing.length === 0) return result;
  const own = modify(result, {});
  remembered.set(
    own,
    differing.map((each) => ({ ...each, seen: state.get(each.slot) })),
  );
  return own;
}

export function recall({ state }: Frame, outcomes: Outcomes): void {
  for (const difference of remembered.get(outcomes.value) ?? []) {
    for (const outcome of ['whenTrue', 'whenFalse'] as const) {
      const snapshot = outcomes[outcome];
      if (snapshot && (snapshot[difference.slot] ?? state.initial(difference.slot)) === difference.seen)
        snapshot[difference.slot] = difference[outcome];
    }
  }
}

/** Evaluates a returned expression, and notes what the parameters are in each of its outcomes. */
export function evaluateReturned(frame: Frame, expression: Expression): Value {
  const { state } = frame;
  if (!mayCheck(frame)) return evaluate(frame, expression);
  if (expression.op === 'ternary' && expression.then)
    return observed(frame, expression, evaluateTernary(frame, expression, evaluateReturned));
  if (!['binary', 'unary', 'call', 'staticCall', 'methodCall', 'variable'].includes(expression.op)) {
    const value = evaluate(frame, expression);
    for (const outcome of outcomesOf(value)) noteOutcome(frame, outcome, state.save());
    return value;
  }
  const isCast = expression.op === 'unary' && expression.operator === '(bool)';
  const { whenTrue, whenFalse, value } = test(frame, isCast ? expression.operand : expression, false);
  for (const outcome of outcomesOf(value)) noteOutcome(frame, outcome, outcome === 'whenTrue' ? whenTrue : whenFalse);
  state.restore(state.merge(whenFalse, whenTrue));
  return isCast ? BOOLEAN : observed(frame, expression, value);
}

function outcomesOf(value: Value): readonly Outcome[] {
  const truth = truthOf(value);
  return truth === undefined ? ['whenTrue', 'whenFalse'] : [truth ? 'whenTrue' : 'whenFalse'];
}

export function noteOutcome(frame: Frame, outcome: Outcome, snapshot: Snapshot | undefined): void {
  if (mayCheck(frame)) frame.outcomes[outcome] = frame.state.merge(frame.outcomes[outcome], snapshot?.slice());
}

function mayCheck({ fn: { body }, isScript }: Frame): boolean {
  return !body.isGenerator && !isScript;
}

/** Only those that show less danger than the argument had. */
export function exportChecks(frame: Frame): Checks {
  if (!mayCheck(frame)) return NO_VALUES;
  const checks = new Map<string, Value>();
  for (const outcome of ['whenTrue', 'whenFalse', 'always'] as const) {
    const snapshot = outcome === 'always' ? frame.atReturn : frame.outcomes[outcome];
    if (!snapshot) continue;
    for (const [subject, value] of [...checkedParameters(frame, snapshot), ...checkedParts(frame, snapshot, outcome)])
      checks.set(`${outcome} ${subject}`, outline(frame, `${outcome} ${subject}`, value));
    if (outcome !== 'always' && isOtherContent(printedText(frame, snapshot))) checks.set(`${outcome} page`, UNKNOWN);
  }
  for (const [position, truth] of neededTruths(frame)) checks.set(`needs ${position}`, constant(truth));
  return checks.size > 0 ? checks : NO_VALUES;
}

/** Its text or, for an array, that of its keys and that of its elements. */
function outline(frame: Frame, key: string, value: Value): Value {
  const { graph } = frame;
  const isComputed = ({ origin }: Taint): boolean => !origin.isInput && !origin.isSource;
  // It has been found equal to what a callee makes of it.
  if (frame.specialisation ?? someTaint(value, isComputed))
    wireValue(frame, value, graph.output(Origin.of('output', key)), { site: 0 });
  const text = (part: Value): Value =>
    ofType(
      part.type,
      mapTaints(flatten(part), (taint) =>
        isComputed(taint) ? USUAL_FACTS.result.taints[0] : taintOf(taint.origin, taint),
      ),
    );
  const isList = value.type === Type.Array && value.shape?.known.size === 0 && value.taints.length === 0;
  return isList ? mapOf(text(keysOf(value)), text(elementsOf(value))) : text(value);
}

function checkedParameters({ fn, state, replaced }: Frame, snapshot: Snapshot): [string, Value][] {
  return fn.signature.parameters.flatMap(({ byReference, variadic }, position): [string, Value][] => {
    const value = snapshot[position];
    if (!value || byReference || variadic || replaced.has(position)) return [];
    const whole = Origin.of('parameter', position);
    if (!state.initial(position).taints.some(({ origin }) => origin === whole) || !isChecked(value, whole)) return [];
    return [[String(position), onlyFrom(whole, value)]];
  });
}

/** A check of a parameter counts for the argument only while that is all in it, as it is after `trim`. */
export function noteAssignment({ fn, replaced, assignedParameters }: Frame, slot: number, value: Value): void {
  if (slot >= fn.signature.parameters.length) return;
  assignedParameters.add(slot);
  const isKept = ({ origin, kinds }: Taint): boolean =>
    origin.position === slot && !origin.isPart && (kinds & Kind.Tainted) === Kind.Tainted.valueOf();
  if (!value.taints.some(isKept)) replaced.add(slot);
}

export function applyChecks(inputs: Inputs, checks: Checks, instantiation: Instantiation): () => void {
  const { frame, call, positions } = inputs;
  const refinements = [...checks].flatMap(([key, checked]): (Refinement & { always?: Change })[] => {
    const [outcome = '', subject = '', ...words] = key.split(' ');
    if (outcome === 'needs') return [];
    if (subject === 'page')
      return [
        {
          expression: { op: 'literal', at: call.at, value: null },
          endsPage: outcome === 'whenTrue' ? outcome : 'whenFalse',
        },
      ];
    const actual = positions[Number(subject)];
    const whole = actual && someTaint(actual.value) ? actual.expression : undefined;
    const expression = words.length > 0 ? partExpression(inputs, subject, words.join(' ')) : whole;
    if (!expression) return [];
    const value = instantiation.narrowed(key, checked);
    return [{ expression, [outcome]: (old: Value) => (someTaint(old) ? value : old) }];
  });
  return () => {
    inputs.callee.signature.parameters.forEach((_, position) => {
      const truth = truthOf(checks.get(`needs ${position}`) ?? UNKNOWN);
      if (truth === undefined) return;
      const expression = positions[position]?.expression;
      const isWritten = !expression || expression.op === 'literal';
      if (expression && isTest(expression)) assume(frame, expression, truth);
      else if (isWritten && truthOf(inputs.valueOf(Origin.of('parameter', position))) === !truth) frame.terminate(true);
    });
    for (const { expression, always } of refinements) if (always) narrow(frame, expression, always);
    frame.guard = { at: call.at, refinements };
  };
}

function isTest({ op }: Expression): boolean {
  return op === 'call' || op === 'binary' || op === 'unary';
}

/** For `$ok === false` and the like, where that says no more than the truth of `$ok`. */
export function recallCompared(
  frame: Frame,
  value: Value,
  scalar: Scalar,
  isStrict: boolean,
  outcomes: Outcomes,
): void {
  const { type } = constant(scalar);
  const isByTruth = type === Type.Bool ? !isStrict || value.type === type : scalar === 0 && value.type === type;
  const [equal, other] = [outcomes.whenTrue, isByTruth ? outcomes.whenFalse : undefined];
  if (isTruthy(scalar)) recall(frame, { value, whenTrue: equal, whenFalse: other });
  // A function that also gives numbers means an error by `false`.
  else if (isByTruth || scalar === 0) recall(frame, { value, whenTrue: other, whenFalse: equal });
}
