/* The models of version 2, whose results are nested arrays, and their data sources. */
import {
  arrayOf,
  AS_SQL_LITERAL,
  CLEAN,
  definite,
  each,
  flows,
  gives,
  isDefinite,
  join,
  joinAll,
  Kind,
  knownElements,
  listedElementsOf,
  listOf,
  NOTHING,
  ofType,
  onlyConstant,
  partAt,
  passes,
  sink,
  stringsOf,
  Type,
  UNKNOWN,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { OF_BEHAVIOR } from './behaviors';
import { checkOptions, CONDITIONS, findOptions, RAW } from './conditions';
import { TABLE } from './names';
import { switchIn } from './options';
import { limitedToFields, listedOf, resultOf, rowOf, type Records } from './records';
import { aliasOf, locates, subjectOf, tableOf, type Subject } from './subjects';
import { SHOWS_HARMLESS, validated } from './validation';

const SOURCE = 'DboSource';

function listed(call: Call, subject: Subject | undefined): Value {
  const fields = partAt(call.arg(1), 'fields');
  const [first, second = first] = knownElements(fields) ?? [fields];
  const displayed = subject && call.declaredValue(subject.object, 'displayField');
  const named = stringsOf(second ?? NOTHING);
  return listedOf(call, subject, named.length > 0 ? named : stringsOf(displayed ?? NOTHING));
}

function find(call: Call): Value {
  const subject = subjectOf(call);
  checkOptions(call, 1, findOptions(2));
  call.runsByName(call.arg(0));
  const type = call.args.length > 0 ? onlyConstant(call.arg(0)) : 'first';
  if (type === 'count') return ofType(Type.Int);
  if (type === 'list') return listed(call, subject);
  const result = resultOf(call, subject);
  if (type === 'first') return result;
  if (type === 'neighbors') return arrayOf(new Map(Object.entries(each('prev next', result))));
  return type === 'all' || type === 'threaded' ? listOf(result) : join(result, listOf(result));
}

const one = (call: Call): Value => resultOf(call, subjectOf(call));

/** The row that has been read, or is about to be saved. */
const heldData = (call: Call): Value => join(call.field(call.owner, 'data'), one(call));

/** A statement's rows are nested by table. It mostly reads the model's own. */
function queried(call: Call): Value {
  const subject = subjectOf(call);
  const keys = subject ? [subject.alias, tableOf(call, subject)] : [];
  return join(
    UNKNOWN,
    subject ? listOf(arrayOf(new Map(keys.map((key) => [key, rowOf(call, subject)])))) : call.source('database'),
  );
}

/** `findByTitle($title, $fields, $order)`, with one value for each column in its name. */
function findsBy(name: string): CallModel {
  return {
    evaluate(call) {
      const count = call.name.replace(/^find(?:All)?By/i, '').split(/(?<=[a-z])(?:And|Or)(?=[A-Z])/).length;
      for (const position of [count, count + 1]) call.check(position, RAW);
      return name.startsWith('findall') ? listOf(one(call)) : one(call);
    },
  };
}

function field(call: Call): Value {
  const subject = subjectOf(call);
  const row = subject ? rowOf(call, subject) : UNKNOWN;
  return joinAll([UNKNOWN, ...stringsOf(call.arg(0)).map((name) => definite(partAt(row, name.replace(/^.*\./, ''))))]);
}

/** Data has the columns under the model's name, or else directly. */
function ownPart(data: Value, { alias }: Subject): Value {
  const nested = partAt(data, alias);
  return data.shape?.known.has(alias) && isDefinite(nested) ? nested : join(definite(nested), data);
}

/** For `$this->{$name}->find('all', …)`, where the first argument shows that a model is meant. */
function onUnknownModel(isMeant: (first: unknown) => boolean, evaluate: (call: Call) => Value): CallModel {
  return {
    isLastResort: true,
    evaluate: (call) => (isMeant(onlyConstant(call.arg(0))) ? evaluate(call) : call.asUnknownCode()),
  };
}

const ON_UNKNOWN_MODEL: Methods = {
  find: onUnknownModel(
    (type) => /^(?:all|first|count|list|threaded|neighbors)$/.test(String(type)),
    (call) => (checkOptions(call, 1, findOptions(2)), call.source('database')),
  ),
  read: onUnknownModel(
    (fields) => fields === null,
    (call) => call.source('database'),
  ),
};

export function models(records: Records): Model {
  const save = (call: Call, data: Value, options: Value = UNKNOWN, fields = partAt(options, 'fieldList')): void => {
    const subject = subjectOf(call);
    if (!subject) return;
    const row = limitedToFields(ownPart(data, subject), fields);
    const isValidated = onlyConstant(options) !== false && switchIn(call, options, 'validate') !== false;
    records.save(call, subject, isValidated ? validated(call, subject, row) : row);
  };
  const given = (call: Call): Value =>
    call.args.length > 1 && !call.arg(0).shape
      ? stringsOf(call.arg(0)).reduce((row, name) => withPart(row, name, call.arg(1)), NOTHING)
      : call.arg(0);
  const methods: Methods = {
    find: { evaluate: find },
    read: { sinks: { 0: RAW }, evaluate: one },
    field: { sinks: { 0: RAW, 1: CONDITIONS, 2: RAW }, evaluate: field },
    query: { ...sink(Kind.Sql, '0'), evaluate: queried },
    ...each('deleteAll hasAny', gives('bool', { 0: CONDITIONS })),
    // The new values are expressions, and are not quoted.
    updateAll: gives('bool', { 0: RAW, 1: CONDITIONS }),
    save: {
      evaluate: (call) => (save(call, call.arg(0), call.arg(1), call.args[2]), join(definite(call.arg(0)), UNKNOWN)),
    },
    ...each<CallModel>('saveAll saveMany saveAssociated', {
      evaluate(call) {
        const subject = subjectOf(call);
        const isOne = call.arg(0).shape?.known.has(subject?.alias ?? '');
        save(call, isOne ? call.arg(0) : listedElementsOf(call.arg(0)), call.arg(1));
        if (subject && !/many$/i.test(call.name)) records.saveAssociated(call, subject, call.arg(0));
        return UNKNOWN;
      },
    }),
    saveField: {
      evaluate(call) {
        const subject = subjectOf(call);
        if (subject) records.save(call, subject, given(call));
        return UNKNOWN;
      },
    },
    // Data is also set only to be validated.
    ...each<CallModel>('set create', {
      evaluate(call) {
        if (call.writtenCalls().some(({ name, args }) => name === 'save' && args.length === 0)) save(call, given(call));
        return UNKNOWN;
      },
    }),
    ...each<CallModel>('children getPath', { evaluate: (call) => listOf(one(call)) }),
    generateTreeList: { sinks: { 0: CONDITIONS }, evaluate: (call) => listedOf(call, subjectOf(call), []) },
    ...each('hasField isVirtualField', SHOWS_HARMLESS),
    escapeField: passes('0'),
    getDataSource: gives(SOURCE),
    ...each(
      `__construct delete exists validates invalidFields invalidate validateMany validateAssociated validator isUnique getID
      getLastInsertID getInsertID getAffectedRows getNumRows getColumnType getColumnTypes schema bindModel unbindModel contain
      clear setSource setDataSource getEventManager getAssociated begin commit rollback beforeSave afterSave beforeValidate
      beforeDelete afterDelete moveUp moveDown recover`,
      CLEAN,
    ),
    // The Search plugin makes conditions of the fields that a model lists, with the values under keys.
    parseCriteria: CLEAN,
    ...each('beforeFind afterFind', passes('0')),
  };
  const services = modelOf(
    [
      {
        names: [TABLE[1]],
        methods,
        otherwise: (name) => (/^find(?:all)?by./.test(name) ? findsBy(name) : OF_BEHAVIOR),
      },
      {
        names: [SOURCE],
        methods: {
          ...each('query execute rawQuery fetchAll fetchRow', sink(Kind.Sql, '0')),
          value: flows(AS_SQL_LITERAL),
          ...each('expression identifier name fullTableName', passes('0')),
          conditions: { evaluate: (call) => call.text(CONDITIONS.part?.(call.arg(0)) ?? UNKNOWN) },
          buildStatement: { evaluate: (call) => (checkOptions(call, 0, findOptions(2)), UNKNOWN) },
        },
        otherwise: () => CLEAN,
      },
      { names: ['ConnectionManager'], methods: { getDataSource: gives(SOURCE) }, otherwise: () => CLEAN },
      {
        names: ['ClassRegistry'],
        methods: each(
          'init getObject',
          locates(() => true),
        ),
        otherwise: () => CLEAN,
      },
    ],
    { [TABLE[1]]: { properties: { alias: { evaluate: aliasOf }, data: { evaluate: heldData } } } },
  );
  return { ...services, unknownMethods: ON_UNKNOWN_MODEL };
}
