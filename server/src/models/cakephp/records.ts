/* What models and tables save, and the rows that they read back. */
import {
  arrayOf,
  definite,
  elementsOf,
  Guess,
  join,
  listOf,
  modify,
  partAt,
  someTaint,
  stringsOf,
  Type,
  UNKNOWN,
  withGuess,
  withPart,
  type Call,
  type Value,
} from '../../plugin';
import { exactly } from '../kit/classes';
import { merged, type Schema } from '../sql/schema';
import { loadRow, type Tables } from '../sql/tables';
import { ENTITY, singular, underscored } from './names';
import { associationsOf, classesFor, subjectNamed, tableOf, type Association, type Subject } from './subjects';

/** These are keys, or the framework and its behaviours fill them. */
const OWN_COLUMNS = ['id', 'created', 'modified', 'updated', 'lft', 'rght', 'parent_id', 'user_id', 'foreign_key'];
/** Without a schema, these are likely to hold no text. */
const USUAL_NUMBERS =
  'active amount category_id count date group_id order position price quantity role_id weight'.split(' ');
/** A row with more associations has only the first. */
const MAX_ASSOCIATIONS = 12;

const foreignKey = (alias: string): string => `${underscored(singular(alias))}_id`;

const without = (row: Value, keys: readonly string[]): Value =>
  keys.reduce((left, key) => withPart(left, key, UNKNOWN), row);

export class Records {
  constructor(
    private readonly tables: Tables,
    private readonly schema: Schema,
  ) {}

  save(call: Call, subject: Subject, row: Value): void {
    const keys = associationsOf(call, subject).map(({ key }) => key);
    if (someTaint(row)) this.tables.save(call, [tableOf(call, subject)], without(this.cast(call, subject, row), keys));
  }

  saveIn(call: Call, table: string, row: Value): void {
    if (someTaint(row)) this.tables.save(call, [table], this.textColumns(call, table, row));
  }

  /** The row once its numbers, dates and keys have been given their types. */
  cast(call: Call, subject: Subject, row: Value): Value {
    const keys = associationsOf(call, subject).flatMap(({ alias, isMany }) => (isMany ? [] : foreignKey(alias)));
    return this.textColumns(call, tableOf(call, subject), without(row, keys));
  }

  private textColumns(call: Call, table: string, row: Value): Value {
    const declared = Object.hasOwn(this.schema, table) ? this.schema[table] : undefined;
    const columns = merged([declared ?? [], this.tables.columnsOf(call, table)]);
    // Posted data has any key, and only those that name a column are saved.
    const rest = columns.length > 0 ? modify(row, { taints: withGuess(row, Guess.TextColumn).taints }) : row;
    const doubted = columns.length > 0 || row.taints.length === 0 ? [] : USUAL_NUMBERS;
    const guessed = doubted.reduce(
      (left, name) => withPart(left, name, withGuess(definite(partAt(row, name)), Guess.TextColumn)),
      rest,
    );
    return columns.reduce(
      (left, { name, holdsNoText }) =>
        withPart(left, name, holdsNoText || name === 'id' ? UNKNOWN : definite(partAt(row, name))),
      without(guessed, OWN_COLUMNS),
    );
  }

  /** Saves what the data has for the tables that are associated with this one. */
  saveAssociated(call: Call, subject: Subject, data: Value): void {
    for (const { target, key, isMany } of associationsOf(call, subject).slice(0, MAX_ASSOCIATIONS)) {
      const part = definite(partAt(data, key));
      // Posted data may have any association, but a form seldom does.
      const likely = data.shape?.known.has(key) ? part : withGuess(part, Guess.NarrowUse);
      this.save(call, subjectNamed(call, target, subject.isLegacy), isMany ? elementsOf(likely) : likely);
    }
  }
}

export function rowOf(call: Call, subject: Subject): Value {
  return loadRow(call, [tableOf(call, subject)]);
}

/** A row with the rows of associations under their keys. Those of a list have what they belong to in turn. */
export function withAssociated(
  call: Call,
  row: Value,
  associations: readonly Association[],
  isLegacy: boolean,
  owner?: string,
): Value {
  return associations.slice(0, MAX_ASSOCIATIONS).reduce((all, { target, key, isMany }) => {
    const other = subjectNamed(call, target, isLegacy);
    const own = rowOf(call, other);
    if (!isMany) return withPart(all, key, own);
    const owners = associationsOf(call, other).filter((each) => !each.isMany);
    return withPart(
      all,
      key,
      listOf(
        withAssociated(call, owner === undefined ? own : withPart(own, foreignKey(owner), UNKNOWN), owners, isLegacy),
      ),
    );
  }, row);
}

/** One result. Version 2 has the row's own columns under the model's name. */
export function resultOf(call: Call, subject: Subject | undefined): Value {
  if (!subject) return call.source('database');
  const own = rowOf(call, subject);
  const row = subject.isLegacy ? arrayOf(new Map([[subject.alias, own]])) : own;
  const result = withAssociated(call, row, associationsOf(call, subject), subject.isLegacy, subject.name);
  return modify(someTaint(own) ? result : call.source('database'), { type: Type.Any, constants: undefined });
}

/** One result, with what the accessors of its entity's class make of it, such as `_getFullName()`. */
export function entityOf(call: Call, subject: Subject | undefined): Value {
  const result = resultOf(call, subject);
  const className = subject && !subject.isLegacy ? entityClassOf(call, subject) : undefined;
  if (className === undefined) return result;
  return fieldsWith(call, className, '_get').reduce((row, [field, method]) => {
    const value = call.invokeMagic(exactly(call, className), method, [definite(partAt(result, field))]);
    return modify(withPart(row, field, join(value ?? UNKNOWN, UNKNOWN)), { type: Type.Any, constants: undefined });
  }, result);
}

export function entityClassOf(call: Call, { name }: Subject): string | undefined {
  return classesFor(call, singular(name), '', ENTITY)[0];
}

/** The fields for which an entity has an accessor or a mutator, each with that method. */
export function fieldsWith(call: Call, className: string, prefix: '_get' | '_set'): [field: string, method: string][] {
  const methods = call.methodsOf(className).filter(({ name }) => name.startsWith(prefix));
  return methods.map(({ name }) => [underscored(name.slice(prefix.length)), name]);
}

/** Only the fields of a list, if it is written out. */
export function limitedToFields(row: Value, list: Value): Value {
  const fields = list.shape ? stringsOf(elementsOf(list)) : [];
  return fields.length > 0 ? arrayOf(new Map(fields.map((name) => [name, definite(partAt(row, name))]))) : row;
}

/** The values of `find('list')`: those of a column that is named, or else of the one that is displayed by default. */
export function listedOf(call: Call, subject: Subject | undefined, named: readonly string[]): Value {
  const row = subject ? rowOf(call, subject) : UNKNOWN;
  const columns = named.length > 0 ? named.map((name) => name.replace(/^.*\./, '')) : ['title', 'name'];
  return listOf(elementsOf(arrayOf(new Map(columns.map((name) => [name, partAt(row, name)])))));
}
