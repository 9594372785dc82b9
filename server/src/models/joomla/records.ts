/* `Table`: an object whose properties are the columns of one row. */
import {
  arrayOf,
  CLEAN,
  constant,
  each,
  gives,
  join,
  joinAll,
  Kind,
  modify,
  NOTHING,
  ofType,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  Type,
  UNKNOWN,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import type { Column } from '../sql/schema';
import { columnOf, loadRow, tablesAt, type Tables } from '../sql/tables';
import { callOn, tableNamed } from './conventions';
import { DATABASE, families, givesA, ownClassesOf, TABLE } from './names';
import { objectMethods } from './objects';

/** The data that was bound, for the columns that no declaration names. */
const BOUND = '{bound}';
const DONE = ofType(Type.Bool);

/** A class names its table in its call of the parent's constructor. */
const tableOf = (className: string): string => `table of ${className}`;

function tablesOf(call: Call, record: Value): string[] {
  const lists = ownClassesOf(call, record).map((name) => stringsOf(call.constant(tableOf(name))));
  return lists.find(({ length }) => length > 0) ?? [];
}

export function storedRow(call: Call, record: Value): Value {
  return join(loadRow(call, tablesOf(call, record)), call.source('database'));
}

function declareTable(call: Call): Value {
  const { className } = call.caller;
  if (className !== undefined) call.define(tableOf(className.toLowerCase()), joinAll(tablesAt(call, 0).map(constant)));
  return UNKNOWN;
}

export function records(tables: Tables): Model {
  const schemaOf = (call: Call): Column[] =>
    tablesOf(call, call.owner).flatMap((table) => tables.columnsOf(call, table));

  /** Those that can hold text. Without a schema, a class may still declare them as properties. */
  function columnsOf(call: Call): string[] {
    const schema = schemaOf(call);
    if (schema.length > 0) return schema.flatMap(({ name, holdsNoText }) => (holdsNoText ? [] : [name]));
    return call.propertiesOf(call.owner).flatMap(({ name, isPublic }) => (isPublic && /^[^_]/.test(name) ? name : []));
  }

  function bind(call: Call): Value {
    const ignored = [call.arg(1), ...shapeOf(call.arg(1)).known.values()]
      .flatMap(stringsOf)
      .flatMap((names) => names.split(' '));
    const data = ignored.reduce((all, name) => withPart(all, name, UNKNOWN), call.toArray(call.arg(0)));
    const schema = schemaOf(call);
    // A key that is a number in the table is still what the client sent, until the row is loaded again.
    const numbers = schema.flatMap(({ name, holdsNoText }) => (holdsNoText && /id$/i.test(name) ? [name] : []));
    for (const name of [...columnsOf(call), ...numbers]) {
      const value = columnOf(data, name);
      if (someTaint(value)) call.setField(call.owner, name, join(call.field(call.owner, name), value));
    }
    if (schema.length === 0) call.setField(call.owner, BOUND, data);
    return DONE;
  }

  function rowIn(call: Call): Value {
    const { owner } = call;
    const named = columnsOf(call).map((name) => [name, call.field(owner, name)] as const);
    if (schemaOf(call).length > 0) return arrayOf(new Map(named));
    const written = [...call.fieldsSet(owner)].filter(([name]) => /^[a-z]/i.test(name));
    return [...written, ...named].reduce((row, [name, part]) => withPart(row, name, part), call.field(owner, BOUND));
  }

  const column: CallModel = {
    evaluate(call) {
      const [name = ''] = stringsOf(call.arg(0));
      const own = call.field(call.owner, name);
      if (schemaOf(call).length > 0) return own;
      const bound = partAt(call.field(call.owner, BOUND), name);
      return modify(joinAll([own, bound, columnOf(storedRow(call, call.owner), name)]), { type: Type.Any });
    },
  };

  return families({
    names: TABLE,
    properties: { '*': column, _db: givesA(DATABASE) },
    methods: {
      ...objectMethods,
      __construct: { evaluate: declareTable },
      getInstance: { evaluate: (call) => tableNamed(call, call.arg(0), call.arg(1)) },
      ...each('getDbo getDatabase', givesA(DATABASE)),
      bind: { evaluate: bind },
      load: {
        evaluate(call) {
          const row = storedRow(call, call.owner);
          for (const name of columnsOf(call)) call.setField(call.owner, name, columnOf(row, name));
          return DONE;
        },
      },
      store: { evaluate: (call) => (tables.save(call, tablesOf(call, call.owner), rowIn(call)), DONE) },
      save: { evaluate: (call) => saveIn(call, call.owner, call.arg(0), call.arg(2)) },
      getProperties: {
        evaluate: (call) => join(rowIn(call), schemaOf(call).length > 0 ? NOTHING : storedRow(call, call.owner)),
      },
      ...each('reorder getNextOrder', { sinks: { 0: Kind.Sql }, returns: 'int' }),
      move: { sinks: { 1: Kind.Sql }, returns: 'bool' },
      ...each('check delete publish checkIn checkOut isCheckedOut hit hasField rebuild rebuildPath', gives('bool')),
      ...each('reset addIncludePath getKeyName getTableName getFields getColumnAlias setLocation', CLEAN),
    },
  });
}

/** As `Table::save()` does. `prepare` runs between the binding and the check. */
export function saveIn(call: Call, record: Value, data: Value, ignored: Value, prepare?: () => void): Value {
  callOn(call, record, 'bind', [data, ignored]);
  prepare?.();
  callOn(call, record, 'check');
  callOn(call, record, 'store');
  return DONE;
}
