/* What a call gives of the rows that a statement selects. Its name says in which form. */
import {
  arrayOf,
  join,
  joinAll,
  listOf,
  mapOf,
  modify,
  NOTHING,
  onlyConstant,
  shapeOf,
  Type,
  UNKNOWN,
  withPart,
  type Call,
  type Value,
} from '../../plugin';
import type { Selected } from './statements';
import { columnOf, loadRow } from './tables';

export type Form = 'number' | 'value' | 'column' | 'pairs' | 'row' | 'rows' | 'row or rows' | 'handle';

/** By names in lower case and without underscores. The first that fits decides. */
const FORMS: readonly (readonly [RegExp, Form])[] = [
  [
    /num(?:rows|fields|cols)|count|affected|insertid|exists|free|close|seek|err|eof|^(?:set|bind|has|is|move)|field(?:name|type)/,
    'number',
  ],
  [/^(?:getresults|fetchall(?:associative(?:indexed)?)?|getiterator|iterateassociative)$/, 'rows'],
  [/getresult$|storeresult$|useresult$/, 'handle'],
  [/keyvalue|pairs?$|keyed$/, 'pairs'],
  [/col$|firstcolumn$|allcolumns$|loadcolumn$|iteratecolumn$|loadresultarray$/, 'column'],
  [/^(?:select|find|query)one$/, 'row or rows'],
  [/(?:var|value|one|column|result|scalar|single|cell)$|^f(?:ields?)?$|getfield$|^fetchfield$/, 'value'],
  [/all|rows|list|results|records|objects/, 'rows'],
  [/fetch|row|assoc|object|next|first|record|line/, 'row'],
  [/array/, 'row or rows'],
];
const RUNS = /query|exec|prepare|parse|select|statement|cursor|createcommand|run|sql|^q$/;

export function plainCallee({ name }: Call): string {
  return name.toLowerCase().replace(/^.*[\\>]|_/g, '');
}

/** `isGivenText`: the call gets the statement, and not what an earlier call made of it. */
export function formOf(call: Call, isGivenText: boolean): Form | undefined {
  const name = plainCallee(call);
  const found = FORMS.find(([names]) => names.test(name));
  if (found)
    return isGivenText && found[1] === 'row' && !call.isModelled && /fetch$/.test(name) ? 'row or rows' : found[1];
  return RUNS.test(name) ? 'handle' : isGivenText && !call.isModelled ? 'row or rows' : undefined;
}

export function resultOf(call: Call, selected: readonly Selected[], form: Form): Value {
  const rows = new Map<string, Value>();
  const rowOf = (table: string): Value => {
    if (!rows.has(table)) rows.set(table, loadRow(call, table.split('|')));
    return rows.get(table) ?? UNKNOWN;
  };
  const isStar = ({ from }: Selected): boolean => from.some(([, column]) => column === '*');
  const values = selected.map(({ from }) =>
    joinAll([UNKNOWN, ...from.map(([table, column]) => (column === '*' ? NOTHING : columnOf(rowOf(table), column)))]),
  );
  const stars = selected.filter(isStar).flatMap(({ from }) => from.map(([table]) => rowOf(table)));
  const positioned = selected.some(isStar) ? selected.findIndex(isStar) : selected.length;
  const named = selected.reduce(
    (row, { name }, at) => (name === undefined ? row : withPart(row, name, values[at] ?? UNKNOWN)),
    stars.length > 0 ? joinAll(stars) : arrayOf(new Map()),
  );
  const numbered = values.slice(0, positioned).reduce((row, value, at) => withPart(row, String(at), value), named);
  const row = modify(/assoc|object/.test(plainCallee(call)) ? named : numbered, { type: Type.Any });
  const [first = UNKNOWN, second = UNKNOWN] = values;
  switch (form) {
    case 'value':
      // A wrapper named `one()` that is asked for several columns gives a row.
      return (
        pickedFrom(call, numbered) ?? (!call.isModelled && (selected.length > 1 || stars.length > 0) ? row : first)
      );
    case 'column':
      return listOf(first);
    case 'pairs':
      return mapOf(first, second);
    case 'row':
      return row;
    case 'row or rows':
      return join(named, listOf(row));
    case 'number':
      return NOTHING;
    case 'rows':
      return listOf(fetchesColumn(call) ? first : row);
    case 'handle':
      // ADOdb has the current row in a property.
      return withPart(listOf(row), 'fields', row);
  }
}

/** As in `mysql_result($result, 0, 'name')`. A lone number after a result is that of the row. */
function pickedFrom(call: Call, row: Value): Value | undefined {
  const key = onlyConstant(call.args.at(-1) ?? UNKNOWN);
  if (typeof key === 'string' && /^\w+$/.test(key)) return columnOf(row, key);
  const isPosition = typeof key === 'number' && (call.args.length > 2 || /column$/.test(plainCallee(call)));
  return isPosition ? (shapeOf(row).known.get(String(key)) ?? UNKNOWN) : undefined;
}

function fetchesColumn(call: Call): boolean {
  return call.args.some((_, at) => call.constantNames(at).includes('FETCH_COLUMN'));
}
