/* The strings that a function has in its code, and the names that it calls. */
import type { Block, Body, Expression, Site } from '../../../syntax/ir';
import { expressionsIn } from '../../../syntax/walk';

type Mention = readonly [at: Site, text: string];

/** A page of settings asks at each of its hundreds of saves. */
const known = new WeakMap<Block, Record<'strings' | 'callees', Mention[]>>();

export function mentionsBefore({ statements }: Body, site: Site): { strings: string[]; callees: string[] } {
  let all = known.get(statements);
  if (!all) {
    const expressions = expressionsIn({ statements });
    known.set(statements, (all = { strings: expressions.flatMap(stringIn), callees: expressions.flatMap(calleeIn) }));
  }
  const before = (mentions: readonly Mention[]): string[] =>
    mentions.filter(([at]) => at < site).map(([, text]) => text);
  return { strings: before(all.strings), callees: before(all.callees) };
}

function stringIn(expression: Expression): Mention[] {
  return expression.op === 'literal' && typeof expression.value === 'string' ? [[expression.at, expression.value]] : [];
}

function calleeIn(expression: Expression): Mention[] {
  const isMethod = expression.op === 'methodCall' || expression.op === 'staticCall';
  const name = expression.op === 'call' ? expression.names.at(-1) : isMethod ? expression.name : undefined;
  return typeof name === 'string' ? [[expression.at, name]] : [];
}
