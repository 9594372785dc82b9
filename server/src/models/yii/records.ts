/* ActiveRecord: finding records, their relations, and saving them. */
import {
  amending,
  CLEAN,
  constant,
  each,
  gives,
  isDefinite,
  join,
  joinAll,
  Kind,
  knownElements,
  listOf,
  modify,
  ofType,
  someTaint,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import type { Methods } from '../kit/classes';
import { isA } from '../kit/classes';
import type { Tables } from '../sql/tables';
import { columnValue, eachClassOf, recordProperty, saveRow, tablesOf } from './attributes';
import { CONDITION } from './conditions';
import { WITH_PARAMETERS } from './fixes';
import { ATTRIBUTES, isAnyObject, knownAttributes, saveAhead, validate } from './forms';
import { ACTIVE_QUERY, BASE_RECORD, CONNECTION, OTHER_QUERY, RECORD } from './names';
import { fieldOf, magic, reads, runSetter, SETS_FIELD } from './objects';
import { foundRecord } from './queries';

const BOOLEAN = ofType(Type.Bool);

/** Only its classes are of interest. */
function subjectOf(call: Call): Value {
  if (tablesOf(call, call.owner).length === 0) call.runsByName(call.owner);
  return modify(call.instance(RECORD), { classes: call.owner.classes });
}

function queryFor(call: Call, subject: Value): Value {
  const isSql = !isA(call, subject, BASE_RECORD) || isA(call, subject, RECORD);
  return withHidden(call.instance(isSql ? ACTIVE_QUERY : OTHER_QUERY), 'model', subject);
}

const relates: CallModel = {
  evaluate(call) {
    const related = stringsOf(call.arg(0)).map((name) => call.instance(name));
    if (related.length === 0) return call.instance(ACTIVE_QUERY);
    return withHidden(queryFor(call, joinAll(related)), 'is many', constant(/many/i.test(call.name)));
  },
};

export function records(tables: Tables): Model {
  const save: CallModel = {
    evaluate(call) {
      const { owner } = call;
      const validates = !isDefinite(call.arg(0)) || truthOf(call.arg(0)) !== false;
      const narrowed = validates ? validate(call, owner, call.arg(1)) : undefined;
      const before = call.fieldsSet(owner);
      call.invokeMagic(owner, 'beforeSave', [BOOLEAN]);
      const after = call.fieldsSet(owner);
      const listed = knownElements(call.arg(1))?.flatMap(stringsOf);
      const valueOf = (name: string): Value =>
        (before.get(name) === after.get(name) ? narrowed?.get(name) : undefined) ?? fieldOf(call, owner, name);
      for (const record of eachClassOf(owner)) {
        const names = listed ?? knownAttributes(call, tables, record);
        saveRow(call, tables, record, new Map(names.map((name) => [name, valueOf(name)])));
      }
      call.invokeMagic(owner, 'afterSave', [BOOLEAN, UNKNOWN]);
      return BOOLEAN;
    },
  };
  const saveColumns = (call: Call): undefined => void tables.save(call, tablesOf(call, call.owner), call.arg(0));

  /** A record that has come from a caller may be one that is not followed there. */
  function noteWrite(call: Call): undefined {
    const { owner } = call;
    if (!someTaint(call.arg(1)) || owner.objects.some((id) => id !== 0)) return undefined;
    const isSavedHere = call.writtenCalls().some(({ name }) => /^(?:save|insert|update)$/.test(name));
    const isHook = /^(?:before|after)[A-Z]|^search|^init$/.test(call.caller.name);
    if (isHook || (isSavedHere && !isAnyObject(owner))) return undefined;
    saveAhead(call, tables, owner, new Map(stringsOf(call.arg(0)).map((name) => [name, call.arg(1)])));
    return undefined;
  }

  const setsAttribute: CallModel = { evaluate: (call) => (noteWrite(call), SETS_FIELD.evaluate?.(call)) };
  const methods: Methods = {
    __get: reads(recordProperty),
    __set: SETS_FIELD,
    offsetGet: reads(recordProperty),
    ...each('getAttribute getOldAttribute', reads(columnValue)),
    ...each('setAttribute offsetSet', setsAttribute),
    ...each('getOldAttributes getDirtyAttributes', ATTRIBUTES),
    find: { evaluate: (call) => queryFor(call, subjectOf(call)) },
    // Since Yii 2.0.15, the keys of their conditions must be columns.
    findOne: { evaluate: (call) => join(foundRecord(call, subjectOf(call)), constant(null)) },
    findAll: { evaluate: (call) => listOf(foundRecord(call, subjectOf(call))) },
    ...each('hasOne hasMany', relates),
    ...each('save insert update', save),
    updateAttributes: { returns: 'int', evaluate: saveColumns },
    ...each<CallModel>('delete refresh hasAttribute isAttributeChanged getIsNewRecord equals', { returns: 'bool' }),
    ...each('getPrimaryKey link unlink unlinkAll populateRelation updateCounters touch', CLEAN),
    loadDefaultValues: { evaluate: (call) => call.owner },
  };
  return {
    hasRecords: true,
    // A class with a query of its own replaces `find()`.
    amendments: amending([BASE_RECORD], 'find', {
      result: (call, usual) => withHidden(usual, 'model', subjectOf(call)),
    }),
    classes: [
      each(`${BASE_RECORD} ${RECORD}`, { methods }),
      {
        [BASE_RECORD]: {
          properties: {
            '*': magic(recordProperty),
            ...each('oldAttributes dirtyAttributes', ATTRIBUTES),
            ...each('isNewRecord primaryKey', CLEAN),
          },
          onWrite: { evaluate: (call) => (runSetter(call), noteWrite(call)) },
        },
        [RECORD]: {
          methods: {
            findBySql: {
              sinks: { 0: Kind.Sql },
              escaper: WITH_PARAMETERS,
              evaluate: (call) => queryFor(call, subjectOf(call)),
            },
            updateAll: { sinks: { 1: CONDITION }, returns: 'int', evaluate: saveColumns },
            updateAllCounters: { sinks: { 1: CONDITION }, returns: 'int' },
            deleteAll: { sinks: { 0: CONDITION }, returns: 'int' },
            getDb: gives(CONNECTION),
            getTableSchema: CLEAN,
          },
        },
      },
    ],
  };
}
