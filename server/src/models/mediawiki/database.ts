/* MediaWiki's connections and query builders. */
import {
  arrayOf,
  byMethod,
  CLEAN,
  each,
  elementsOf,
  escapes,
  escaping,
  Guess,
  keeping,
  keysOf,
  Kind,
  listOf,
  modify,
  ofType,
  onlyConstant,
  rawConditions,
  stringsOf,
  Type,
  UNKNOWN,
  withGuess,
  withUnknownKey,
  type Call,
  type CallModel,
  type Classes,
  type Model,
  type Value,
} from '../../plugin';
import { constants, extending, heldIn, inNamespace, onlyIf } from './names';
import {
  checking,
  conditions,
  ignored,
  joins,
  option,
  options,
  queryInfo,
  raw,
  row,
  rowOrRows,
  rows,
  type Check,
} from './query-parts';

const NAMESPACE = 'Wikimedia\\Rdbms';
const LIST_COMMA = 0;
const LIST_NAMES = 3;

function checkArguments(call: Call, checks: readonly Check[]): void {
  checks.slice(0, call.args.length).forEach((check, position) => check(call, position, call.arg(position), []));
}

function statement(returns: string, ...checks: readonly Check[]): CallModel {
  return { ...CLEAN, returns, evaluate: (call) => void checkArguments(call, checks) };
}

/** A field is an attacker's only if one has saved it. */
function stored(call: Call, guess = Guess.None): Value {
  return withGuess(call.source('database'), Guess.Stored | guess);
}

