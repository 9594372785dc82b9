/* Tests: which way they can go, and what each outcome says of the values in them. */
import type { Expression, ExpressionOf } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { Kind } from '../../domain/kinds';
import { modify } from '../../domain/operations';
import { onlyConstant, truthOf } from '../../domain/scalars';
import { filterTaints, NO_TAINTS } from '../../domain/taint';
import { classKey, constant, NOTHING, UNKNOWN, type Value } from '../../domain/value';
import { evaluateOwner } from '../calls/names';
import { withClasses } from '../eval/declared-types';
import type { Frame } from '../frame';
import { evaluate } from '../interpreter';
import { lineageOf } from '../lookups';
import { isContentSwitch } from '../output/content-switches';
import type { Snapshot } from '../state/state';
import { meansCommandLine } from './command-line';
import { testEquality } from './equality';
import { flagsIn, outcomeIfEmpty, recallFlags } from './flags';
import { split } from './narrowing';
import { lookupRefinements, testEmpty, testIsset, truthRefinements } from './presence';
import { BOOLEAN, guardOf, isDecidable, type Change, type Outcomes, type Refinement } from './refinements';
import { recall, remember } from './remembered';
import { afterTypeTest, noteOption, noteSwitch, noteTruth, switchIn, typeTruth } from './switches';
import { noteInspected } from './unjudged';

/** Takes the current state, and returns the two that follow. */
export function test(frame: Frame, condition: Expression, isBranch = true): Outcomes {
  const flags = flagsIn(frame, condition);
  const known = outcomeIfEmpty(frame, condition);
  if (known !== undefined) return split(frame, constant(known), known, []);
  const outcomes = outcomesOf(frame, condition, isBranch);
  if (flags) recallFlags(flags, condition, outcomes);
  return outcomes;
}

function outcomesOf(frame: Frame, condition: Expression, isBranch: boolean): Outcomes {
  if (condition.op === 'unary' && condition.operator === '!') return negate(test(frame, condition.operand));
  if (condition.op === 'unary' && condition.operator === 'empty')
    return condition.operand.op === 'call'
      ? negate(test(frame, condition.operand))
      : testEmpty(frame, condition.operand);

  if (condition.op === 'instanceof') return testInstanceof(frame, condition);
  if (condition.op === 'binary') {
    const { operator, operands } = condition;
    if (operator === '&&' || operator === '||') return testChain(frame, operands, operator === '&&');
    if (/^(?:&|[<>]=?)$/.test(operator)) for (const operand of operands) noteSwitch(frame, operand);
    if (operator === 'isset') return testIsset(frame, condition);
    const [left, right] = operands;
    if (left && right && operands.length === 2 && /^[=!]==?$/.test(operator)) {
      const equal = testEquality(frame, left, evaluate(frame, left), right, operator.length === 3);
      return operator.startsWith('!') ? negate(equal) : equal;
    }
    // `preg_match(...) > 0`
    if (
      left?.op === 'call' &&
      right?.op === 'literal' &&
      operands.length === 2 &&
      `${operator}${right.value}` === '>0'
    ) {
      evaluate(frame, left);
      return split(frame, BOOLEAN, undefined, guardOf(frame, left));
    }
  }
  const value = evaluate(frame, condition);
  if (frame.purpose) noteRangeTest(frame, condition);
  const guard: readonly Refinement[] =
    isContentSwitch(frame, condition) || meansCommandLine(condition)
      ? [{ expression: condition, endsPage: 'whenTrue' }]
      : [...guardOf(frame, condition), ...truthRefinements(frame, condition, value)];
  const [{ type, expression } = {}] = guard;
  // As in `in_array($mode, ['int', 'id'])`.
  const isListed = condition.op === 'call' && condition.args?.[1]?.value.op === 'array' && expression !== undefined;
  const truth = isDecidable(frame, condition) ? truthOf(value) : undefined;
  const outcomes = split(
    frame,
    value,
    truth ??
      (isListed && guard[0] ? truthIfListed(frame, guard[0]) : undefined) ??
      (type === undefined ? undefined : typeTruth(frame, expression, type)),
    guard,
  );
  recall(frame, outcomes);
  if (type !== undefined) afterTypeTest(frame, expression, outcomes);
  const position = isBranch ? switchIn(frame, condition) : undefined;
  if (position !== undefined) noteTruth(frame, position, outcomes);
  if (position !== undefined) noteSwitch(frame, condition);
  else if (isBranch) noteOption(frame, condition);
  if (isListed) noteSwitch(frame, expression);
  return outcomes;
}

