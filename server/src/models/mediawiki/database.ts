/* MediaWiki's database layer, which quotes the values under named keys and takes the rest as SQL. */
import {
  arrayOf,
  byMethod,
  CLEAN,
  each,
  elementsOf,
  escapes,
  escaping,
  join,
  keysOf,
  Kind,
  listedElementsOf,
  listOf,
  modify,
  ofType,
  onlyConstant,
  partAt,
  rawConditions,
  shapeOf,
  Type,
  UNKNOWN,
  withUnknownKey,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { inNamespace } from './names';

const NAMESPACE = 'Wikimedia\\Rdbms';
const LIST_COMMA = 0;
const LIST_NAMES = 3;
const RAW_OPTIONS = ['GROUP BY', 'ORDER BY', 'USE INDEX', 'IGNORE INDEX'];

/** Checks one argument of a query, or the part of it at `path`. */
export type Check = (call: Call, position: number, value: Value, path: readonly string[]) => void;

function rawOption(name: string, value: Value): Value {
  return name === 'HAVING' ? rawConditions(value) : RAW_OPTIONS.includes(name) ? value : UNKNOWN;
}

function checking(part: (value: Value) => Value): Check {
  return (call, position, value, path) => call.check(position, Kind.Sql, part(value), path);
}

export const raw = checking((value) => value);
export const conditions = checking(rawConditions);
const ignored: Check = () => undefined;
const row = checking(keysOf);
const rows = checking((value) => keysOf(elementsOf(value)));
const rowOrRows = checking((value) => {
  const numbered = listedElementsOf(value);
  return join(keysOf(value), numbered.type & Type.Array ? keysOf(numbered) : UNKNOWN);
});

/** Most options take no SQL, so one whose name is not known is taken to be among them. */
function namedPart(options: Value, name: string): Value {
  return options.shape?.known.get(name) ?? partAt(modify(options, { shape: undefined }), name);
}

export const options: Check = (call, position, value, path) => {
  for (const name of ['HAVING', ...RAW_OPTIONS])
    call.checkItem(position, Kind.Sql, rawOption(name, namedPart(value, name)), [...path, name]);
};

export const joins: Check = (call, position, value, path) => {
  const check = (entry: Value, at: readonly string[]): void => {
    call.checkItem(position, Kind.Sql, partAt(entry, '0'), [...at, '0']);
    call.checkItem(position, Kind.Sql, rawConditions(partAt(entry, '1')), [...at, '1']);
  };
  const { known, rest } = shapeOf(value);
  for (const [table, entry] of known) check(entry, [...path, table]);
  check(value.taints.length > 0 ? elementsOf(value) : rest, path);
};

function checkArguments(call: Call, checks: readonly Check[]): void {
  checks.slice(0, call.args.length).forEach((check, position) => check(call, position, call.arg(position), []));
}

function statement(returns: string, ...checks: readonly Check[]): CallModel {
  return { ...CLEAN, returns, evaluate: (call) => void checkArguments(call, checks) };
}

/** `shape` puts a field's text where the result has it. */
function reading(shape: (field: Value) => Value, ...checks: readonly Check[]): CallModel {
  return {
    evaluate(call) {
      checkArguments(call, checks);
      return shape(call.source('database'));
    },
  };
}

/** The most used of core's schema. */
const INTEGER_COLUMNS = arrayOf(
  new Map(
    Object.entries(
      each(
        `page_id page_namespace page_latest page_len page_is_redirect rev_id rev_page rev_parent_id rev_actor rev_len
        ar_id ar_rev_id ar_namespace user_id actor_id actor_user log_id log_namespace rc_id rc_namespace old_id cat_id
        cl_from comment_id content_id`,
        ofType(Type.Int),
      ),
    ),
  ),
);

const asField = (field: Value): Value => field;
/** The names of columns are the code's own. */
function asRow(field: Value): Value {
  return modify(withUnknownKey(INTEGER_COLUMNS, ofType(Type.String), field), { type: Type.Object | Type.Bool });
}
const asRows = (field: Value): Value => modify(listOf(asRow(field)), { type: Type.Object });

const makeList: CallModel = {
  evaluate(call) {
    const list = call.arg(0);
    const mode = call.args.length < 2 ? LIST_COMMA : onlyConstant(call.arg(1));
    const unquoted = mode === LIST_COMMA ? UNKNOWN : mode === LIST_NAMES ? elementsOf(list) : rawConditions(list);
    return call.concat([call.text(list, escaping(Kind.Sql)), call.text(unquoted)]);
  },
};

const SELECT = [raw, raw, conditions, raw, options, joins];

const connection: Record<string, CallModel> = {
  query: {
    ...reading(asRows, raw),
    escaper: byMethod('addQuotes', 'adds'),
  },
  select: reading(asRows, ...SELECT),
  selectRow: reading(asRow, ...SELECT),
  selectField: reading(asField, ...SELECT),
  selectFieldValues: reading(listOf, ...SELECT),
  ...each('selectRowCount estimateRowCount', statement('int', ...SELECT)),
  ...each('selectSQLText buildSelectSubquery', statement('string', ...SELECT)),
  insert: statement('bool', raw, rowOrRows, raw, raw),
  update: statement('bool', raw, conditions, conditions, raw, raw),
  delete: statement('bool', raw, conditions, raw),
  replace: statement('bool', raw, raw, rowOrRows, raw),
  upsert: statement('bool', raw, rowOrRows, raw, conditions, raw),
  makeList,
  ...each('addQuotes addIdentifierQuotes strencode', escapes(Kind.Sql)),
  buildLike: escapes(Kind.Sql, '0...'),
  ...each('timestamp timestampOrNull encodeExpiry decodeExpiry', CLEAN),
  expr: statement(`${NAMESPACE}\\Expression`, raw),
  ...Object.fromEntries(
    ['Select', 'Insert', 'Update', 'Delete', 'Replace'].map((verb) => [
      `new${verb}QueryBuilder`,
      statement(`${NAMESPACE}\\${verb}QueryBuilder`),
    ]),
  ),
};

const chained = (...checks: readonly Check[]): CallModel => statement('static', ...checks);

const builder: Record<string, CallModel> = {
  ...each(
    'table tables from insert insertInto update delete deleteFrom replaceInto select fields field caller',
    chained(raw, raw),
  ),
  ...each('groupBy orderBy useIndex ignoreIndex uniqueIndexFields', chained(raw)),
  ...each('where andWhere conds having set andSet', chained(conditions)),
  ...each('join leftJoin straightJoin', chained(raw, raw, conditions)),
  ...each('limit offset distinct forUpdate lockInShareMode ignore onDuplicateKeyUpdate', chained()),
  joinConds: chained(joins),
  options: chained(options),
  option: chained(ignored, (call, position, value) =>
    call.check(position, Kind.Sql, rawOption(String(onlyConstant(call.arg(0))), value)),
  ),
  row: chained(row),
  rows: chained(rows),
  fetchResultSet: reading(asRows),
  fetchRow: reading(asRow),
  fetchField: reading(asField),
  fetchFieldValues: reading(listOf),
  ...each('fetchRowCount estimateRowCount', statement('int')),
  getSQL: statement('string'),
};

const connects = statement(`${NAMESPACE}\\IDatabase`);

export const database: Model = {
  sources: ['database'],
  functions: { wfGetDB: connects },
  classes: [
    inNamespace(NAMESPACE, 'IDatabase IReadableDatabase IMaintainableDatabase Database DBConnRef', connection),
    inNamespace(`${NAMESPACE}\\Platform`, 'ISQLPlatform SQLPlatform', connection),
    inNamespace(
      NAMESPACE,
      'SelectQueryBuilder InsertQueryBuilder UpdateQueryBuilder DeleteQueryBuilder ReplaceQueryBuilder',
      builder,
    ),
  ],
  unknownMethods: {
    ...each(
      'getConnection getConnectionRef getMaintenanceConnectionRef getPrimaryDatabase getReplicaDatabase getDB',
      connects,
    ),

    addQuotes: escapes(Kind.Sql),
    numRows: statement('int'),
  },
};
