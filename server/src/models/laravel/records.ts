/* What Eloquent's models and the query builder save in their tables, and read back. */
import {
  amending,
  arrayOf,
  constant,
  elementsOf,
  Guess,
  hiddenPart,
  join,
  joinAll,
  knownElements,
  listedElementsOf,
  modify,
  NOTHING,
  partAt,
  shapeOf,
  stringsOf,
  tupleOf,
  Type,
  UNKNOWN,
  withGuess,
  withHidden,
  withPart,
  type Amendment,
  type Amendments,
  type Call,
  type CallModel,
  type KeyPattern,
  type Model,
  type Saving,
  type Value,
} from '../../plugin';
import { columnOf, declareColumns, loadRow, tableKey, tablesAt, type Tables } from '../sql/tables';
import { classNamesOf, facade } from './classes';

export const ELOQUENT = 'Illuminate\\Database\\Eloquent\\';
export const BUILDER = `${ELOQUENT}Builder`;
export const QUERY = 'Illuminate\\Database\\Query\\Builder';
export const MODEL = `${ELOQUENT}Model`;

/** An attribute that is cast to an array keeps its keys. */
const NESTED: Saving = { row: 'nested' };
/** Such a class has no table of its own. */
const BASE_CLASS = /^illuminate\\|(?:^|\\)(?:base|abstract)?model$/;
const CAST_TO_NO_TEXT = /^(?:int|real|float|double|decimal|bool|date|immutable_|timestamp|hashed)|Enum/;
const NO_TEXT_COLUMN =
  /^(?:(?:unsigned)?(?:tiny|small|medium|big)?(?:integer|increments)|(?:unsigned)?(?:decimal|double|float)|boolean|date(?:time)?(?:tz)?|time(?:stamp)?(?:tz)?|year|enum|set|foreignid|uuid)$/i;

export function isModel(call: Call): boolean {
  return classNamesOf(call.owner).some((name) => call.lineage(name).includes(MODEL.toLowerCase()));
}

/** The model that a query is about, as far as it is known. */
export function subjectOf(call: Call): Value | undefined {
  const { owner } = call;
  return isModel(call) ? modify(call.instance(MODEL), { classes: owner.classes }) : hiddenPart(owner, 'model');
}

function conventionalTable(className: string): string {
  const name = className
    .replace(/^.*\\/, '')
    .replace(/(?<=.)[A-Z]/g, '_$&')
    .toLowerCase();
  return /[^aeiou]y$/.test(name) ? `${name.slice(0, -1)}ies` : /(?:s|x|ch|sh)$/.test(name) ? `${name}es` : `${name}s`;
}

function tablesOf(call: Call): KeyPattern[] {
  const subject = subjectOf(call);
  if (!subject) return stringsOf(hiddenPart(call.owner, 'table') ?? NOTHING);
  const declared = stringsOf(call.declaredValue(subject, 'table') ?? NOTHING).map(tableKey);
  const names = classNamesOf(subject).filter((name) => !BASE_CLASS.test(name));
  return declared.length > 0 ? declared : names.map((name) => conventionalTable(call.declaredName(name)));
}

/** A row of the query's table. */
export function rowOf(call: Call): Value {
  return loadRow(call, tablesOf(call));
}

export function storedAttribute(call: Call, name: string): Value {
  const { owner } = call;
  const casts = [call.declaredValue(owner, 'casts'), call.returnedLiteral(owner, 'casts')];
  if (casts.some((all) => all && stringsOf(partAt(all, name)).some((cast) => CAST_TO_NO_TEXT.test(cast))))
    return UNKNOWN;
  const stored = columnOf(rowOf(call), name);
  return call.invokeMagic(owner, `get${name.replaceAll('_', '')}Attribute`, [stored]) ?? stored;
}

function listIn(call: Call, subject: Value | undefined, property: string): string[] {
  const list = subject && call.declaredValue(subject, property);
  return (list && knownElements(list)?.flatMap(stringsOf)) ?? [];
}

