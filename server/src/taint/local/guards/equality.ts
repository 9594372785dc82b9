/* What a comparison shows of its operands. */
import type { Expression, Scalar } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { Kind } from '../../domain/kinds';
import { modify } from '../../domain/operations';
import { ESCAPER } from '../../domain/origin';
import { calculate, isTruthy, onlyConstant, truthOf } from '../../domain/scalars';
import { filterTaints, isFreshInput, type Taint } from '../../domain/taint';
import { someTaint } from '../../domain/traverse';
import { ofType, type Value } from '../../domain/value';
import { isSamePlace } from '../eval/literal-parts';
import type { Frame } from '../frame';
import { evaluate } from '../interpreter';
import { isContentChoice } from '../output/content-switches';
import { derivationOf } from './derivations';
import { split } from './narrowing';
import { BOOLEAN, guardOf, isDecidable, type Outcomes, type Refinement } from './refinements';
import { recallCompared } from './remembered';
import { noteSwitch } from './switches';
import { unjudged } from './unjudged';

/** `left` has been evaluated already, as the subject of a `switch` or `match` is. */
export function testEquality(
  frame: Frame,
  left: Expression,
  leftValue: Value,
  right: Expression,
  isStrict: boolean,
): Outcomes {
  const leftGuard = guardOf(frame, left);
  const rightValue = evaluate(frame, right);
  const sides = [
    { expression: left, own: leftValue, other: rightValue, guard: leftGuard, opposite: right },
    { expression: right, own: rightValue, other: leftValue, guard: guardOf(frame, right), opposite: left },
  ];
  const refinements = sides.flatMap(({ expression, own, other, guard, opposite }): readonly Refinement[] => {
    const scalar = onlyConstant(other);
    if (guard.length > 0 && scalar !== undefined) return comparedGuard(guard, scalar, isStrict);
    const counted = guard.find((each) => each.whenWhole && isLengthOf(opposite, each.expression));
    if (counted) return [{ expression: counted.expression, whenTrue: counted.whenWhole }];
    // It is what `PHP_SAPI` is compared with.
    if (scalar === 'cli' && own.taints.length === 0) return [{ expression, endsPage: 'whenTrue' }];
    if (own.taints.length === 0) return [];
    if (pinsDown(frame, other, isStrict))
      return [{ expression, whenTrue: () => pinned(other, isStrict) }, ...byModels(frame, expression, scalar)];
    // A part that is taken out of a text is a text, and so is what it is compared with.
    const isDerived = derivationOf(frame, expression) !== undefined;
    const isKnownSide =
      (isStrict || (isDerived && !other.constants)) &&
      !other.shape &&
      !someTaint(other, isFreshInput) &&
      (expression.op === 'call' || isDerived || own.taints.some(isFreshInput));
    if (isKnownSide) return [{ expression, whenTrue: () => other }];
    const cleaned = modify(other, { taints: filterTaints(other.taints, ({ origin }) => origin !== ESCAPER) });
    if (isCleanedCopy(cleaned, own) || isCallOf(opposite, expression, other))
      return [{ expression, whenTrue: () => cleaned }];
    // `==` lets any text pass only if the other side is true or, before PHP 8, a number. Of a name or a slug that is not likely.
    const isLookup =
      other.type === Type.Any && !other.shape && !someTaint(other, isFreshInput) && own.taints.some(isFreshInput);
    return isLookup && !namesNumber(frame, opposite)
      ? [{ expression, whenTrue: (value) => unjudged(frame, value, Kind.Input, expression.at, 'a comparison with ==') }]
      : [];
  });
  for (const { expression, other } of frame.page.contentChoices ? sides : [])
    if (isContentChoice(frame, expression, onlyConstant(other))) refinements.push({ expression, endsPage: 'whenTrue' });
  const isKnown = isDecidable(frame, left) && isDecidable(frame, right);
  const truth = isKnown ? truthOf(calculate(isStrict ? '===' : '==', leftValue, rightValue)) : undefined;
  const outcomes = split(frame, BOOLEAN, truth, refinements);
  for (const { expression, own, other } of sides) {
    const scalar = onlyConstant(other);
    if (scalar !== undefined) recallCompared(frame, own, scalar, isStrict, outcomes);
    if (other.constants) noteSwitch(frame, expression);
  }
  return outcomes;
}

