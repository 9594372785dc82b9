import type { Expression, ExpressionOf } from '../../../syntax/ir';
import { expressionsUnder } from '../../../syntax/walk';
import { join } from '../../domain/operations';
import { NOTHING, type Value } from '../../domain/value';
import type { Frame } from '../frame';
import { test } from '../guards/conditions';
import { keepingDerivations } from '../guards/derivations';
import { evaluate } from '../interpreter';
import { isOtherContent, offPage, printedText } from '../output/printing';

export function evaluateTernary(frame: Frame, ternary: ExpressionOf<'ternary'>, evaluateBranch = evaluate): Value {
  const choose = (): Value => chosen(frame, ternary, evaluateBranch);
  return frame.equalities.storedDerivations && !assigns(ternary) ? keepingDerivations(frame, choose) : choose();
}

function assigns(value: Expression): boolean {
  return expressionsUnder(value).some(({ op }) => op === 'assign');
}

function chosen(
  frame: Frame,
  { test: condition, then, otherwise }: ExpressionOf<'ternary'>,
  evaluateBranch: typeof evaluate,
): Value {
  const { state } = frame;
  const { whenTrue, whenFalse, value } = test(frame, condition);
  const isSwitch =
    whenTrue &&
    whenFalse &&
    isOtherContent(printedText(frame, whenTrue)) !== isOtherContent(printedText(frame, whenFalse));
  const resultOf = (branch: Expression): Value => {
    const result = evaluateBranch(frame, branch);
    return isSwitch && isOtherContent(printedText(frame)) ? offPage(result) : result;
  };
  state.restore(whenTrue);
  const first = state.live ? (then ? resultOf(then) : value) : NOTHING;
  const afterFirst = state.take();
  state.restore(whenFalse);
  const second = state.live ? resultOf(otherwise) : NOTHING;
  state.include(afterFirst);
  return join(first, second);
}
