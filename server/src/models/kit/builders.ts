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
import { reading } from '../sql/builders';
import { resultOf, type Form } from '../sql/rows';
import { tablesAt } from '../sql/tables';

const TABLE = 'table of the query';
const COLUMNS = 'columns of the query';

/** A string is SQL. Of an array, the keys and the listed items are, and the values under keys are bound. */
export const CONDITIONS: Sink = {
  kinds: Kind.Sql,
  part: (conditions) => (conditions.shape || conditions.type === Type.Array ? rawConditions(conditions) : conditions),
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

/** What the query gives in a form. It ends the query, so the next one starts with all columns. */
export function fetched(call: Call, form: Form, tables: readonly KeyPattern[] = notedTables(call)): Value {
  const [plan] = reading(tables, stringsOf(call.remembered(COLUMNS)));
  call.remember(COLUMNS, NOTHING);
  return joinAll([call.source('database'), plan?.is === 'read' ? resultOf(call, plan.selected, form) : UNKNOWN]);
}