/** As in `$name !== '..'`, or `$path[0] === '/'`, which is about `$path`. */
function byModels({ program: { models } }: Frame, expression: Expression, scalar: Scalar | undefined): Refinement[] {
  if (typeof scalar !== 'string') return [];
  const offset = expression.op === 'index' && expression.key?.op === 'literal' ? expression.key.value : undefined;
  const isCharacter = expression.op === 'index' && typeof offset === 'number' && scalar.length === 1;
  return models.comparisons.flatMap((compared) => {
    const shown = compared(scalar, isCharacter ? offset : undefined);
    return shown ? [{ ...shown, expression: isCharacter ? expression.base : expression }] : [];
  });
}

/** As `$id`, `$row['user_id']` and `$page->count` do. */
function namesNumber({ state }: Frame, expression: Expression): boolean {
  const key = expression.op === 'index' && expression.key?.op === 'literal' ? expression.key.value : undefined;
  const name =
    expression.op === 'variable' ? state.nameOf(expression.slot) : 'name' in expression ? expression.name : key;
  return typeof name !== 'string' || /(?:id|count|num|number|page|^[a-z])$/i.test(name);
}

/** As in `clean($name) === $name`, where only the solver knows what the callee leaves. */
function isCallOf(call: Expression, argument: Expression, result: Value): boolean {
  const isOfCallee = result.taints.length > 0 && result.taints.every(({ origin }) => origin.kind === 'node');
  return isOfCallee && 'args' in call && (call.args ?? []).some(({ value }) => isSamePlace(value, argument));
}

function isLengthOf(length: Expression, text: Expression): boolean {
  return length.op === 'call' && length.names.at(-1) === 'strlen' && isSamePlace(length.args?.[0]?.value, text);
}

/** `check($a) === false` and the like. */
function comparedGuard(guard: readonly Refinement[], scalar: Scalar, isStrict: boolean): Refinement[] {
  return guard.map(({ expression, whenTrue, whenFalse, whenExactly, unlessExactly, failsWithFalse, endsPage }) => {
    // `== 0` holds for `false` too.
    const isPlainZero = scalar === 0 && whenExactly?.get(0) === whenExactly?.get(false);
    if (whenExactly)
      return {
        expression,
        whenTrue: isStrict || typeof scalar === 'string' || isPlainZero ? whenExactly.get(scalar) : undefined,
        whenFalse: unlessExactly?.get(scalar),
      };
    if (isTruthy(scalar))
      return {
        expression,
        whenTrue,
        whenFalse: isStrict && typeof scalar !== 'boolean' && !failsWithFalse ? undefined : whenFalse,
        endsPage,
      };
    const isError = isStrict && scalar === false && failsWithFalse === true;
    return isError ? { expression } : { expression, whenTrue: whenFalse, whenFalse: whenTrue };
  });
}

/** `$a == true` and, before PHP 8, `$a == 1` hold for text of any kind. */
function pinsDown(frame: Frame, other: Value, isStrict: boolean): boolean {
  if (other.taints.length > 0 || other.type === Type.None || (other.type & Type.Object && other.classes.length > 0))
    return false;
  if (isStrict) return !other.shape;
  const lax = frame.program.models.phpVersion < 8 ? Type.Number : Type.None;
  if (other.constants) return !(other.type & lax) && !other.constants.includes(true);
  return (other.type & ~(Type.String | Type.Number)) === 0 && !(other.type & lax);
}

function pinned(other: Value, isStrict: boolean): Value {
  const isExact = isStrict || other.constants?.every((scalar) => typeof scalar === 'string' && scalar !== '');
  if (isExact) return other;
  const isEmpty = other.constants?.every((scalar) => scalar === '' || scalar === null || scalar === false);
  return modify(ofType(Type.Inert | Type.String), { constants: isEmpty ? ['', '0', 0, null, false] : undefined });
}

/** As in `basename($name) === $name`. */
function isCleanedCopy(copy: Value, original: Value): boolean {
  const isWeaker = ({ origin, kinds }: Taint): boolean =>
    original.taints.some(
      (taint) => taint.origin.root === origin.root && kinds !== taint.kinds && !(kinds & ~taint.kinds),
    );
  return !copy.shape && copy.classes.length === 0 && copy.taints.length > 0 && copy.taints.every(isWeaker);
}
