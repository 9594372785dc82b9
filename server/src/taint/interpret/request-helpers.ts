/*
 * Script-style applications wrap the request in a getter and in a `filter_input` of their own, which log, cache and have
 * many special cases. Those are too large to analyse for each key, so they are known by what they do with the key.
 */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Body, Expression, ExpressionOf, StatementOf } from '../../syntax/ir';
import { expressionsIn, statementsIn } from '../../syntax/walk';
import { Use } from '../summary';
import { isSamePlace } from './literal-parts';

/** An element of a superglobal under a variable's key. */
export interface KeyedRead {
  readonly variable: string;
  readonly key: ExpressionOf<'variable'>;
}

/** It returns the element that a parameter names, a copy that a global keeps under that name, or a default. */
export interface Getter extends KeyedRead {
  readonly defaults: readonly Expression[];
}

/** It passes the element to `filter_var`, and stores the result under the same name. */
export interface Filter extends KeyedRead {
  /** The other arguments of `filter_var`. */
  readonly settings: readonly Expression[];
  /** The loop over a parameter that gives the names and their settings, if there are several. */
  readonly table: StatementOf<'foreach'> | undefined;
  readonly isReturned: boolean;
}

const REQUEST_ARRAYS = ['_REQUEST', '_GET', '_POST', '_COOKIE'];
const SETS = /set|store|put|update/i;
const helpers = new WeakMap<Body, Getter | Filter | undefined>();

export function requestHelper({ body, signature: { parameters } }: FunctionSymbol): Getter | Filter | undefined {
  if (parameters.length === 0 || !body.variables.some((name) => REQUEST_ARRAYS.includes(name))) return undefined;
  const isParameter = (each: Expression): boolean => each.op === 'variable' && each.slot < parameters.length;
  // A smaller filter is analysed anew for each key, which is exact.
  const isLarge = body.callCount > Use.Part.valueOf();
  if (!helpers.has(body))
    helpers.set(body, getterIn(body, isParameter) ?? (isLarge ? filterIn(body, isParameter) : undefined));
  return helpers.get(body);
}

function keyedRead({ variables }: Body, element: Expression | undefined): KeyedRead | undefined {
  if (element?.op !== 'index' || element.base.op !== 'variable' || element.key?.op !== 'variable') return undefined;
  const variable = variables[element.base.slot] ?? '';
  return REQUEST_ARRAYS.includes(variable) ? { variable, key: element.key } : undefined;
}

function returnedIn({ statements }: Body): Expression[] {
  return statementsIn(statements).flatMap((each) => (each.op === 'return' && each.value ? [each.value] : []));
}

function getterIn(body: Body, isParameter: (expression: Expression) => boolean): Getter | undefined {
  const returned = returnedIn(body);
  const reads = returned.flatMap((each) => keyedRead(body, each) ?? []);
  const [read] = reads;
  if (!read || !isParameter(read.key) || reads.some(({ variable }) => variable !== read.variable)) return undefined;
  const globals = statementsIn(body.statements).flatMap((each) => (each.op === 'global' ? [each.variable] : []));
  const isElement = (each: Expression): boolean =>
    each.op === 'index' &&
    isSamePlace(each.key, read.key) &&
    (keyedRead(body, each) !== undefined || globals.some((global) => isSamePlace(global, each.base)));
  const defaults = returned.filter((each) => !isElement(each));
  const assigns = expressionsIn(body).some(
    (each) => each.op === 'assign' && (each.target.op !== 'variable' || isParameter(each.target)),
  );
  // One that keeps no copy is analysed anew for each key, which is exact.
  const keepsCopy = returned.length > reads.length + defaults.length;
  return keepsCopy && !assigns && defaults.every((each) => each.op === 'literal' || isParameter(each))
    ? { ...read, defaults }
    : undefined;
}

function filterIn(body: Body, isParameter: (expression: Expression) => boolean): Filter | undefined {
  const expressions = expressionsIn(body);
  const filterings = expressions.flatMap((each) => {
    if (each.op !== 'assign' || each.value.op !== 'call' || each.value.names.at(-1) !== 'filter_var') return [];
    const [element, ...settings] = (each.value.args ?? []).map(({ value }) => value);
    const read = keyedRead(body, element);
    return read ? [{ ...read, settings, result: each.target }] : [];
  });
  const [fullest] = filterings.sort((a, b) => b.settings.length - a.settings.length);
  const [filter] = fullest?.settings ?? [];
  const isOnlyFilter = filterings.every(({ settings: [other] }) => other === filter || isSamePlace(other, filter));
  // What a local variable holds is not known to a caller.
  if (!fullest || !isOnlyFilter || (filter?.op === 'variable' && !isParameter(filter))) return undefined;
  const { key, result, variable } = fullest;
  const stores = (each: Expression): boolean => {
    if (each.op === 'assign')
      return keyedRead(body, each.target)?.variable === variable && isSamePlace(each.value, result);
    const [name, value] = each.op === 'call' && SETS.test(each.names.at(-1) ?? '') ? (each.args ?? []) : [];
    return isSamePlace(name?.value, key) && isSamePlace(value?.value, result);
  };
  const table = statementsIn(body.statements).find(
    (each): each is StatementOf<'foreach'> =>
      each.op === 'foreach' && isParameter(each.subject) && isSamePlace(each.key, key),
  );
  if (!expressions.some(stores) || !(table ?? isParameter(key))) return undefined;
  const returned = returnedIn(body);
  const isReturned =
    returned.some((each) => isSamePlace(each, result)) && !returned.some((each) => keyedRead(body, each));
  return { ...fullest, table, isReturned: isReturned && !table };
}
