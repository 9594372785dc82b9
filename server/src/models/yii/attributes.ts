/* The attributes of forms and records: what a read gives, and what is saved in a record's table. */
import {
  arrayOf,
  constant,
  definite,
  elementsOf,
  expressionsIn,
  expressionsUnder,
  hiddenPart,
  isDefinite,
  join,
  joinAll,
  Kind,
  listOf,
  mapElements,
  modify,
  NOTHING,
  partAt,
  shortName,
  someTaint,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  withPart,
  type Call,
  type Expression,
  type KeyPattern,
  type Value,
} from '../../plugin';
import { classNamesOf, isA } from '../kit/classes';
import { columnOf, loadRow, tableKey, type Tables } from '../sql/tables';
import { mentions, wordsIn, writtenValue } from './code';
import { BASE_RECORD, inWords, MODEL } from './names';
import { byAccessor, fieldOf, plainProperty, type Reader } from './objects';
import { attributesIn, rulesOf } from './rules';

/** `{{%post}} p` is the table `post`. */
export const tableNamed = (written: string): KeyPattern => tableKey(written.replace(/\{\{%?|%?\}\}/g, '').trim());

export function eachClassOf(object: Value): Value[] {
  return object.classes.map((key) => modify(object, { classes: [key] }));
}

export function tablesOf(call: Call, record: Value): KeyPattern[] {
  return eachClassOf(record).flatMap((own) => {
    const [className = ''] = classNamesOf(own);
    // The name may stand behind a prefix that is computed.
    const written = call
      .codeOf(own, 'tableName')
      .flatMap((code) => expressionsIn(code.body).flatMap((each) => stringsOf(writtenValue(call, code, each))))
      .findLast((name) => /[a-z]/i.test(name));
    if (written !== undefined) return [tableNamed(written)];
    return /^yii\\|(?:^|\\)(?:base)?activerecord$/.test(className)
      ? []
      : [inWords(shortName(call.declaredName(className)), '_')];
  });
}

const CLEANS = /encode$|purif|^process$|escape|specialchars|entities|strip_?tags|clean|saniti[sz]e|xss|^int(?:val)?$/i;

function isAttribute(each: Expression, name: string): boolean {
  return each.op === 'property' && each.name === name && each.object.op === 'variable';
}

/** Hooks mostly clean under a condition that always holds, such as `if (parent::beforeSave($insert))`. */
export function afterHooks(call: Call, record: Value, hooks: string, name: string, value: Value): Value {
  const isCleanedIn = (hook: string): boolean =>
    call
      .codeOf(record, hook)
      .flatMap(({ body }) => expressionsIn(body))
      .some(
        (each) =>
          each.op === 'assign' &&
          (isAttribute(each.target, name) || (each.target.op === 'property' && typeof each.target.name !== 'string')) &&
          wordsIn(expressionsUnder(each.value)).some((word) => CLEANS.test(word)),
      );
  const hook = someTaint(value) ? hooks.split(' ').find(isCleanedIn) : undefined;
  return hook === undefined ? value : call.unjudged(value, Kind.Html, `${hook}()`);
}

export function saveRow(call: Call, tables: Tables, record: Value, row: ReadonlyMap<string, Value>): void {
  const tainted = [...row].filter(([, value]) => someTaint(value));
  if (tainted.length === 0) return;
  const isPurified = mentions(call, record, 'behaviors', /purif|xss|saniti[sz]e/i);
  const cleaned = tainted.map(([name, value]): [string, Value] => [
    name,
    isPurified
      ? call.unjudged(value, Kind.Html, 'a behavior')
      : afterHooks(call, record, 'beforeSave beforeValidate', name, definite(value)),
  ]);
  tables.save(call, tablesOf(call, record), arrayOf(new Map(cleaned)), { row: 'nested' });
}

/** Those that have been set, also on a record that is held by value. */
export function namesSet(call: Call, model: Value): string[] {
  return [...call.fieldsSet(model).keys(), ...(model.shape?.known.keys() ?? [])].filter((name) => /^\w+$/.test(name));
}

function storedAttribute(call: Call, record: Value, name: string): Value {
  const stored = columnOf(loadRow(call, tablesOf(call, record)), name);
  return join(call.source('database'), afterHooks(call, record, 'afterFind', name, stored));
}

/** A column, with what this very object has been given in its place. */
export const columnValue: Reader = (call, record, name) => {
  const own = call.fieldsSet(record).get(name) ?? record.shape?.known.get(name);
  const field = fieldOf(call, record, name);
  return own && isDefinite(own) ? field : join(field, storedAttribute(call, record, name));
};

/** A getter that returns a relation gives its records. */
export const recordProperty: Reader = (call, record, name) => {
  const got = byAccessor(call, record, `get${name}`, []);
  if (!got) return columnValue(call, record, name);
  const [related, isMany] = ['model', 'is many'].map((part) => hiddenPart(got, part));
  if (related && isMany) return truthOf(isMany) === true ? listOf(related) : join(related, constant(null));
  // A column hides a getter of its name. Nothing but a setter tells a property with a rule from a column.
  const isColumn = call.codeOf(record, `set${name}`).length === 0 && attributesIn(rulesOf(call, record)).includes(name);
  return isColumn ? columnValue(call, record, name) : got;
};

/** As `ArrayHelper::getValue()` reads a path such as `author.name` from an object or an array. */
export function valueAt(call: Call, holder: Value, path: string): Value {
  const read = (object: Value, name: string): Value => {
    const element = object.type & Type.Array || object.classes.length === 0 ? definite(partAt(object, name)) : NOTHING;
    if (!(object.type & Type.Object)) return join(element, UNKNOWN);
    if (object.classes.length === 0) return join(element, call.field(object, name));
    return join(element, (isA(call, object, BASE_RECORD) ? recordProperty : plainProperty)(call, object, name));
  };
  return holder.shape?.known.get(path) ?? path.split('.').reduce(read, holder);
}

/** All attributes as an array. */
export function attributesOf(call: Call, model: Value): Value {
  const isRecord = isA(call, model, BASE_RECORD);
  const declared = isRecord ? [] : call.propertiesOf(model).flatMap(({ name, isPublic }) => (isPublic ? name : []));
  const names = [...new Set([...declared, ...namesSet(call, model)])];
  const row = isRecord ? joinAll([call.source('database'), loadRow(call, tablesOf(call, model))]) : UNKNOWN;
  return names.reduce(
    (all, name) => withPart(all, name, isRecord ? columnValue(call, model, name) : call.field(model, name)),
    modify(row, { type: Type.Array }),
  );
}

/** A model, or each in a list, as the array of its attributes. */
export function asData(call: Call, value: Value): Value {
  const converted = (each: Value): Value => (isA(call, each, MODEL) ? attributesOf(call, each) : each);
  return value.shape && isA(call, elementsOf(value), MODEL) ? mapElements(value, converted) : converted(value);
}
