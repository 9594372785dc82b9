/* How a function puts a text together, as its code shows it: by concatenation, or bit by bit in a variable. */
import type { Block, Body, Expression, ExpressionOf, Site } from './ir';
import { expressionsIn, expressionsUnder, statementsIn } from './walk';

/** The parts of one way to build a text, in order. Those of all branches are among them. */
export type Draft = readonly Expression[];

interface Write {
  readonly assignment: ExpressionOf<'assign'>;
  /** The last site in it. */
  readonly end: Site;
}

interface Index {
  readonly writes: Map<number, Write[]>;
  /** The sites at which each variable is read. */
  readonly reads: Map<number, Site[]>;
}

/** How a statement of SQL starts that saves, reads or declares columns. */
export const STATEMENT_START = /^[\s(]*(?:select|insert|replace|update|create)\s/i;

const MAX_DRAFTS = 8;
const indexes = new WeakMap<Block, Index>();

function indexOf({ statements }: Body): Index {
  let index = indexes.get(statements);
  if (index) return index;
  indexes.set(statements, (index = { writes: new Map(), reads: new Map() }));
  const targets = new Set<Site>();
  for (const each of expressionsIn({ statements })) {
    if (each.op === 'variable' && !targets.has(each.at)) add(index.reads, each.slot, each.at);
    if (each.op !== 'assign') continue;
    const variable = each.target.op === 'index' ? each.target.base : each.target;
    if (variable.op !== 'variable') continue;
    targets.add(variable.at);
    const inner = expressionsUnder(each.value);
    add(index.writes, variable.slot, { assignment: each, end: inner.reduce((last, { at }) => Math.max(last, at), 0) });
  }
  return index;
}

function add<Item>(lists: Map<number, Item[]>, slot: number, item: Item): void {
  if (!lists.get(slot)?.push(item)) lists.set(slot, [item]);
}

/** Empty if the expression is not built from others. A variable has one draft for each branch that starts it anew. */
export function draftsOf(body: Body, expression: Expression): Draft[] {
  if (expression.op === 'concat') return [expression.parts];
  if (expression.op === 'ternary') return [[expression.then ?? expression.test], [expression.otherwise]];
  if (expression.op === 'assign') return expression.operator === '' ? [[expression.value]] : [];
  if (expression.op !== 'variable') return [];
  const { writes, reads } = indexOf(body);
  const earlier = (writes.get(expression.slot) ?? [])
    .filter(({ assignment, end }) => end < expression.at && assignment.target.op === 'variable')
    .map(({ assignment }) => assignment);
  const drafts: Expression[][] = [];
  let ending: Expression[] | undefined;
  let added: Expression[] = [];
  let nextEnd = 0;
  for (const { operator, value, at } of earlier.toReversed()) {
    if (operator === '.') added.unshift(value);
    if (operator !== '') continue;
    // Once a text has been used, the variable goes on to hold another.
    const isUsed = reads.get(expression.slot)?.some((site) => site > at && site < nextEnd);
    if (isUsed || drafts.length === MAX_DRAFTS) return drafts;
    drafts.push([value, ...added, ...(ending ?? [])]);
    ending ??= added;
    [added, nextEnd] = [[], writes.get(expression.slot)?.find(({ assignment }) => assignment.at === at)?.end ?? at];
    nextEnd++;
  }
  return drafts;
}

/** The elements that the code has put into a list by then, in order. */
export function listedIn(body: Body, expression: Expression): Expression[] {
  if (expression.op === 'array') return expression.items.flatMap(({ value }) => value ?? []);
  if (expression.op !== 'variable') return [];
  const earlier = (indexOf(body).writes.get(expression.slot) ?? []).filter(({ end }) => end < expression.at);
  const start = earlier.findLastIndex(({ assignment }) => assignment.target.op === 'variable');
  return earlier
    .slice(Math.max(start, 0))
    .flatMap(({ assignment: { target, value } }) => (target.op === 'index' ? [value] : listedIn(body, value)));
}

/** The arrays whose keys a loop takes. */
export function loopedByKey({ statements }: Body): Expression[] {
  return statementsIn(statements).flatMap((each) => (each.op === 'foreach' && each.key ? [each.subject] : []));
}
