/* What a call of an application's own getter or filter of the request does. See `requestHelper`. */
import type { Expression } from '../../syntax/ir';
import { elementAt, isDefinite } from '../domain/arrays';
import { Origin } from '../domain/origin';
import { onlyConstant, stringsOf } from '../domain/scalars';
import { constant, join, joinAll, shapeOf, UNKNOWN, type Value } from '../domain/value';
import type { Summary } from '../summary';
import { callValue } from './callables';
import { constantValue } from './constants';
import type { Inputs } from './inputs';
import { isSamePlace } from './literal-parts';
import { bodyOf } from './lookups';
import type { Place } from './places';
import { read } from './reads';
import { requestHelper, type Filter, type Getter } from './request-helpers';
import { refine } from './writes';

export interface RequestCall {
  /** Undefined if the callee's summary says it. */
  readonly result: Value | undefined;
  /** Stands for all that the callee does to the request. */
  readonly write?: () => void;
}

export function requestCall(inputs: Inputs): RequestCall | undefined {
  const { frame, callee } = inputs;
  const helper = bodyOf(frame, callee.id) && requestHelper(callee);
  return helper && ('defaults' in helper ? get(inputs, helper) : applyFilter(inputs, helper));
}

/** Those to the request, and to the global that keeps a copy of it. */
export function withoutRequestWrites(summary: Summary): Summary {
  return { ...summary, assigned: new Map([...summary.assigned].filter(([{ kind }]) => kind === 'parameter')) };
}

function elementPlace({ frame }: Inputs, variable: string, name: string): Place {
  return { is: 'element', array: { is: 'slot', slot: frame.state.slot(variable) }, key: constant(name) };
}

/** For the callee's parameters, constants and the elements of either. `row` is what a loop's variable holds. */
function valueIn(inputs: Inputs, expression: Expression, row?: readonly [Expression, Value]): Value {
  if (row && isSamePlace(expression, row[0])) return row[1];
  if (expression.op === 'literal') return constant(expression.value);
  if (expression.op === 'constant') return constantValue(inputs.frame, expression.names);
  if (expression.op === 'index' && expression.key)
    return elementAt(valueIn(inputs, expression.base, row), valueIn(inputs, expression.key, row));
  return expression.op === 'variable' && expression.slot < inputs.callee.signature.parameters.length
    ? inputs.valueOf(Origin.of('parameter', expression.slot))
    : UNKNOWN;
}

function get(inputs: Inputs, { variable, key, defaults }: Getter): RequestCall {
  const { frame, call } = inputs;
  const known = frame.state.get(frame.state.slot(variable)).shape?.known;
  const names = stringsOf(valueIn(inputs, key));
  if (names.length === 0 || !names.every((name) => known?.has(name))) return { result: undefined };
  const elements = names.map((name) => read(frame, elementPlace(inputs, variable, name), call.at));
  return { result: join(joinAll(elements), joinAll(defaults.map((each) => valueIn(inputs, each)))) };
}

function applyFilter(inputs: Inputs, { variable, key, settings, table, isReturned }: Filter): RequestCall {
  const { frame, call } = inputs;
  const only = onlyConstant(valueIn(inputs, key));
  const single = typeof only === 'string' ? [[only, UNKNOWN] as const] : [];
  const rows = table ? [...shapeOf(valueIn(inputs, table.subject)).known].filter(([, row]) => isDefinite(row)) : single;
  const filtered = rows.map(([name, entry]) => {
    const row = table && ([table.value, entry] as const);
    const place = elementPlace(inputs, variable, name);
    const values = [read(frame, place, call.at), ...settings.map((each) => valueIn(inputs, each, row))];
    const actuals = values.map((value) => ({ value, site: call.at }));
    return { place, value: callValue(frame, constant('filter_var'), { at: call.at, actuals }, call.at) };
  });
  return {
    result: isReturned ? filtered[0]?.value : undefined,
    write: () => filtered.forEach(({ place, value }) => refine(frame, place, () => value, call.at)),
  };
}
