/* The models and entities of version 4, and the migrations of all versions. */
import {
  arrayOf,
  CLEAN,
  constant,
  each,
  elementsOf,
  gives,
  Guess,
  isDefinite,
  join,
  joinAll,
  knownElements,
  Kind,
  listOf,
  NOTHING,
  ofType,
  onlyConstant,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  tupleOf,
  Type,
  UNKNOWN,
  withGuess,
  type Call,
  type CallModel,
  type KeyPattern,
  type Model,
  type Value,
} from '../../plugin';
import { adds, CONDITIONS, fetched, forgetQuery } from '../kit/builders';
import { modelOf, type Methods } from '../kit/classes';
import { columnOf, declareColumns, tableKey, tablesAt, type Tables } from '../sql/tables';
import {
  askForSubclass,
  asRow,
  builderFor,
  clauses,
  CONNECTION,
  connection,
  MODEL,
  tablesOf,
  takeAssigned,
} from './database';
import { asResult } from './results';
import { checked } from './rules';

const ENTITY = 'CodeIgniter\\Entity\\Entity';
/** The field that holds what an entity was filled with. */
const FILLED = '{filled}';
const FIELDS = 'fields of the migration';
const NO_TEXT =
  /^(?:\w*int(?:eger)?|decimal|numeric|float|double|real|bool(?:ean)?|date(?:time)?|time(?:stamp)?|year|enum)\b/i;

const declared = (call: Call, property: string): Value => call.declaredValue(call.owner, property) ?? NOTHING;

function ownTables(call: Call): KeyPattern[] {
  const tables = stringsOf(declared(call, 'table')).filter(Boolean);
  if (tables.length === 0) askForSubclass(call);
  return tables.map(tableKey);
}

function rowsOf(call: Call): Value {
  const rows = fetched(call, 'rows', tablesOf(call, ownTables(call)));
  forgetQuery(call);
  return rows;
}

const oneRow = (call: Call): Value => asResult(join(UNKNOWN, elementsOf(rowsOf(call))));

/** What is left of a row after the model's rules, its callbacks and its list of fields. */
function admitted(call: Call, data: Value): Value {
  const row = data.objects.length > 0 ? join(asRow(call, data), call.field(data, FILLED)) : data;
  const valid = checked(call, row, declared(call, 'validationRules'));
  const allowed = knownElements(declared(call, 'allowedFields'))?.flatMap(stringsOf) ?? [];
  const isProtected = allowed.length > 0 && onlyConstant(declared(call, 'protectFields')) !== false;
  return isProtected ? arrayOf(new Map(allowed.map((name) => [name, partAt(valid, name)]))) : valid;
}

function fills(call: Call): Value {
  const { owner } = call;
  const hasSetter = (name: string): boolean =>
    call.hasCode(tupleOf([owner, constant(`set${name.replaceAll('_', '')}`)]));
  const data =
    call.args.length > 1 ? arrayOf(new Map(stringsOf(call.arg(0)).map((name) => [name, call.arg(1)]))) : call.arg(0);
  if (!isDefinite(data)) return owner;
  if (!data.shape) call.setField(owner, FILLED, data);
  // A setter may clean the value, in an array that no analysis follows.
  for (const [name, value] of shapeOf(data).known)
    call.setField(owner, name, someTaint(value) && hasSetter(name) ? withGuess(value, Guess.WeakCheck) : value);
  return owner;
}

const attribute = (call: Call): Value =>
  joinAll([
    UNKNOWN,
    ...stringsOf(call.arg(0)).flatMap((name) => [
      call.field(call.owner, name),
      partAt(call.field(call.owner, FILLED), name),
    ]),
  ]);

const entity: Methods = {
  '{state}': {},
  ...each<CallModel>('__construct fill __set injectRawData setAttributes', { evaluate: fills }),
  __get: { evaluate: attribute },
  ...each<CallModel>('toArray toRawArray jsonSerialize', {
    evaluate: (call) => join(call.toArray(call.owner), call.field(call.owner, FILLED)),
  }),
  ...each('hasChanged syncOriginal __isset', CLEAN),
};

