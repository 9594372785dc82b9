/*
 * Connections and query builders. Values are escaped unless a last argument is `false`. Names are not: the builder leaves
 * any that has a parenthesis or a quote as it is. Version 4 has the same methods, in camel case.
 */
import {
  AS_SQL_LITERAL,
  byMethod,
  CLEAN,
  constant,
  each,
  elementsOf,
  EMPTY_ARRAY,
  hiddenPart,
  IN_SQL_STRING,
  isDefinite,
  join,
  joinAll,
  keysOf,
  Kind,
  mapText,
  modify,
  NOTHING,
  ofType,
  onlyConstant,
  passes,
  sink,
  stringsOf,
  Type,
  UNKNOWN,
  withElement,
  withHidden,
  type Call,
  type CallModel,
  type Escaper,
  type KeyPattern,
  type Model,
  type Value,
} from '../../plugin';
import {
  adds,
  CONDITIONS,
  fetched,
  forgetQuery,
  noteColumns,
  noteTableAt,
  notedTables,
  noteTables,
} from '../kit/builders';
import { modelOf, type Methods } from '../kit/classes';
import { WITH_BINDINGS } from '../php/prepared';
import { fetchedByModel } from '../sql/queries';
import { tablesAt, type Tables } from '../sql/tables';
import { asResult } from './results';

export const DATABASE = 'CI_DB_query_builder';
export const CONNECTION = 'CodeIgniter\\Database\\BaseConnection';
export const BUILDER = 'CodeIgniter\\Database\\BaseBuilder';
export const MODEL = 'CodeIgniter\\Model';
const ASSIGNED = 'columns that are set';
const RUNS = /^(?:get|get_?where|count_?all_?results|insert|update|delete|replace|find\w*|first|paginate)$/i;
const QUOTED: Escaper = byMethod('escape', 'adds');
const BOUND: Escaper = { ...QUOTED, binder: WITH_BINDINGS.binder };
const BY_CONNECTION: Escaper = {
  ...QUOTED,
  wrap: ({ asString, receiver }) => (receiver === undefined ? undefined : `${receiver}->db()->escape(${asString})`),
};

/** Under both spellings. */
function named(names: string, model: CallModel): Methods {
  return { ...each(names, model), ...each(names.replaceAll('_', ''), model) };
}

const isUnescaped = (call: Call, switchAt: number): boolean => onlyConstant(call.arg(switchAt)) === false;

/** An object is taken for an array of its properties. */
export function asRow(call: Call, data: Value): Value {
  return data.objects.length > 0 ? call.toArray(data) : data;
}

/** A class often puts a query together in one method, and runs it in another. */
const tablesOfClass = ({ caller }: Call): string => `tables of ${caller.className ?? ''}`;

function noteForClass(call: Call, position: number): void {
  if (call.caller.className === undefined || call.writtenCallees().some((name) => RUNS.test(name))) return;
  for (const table of tablesAt(call, position)) call.define(tablesOfClass(call), constant(table));
}

/** A method of a base model is analysed again for each model that calls it, since each has its own table. */
export function askForSubclass(call: Call): void {
  if (call.caller.kind === 'method' && !call.caller.isStatic) call.runsByName(call.variable('this'));
}

function nameTable(call: Call): void {
  if (!call.arg(0).constants && call.keysAt(0).length > 1) askForSubclass(call);
  noteTableAt(call, 0, true);
}

function from(isJoin: boolean): (call: Call) => void {
  return (call) => {
    nameTable(call);
    if (!isJoin) noteForClass(call, 0);
  };
}

/** The tables of the query: the builder's own, those that the function has named, or else those that its class has. */
export function tablesOf(
  call: Call,
  own: readonly KeyPattern[] = stringsOf(hiddenPart(call.owner, 'table') ?? NOTHING),
): KeyPattern[] {
  const known = [...new Set([...own, ...notedTables(call)])];
  return known.length > 0 ? known : stringsOf(call.constant(tablesOfClass(call)));
}

/** `where('a', $value)`, `where(['a' => $value])` or `where('a = 1')`. */
function condition(switchAt: number): (call: Call) => void {
  return (call) => {
    call.check(0, CONDITIONS);
    if (!isUnescaped(call, switchAt)) return;
    call.check(0, Kind.Sql, call.arg(0).shape ? elementsOf(call.arg(0)) : NOTHING);
    call.check(1, Kind.Sql);
  };
}

