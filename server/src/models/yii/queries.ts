/* Queries: their raw arguments, and the rows and records that they give. */
import {
  CLEAN,
  constant,
  definite,
  each,
  elementsOf,
  gives,
  hiddenPart,
  isDefinite,
  join,
  joinAll,
  Kind,
  listOf,
  modify,
  NOTHING,
  shapeOf,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type KeyPattern,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { reading } from '../sql/builders';
import { resultOf, type Form } from '../sql/rows';
import { tableNamed, tablesOf } from './attributes';
import { CONDITION, NAMES, ORDER } from './conditions';
import { QUOTES_VALUE } from './fixes';
import { ACTIVE_QUERY, OTHER_QUERY, QUERY } from './names';
import { classNameOf, isClosure, RECEIVER } from './objects';

export const COMMAND = 'yii\\db\\Command';

/** A query is changed in place, and also handed on along a chain. So a note is both a field and a hidden part. */
function noted(call: Call, query: Value, name: string): string[] {
  return stringsOf(call.fieldsSet(query).get(`{${name}}`) ?? hiddenPart(query, name) ?? NOTHING);
}

function note(call: Call, name: string, texts: readonly string[]): Value {
  const value = joinAll(texts.map(constant));
  if (texts.length === 0) return call.owner;
  call.setField(call.owner, `{${name}}`, value);
  return withHidden(call.owner, name, value);
}

/** It is a new object, so that what it is given can be followed until it is saved. */
export function foundRecord(call: Call, subject: Value): Value {
  return tablesOf(call, subject).length > 0 ? call.construct(classNameOf(call, subject), []) : subject;
}

function tablesIn(call: Call, query: Value): KeyPattern[] {
  const subject = hiddenPart(query, 'model');
  return [...(subject ? tablesOf(call, subject) : []), ...noted(call, query, 'tables')];
}

function selected(call: Call, query: Value, form: Form): Value {
  const [plan] = reading(tablesIn(call, query), noted(call, query, 'columns').slice(0, 1));
  return join(call.source('database'), plan?.is === 'read' ? resultOf(call, plan.selected, form) : UNKNOWN);
}

/** The class of the objects that a query gives, unless it gives arrays. */
export function recordsOf(call: Call, query: Value): Value | undefined {
  return noted(call, query, 'as array').length > 0 ? undefined : hiddenPart(query, 'model');
}

export const rowOf = (call: Call, query: Value): Value => modify(selected(call, query, 'row'), { type: Type.Any });

function resultRow(call: Call): Value {
  const subject = recordsOf(call, call.owner);
  return subject ? foundRecord(call, subject) : rowOf(call, call.owner);
}

function writtenList(list: Value): string[] {
  if (!list.shape) return stringsOf(list).slice(0, 1);
  return [...shapeOf(list).known].flatMap(([alias, each]) =>
    stringsOf(each)
      .slice(0, 1)
      .map((name) => (/^\d/.test(alias) ? name : `${name} AS ${alias}`)),
  );
}

function selects(call: Call): Value {
  const earlier = /^add/i.test(call.name) ? noted(call, call.owner, 'columns').slice(0, 1) : [];
  const columns = [...earlier, ...writtenList(call.arg(0))];
  return note(call, 'columns', columns.length > 0 ? [columns.join()] : []);
}

function addsTable(position: number, sinks: CallModel['sinks']): CallModel {
  return {
    sinks,
    escaper: QUOTES_VALUE,
    evaluate: (call) =>
      note(call, 'tables', [...noted(call, call.owner, 'tables'), ...writtenList(call.arg(position)).map(tableNamed)]),
  };
}

const adds = (sinks: CallModel['sinks'], escaper: CallModel['escaper']): CallModel => ({ ...RECEIVER, sinks, escaper });

/** A relation may come with a callback, which gets its query. */
const withRelations: CallModel = {
  evaluate(call) {
    const callbacks = [...call.args, ...shapeOf(call.arg(0)).known.values()].filter(isClosure);
    for (const callback of callbacks) call.invoke(callback, [call.instance(ACTIVE_QUERY)]);
    return call.owner;
  },
};

const CONDITIONS = `where andWhere orWhere filterWhere andFilterWhere orFilterWhere having andHaving orHaving filterHaving
  andFilterHaving orFilterHaving onCondition andOnCondition orOnCondition`;

/** Their names are enough to know a query by. */
const distinctive: Methods = {
  ...each(CONDITIONS, adds({ 0: CONDITION }, QUOTES_VALUE)),
  ...each('orderBy addOrderBy', adds({ 0: ORDER }, null)),
  ...each('groupBy addGroupBy andFilterCompare', adds({ 0: NAMES }, null)),
  ...each('leftJoin rightJoin innerJoin', addsTable(0, { 0: NAMES, 1: CONDITION })),
};

const fetching: Methods = {
  one: { evaluate: (call) => join(resultRow(call), constant(null)) },
  ...each<CallModel>('all each', { evaluate: (call) => listOf(resultRow(call)) }),
  batch: { evaluate: (call) => listOf(listOf(resultRow(call))) },
  column: { evaluate: (call) => selected(call, call.owner, 'column') },
  scalar: { evaluate: (call) => definite(elementsOf(selected(call, call.owner, 'column'))) },
  asArray: {
    evaluate: (call) =>
      note(call, 'as array', isDefinite(call.arg(0)) && truthOf(call.arg(0)) === false ? [] : ['yes']),
  },
  ...each<CallModel>('count exists sum average', { returns: 'int|bool' }),
  ...each('with joinWith innerJoinWith via', withRelations),
};

const building: Methods = {
  ...fetching,
  ...distinctive,
  __construct: CLEAN,
  ...each<CallModel>('select addSelect', { sinks: { 0: NAMES, 1: Kind.Sql }, escaper: null, evaluate: selects }),
  from: addsTable(0, { 0: NAMES }),
  join: addsTable(1, { 0: Kind.Sql, 1: NAMES, 2: CONDITION }),
  ...each('union withQuery alias', adds({ 0: NAMES }, QUOTES_VALUE)),
  ...each<CallModel>('count sum average', { sinks: { 0: NAMES }, escaper: null, returns: 'int|float' }),
  ...each<CallModel>('min max', { ...CLEAN, sinks: { 0: NAMES }, escaper: null }),
  createCommand: gives(COMMAND),
};

export const queries: Model = {
  ...modelOf([
    {
      names: [QUERY, ACTIVE_QUERY, 'yii\\db\\QueryInterface', 'yii\\db\\ActiveQueryInterface'],
      methods: building,
      // `limit()` and `offset()` are left out of the statement unless they are digits.
      otherwise: (name) => (name === 'init' ? undefined : RECEIVER),
    },
    { names: [OTHER_QUERY], methods: fetching, otherwise: () => RECEIVER },
  ]),
  unknownMethods: Object.fromEntries(
    Object.entries(distinctive).map(([name, model]): [string, CallModel] => [
      name,
      {
        ...model,
        isLastResort: !/[fF]ilter|^(?:and|or)[A-Z]/.test(name),
        evaluate: (call) => call.instance(ACTIVE_QUERY),
      },
    ]),
  ),
};
