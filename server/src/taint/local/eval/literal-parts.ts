/* What the way in which an expression is written shows of it. */
import type { Block, Body, Expression, ExpressionOf, Site, StatementOf } from '../../../syntax/ir';
import { expressionsIn, variablesSetFirst } from '../../../syntax/walk';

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

/** Whether two expressions are written as the same variable, element or property. */
export function isSamePlace(a: Expression | undefined, b: Expression | undefined): boolean {
  if (a?.op === 'variable') return b?.op === 'variable' && a.slot === b.slot;
  if (a?.op === 'literal') return b?.op === 'literal' && a.value === b.value;
  if (a?.op === 'index') return b?.op === 'index' && isSamePlace(a.base, b.base) && isSamePlace(a.key, b.key);
  return a?.op === 'property' && b?.op === 'property' && a.name === b.name && isSamePlace(a.object, b.object);
}

/** Whether it is written as `array[key]`. */
export function isElementAt(element: Expression | undefined, array: Expression, key: Expression | undefined): boolean {
  return element?.op === 'index' && isSamePlace(element.base, array) && isSamePlace(element.key, key);
}

/** The variable that a `for` loop counts with. */
export function counterOf({ step: [first] }: StatementOf<'loop'>): ExpressionOf<'variable'> | undefined {
  const change = first?.op === 'expression' ? first.value : undefined;
  return change?.op === 'unary' && change.operator === '++' && change.operand.op === 'variable'
    ? change.operand
    : undefined;
}

/** The functions that give the length of an array or a text. */
export const LENGTH = /^(?:count|sizeof|strlen)$/i;

/** A long script is asked at each of its loops and conditions, in every pass. */
const assignments = new WeakMap<Block, readonly ExpressionOf<'assign'>[]>();

/** To a variable, or to anything in it. */
export function assignmentsTo(body: Pick<Body, 'statements'>, slot: number): ExpressionOf<'assign'>[] {
  let all = assignments.get(body.statements);
  if (!all) assignments.set(body.statements, (all = expressionsIn(body).filter((each) => each.op === 'assign')));
  return all.filter(({ target }) => rootSlot(target) === slot);
}

const setFirst = new WeakMap<Block, ReadonlySet<number>>();

/** Whether the code gives the variable a new value before it mentions the old one. */
export function isSetFirst({ statements }: Body, slot: number): boolean {
  let slots = setFirst.get(statements);
  if (!slots) setFirst.set(statements, (slots = variablesSetFirst(statements)));
  return slots.has(slot);
}

/** Whether the expression names a place, and can be evaluated again with no effect. */
export function isPlain(expression: Expression): boolean {
  switch (expression.op) {
    case 'variable':
      return true;
    case 'index':
      return (
        isPlain(expression.base) &&
        expression.key !== undefined &&
        (['literal', 'constant', 'classConstant', 'variable'].includes(expression.key.op) ||
          (expression.key.op === 'index' && isPlain(expression.key)))
      );
    case 'property':
      return typeof expression.name === 'string' && isPlain(expression.object);
    case 'staticProperty':
      return typeof expression.name === 'string' && typeof expression.owner === 'string';
    default:
      return false;
  }
}

export function rootSlot(expression: Expression): number | undefined {
  if (expression.op === 'index') return rootSlot(expression.base);
  return expression.op === 'variable' ? expression.slot : undefined;
}