function likeness(call: Call): void {
  call.check(0, CONDITIONS);
  if (isUnescaped(call, 3)) call.check(1, Kind.Sql, call.concat([constant("'%"), call.arg(1), constant("%'")]));
}

function checkRow(call: Call, position: number, row: Value, switchAt?: number): void {
  const isRaw = switchAt !== undefined && isUnescaped(call, switchAt);
  call.check(position, Kind.Sql, isRaw ? row : ofType(Type.String, keysOf(row).taints));
}

function sets(call: Call): void {
  const isPair =
    call.arg(0).type === Type.String || (isDefinite(call.arg(1)) && !call.arg(0).shape && !onlyEmpty(call.arg(1)));
  const row = isPair ? withElement(EMPTY_ARRAY, call.arg(0), call.arg(1)) : asRow(call, call.arg(0));
  checkRow(call, 0, isPair ? withElement(EMPTY_ARRAY, call.arg(0), UNKNOWN) : row, 2);
  if (isPair && isUnescaped(call, 2)) call.check(1, Kind.Sql);
  call.remember(ASSIGNED, join(assignedRow(call), row));
}

function assignedRow(call: Call): Value {
  const row = call.remembered(ASSIGNED);
  return row.shape || row.taints.length > 0 ? row : NOTHING;
}

/** What `set` has been given for the statement that now runs. */
export function takeAssigned(call: Call): Value {
  const row = assignedRow(call);
  call.remember(ASSIGNED, NOTHING);
  return row;
}

/** A subquery is a closure that gets a builder. */
function runsSubqueries(call: Call): void {
  const subquery = call.arg(1);
  if (subquery.type === Type.Object && call.hasCode(subquery)) call.invoke(subquery, [call.instance(BUILDER)]);
}

/** The methods that add to a query, and are the same in all versions. */
export function clauses(escaper: Escaper = BY_CONNECTION): Methods {
  const filters = (check: (call: Call) => void): CallModel => ({
    ...adds(undefined, (call) => (check(call), runsSubqueries(call))),
    escaper,
  });
  const alias = (call: Call): void => noteColumns(call, constant('1+1'));
  return {
    select: adds({ 0: Kind.Sql }, (call) => noteColumns(call, call.arg(0))),
    ...named('select_avg select_sum select_count', adds({ 0: Kind.Sql, 1: Kind.Sql }, alias)),
    ...named(
      'select_max select_min',
      adds({ 0: Kind.Sql, 1: Kind.Sql }, (call) => noteColumns(call, call.arg(0))),
    ),
    from: adds({ 0: Kind.Sql }, from(false)),
    join: { ...adds({ 0: Kind.Sql, 1: Kind.Sql }, from(true)), escaper },
    ...named('where or_where having or_having', filters(condition(2))),
    ...named(
      'where_in or_where_in where_not_in or_where_not_in having_in or_having_in having_not_in or_having_not_in',
      filters((call) => (call.check(0, Kind.Sql), isUnescaped(call, 2) ? call.check(1, Kind.Sql) : undefined)),
    ),
    ...named(
      'like or_like not_like or_not_like having_like or_having_like not_having_like or_not_having_like',
      filters(likeness),
    ),
    // A direction is one of a few words, or is left out.
    ...named('order_by group_by', { ...adds({ 0: Kind.Sql }), escaper: null }),
    set: { ...adds(undefined, sets), escaper },
    ...each<CallModel>('when whenNot', {
      evaluate(call) {
        for (const callback of call.args.slice(1)) call.invoke(callback, [call.owner, call.arg(0)]);
        return call.owner;
      },
    }),
  };
}

