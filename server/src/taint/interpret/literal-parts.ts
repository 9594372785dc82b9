/* Places inside an array that is written out in the code. */
import type { Expression, Site } from '../../syntax/ir';

/** PHP gives an array the line of its first item, and so phan-taint-check's suppressions stand there. */
export function anchorOf(expression: Expression): Site {
  const first = expression.op === 'array' ? expression.items[0] : undefined;
  return (first?.key ?? first?.value ?? expression).at;
}

/** The item that the keys lead to, if the code shows it. */
export function itemAt(expression: Expression | undefined, path: readonly string[]): Expression | undefined {
  const [step, ...rest] = path;
  if (step === undefined) return expression;
  if (expression?.op !== 'array') return undefined;
  const named = expression.items.find(({ key }) => key?.op === 'literal' && String(key.value) === step);
  return itemAt((named ?? expression.items.filter(({ key }) => !key)[Number(step)])?.value, rest);
}
