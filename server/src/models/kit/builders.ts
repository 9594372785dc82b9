/*
 * Query builders: which parts of their arguments are raw SQL, and what they save and read back. Most are changed in
 * place, so a query's table and columns are remembered for the whole function.
 */
import {
  constant,
  elementsOf,
  joinAll,
  Kind,
  modify,
  NOTHING,
  rawConditions,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type KeyPattern,
  type Sink,
  type Value,
} from '../../plugin';
import { resultOf, type Form } from '../sql/rows';
import { statementOf, type Selected } from '../sql/statements';
import { tableKey, tablesAt } from '../sql/tables';
import { tokensOf } from '../sql/tokens';

const TABLE = 'table of the query';
const COLUMNS = 'columns of the query';
/** Each is an alias and its table, with a space between them. */
const ALIASES = 'aliases of the query';

/** A string is SQL. Of an array, the keys and the listed items are, and the values under keys are bound. */
export const CONDITIONS: Sink = {
  kinds: Kind.Sql,
  part: (conditions) => (conditions.type & Type.Array ? rawConditions(conditions) : conditions),
};

/** A method that adds to a query, and returns its builder. */
export function adds(sinks?: CallModel['sinks'], also?: (call: Call) => void): CallModel {
  return { sinks, evaluate: (call) => (also?.(call), modify(UNKNOWN, builderOf(call))) };
}

function builderOf({ owner: { classes, objects, callables } }: Call): Partial<Value> {
  return { type: Type.Object, classes, objects, callables };
}

/** The query is about these tables from here on. */
export function noteTables(call: Call, tables: readonly KeyPattern[]): void {
  call.remember(TABLE, joinAll(tables.map(constant)));
}

/** For `from('posts')`. A join adds its table to those that are there. */
export function noteTableAt(call: Call, position: number, isJoined = false): void {
  noteTables(call, [...(isJoined ? notedTables(call) : []), ...tablesAt(call, position)]);
  const aliases = call.keysAt(position).flatMap((written) => {
    const alias = /\S\s+(?:as\s+)?`?(\w+)`?\s*$/i.exec(written)?.[1];
    return alias === undefined ? [] : [constant(`${alias} ${tableKey(written)}`)];
  });
  if (aliases.length > 0) call.remember(ALIASES, joinAll([call.remembered(ALIASES), ...aliases]));
}

export function notedTables(call: Call): KeyPattern[] {
  return stringsOf(call.remembered(TABLE));
}

/** For `select('a, b AS c')` and `select(['a', 'b'])`. Columns that are not written out may be any. */
export function noteColumns(call: Call, columns: Value): void {
  const written = columns.shape ? stringsOf(elementsOf(columns)) : stringsOf(columns).slice(0, 1);
  const earlier = stringsOf(call.remembered(COLUMNS)).slice(0, 1);
  call.remember(COLUMNS, constant([...earlier, ...(written.length > 0 ? written : ['*'])].join()));
}

/** A column such as `u.name` is of the table with that name or alias. Any other may be of each table. */
function selectedFrom(call: Call, tables: readonly KeyPattern[]): Selected[] {
  const aliases = stringsOf(call.remembered(ALIASES)).map((each) => each.split(' '));
  const sources = tables.map((table, at) => {
    const [alias = table] = aliases.findLast(([, aliased]) => aliased === table) ?? [];
    return /^\w+$/.test(alias) ? `t${at} AS ${alias}` : `t${at}`;
  });
  const columns = stringsOf(call.remembered(COLUMNS)).join() || '*';
  const statement = statementOf(tokensOf(`SELECT ${columns} FROM ${sources.join()}`));
  return (statement?.is === 'read' ? statement.selected : []).map(({ name, from }) => ({
    name,
    from: from.map(([table, column]) => [tables[Number(/^t(\d+)$/.exec(table)?.[1])] ?? tableKey(table), column]),
  }));
}

/** What the query gives in a form. It ends the query, so the next one starts with all columns. */
export function fetched(call: Call, form: Form, tables: readonly KeyPattern[] = notedTables(call)): Value {
  const selected = selectedFrom(call, tables);
  call.remember(COLUMNS, NOTHING);
  return joinAll([call.source('database'), selected.length > 0 ? resultOf(call, selected, form) : UNKNOWN]);
}

/** For a builder that starts afresh after each query. */
export function forgetQuery(call: Call): void {
  for (const name of [TABLE, COLUMNS, ALIASES]) call.remember(name, NOTHING);
}
