/* The calls that may have led to a handler of exceptions. */
import type { Body, Expression, Site } from '../../../syntax/ir';
import { expressionsIn, statementsIn } from '../../../syntax/walk';

/** The arguments of the calls in each `try` that has the site in one of its `catch` clauses. */
export function triedArguments({ statements }: Body, site: Site): Expression[] {
  const tried = statementsIn(statements).flatMap((each) =>
    each.op === 'try' &&
    each.catches.some(({ body }) => expressionsIn({ statements: body }).some(({ at }) => at === site))
      ? expressionsIn({ statements: each.body })
      : [],
  );
  return tried.flatMap((each) =>
    'args' in each && each.op !== 'construct' ? (each.args ?? []).map(({ value }) => value) : [],
  );
}