const forge: Methods = {
  ...each<CallModel>(
    'add_field addField',
    adds(undefined, (call) => call.remember(FIELDS, join(call.remembered(FIELDS), call.arg(0)))),
  ),
  ...each<CallModel>('create_table createTable', {
    sinks: { 0: Kind.Sql },
    evaluate(call) {
      const columns = [...shapeOf(call.remembered(FIELDS)).known].map(([name, field]) => ({
        name,
        holdsNoText: stringsOf(partAt(field, 'type')).some((type) => NO_TEXT.test(type)),
      }));
      for (const table of columns.length > 0 ? tablesAt(call, 0) : []) declareColumns(call, table, columns);
      call.remember(FIELDS, NOTHING);
      return ofType(Type.Bool);
    },
  }),
};

export function records(tables: Tables): Model {
  const saves = (position: number, rowsIn = (data: Value): Value => data): CallModel => ({
    evaluate(call) {
      const rows = [call.args.length > position ? rowsIn(call.arg(position)) : NOTHING, takeAssigned(call)];
      for (const row of rows) if (row !== NOTHING) tables.save(call, ownTables(call), admitted(call, row));
      forgetQuery(call);
      return ofType(Type.Int | Type.Bool);
    },
  });
  const list: CallModel = { evaluate: (call) => listOf(oneRow(call)) };
  const model: Methods = {
    ...clauses(),
    ...connection,
    ...each('findAll paginate', list),
    first: { evaluate: oneRow },
    find: {
      evaluate: (call) =>
        call.args.length === 0 || call.arg(0).type === Type.Array ? listOf(oneRow(call)) : oneRow(call),
    },
    findColumn: {
      sinks: { 0: Kind.Sql },
      evaluate: (call) => listOf(columnOf(oneRow(call), stringsOf(call.arg(0))[0] ?? '')),
    },
    chunk: { evaluate: (call) => (call.invoke(call.arg(1), [oneRow(call)]), UNKNOWN) },
    get: { evaluate: (call) => asResult(rowsOf(call)) },
    getWhere: { sinks: { 0: CONDITIONS }, evaluate: (call) => asResult(rowsOf(call)) },
    ...each('insert save replace upsert', saves(0)),
    update: saves(1),
    ...each('insertBatch updateBatch upsertBatch', saves(0, elementsOf)),
    ...each<CallModel>('delete countAll countAllResults purgeDeleted', {
      evaluate: (call) => (forgetQuery(call), ofType(Type.Int | Type.Bool)),
    }),
    builder: {
      sinks: { 0: Kind.Sql },
      evaluate: (call) => builderFor(call, call.args.length > 0 ? tablesAt(call, 0) : ownTables(call)),
    },
    db: gives(CONNECTION),
    ...each('__construct __get errors getInsertID validate getValidationRules getCompiledSelect', CLEAN),
  };
  return {
    ...modelOf(
      [
        { names: [MODEL, 'CodeIgniter\\BaseModel'], methods: model, otherwise: () => adds() },
        { names: [ENTITY, 'CodeIgniter\\Entity'], methods: entity },
        { names: ['CI_DB_forge', 'CodeIgniter\\Database\\Forge'], methods: forge, otherwise: () => adds() },
      ],
      {
        [MODEL]: {
          properties: { db: gives(CONNECTION), builder: { evaluate: (call) => builderFor(call, ownTables(call)) } },
        },
        ...each('CodeIgniter\\Database\\Migration CodeIgniter\\Database\\Seeder', {
          properties: { db: gives(CONNECTION), forge: gives('CodeIgniter\\Database\\Forge') },
        }),
        ...each(`${ENTITY} CodeIgniter\\Entity`, { properties: { '*': { evaluate: attribute } } }),
        'CodeIgniter\\Shield\\Models\\UserModel': { parents: [MODEL] },
        'CodeIgniter\\Shield\\Entities\\User': { parents: [ENTITY] },
      },
    ),
  };
}
