/*
 * The queries of versions 3 to 5. A query stands for the list of its entities, so that it can be handed to a view, and
 * an entity is held like the array of its columns.
 */
import {
  arrayOf,
  AS_SQL_LITERAL,
  asString,
  CLEAN,
  each,
  elementsOf,
  flows,
  gives,
  hiddenPart,
  isIntegerKey,
  join,
  joinAll,
  Kind,
  listOf,
  mapElements,
  modify,
  NOTHING,
  partAt,
  passes,
  shapeOf,
  sink,
  stringsOf,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { tablesAt } from '../sql/tables';
import { checkOptions, CONDITIONS, CONTAINED, findOptions, JOINS, KEYS, orderIn, RAW } from './conditions';
import { along, optionsOf } from './options';
import { withAssociated, type Records } from './records';
import { conventionalAssociation, subjectOf } from './subjects';

export const QUERY = 'Cake\\ORM\\Query\\SelectQuery';
export const CONNECTION = 'Cake\\Database\\Connection';
const EXPRESSION = 'Cake\\Database\\Expression\\QueryExpression';
const RESULTS = 'Cake\\ORM\\ResultSet';
const QUERIES = ['ORM', 'Database'].flatMap((layer) =>
  ['', '\\SelectQuery', '\\InsertQuery', '\\UpdateQuery', '\\DeleteQuery'].map(
    (name) => `Cake\\${layer}\\Query${name}`,
  ),
);

function asObject(call: Call, className: string, rows: Value): Value {
  return modify(rows, { type: Type.Object | Type.Array, classes: call.instance(className).classes });
}

/** `table` is the object that the query is made by. */
export function queryOf(call: Call, rows: Value, table = call.owner): Value {
  const query = asObject(call, QUERY, rows);
  const model = hiddenPart(table, 'model');
  return model ? withHidden(query, 'model', model) : query;
}

const entityIn = (call: Call): Value => join(elementsOf(call.owner), UNKNOWN);
/** A receiver of an unknown class is a query from here on. */
const same = (call: Call): Value => (call.owner.classes.length > 0 ? call.owner : asObject(call, QUERY, call.owner));
const adds = (sinks?: CallModel['sinks']): CallModel => ({ sinks, evaluate: same });

/** The arguments may be callbacks that get an expression or a query to add to. */
function callsBack(className: string, sinks?: CallModel['sinks']): CallModel {
  return {
    sinks,
    evaluate(call) {
      for (const argument of call.args)
        if (call.hasCode(modify(NOTHING, { type: Type.Object, callables: argument.callables })))
          call.invoke(argument, [call.instance(className), call.instance(QUERY)]);
      return same(call);
    },
  };
}

/** Adds what `contain(['Users', 'Comments.Users'])` names and the table does not declare, as a row and as a list. */
export function withContained(call: Call, entity: Value, contained: Value): Value {
  const entries = [...shapeOf(contained).known].flatMap(([key, part]) => (isIntegerKey(key) ? stringsOf(part) : [key]));
  const aliases = [...stringsOf(contained), ...entries].flatMap((path) => /^[A-Z]\w*/.exec(path) ?? []);
  const both = aliases.map((alias) => [true, false].map((isMany) => conventionalAssociation(alias, isMany)));
  const missing = both.filter((pair) => !pair.some(({ key }) => entity.shape?.known.has(key))).flat();
  return missing.length > 0 ? modify(withAssociated(call, entity, missing, false), { type: Type.Any }) : entity;
}

function contain(call: Call): Value {
  callsBack(QUERY).evaluate?.(call);
  if (!call.owner.shape) return same(call);
  return queryOf(
    call,
    mapElements(call.owner, (entity) => withContained(call, entity, call.arg(0))),
  );
}

function columnAt(call: Call, position: number): Value {
  const paths = stringsOf(call.arg(position));
  if (paths.length > 0) return joinAll([UNKNOWN, ...paths.map((path) => along(entityIn(call), path))]);
  return call.hasCode(call.arg(position)) ? call.invoke(call.arg(position), [entityIn(call)]) : entityIn(call);
}

const results = (rows: (call: Call) => Value): CallModel => ({
  evaluate: (call) => asObject(call, RESULTS, rows(call)),
});

const collection: Methods = {
  ...each<CallModel>('first firstOrFail last firstMatch', { evaluate: entityIn }),
  ...each<CallModel>('toArray toList jsonSerialize', { evaluate: (call) => listOf(entityIn(call)) }),
  ...each(
    'extract map',
    results((call) => listOf(columnAt(call, 0))),
  ),
  combine: results((call) => listOf(columnAt(call, 1))),
  chunk: results((call) => listOf(listOf(entityIn(call)))),
  each: { evaluate: (call) => (columnAt(call, 0), call.owner) },
  ...each('count isEmpty sumOf avg median every some contains sql rowCountAndClose clause', CLEAN),
};

export function queries(records: Records, major: number | undefined): Model {
  const saves = (sinks: CallModel['sinks']): CallModel => ({
    sinks,
    evaluate(call) {
      const subject = subjectOf(call);
      const named = arrayOf(new Map(stringsOf(call.arg(0)).map((name) => [name, call.arg(1)])));
      if (subject) records.save(call, subject, call.args.length > 1 && !call.arg(0).shape ? named : call.arg(0));
      return same(call);
    },
  });
  /** Their names are enough to know a query by. */
  const distinctive: Methods = {
    ...each('where andWhere orWhere having andHaving orHaving', callsBack(EXPRESSION, { 0: CONDITIONS })),
    order: adds({ 0: orderIn(major) }),
    orderBy: adds({ 0: orderIn(4) }),
    ...each('orderAsc orderDesc orderByAsc orderByDesc', adds({ 0: RAW })),
    ...each('leftJoin rightJoin innerJoin', adds({ 0: RAW, 1: CONDITIONS })),
    ...each('matching notMatching leftJoinWith innerJoinWith', callsBack(QUERY)),
    contain: { sinks: { 0: CONTAINED }, evaluate: contain },
    firstOrFail: { evaluate: entityIn },
  };
  const query: Methods = {
    ...collection,
    ...distinctive,
    ...each(
      `select selectAlso distinct group groupBy from into modifier epilog whereNull whereNotNull whereInList whereNotInList
      whereNotInListOrNull insert update delete`,
      adds({ 0: RAW }),
    ),
    join: adds({ 0: JOINS }),
    set: saves({ 0: CONDITIONS }),
    values: saves({}),
    applyOptions: { evaluate: (call) => (checkOptions(call, 0, findOptions(major)), same(call)) },
    find: { evaluate: (call) => (checkOptions(call, 1, findOptions(major), optionsOf(call)), same(call)) },
    all: results((call) => listOf(entityIn(call))),
    ...each('newExpr expr', gives(EXPRESSION, { 0: CONDITIONS })),
    func: gives('Cake\\Database\\FunctionsBuilder'),
    ...each('getConnection connection', gives(CONNECTION)),
    ...each('identifier aliasField', passes('0')),
  };
  const writes: CallModel = {
    ...sink(Kind.Sql, '0'),
    evaluate(call) {
      call.check(1, KEYS);
      call.check(2, CONDITIONS, /update/i.test(call.name) ? call.arg(2) : NOTHING);
      for (const table of tablesAt(call, 0)) records.saveIn(call, table, call.arg(1));
      return UNKNOWN;
    },
  };
  const lastResort = Object.entries(distinctive).map(
    ([name, model]) => [name, { ...model, isLastResort: true }] as const,
  );
  return {
    ...modelOf([
      { names: QUERIES, methods: query, otherwise: () => adds() },
      {
        names: [RESULTS, 'Cake\\Datasource\\ResultSetInterface', 'Cake\\Datasource\\Paging\\PaginatedInterface'],
        methods: collection,
        otherwise: () => adds(),
      },
      {
        names: [EXPRESSION],
        methods: {
          ...each('__construct add and or and_ or_ not', callsBack(EXPRESSION, { 0: CONDITIONS })),
          ...each(
            'eq notEq gt gte lt lte like notLike in notIn notInOrNull between isNull isNotNull',
            adds({ 0: RAW }),
          ),
          equalFields: adds({ 0: RAW, 1: RAW }),
        },
        otherwise: () => adds(),
      },
      {
        names: ['Cake\\Database\\FunctionsBuilder'],
        // A string is a column or an expression. In a list, the values are bound and the keys are not.
        methods: each('count sum avg min max', { ...CLEAN, sinks: { 0: { kinds: Kind.Sql, part: asString } } }),
        otherwise: () => ({ ...CLEAN, sinks: { 0: KEYS } }),
      },
      {
        names: [CONNECTION, 'Cake\\Datasource\\ConnectionInterface'],
        methods: {
          ...each('execute query prepare', sink(Kind.Sql, '0')),
          ...each('insert update', writes),
          delete: { ...CLEAN, sinks: { 0: RAW, 1: CONDITIONS } },
          ...each('newQuery selectQuery insertQuery updateQuery deleteQuery', gives(QUERY, { 0: RAW })),
          quote: flows(AS_SQL_LITERAL),
          quoteIdentifier: passes('0'),
          ...each<CallModel>('transactional disableConstraints', {
            evaluate: (call) => call.invoke(call.arg(0), [call.owner]),
          }),
        },
        otherwise: () => CLEAN,
      },
      { names: ['Cake\\Datasource\\ConnectionManager'], methods: { get: gives(CONNECTION) }, otherwise: () => CLEAN },
    ]),
    unknownMethods: {
      ...Object.fromEntries(lastResort),
      aliasField: { ...passes('0'), returns: 'string' },
      // A view does not know the classes of its variables.
      first: { evaluate: entityIn, isLastResort: true },
      ...each<CallModel>('toArray toList all', { evaluate: (call) => call.owner, isLastResort: true }),
      ...each<CallModel>('count isEmpty isNew has hasValue isDirty getErrors hasErrors errors', {
        ...CLEAN,
        isLastResort: true,
      }),
      get: {
        isLastResort: true,
        evaluate(call) {
          const [name] = call.args.length === 1 ? stringsOf(call.arg(0)) : [];
          return name === undefined ? call.asUnknownCode() : join(partAt(call.owner, name), UNKNOWN);
        },
      },
    },
  };
}