/** `shape` puts a field's text where the result has it. */
function reading(shape: (field: Value) => Value, ...checks: readonly Check[]): CallModel {
  return {
    evaluate(call) {
      checkArguments(call, checks);
      return shape(stored(call));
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

/** By the schema's convention, or as a count. */
const NUMBER_FIELD = /^(?:(?:(?:max|min)\(\s*)?\w+_(?:id|namespace)\s*\)?|(?:count|sum)\(.*\))$/i;

/** For a query that asks for one field. */
function readingField(shape: (field: Value) => Value): CallModel {
  return {
    evaluate(call) {
      checkArguments(call, SELECT);
      const isNumber = NUMBER_FIELD.test(String(onlyConstant(call.arg(1))));
      return shape(stored(call, isNumber ? Guess.TextColumn : Guess.None));
    },
  };
}

/** The database's own catalogue holds the names of the schema, which no user writes. */
const CATALOGUE = /\b(?:from\s+(?:pg_\w+|sqlite_master|information_schema\b)|current_schema|pragma\s)|^\s*show\s/i;

function query(call: Call): Value {
  checkArguments(call, [raw]);
  const written = call.variableAt(0) === undefined ? call.writtenParts(0) : call.writtenBefore().strings;
  const ofSchema = [...stringsOf(call.arg(0)), ...written].some((text = '') => CATALOGUE.test(text));
  return asRows(stored(call, ofSchema ? Guess.NoSetting : Guess.None));
}

const nextRow: CallModel = { evaluate: ({ receiver }) => elementsOf(receiver ?? UNKNOWN) };
/** What a query has returned has no class. */
const nextRowOfAny: CallModel = {
  evaluate: (call) => (call.owner.shape ? elementsOf(call.owner) : asRow(stored(call))),
};

const makeList: CallModel = {
  evaluate(call) {
    const list = call.arg(0);
    const mode = call.args.length < 2 ? LIST_COMMA : onlyConstant(call.arg(1));
    const unquoted = mode === LIST_COMMA ? UNKNOWN : mode === LIST_NAMES ? elementsOf(list) : rawConditions(list);
    return call.concat([call.text(list, escaping(Kind.Sql)), call.text(unquoted)]);
  },
};

const SELECT = [raw, raw, conditions, raw, options, joins];

/** Returns SQL in which the values of the argument at `quoted` are quoted, and what `unquoted` picks stands as it is. */
function fragment(quoted: number, unquoted: (call: Call) => readonly Value[]): CallModel {
  return {
    evaluate: (call) =>
      call.concat([call.text(call.arg(quoted), escaping(Kind.Sql)), ...unquoted(call).map((part) => call.text(part))]),
  };
}

const EXPRESSION = `${NAMESPACE}\\Expression`;
/** The operator is checked against a list, and the value is quoted. */
const comparison = statement(EXPRESSION, raw);
/** Core refuses expressions under named keys, so the keys of an array of them are numbers. */
const group = statement(
  EXPRESSION,
  checking((value) => {
    const { type, classes } = elementsOf(value);
    const isOfExpressions =
      (type & ~Type.Inert) === Type.Object &&
      classes.length > 0 &&
      classes.every((name) => name.includes('expression'));
    return isOfExpressions ? UNKNOWN : rawConditions(value);
  }),
);
const expression = { ...each('and or', comparison), ...each('andExpr orExpr', group), toSql: CLEAN };

/** Other libraries have methods of these names too. */
const verbs = {
  select: reading(asRows, ...SELECT),
  insert: statement('bool', raw, rowOrRows, raw, raw),
  update: statement('bool', raw, conditions, conditions, raw, raw),
  delete: statement('bool', raw, conditions, raw),
  replace: statement('bool', raw, raw, rowOrRows, raw),
  upsert: statement('bool', raw, rowOrRows, raw, conditions, raw),
};

/** By these names alone, the receiver is a connection. */
const distinctive: Record<string, CallModel> = {
  selectRow: reading(asRow, ...SELECT),
  selectField: readingField(asField),
  selectFieldValues: readingField(listOf),
  ...each('selectRowCount estimateRowCount', statement('int', ...SELECT)),
  ...each('selectSQLText buildSelectSubquery', statement('string', ...SELECT)),
  insertSelect: statement('bool', raw, raw, raw, conditions, raw, raw, options, joins),
  deleteJoin: statement('void', raw, raw, raw, raw, conditions, raw),
  unionConditionPermutations: statement('string', raw, raw, row, conditions, raw, options, joins),
  buildGroupConcatField: statement('string', ignored, raw, raw, conditions, joins),
  makeList,
  buildComparison: fragment(1, (call) => [keysOf(call.arg(1))]),
  factorConds: fragment(0, (call) => [keysOf(elementsOf(call.arg(0)))]),
  makeWhereFrom2d: fragment(0, (call) => call.args.slice(1)),
  ...each(
    'buildGreatest buildLeast buildGroupConcat',
    fragment(1, (call) => [call.arg(0)]),
  ),
  ...each('addQuotes addIdentifierQuotes strencode', escapes(Kind.Sql)),
  buildLike: escapes(Kind.Sql, '0...'),
  ...each('timestampOrNull encodeExpiry decodeExpiry anyChar anyString', CLEAN),
  ...each('insertId affectedRows', statement('int')),
  expr: comparison,
  ...each('andExpr orExpr', group),
  ...Object.fromEntries(
    ['Select', 'Insert', 'Update', 'Delete', 'Replace', 'Union'].map((verb) => [
      `new${verb}QueryBuilder`,
      statement(`${NAMESPACE}\\${verb}QueryBuilder`),
    ]),
  ),
};

const connection: Record<string, CallModel> = {
  ...verbs,
  ...distinctive,
  query: { evaluate: query, escaper: byMethod('addQuotes', 'adds') },
  lockForUpdate: statement('int', raw, conditions, raw, options, joins),
  conditional: fragment(0, (call) => [rawConditions(call.arg(0)), ...call.args.slice(1)]),
  limitResult: { passes: { 0: keeping(Kind.Tainted) } },
  timestamp: CLEAN,
};

const chained = (...checks: readonly Check[]): CallModel => statement('static', ...checks);

const builder: Record<string, CallModel> = {
  ...each(
    'table tables rawTables from insert insertInto update delete deleteFrom replaceInto select fields field orderBy caller',
    chained(raw, raw),
  ),
  ...each('groupBy useIndex ignoreIndex uniqueIndexFields', chained(raw)),
  ...each('where andWhere conds having set andSet', chained(conditions)),
  ...each('join leftJoin straightJoin', chained(raw, raw, conditions)),
  ...each(
    `limit offset distinct forUpdate lockInShareMode ignore onDuplicateKeyUpdate connection clearFields recency explain
     setMaxExecutionTime straightJoinOption bigResult bufferResult smallResult calcFoundRows add all`,
    chained(),
  ),
  // Those of the builders for users, pages and revisions, which come from methods of the same name as the plain one.
  ...each(
    `joinComment joinPage joinUser whereUserIds whereUserNames whereUserNamePrefix userIds userNames userNamePrefix
     registered anon named temp hidden orderByName orderByUserId wherePageIds whereNamespace whereTitlePrefix
     whereTitles orderByTitle orderByPageId`,
    chained(),
  ),
  newSubquery: statement(`${NAMESPACE}\\SelectQueryBuilder`),
  newJoinGroup: statement(`${NAMESPACE}\\JoinGroup`),
  queryInfo: chained(queryInfo),
  joinConds: chained(joins),
  options: chained(options),
  option: chained(ignored, option),
  row: chained(row),
  rows: chained(rows),
  fetchResultSet: reading(asRows),
  fetchRow: reading(asRow),
  fetchField: reading(asField),
  fetchFieldValues: reading(listOf),
  ...each('fetchRowCount estimateRowCount', statement('int')),
  ...each('getSQL buildGroupConcatField', statement('string')),
};

/** A query module of the API collects its query in a builder. */
const queryModule = {
  addTables: statement('void', raw, raw),
  ...each('addFields addFieldsIf addWhereFld addWhereRange addTimestampWhereRange', statement('void', raw)),
  ...each('addWhere addWhereIf', statement('void', conditions)),
  addJoinConds: statement('void', joins),
  addOption: statement('void', ignored, option),
  getQueryBuilder: statement(`${NAMESPACE}\\SelectQueryBuilder`),
  select: reading(asRows, raw, queryInfo),
};

/** For classes that never had a global name. */
function inRdbms(names: string, methods: Readonly<Record<string, CallModel>>): Classes {
  return each(
    names.replace(/\S+/g, (name) => `${NAMESPACE}\\${name}`),
    { methods },
  );
}

const connects = statement(`${NAMESPACE}\\IDatabase`);

export const database: Model = {
  sources: ['database'],
  functions: { wfGetDB: connects },
  classes: [
    inNamespace(
      NAMESPACE,
      'IDatabase IReadableDatabase IMaintainableDatabase Database DBConnRef MaintainableDBConnRef',
      connection,
    ),
    inNamespace(`${NAMESPACE}\\Platform`, 'ISQLPlatform SQLPlatform', connection),
    inNamespace(
      NAMESPACE,
      'SelectQueryBuilder InsertQueryBuilder UpdateQueryBuilder DeleteQueryBuilder ReplaceQueryBuilder UnionQueryBuilder JoinGroup',
      builder,
    ),
    extending(`${NAMESPACE}\\SelectQueryBuilder`, 'MediaWiki\\User', 'UserSelectQueryBuilder'),
    extending(`${NAMESPACE}\\SelectQueryBuilder`, 'MediaWiki\\Page', 'PageSelectQueryBuilder'),
    extending(
      `${NAMESPACE}\\SelectQueryBuilder`,
      'MediaWiki\\Revision',
      'RevisionSelectQueryBuilder ArchiveSelectQueryBuilder',
    ),
    inRdbms('IExpression ExpressionGroup AndExpressionGroup OrExpressionGroup', expression),
    inRdbms('Expression RawSQLExpression RawSQLValue', { ...expression, __construct: statement('void', raw) }),
    inRdbms('IResultWrapper ResultWrapper', each('fetchObject fetchRow current', nextRow)),
    inRdbms('LikeValue', { __construct: CLEAN }),
    inNamespace('MediaWiki\\Api', 'ApiQueryBase', queryModule),
    // They give the names of columns, ids, and conditions whose values stand under those names.
    inNamespace('MediaWiki\\Linker', 'LinksMigration', each('getLinksConditions getTitleFields getQueryInfo', CLEAN)),
    inNamespace('MediaWiki\\ExternalLinks', 'LinkFilter', { getQueryConditions: CLEAN }),
    inNamespace('MediaWiki\\CommentStore', 'CommentStore', each('insert getJoin', CLEAN)),
  ],
  unknownMethods: {
    ...each(
      'getConnection getConnectionRef getMaintenanceConnectionRef getPrimaryDatabase getReplicaDatabase getDB getDatabase',
      connects,
    ),
    ...distinctive,
    ...Object.fromEntries(
      Object.entries(verbs).map(([name, { evaluate }]) => [name, onlyIf(heldIn(/db[rw]?$/i), evaluate)]),
    ),
    ...each('fetchObject fetchRow', nextRowOfAny),
    numRows: statement('int'),
  },
  library: constants(/^wikimedia\\rdbms\\/, { LIST_COMMA, LIST_AND: 1, LIST_SET: 2, LIST_NAMES, LIST_OR: 4 }),
};
