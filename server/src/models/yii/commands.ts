/* Connections, their commands, and the migrations that declare the columns of tables. */
import {
  arrayOf,
  AS_SQL_LITERAL,
  CLEAN,
  constant,
  each,
  elementsOf,
  flows,
  gives,
  hiddenPart,
  Kind,
  knownElements,
  partAt,
  passes,
  shapeOf,
  sink,
  source,
  stringsOf,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type KeyPattern,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { classConstants } from '../sanitizers/settings';
import { declareColumns, type Tables } from '../sql/tables';
import { tableNamed } from './attributes';
import { COLUMN_NAMES, CONDITION, NAMES } from './conditions';
import { QUOTES_VALUE, WITH_PARAMETERS } from './fixes';
import { CONNECTION } from './names';
import { RECEIVER, withGetters } from './objects';
import { COMMAND } from './queries';

const SCHEMA = 'yii\\db\\Schema';
const COLUMN = 'yii\\db\\ColumnSchemaBuilder';
const MIGRATION = 'yii\\db\\Migration';

const TEXT_TYPES = 'char string text binary json';
const OTHER_TYPES = `pk upk bigpk ubigpk tinyint smallint integer bigint float double decimal datetime timestamp time date
  boolean money`;
const OTHER_BUILDERS = `primaryKey bigPrimaryKey tinyInteger smallInteger integer bigInteger float double decimal dateTime
  timestamp time date boolean money`;
const NO_TEXT = /^(?:u?(?:big)?pk|(?:tiny|small|medium|big)?int|float|double|decimal|date|time|bool|money|enum)/i;

const tablesNamed = (call: Call): KeyPattern[] => call.keysAt(0).map(tableNamed);

function declare(call: Call, columns: ReadonlyMap<string, Value>): Value {
  const declared = [...columns].flatMap(([name, definition]) =>
    stringsOf(hiddenPart(definition, 'type') ?? definition)
      .slice(0, /^\d/.test(name) ? 0 : 1)
      .map((type) => ({ name, holdsNoText: NO_TEXT.test(type) })),
  );
  for (const table of declared.length > 0 ? tablesNamed(call) : []) declareColumns(call, table, declared);
  return call.owner;
}

const builds = (type: string): CallModel => ({
  evaluate: (call) => withHidden(call.instance(COLUMN), 'type', constant(type)),
});

const declaring: Methods = {
  createTable: { sinks: { 0: NAMES }, escaper: null, evaluate: (call) => declare(call, shapeOf(call.arg(1)).known) },
  ...each<CallModel>('addColumn alterColumn', {
    sinks: { 0: NAMES, 1: NAMES, 2: NAMES },
    escaper: null,
    evaluate: (call) => declare(call, new Map(stringsOf(call.arg(1)).map((name) => [name, call.arg(2)]))),
  }),
  ...each<CallModel>('dropTable truncateTable renameTable dropColumn renameColumn', {
    ...RECEIVER,
    sinks: { '0...': NAMES },
    escaper: null,
  }),
};

const createCommand: CallModel = { ...gives(COMMAND, { 0: Kind.Sql }), escaper: WITH_PARAMETERS };
// A name with a parenthesis or a quote in it is left as it is.
const quoting: Methods = {
  quoteValue: flows(AS_SQL_LITERAL),
  ...each(
    'quoteTableName quoteColumnName quoteSimpleTableName quoteSimpleColumnName quoteSql getRawTableName',
    passes('0'),
  ),
};

export function commands(tables: Tables): Model {
  const saves = (sinks: CallModel['sinks'], rowOf: (call: Call) => Value): CallModel => ({
    sinks: { 0: NAMES, ...sinks },
    escaper: QUOTES_VALUE,
    evaluate: (call) => (tables.save(call, tablesNamed(call), rowOf(call)), call.owner),
  });
  const byPosition = (call: Call): Value => {
    const names = knownElements(call.arg(1))?.map((name) => stringsOf(name).join()) ?? [];
    const row = elementsOf(call.arg(2));
    return arrayOf(
      new Map(names.map((name, at) => [name, partAt(row, row.shape?.known.has(name) ? name : String(at))])),
    );
  };
  const writing: Methods = {
    ...each(
      'insert upsert',
      saves({ 1: COLUMN_NAMES }, (call) => call.arg(1)),
    ),
    update: saves({ 1: COLUMN_NAMES, 2: CONDITION }, (call) => call.arg(1)),
    batchInsert: saves({ 1: NAMES }, byPosition),
    delete: { ...RECEIVER, sinks: { 0: NAMES, 1: CONDITION }, escaper: QUOTES_VALUE },
  };
  return {
    library: classConstants({
      [SCHEMA]: Object.fromEntries(
        `${TEXT_TYPES} ${OTHER_TYPES}`.split(/\s+/).map((type) => [`TYPE_${type.toUpperCase()}`, type]),
      ),
    }),
    ...modelOf(
      [
        {
          names: [CONNECTION],
          methods: {
            ...quoting,
            createCommand,
            ...each<CallModel>('transaction cache noCache useMaster', {
              evaluate: (call) => call.invoke(call.arg(0), [call.owner]),
            }),
            ...each('getPdo getMasterPdo getSlavePdo', gives('PDO')),
            getSchema: gives(SCHEMA),
          },
          otherwise: () => CLEAN,
        },
        { names: [SCHEMA], methods: quoting, otherwise: () => CLEAN },
        {
          names: [COMMAND],
          methods: {
            ...writing,
            ...declaring,
            ...each<CallModel>('setSql setRawSql', { ...RECEIVER, sinks: { 0: Kind.Sql }, escaper: QUOTES_VALUE }),
            ...each('query queryAll queryOne queryColumn queryScalar', source('database')),
            execute: { returns: 'int' },
            ...each('getSql getRawSql', CLEAN),
          },
          otherwise: () => RECEIVER,
        },
        {
          names: ['yii\\db\\Expression'],
          methods: { __construct: { ...sink(Kind.Sql, '0'), escaper: QUOTES_VALUE }, __toString: CLEAN },
        },
        {
          names: [MIGRATION],
          methods: {
            ...declaring,
            ...each(TEXT_TYPES, builds('text')),
            ...each(OTHER_BUILDERS, builds('integer')),
            ...each(
              'createIndex dropIndex addForeignKey dropForeignKey addPrimaryKey insert batchInsert update delete',
              CLEAN,
            ),
            execute: sink(Kind.Sql, '0'),
            getDb: gives(CONNECTION),
          },
        },
        { names: [COLUMN], otherwise: () => RECEIVER },
      ],
      withGetters(CONNECTION),
      each('mysql pgsql sqlite mssql'.replace(/\w+/g, 'yii\\db\\$&\\Schema'), { parents: [SCHEMA] }),
      {
        [CONNECTION]: { properties: { pdo: gives('PDO') } },
        [MIGRATION]: { properties: { db: gives(CONNECTION) } },
        [COMMAND]: { writes: { sql: { evaluate: (call) => (call.check(1, Kind.Sql), UNKNOWN) } } },
      },
    ),
    // A second connection has a name that only the configuration knows.
    unknownMethods: { createCommand: { ...createCommand, isLastResort: true }, quoteValue: flows(AS_SQL_LITERAL) },
  };
}
