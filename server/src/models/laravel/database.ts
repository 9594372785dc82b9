/* The query builder and Eloquent. Values are bound and names are quoted, except in the raw methods. */
import {
  AS_SQL_LITERAL,
  CLEAN,
  constant,
  each,
  flows,
  gives,
  hiddenPart,
  isFreshInput,
  join,
  joinAll,
  Kind,
  listOf,
  mapOf,
  modify,
  ofType,
  partAt,
  sink,
  source,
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
import { WITH_BINDINGS } from '../php/prepared';
import { columnOf, followsRows } from '../sql/tables';
import { facade, modelOf, type Methods } from './classes';
import { asCollection, asPaginator } from './collections';
import { isClosure, RECEIVER } from './operations';
import { BUILDER, ELOQUENT, isModel, MODEL, onSameTable, QUERY, rowOf, storedAttribute, subjectOf } from './records';

const CONNECTION = 'Illuminate\\Database\\Connection';

const WITH_VALUES = 'selectRaw fromRaw whereRaw orWhereRaw groupByRaw havingRaw orHavingRaw orderByRaw';
/** Given a string, these take it for a subquery. */
const SUBQUERIES = `selectSub selectExpression fromSub joinSub leftJoinSub rightJoinSub crossJoinSub straightJoinSub
  joinLateral leftJoinLateral`;
const VALUES = 'value soleValue valueOrFail implode min max';
const RECORDS = `firstOrFail firstOr firstWhere find findOrFail findOrNew findOr findSole sole create createQuietly
  forceCreate firstOrCreate firstOrNew updateOrCreate createOrFirst`;
const NUMBERS = `count exists doesntExist sum avg average insert insertOrIgnore insertGetId update updateOrInsert upsert
  delete destroy increment decrement`;
const RELATIONS = `Relation HasMany HasOne BelongsTo BelongsToMany MorphMany MorphOne MorphTo MorphToMany HasManyThrough
  HasOneThrough`;

/** Applications extend these. */
const MODELS_OF_PACKAGES = String.raw`Spatie\Permission\Models\Role Spatie\Permission\Models\Permission Spatie\Tags\Tag
  Spatie\MediaLibrary\MediaCollections\Models\Media Spatie\Activitylog\Models\Activity Laravel\Sanctum\PersonalAccessToken
  Laravel\Passport\Client Laravel\Jetstream\Team Laratrust\Models\Role Laratrust\Models\Permission Zizaco\Entrust\EntrustRole
  Zizaco\Entrust\EntrustPermission Cartalyst\Sentinel\Users\EloquentUser Baum\Node`;

/** Words that go into the query as they are, by their position: `and` or `or`, the type of a join, a function's name. */
const KEYWORDS: Record<string, number | undefined> = {
  ...each('aggregate numericaggregate', 0),
  ...each('whererowvalues orwhererowvalues wherenull wherenotnull insertusing insertorignoreusing', 1),
  ...each('wherein wherenotin wherebetween wherenotbetween withaggregate', 2),
  ...each('where wherenot wherecolumn wheredate wherelike whereany whereall having', 3),
  join: 4,
};

function query(call: Call): Value {
  const subject = subjectOf(call);
  return subject ? withHidden(call.instance(BUILDER), 'model', subject) : onSameTable(call, call.instance(BUILDER));
}

/** Any other method adds to the query, maybe through a callback or one of the model's scopes. */
function builds(name: string): CallModel {
  const keywordAt = Object.hasOwn(KEYWORDS, name) ? KEYWORDS[name] : undefined;
  return {
    sinks: keywordAt === undefined ? undefined : { [keywordAt]: Kind.Sql },
    evaluate(call) {
      const builder = query(call);
      if (/^(?:or)?where$/.test(name) && call.args.length === 1) checkConditions(call);
      // On a builder, a model's own method of that name is a scope with the attribute `Scope`.
      if (!scoped(call, `scope${name}`) && !isModel(call) && !STARTS_QUERY.test(name)) scoped(call, name);
      for (const callback of call.args.filter(isClosure)) call.invoke(callback, [builder, call.arg(0)]);
      return builder;
    },
  };
}

/** In a list of conditions, each has the arguments of `where`. Before Laravel 11, that includes the fourth. */
function checkConditions(call: Call): void {
  const { type, taints } = call.arg(0);
  if (type & Type.Array && taints.some(isFreshInput)) call.check(0, Kind.Sql, partAt(partAt(call.arg(0), '0'), '3'));
}

function scoped(call: Call, method: string): boolean {
  const subject = subjectOf(call);
  return subject !== undefined && call.invokeMagic(subject, method, [query(call), ...call.args]) !== undefined;
}

const relates: CallModel = {
  evaluate(call) {
    const [related] = stringsOf(call.arg(0));
    if (related === undefined) return call.instance(BUILDER);
    const relation = withHidden(call.instance(BUILDER), 'model', call.instance(related));
    return withHidden(relation, 'is many', constant(/many/i.test(call.name)));
  },
};

function recordOf(call: Call): Value {
  const stored = call.source('database');
  const classes = stored.taints.length > 0 ? [] : subjectOf(call)?.classes;
  return modify(classes ? stored : rowOf(call), { type: Type.Object | Type.Null, classes });
}

function columnAt(call: Call, position: number): Value {
  const stored = stringsOf(call.arg(position)).map((name) => columnOf(rowOf(call), name.replace(/^.*\./, '')));
  return joinAll([call.source('database'), ...stored]);
}

/** The records that a model's method of that name relates it to. */
function related(call: Call, name: string): Value | undefined {
  const relation = followsRows(call) ? call.invokeMagic(call.owner, name) : undefined;
  const [model, isMany] = ['model', 'is many'].map((part) => relation && hiddenPart(relation, part));
  return (
    model && isMany && (truthOf(isMany) === true ? asCollection(call, listOf(model)) : join(model, constant(null)))
  );
}

const recordsOf = (call: Call): Value => asCollection(call, listOf(recordOf(call)));

function callsBack(position: number, argument: (call: Call) => Value): CallModel {
  return { evaluate: (call) => (call.invoke(call.arg(position), [argument(call)]), ofType(Type.Bool)) };
}

const raw: CallModel = { sinks: { 0: Kind.Sql }, evaluate: query };
const record: CallModel = { evaluate: recordOf };

/** It is what this very object was given, or what has been saved in its column. */
const attribute: CallModel = {
  evaluate: (call) =>
    joinAll([
      call.source('database'),
      ...stringsOf(call.arg(0)).map(
        (name) => related(call, name) ?? join(call.field(call.owner, name), storedAttribute(call, name)),
      ),
    ]),
};

const setsAttribute: CallModel = {
  evaluate(call) {
    for (const name of stringsOf(call.arg(0))) call.setField(call.owner, name, call.arg(1));
    return call.owner;
  },
};

const builder: Methods = {
  ...each(`${SUBQUERIES} lock`, raw),
  ...each<CallModel>(WITH_VALUES, { ...raw, escaper: WITH_BINDINGS }),
  ...each<CallModel>('rawValue fromQuery', { ...source('database'), sinks: raw.sinks, escaper: WITH_BINDINGS }),
  raw: sink(Kind.Sql, '0'),
  ...each<CallModel>('get all findMany cursor lazy lazyById lazyByIdDesc', { evaluate: recordsOf }),
  pluck: { evaluate: (call) => asCollection(call, mapOf(columnAt(call, 1), columnAt(call, 0))) },
  ...each<CallModel>('paginate simplePaginate cursorPaginate', {
    evaluate: (call) => asPaginator(call, recordsOf(call)),
  }),
  ...each('chunk chunkById chunkByIdDesc', callsBack(1, recordsOf)),
  ...each('each eachById', callsBack(0, recordOf)),
  ...each<CallModel>(VALUES, { evaluate: (call) => columnAt(call, 0) }),
  ...each(`first ${RECORDS}`, record),
  ...each(NUMBERS, { returns: 'int|bool' }),
  ...each('toSql toRawSql getBindings', CLEAN),
  getConnection: gives(CONNECTION),
};

const connection: Methods = {
  ...each('select selectOne selectResultSets selectFromWriteConnection scalar cursor', {
    ...sink(Kind.Sql, '0'),
    source: 'database',
    escaper: WITH_BINDINGS,
  } satisfies CallModel),
  ...each<CallModel>('insert update delete statement affectingStatement', {
    ...sink(Kind.Sql, '0'),
    escaper: WITH_BINDINGS,
  }),
  ...each('unprepared raw', sink(Kind.Sql, '0')),
  escape: flows(AS_SQL_LITERAL),
  ...each('table query', gives(BUILDER)),
  ...each('connection reconnect', gives(CONNECTION)),
  ...each('getPdo getReadPdo', gives('PDO')),
  transaction: { evaluate: (call) => call.invoke(call.arg(0), [call.instance(CONNECTION)]) },
};

/** On a model, these start a query. Its other methods may be those of a subclass. */
const STARTS_QUERY =
  /^(?:(?:or)?where|order|group|having|select|with|(?:left|right|cross)?join|(?:or)?has|(?:or)?doesnthave|morph)|^(?:query|newquery|newmodelquery|latest|oldest|when|unless|limit|take|skip|offset|on|distinct|onlytrashed|from|addselect|inrandomorder|lockforupdate|sharedlock|aggregate)$/;

function modelMethod(name: string): CallModel {
  if (STARTS_QUERY.test(name)) return builds(name);
  return {
    evaluate: (call) => (scoped(call, `scope${name}`) ? query(call) : call.source('database')),
  };
}

/** A collection has methods of these names too, and they keep what it holds. Neither returns its arguments. */
const bound: CallModel = {
  evaluate(call) {
    const { receiver } = call;
    return receiver ? modify(UNKNOWN, { taints: call.text(receiver).taints }) : call.instance(BUILDER);
  },
};

export const database: Model = {
  ...modelOf(
    [
      {
        names: [
          ...facade('DB'),
          CONNECTION,
          `${CONNECTION}Interface`,
          'Illuminate\\Database\\DatabaseManager',
          'Illuminate\\Database\\Capsule\\Manager',
        ],
        methods: connection,
        otherwise: () => CLEAN,
      },
      {
        names: [
          BUILDER,
          QUERY,
          'Illuminate\\Database\\Query\\JoinClause',
          'Illuminate\\Contracts\\Database\\Query\\Builder',
          'Illuminate\\Contracts\\Database\\Eloquent\\Builder',
          ...RELATIONS.split(/\s+/).map((name) => `${ELOQUENT}Relations\\${name}`),
        ],
        methods: builder,
        otherwise: builds,
      },
      {
        names: [MODEL],
        methods: {
          ...builder,
          '{state}': {},
          __construct: CLEAN,
          ...each('__set setAttribute offsetSet', setsAttribute),
          ...each('fill forceFill load loadMissing loadCount refresh fresh replicate', RECEIVER),
          ...each(
            'hasOne hasMany hasOneThrough hasManyThrough belongsTo belongsToMany morphOne morphMany morphToMany morphedByMany',
            relates,
          ),
          ...each('getAttribute offsetGet', attribute),
          ...each('__toString toJson', source('database')),
          ...each<CallModel>('toArray attributesToArray getAttributes', {
            evaluate: (call) => join(call.source('database'), rowOf(call)),
          }),
          ...each('getKey getTable getKeyName getMorphClass getForeignKey', CLEAN),
        },
        otherwise: modelMethod,
      },
      { names: ['Illuminate\\Database\\Query\\Expression'], methods: { __construct: sink(Kind.Sql, '0') } },
    ],
    {
      ...each(`Eloquent ${MODELS_OF_PACKAGES}`, { parents: [MODEL] }),
      [MODEL]: { properties: { '*': attribute } },
    },
  ),
  unknownMethods: {
    ...each(`${WITH_VALUES} ${SUBQUERIES} rawValue fromQuery`, raw),
    ...each('where orWhere whereIn whereNotIn whereLike whereBetween whereDate whereHas orderBy orderByDesc', bound),
    ...each<CallModel>(`${RECORDS} paginate`, {
      evaluate: (call) => (call.receiver ? bound.evaluate?.(call) : record.evaluate?.(call)),
    }),
  },
};
