/* The values that are bound to a statement's placeholders, and the variables that are bound to its columns. */
import {
  constant,
  Guess,
  join,
  joinAll,
  NOTHING,
  onlyConstant,
  partAt,
  shapeOf,
  stringsOf,
  Type,
  withGuess,
  type Call,
  type Value,
} from '../../plugin';
import type { Plan } from './plan';
import { plainCallee, resultOf } from './rows';
import { columnOf, followsRows, type Tables } from './tables';

/** `first` is the position of the first argument that may be a value. */
export function bind(call: Call, tables: Tables, plan: Plan, first: number, isGivenText: boolean): void {
  const name = plainCallee(call);
  if (plan.is === 'read') {
    if (!name.endsWith('bindresult') || !followsRows(call)) return;
    const row = resultOf(call, plan.selected, 'row');
    for (let at = first; at < call.args.length; at++) call.assign(at, columnOf(row, String(at - first)));
    return;
  }
  if (!isGivenText && !/exec|bind|query|run/.test(name)) return;
  const bindsSingly = name.includes('bind') && call.args.length > first + 1;
  for (const [mark, column] of plan.bound) {
    // A variable is bound by reference, and often gets its value afterwards.
    const reference = `variable for ${plan.tables.join()} ${column}`;
    const position = bindsSingly ? positionFor(call, mark, first) : undefined;
    const variable =
      position !== undefined && /bind(?:param|byname)$/.test(name) ? call.variableAt(position) : undefined;
    if (variable !== undefined) call.remember(reference, constant(variable));
    else if (position !== undefined) tables.saveColumn(call, plan.tables, column, call.arg(position));
    else if (!bindsSingly) {
      const variables = stringsOf(call.remembered(reference)).map((each) => call.variable(each));
      tables.saveColumn(call, plan.tables, column, joinAll([listedFor(call.args.slice(first), mark), ...variables]));
    }
  }
}

/** In `bindValue(':name', $value)` or `bind_param('si', $text, $number)`. Undefined if no text is bound to the mark. */
function positionFor(call: Call, mark: string, first: number): number | undefined {
  const key = onlyConstant(call.arg(first));
  if (typeof key === 'string' && /^[idsb]+$/.test(key) && /bind_param$/i.test(call.name))
    return /[sb]/.test(key.charAt(Number(mark))) ? first + 1 + Number(mark) : undefined;
  const isMeant = (typeof key === 'number' ? String(key - 1) : String(key).replace(':', '')) === mark;
  return isMeant && !call.constantNames(first + 2).some((type) => /INT|BOOL/.test(type)) ? first + 1 : undefined;
}

/** The values come in an array, or as further arguments. */
function listedFor(args: readonly Value[], mark: string): Value {
  const isPosition = /^\d+$/.test(mark);
  const [only = NOTHING] = args.length === 1 ? args : [];
  const list = args.find(({ type }) => type === Type.Array) ?? (only.type & Type.Array ? only : undefined);
  if (!list) return isPosition ? (args[Number(mark)] ?? NOTHING) : NOTHING;
  if (!isPosition) return join(partAt(list, mark), list.shape ? partAt(list, `:${mark}`) : NOTHING);
  // Of a list that is built in a loop, any element may be at any position.
  return list.shape && !list.shape.known.has(mark)
    ? withGuess(shapeOf(list).listed, Guess.SharedKey)
    : partAt(list, mark);
}