/** In the older versions, the table comes before the other arguments, at position `shift - 1`. */
function statements(tables: Tables, shift: 0 | 1): Methods {
  const ends = (run: (call: Call, tables: readonly KeyPattern[]) => Value | undefined): CallModel => ({
    sinks: shift === 1 ? { 0: Kind.Sql } : undefined,
    escaper: shift === 1 ? QUOTED : BY_CONNECTION,
    evaluate(call) {
      if (shift === 1 && isDefinite(call.arg(0)) && !onlyEmpty(call.arg(0))) nameTable(call);
      const result = run(call, tablesOf(call));
      forgetQuery(call);
      return result ?? ofType(Type.Int | Type.Bool);
    },
  });
  const where = (call: Call, position: number): undefined => void call.check(position, CONDITIONS);
  const saves = (rowsOf: (data: Value) => Value, then: (call: Call, row: Value) => void): CallModel =>
    ends((call, all) => {
      const row = call.args.length > shift ? asRow(call, rowsOf(call.arg(shift))) : NOTHING;
      then(call, row);
      for (const each of [row, takeAssigned(call)]) tables.save(call, all, each);
      return undefined;
    });
  const inserts = (call: Call, row: Value): void => checkRow(call, shift, row, shift + 1);
  const one = (data: Value): Value => data;
  const reads = (call: Call, all: readonly KeyPattern[]): Value => asResult(fetched(call, 'rows', all));
  return {
    get: ends(reads),
    ...named(
      'get_where',
      ends((call, all) => where(call, shift) ?? reads(call, all)),
    ),
    ...each('insert replace upsert', saves(one, inserts)),
    ...named('insert_batch upsert_batch', saves(elementsOf, inserts)),
    update: saves(one, (call, row) => (checkRow(call, shift, row), where(call, shift + 1))),
    ...named(
      'update_batch',
      saves(elementsOf, (call, row) => checkRow(call, shift, row)),
    ),
    delete: ends((call) => where(call, shift)),
    ...named(
      'count_all count_all_results empty_table truncate',
      ends(() => undefined),
    ),
    // What is in the statement has been checked where it was added.
    ...named(
      'get_compiled_select get_compiled_insert get_compiled_update get_compiled_delete',
      ends(() => UNKNOWN),
    ),
    ...each('increment decrement', sink(Kind.Sql, '0')),
  };
}

const onlyEmpty = (table: Value): boolean => onlyConstant(table) === '' || onlyConstant(table) === null;

/** Of an array, each element is escaped. */
function escapes(flow = IN_SQL_STRING): CallModel {
  return { evaluate: (call) => modify(mapText(call.arg(0), flow), { constants: undefined }) };
}

export const connection: Methods = {
  query: {
    sinks: { 0: Kind.Sql },
    escaper: BOUND,
    evaluate: (call) => fetchedByModel(join(UNKNOWN, call.source('database'))),
  },
  ...named('simple_query', { ...sink(Kind.Sql, '0'), escaper: QUOTED }),
  escape: escapes(AS_SQL_LITERAL),
  ...named('escape_str escape_string escape_like_str escape_like_string', escapes()),
  ...named('protect_identifiers escape_identifiers', passes('0')),
  ...named('dbprefix prefix_table', { evaluate: (call) => call.arg(0) }),
  ...named('list_fields field_data get_field_names get_field_data', sink(Kind.Sql, '0')),
  ...named(
    `insert_id affected_rows table_exists field_exists list_tables last_query get_last_query error version platform
    trans_start trans_begin trans_complete trans_commit trans_rollback trans_status escape_identifier close`,
    CLEAN,
  ),
  ...named('insert_string update_string', {
    sinks: { 0: Kind.Sql, 2: CONDITIONS },
    evaluate: (call) => (checkRow(call, 1, call.arg(1)), UNKNOWN),
  }),
};

const startsBuilder: CallModel = {
  sinks: { 0: Kind.Sql },
  evaluate(call) {
    nameTable(call);
    noteForClass(call, 0);
    // The builder has its own table, and the function keeps only the alias.
    noteTables(call, []);
    return builderFor(call, tablesAt(call, 0));
  },
};

export function builderFor(call: Call, tables: readonly KeyPattern[]): Value {
  return withHidden(call.instance(BUILDER), 'table', joinAll(tables.map(constant)));
}

export function database(tables: Tables): Model {
  const drivers = 'CI_DB CI_DB_driver CI_DB_active_record CI_DB_mysqli_driver CI_DB_mysql_driver CI_DB_pdo_driver';
  return modelOf([
    {
      names: [DATABASE, ...drivers.split(' ')],
      methods: {
        ...clauses(QUOTED),
        ...statements(tables, 1),
        ...connection,
        reset_query: adds(undefined, forgetQuery),
      },
      otherwise: () => adds(),
    },
    {
      names: [CONNECTION, 'CodeIgniter\\Database\\ConnectionInterface'],
      methods: { ...connection, table: startsBuilder, newQuery: { evaluate: (call) => builderFor(call, []) } },
      otherwise: () => CLEAN,
    },
    {
      names: [BUILDER],
      methods: { ...clauses(), ...statements(tables, 0), db: { ...CLEAN, returns: CONNECTION } },
      otherwise: () => adds(),
    },
    { names: ['CodeIgniter\\Database\\RawSql'], methods: { __construct: sink(Kind.Sql, '0') }, otherwise: () => CLEAN },
  ]);
}
