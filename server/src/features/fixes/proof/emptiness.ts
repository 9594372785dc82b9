/* Whether a value may be the empty string, which a shell takes for no argument until it is quoted. */
import type { Expression } from '../../../syntax/ir';
import type { FunctionCode } from '../function-code';
import { accessesTo } from './accesses';
import { reaching } from './reaching';

/** It holds text that PHP takes for true, whatever its other parts are. */
export function hasText(expression: Expression): boolean {
  if (expression.op === 'concat') return expression.parts.some(hasText);
  return expression.op === 'literal' && Boolean(expression.value) && expression.value !== '0';
}

export function mayBeEmpty(code: FunctionCode, expression: Expression): boolean {
  if (hasText(expression) || isTested(code, expression)) return false;
  if (expression.op !== 'variable') return true;
  const { writes, seesInitial } = reaching(code, expression, accessesTo(code, expression.slot));
  return seesInitial || !writes.every((each) => each.does === 'assign' && hasText(each.assignment.value));
}

/** As in `if (!empty($host)) { … $host … }`. */
function isTested(code: FunctionCode, expression: Expression): boolean {
  const shows = (test: Expression): boolean => {
    if (test.op === 'binary' && /^(?:&&|and)$/.test(test.operator)) return test.operands.some(shows);
    const inner = test.op === 'unary' && test.operator === '!' ? test.operand : undefined;
    const tested = inner?.op === 'unary' && inner.operator === 'empty' ? inner.operand : test;
    return code.text(tested) === code.text(expression) && !code.changesBefore(tested, code.span(expression).start);
  };
  return code
    .nestingOf(expression)
    .some(
      ({ statement, block }) =>
        statement.op === 'if' && statement.branches.some(({ test, body }) => body === block && test && shows(test)),
    );
}
