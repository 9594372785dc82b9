/* The calls that are made on a call's result in the same expression, as in `response($text)->header(...)`. */
import type { Body, Site } from '../../../syntax/ir';
import { expressionsIn } from '../../../syntax/walk';

export function chainedLiterals(body: Body, at: Site): string[] {
  const literals: string[] = [];
  let receiver = at;
  for (const expression of expressionsIn(body).toReversed()) {
    if (expression.op !== 'methodCall' || expression.object.at !== receiver) continue;
    receiver = expression.at;
    const statements = (expression.args ?? []).map(({ value }) => ({ op: 'return', at, value }) as const);
    for (const inner of expressionsIn({ statements }))
      if (inner.op === 'literal' && typeof inner.value === 'string') literals.push(inner.value);
  }
  return literals;
}