/** What mass assignment lets through. */
function fillable(call: Call, attributes: Value): Value {
  const subject = subjectOf(call);
  const allowed = listIn(call, subject, 'fillable');
  if (allowed.length > 0) return arrayOf(new Map(allowed.map((name) => [name, partAt(attributes, name)])));
  return listIn(call, subject, 'guarded').reduce((row, name) => withPart(row, name, UNKNOWN), attributes);
}

/** The builder that a call has made, with the table of the one that it was made on. */
export function onSameTable(call: Call, builder: Value): Value {
  const table = hiddenPart(call.owner, 'table');
  return table ? withHidden(builder, 'table', table) : builder;
}

export function records(tables: Tables): Model {
  const save = (call: Call, row: Value): void => tables.save(call, tablesOf(call), row, NESTED);
  const saves = (row: (call: Call) => Value): Amendment => ({ inspect: (call) => save(call, row(call)) });
  const saveAttribute = (call: Call): undefined => {
    for (const name of stringsOf(call.arg(0))) {
      const isMutated = call.hasCode(tupleOf([call.owner, constant(`set${name.replaceAll('_', '')}Attribute`)]));
      save(call, arrayOf(new Map([[name, isMutated ? mutated(call.arg(1)) : call.arg(1)]])));
    }
    return undefined;
  };
  const onWrite: CallModel = { evaluate: saveAttribute };
  const all = [MODEL, BUILDER, QUERY];
  const both = (call: Call): Value =>
    joinAll(call.args.slice(0, 2).map((row) => (row.type & Type.Array ? row : NOTHING)));
  const oneOrMany = ({ args: [rows = NOTHING] }: Call): Value =>
    rows.shape && [...shapeOf(rows).known.keys()].every((key) => /^\d/.test(key)) ? listedElementsOf(rows) : rows;
  const amendments: Amendments[] = [
    amending(
      all,
      '__construct create createQuietly fill make',
      saves((call) => fillable(call, call.arg(0))),
    ),
    amending(
      all,
      'update updateQuietly',
      saves((call) => (isModel(call) ? fillable(call, call.arg(0)) : call.arg(0))),
    ),
    amending(
      all,
      'firstOrCreate firstOrNew updateOrCreate createOrFirst',
      saves((call) => fillable(call, both(call))),
    ),
    amending(
      all,
      'createMany',
      saves((call) => fillable(call, elementsOf(call.arg(0)))),
    ),
    amending(
      all,
      'forceCreate forceFill',
      saves((call) => call.arg(0)),
    ),
    amending(all, 'insert insertGetId insertOrIgnore upsert', saves(oneOrMany)),
    amending(all, 'updateOrInsert', saves(both)),
    amending([MODEL], 'setAttribute offsetSet', { inspect: saveAttribute }),
    amending([...facade('DB'), 'Illuminate\\Database\\Connection'], 'table', {
      result: (call, usual) => withHidden(usual, 'table', joinAll(tablesAt(call, 0).map(constant))),
    }),
    amending([...facade('Auth'), 'Illuminate\\Contracts\\Auth\\Guard', 'Illuminate\\Http\\Request'], 'user', {
      result(call, usual) {
        const own = ['App\\Models\\User', 'App\\User'].find((name) => call.lineage(name).includes(MODEL.toLowerCase()));
        return own === undefined || usual.taints.length > 0 ? undefined : join(call.instance(own), constant(null));
      },
    }),
    amending(facade('Schema'), 'create table', { inspect: declareMigrated }),
  ];
  return { amendments, hasRecords: true, classes: { [MODEL]: { onWrite } } };
}

/** A mutator may clean the value, in an array that no analysis follows. */
function mutated(value: Value): Value {
  return withGuess(value, Guess.WeakCheck);
}

/** The callback of a migration names each column in a call of its type. */
function declareMigrated(call: Call): void {
  const columns = call
    .writtenCalls(call.arg(1))
    .flatMap(({ name, args: [column] }) =>
      typeof column === 'string' && (NO_TEXT_COLUMN.test(name) || /^(?:string|char|\w*text|jsonb?)$/i.test(name))
        ? [{ name: column, holdsNoText: NO_TEXT_COLUMN.test(name) }]
        : [],
    );
  for (const table of columns.length > 0 ? tablesAt(call, 0) : []) declareColumns(call, table, columns);
}