/** As in `$character >= 'a'`. */
function noteRangeTest(frame: Frame, condition: Expression): void {
  if (condition.op !== 'binary' || !/^[<>]=?$/.test(condition.operator)) return;
  const { operands } = condition;
  if (operands.some((each) => each.op === 'literal' && typeof each.value === 'string' && each.value.length === 1))
    for (const { at } of operands) noteInspected(frame, frame.values[at] ?? NOTHING, Kind.Input);
}

/** A check that leaves only some constants fails for any other, and passes for those. */
function truthIfListed(frame: Frame, { expression, whenTrue }: Refinement): boolean | undefined {
  const tested = frame.specialisation && isDecidable(frame, expression) ? frame.values[expression.at] : undefined;
  const text = tested && onlyConstant(tested);
  const allowed = typeof text === 'string' ? whenTrue?.(UNKNOWN).constants : undefined;
  return allowed?.every((each) => typeof each === 'string' && Number.isNaN(Number(each)))
    ? allowed.includes(text as string)
    : undefined;
}

function negate({ whenTrue, whenFalse }: Outcomes): Outcomes {
  return { whenTrue: whenFalse, whenFalse: whenTrue, value: BOOLEAN };
}

function testChain(frame: Frame, operands: readonly Expression[], needsAll: boolean): Outcomes {
  const { state } = frame;
  let decided: Snapshot | undefined;
  for (const operand of operands) {
    if (!state.live) break;
    const { whenTrue, whenFalse } = test(frame, operand);
    decided = state.merge(decided, needsAll ? whenFalse : whenTrue);
    state.restore(needsAll ? whenTrue : whenFalse);
  }
  const last = state.take();
  return { whenTrue: needsAll ? last : decided, whenFalse: needsAll ? decided : last, value: BOOLEAN };
}

function testInstanceof(frame: Frame, { object, owner }: ExpressionOf<'instanceof'>): Outcomes {
  evaluate(frame, object);
  const tested = evaluateOwner(frame, owner).map(classKey);
  const names = tested.map((key) => lineageOf(frame, key)[0] ?? key);
  const isInstance = (entry: string): boolean => lineageOf(frame, classKey(entry)).some((name) => names.includes(name));
  const whenTrue: Change = (value) => {
    const matching = value.classes.filter(isInstance);
    const isOnlyObject = (value.type & ~Type.Inert) === Type.Object;
    const taints = isOnlyObject
      ? value.taints
      : filterTaints(value.taints, ({ origin }) => origin.isExact && !origin.isFresh);
    const others = value.classes.filter(
      (entry) => !entry.startsWith('=') && !tested.some((key) => lineageOf(frame, key).includes(entry)),
    );
    const classes = matching.length > 0 ? matching : [...new Set([...tested, ...(isOnlyObject ? others : [])])].sort();
    return withClasses(modify(value, { type: Type.Object, taints, constants: [], text: undefined }), classes);
  };
  const whenFalse: Change = (value) => {
    const classes = value.classes.filter((entry) => !isInstance(entry));
    if (classes.length === value.classes.length) return value;
    const isGone = classes.length === 0 && value.type === Type.Object;
    return modify(value, {
      classes,
      objects: classes.length > 0 ? value.objects : [],
      taints: isGone ? NO_TAINTS : value.taints,
    });
  };
  const truth = typeTruth(frame, object, Type.Object) === false ? false : undefined;
  return split(frame, BOOLEAN, truth, tested.length > 0 ? [{ expression: object, whenTrue, whenFalse }] : []);
}

/** A test whose result is used as a value. */
export function evaluateTest(frame: Frame, condition: Expression): Value {
  const { whenTrue, whenFalse } = test(frame, condition);
  if (whenTrue && whenFalse) return remember(frame, BOOLEAN, whenTrue, whenFalse);
  frame.state.restore(whenTrue ?? whenFalse);
  return constant(whenTrue !== undefined);
}

/** The right side of an assignment, which may be a check whose result is tested later. */
export function evaluateAssigned(frame: Frame, expression: Expression): Value {
  if (expression.op === 'binary' && /^[=!]==?$/.test(expression.operator) && expression.operands.length === 2)
    return evaluateTest(frame, expression);
  const value = evaluate(frame, expression);
  const guard = [...guardOf(frame, expression), ...lookupRefinements(frame, expression)];
  if (guard.length === 0 || !frame.state.live) return value;
  const { whenTrue, whenFalse } = split(frame, value, undefined, guard);
  return remember(frame, value, whenTrue ?? [], whenFalse ?? []);
}

/** Goes on with one outcome of a condition that was given to an assertion. */
export function assume(frame: Frame, condition: Expression, truth: boolean): void {
  if (frame.state.live) frame.state.restore(test(frame, condition)[truth ? 'whenTrue' : 'whenFalse']);
}
