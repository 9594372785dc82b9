/* Checks whose result is tested elsewhere: later in the function, or by its caller. */
import type { Expression } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { expressionsIn } from '../../../syntax/walk';
import { elementsOf, keysOf, mapElements, mapOf } from '../../domain/arrays';
import { Guess } from '../../domain/guesses';
import { Kind } from '../../domain/kinds';
import { Origin } from '../../domain/origin';
import { truthOf } from '../../domain/scalars';
import { mapTaints, taintOf, type Taint } from '../../domain/taint';
import { flatten, someTaint } from '../../domain/traverse';
import { constant, input, ofType, UNKNOWN, type Value } from '../../domain/value';
import type { Inputs } from '../calls/inputs';
import type { Instantiation } from '../calls/instantiate';
import { evaluateTernary } from '../eval/ternary';
import { NO_VALUES, USUAL_FACTS, type Checks } from '../facts/facts';
import type { Frame } from '../frame';
import { evaluate } from '../interpreter';
import { isOtherContent, printedText } from '../output/printing';
import { observed } from '../state/reads';
import type { Snapshot } from '../state/state';
import { wireValue } from '../wires/wiring';
import { checkedParts, isChecked, onlyFrom, partExpression } from './checked-parts';
import { assume, test } from './conditions';
import { containedParameters, isConfined, piecesOfContained } from './containment';
import { narrow } from './narrowing';
import { BOOLEAN, type Change, type Outcome, type Refinement } from './refinements';
import { neededTruths } from './switches';
import { asFallback, kindsInspected, unjudged } from './unjudged';

/** Behind a position: the real path of that argument is in some folder. */
const CONTAINED = '/';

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
  return isCast ? BOOLEAN : asFallback(frame, observed(frame, expression, value), expression.at);
}

function outcomesOf(value: Value): readonly Outcome[] {
  const truth = truthOf(value);
  return truth === undefined ? ['whenTrue', 'whenFalse'] : [truth ? 'whenTrue' : 'whenFalse'];
}

export function noteOutcome(frame: Frame, outcome: Outcome, snapshot: Snapshot | undefined): void {
  if (mayCheck(frame))
    frame.exits.outcomes[outcome] = frame.state.merge(frame.exits.outcomes[outcome], snapshot?.slice());
}

function mayCheck({ fn: { body }, isScript }: Frame): boolean {
  return !body.isGenerator && !isScript;
}

/** Only those that show less danger than the argument had. */
export function exportChecks(frame: Frame): Checks {
  if (!mayCheck(frame)) return NO_VALUES;
  const checks = new Map<string, Value>();
  for (const outcome of ['whenTrue', 'whenFalse', 'always'] as const) {
    const snapshot = outcome === 'always' ? frame.exits.atReturn : frame.exits.outcomes[outcome];
    if (!snapshot) continue;
    const parameters = new Map([
      ...checkedParameters(frame, snapshot),
      ...inspectedParameters(frame, snapshot, outcome),
    ]);
    const contained = containedParameters(snapshot, parameters);
    for (const [subject, value] of new Map([...parameters, ...contained, ...checkedParts(frame, snapshot, outcome)]))
      checks.set(`${outcome} ${subject}`, outline(frame, `${outcome} ${subject}`, value));
    for (const [position, value] of new Map([...parameters, ...contained]))
      if (isConfined(value)) checks.set(`${outcome} ${position}${CONTAINED}`, UNKNOWN);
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

function checkedParameters({ fn, state, equalities }: Frame, snapshot: Snapshot): [string, Value][] {
  const { replaced, assignedParameters } = equalities;
  return fn.signature.parameters.flatMap(({ byReference, variadic }, position): [string, Value][] => {
    const value = snapshot[position];
    if (!value || byReference || variadic || replaced.has(position)) return [];
    const whole = Origin.of('parameter', position);
    if (!state.initial(position).taints.some(({ origin }) => origin === whole) || !isChecked(value, whole)) return [];
    // `$name .= '.txt'` makes another text, and shows nothing of the caller's.
    if (assignedParameters.has(position) && value.taints.some((taint) => isUnchecked(taint, whole))) return [];
    return [[String(position), onlyFrom(whole, value)]];
  });
}

function isUnchecked({ origin, kinds, guesses }: Taint, whole: Origin): boolean {
  return origin.root === whole && (kinds & Kind.Tainted) === Kind.Tainted.valueOf() && guesses === Guess.None;
}

/** A value has passed if the check returns true or, if it returns nothing and may stop instead, if it returns at all. */
function inspectedParameters(frame: Frame, snapshot: Snapshot, outcome: Outcome | 'always'): [string, Value][] {
  const { fn, exits, equalities, purpose } = frame;
  if (!equalities.inspected) return [];
  const mayStop =
    exits.endsScript || expressionsIn(fn.body).some((each) => each.op === 'unary' && each.operator === 'throw');
  const onlyStops = mayStop && !(exits.outcomes.whenTrue && exits.outcomes.whenFalse);
  if (outcome !== (onlyStops ? 'always' : purpose?.isTrueIfBad ? 'whenFalse' : 'whenTrue')) return [];
  return fn.signature.parameters.flatMap(({ byReference, variadic, type }, position): [string, Value][] => {
    const whole = Origin.of('parameter', position);
    const kinds =
      byReference || variadic || !((type?.bits ?? Type.Any) & Type.String) ? Kind.None : kindsInspected(frame, whole);
    const value = (equalities.replaced.has(position) ? undefined : snapshot[position]) ?? input(whole);
    if (!kinds || value.classes.length > 0 || value.shape) return [];
    return [[String(position), unjudged(frame, onlyFrom(whole, value), kinds, 0, fn.title)]];
  });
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
    if (subject.endsWith(CONTAINED)) {
      const doubt: Change = (piece) => unjudged(frame, piece, Kind.Html | Kind.Path, call.at, inputs.callee.title);
      const path = positions[parseInt(subject)];
      const pieces = path?.expression && someTaint(path.value) ? piecesOfContained(frame, path.expression) : [];
      return pieces.map((expression) => ({ expression, [outcome]: doubt }));
    }
    const actual = positions[Number(subject)];
    const whole = actual && someTaint(actual.value) ? actual.expression : undefined;
    const expression = words.length > 0 ? partExpression(inputs, subject, words.join(' ')) : whole;
    if (!expression) return [];
    const value = instantiation.narrowed(key, checked);
    return [{ expression, [outcome]: (old: Value) => afterCheck(old, value) }];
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
    frame.equalities.guard = { at: call.at, refinements };
  };
}

/** What a check leaves of its argument is one text. The keys of an array that is written out stay apart from it. */
function afterCheck(old: Value, checked: Value): Value {
  if (!someTaint(old)) return old;
  const hasOwnKeys = old.type === Type.Array && !checked.shape && !!old.shape?.known.size && !someTaint(keysOf(old));
  return hasOwnKeys ? mapElements(old, (element) => (someTaint(element) ? checked : element)) : checked;
}

function isTest({ op }: Expression): boolean {
  return op === 'call' || op === 'binary' || op === 'unary';
}
