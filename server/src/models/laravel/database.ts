/* The query builder and Eloquent. Values are bound and names are quoted, except in the raw methods. */
import {
  CLEAN,
  each,
  gives,
  hiddenPart,
  joinAll,
  Kind,
  modify,
  parameterNames,
  sink,
  source,
  stringsOf,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { WITH_BINDINGS } from '../php/prepared';
import { facade, modelOf, type Methods } from './classes';

const ELOQUENT = 'Illuminate\\Database\\Eloquent\\';
const BUILDER = `${ELOQUENT}Builder`;
const CONNECTION = 'Illuminate\\Database\\Connection';
const MODEL = `${ELOQUENT}Model`;

const RAW = 'selectRaw fromRaw whereRaw orWhereRaw groupByRaw havingRaw orHavingRaw orderByRaw rawValue raw fromQuery';
/** Given a string, these take it for a subquery. */
const SUBQUERIES = 'selectSub fromSub joinSub leftJoinSub rightJoinSub crossJoinSub joinLateral leftJoinLateral';
const ROWS = 'get all pluck value cursor lazy paginate simplePaginate cursorPaginate implode toSql getBindings';
const RECORDS = `first firstOrFail firstWhere find findOrFail findOrNew sole create forceCreate firstOrCreate
  firstOrNew updateOrCreate createOrFirst`;
const NUMBERS =
  'count exists doesntExist sum avg min max insert insertGetId update upsert delete destroy increment decrement';
const RELATIONS =
  'Relation HasMany HasOne BelongsTo BelongsToMany MorphMany MorphOne MorphTo MorphToMany HasManyThrough';

/** The model that a query is about, as far as it is known. */
function subjectOf(call: Call): Value | undefined {
  const { owner } = call;
  const isModel = owner.classes.some((key) => call.lineage(key.replace(/^=|\n.*/g, '')).includes(MODEL.toLowerCase()));
  return isModel ? modify(call.instance(MODEL), { classes: owner.classes }) : hiddenPart(owner, 'model');
}

function query(call: Call): Value {
  const subject = subjectOf(call);
  return subject ? withHidden(call.instance(BUILDER), 'model', subject) : call.instance(BUILDER);
}

/** Any other method adds to the query, maybe through a callback or one of the model's scopes. */
function builds(name: string): CallModel {
  return {
    evaluate(call) {
      const [builder, subject] = [query(call), subjectOf(call)];
      if (subject) call.invokeMagic(subject, `scope${name}`, [builder, ...call.args]);
      if (name === 'when' || name === 'unless')
        for (const branch of call.args.slice(1))
          if (branch.callables.length > 0) call.invoke(branch, [builder, call.arg(0)]);
      return builder;
    },
  };
}

const raw: CallModel = { sinks: { 0: Kind.Sql }, evaluate: query };
const record: CallModel = {
  evaluate(call) {
    const stored = call.source('database');
    return modify(stored, {
      type: Type.Object | Type.Null,
      classes: stored.taints.length > 0 ? [] : subjectOf(call)?.classes,
    });
  },
};

/** It is what this very object was given, or what is stored. What other objects of its class were given is not in it. */
const attribute: CallModel = {
  evaluate: (call) =>
    joinAll([call.source('database'), ...stringsOf(call.arg(0)).map((name) => call.field(call.owner, name))]),
};

const builder: Methods = {
  ...each(`${RAW} ${SUBQUERIES}`, raw),
  ...each<CallModel>('selectRaw fromRaw whereRaw orWhereRaw havingRaw orHavingRaw orderByRaw fromQuery', {
    ...raw,
    escaper: WITH_BINDINGS,
  }),
  lock: raw,
  ...each(ROWS, source('database')),
  ...each(RECORDS, record),
  ...each(NUMBERS, { returns: 'int|bool' }),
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
  ...each('table query', gives(BUILDER)),
  ...each('connection reconnect', gives(CONNECTION)),
  ...each('getPdo getReadPdo', gives('PDO')),
  transaction: { evaluate: (call) => call.invoke(call.arg(0), [call.instance(CONNECTION)]) },
};

/** On a model, these start a query. Its other methods may be those of a subclass. */
const STARTS_QUERY =
  /^(?:(?:or)?where|order|group|having|select|with|join|leftjoin|has|belongsto|morph)|^(?:query|newquery|latest|oldest|when|unless|limit|take|on|distinct|onlytrashed)$/;

function modelMethod(name: string): CallModel {
  if (STARTS_QUERY.test(name)) return builds(name);
  return {
    evaluate(call) {
      const subject = subjectOf(call);
      const scoped = subject && call.invokeMagic(subject, `scope${name}`, [query(call), ...call.args]);
      return scoped ? query(call) : call.source('database');
    },
  };
}

/** A collection has methods of these names too, and they keep what it holds. Neither returns its arguments. */
const bound: CallModel = {
  evaluate(call) {
    const { receiver } = call;
    return receiver ? modify(UNKNOWN, { taints: call.text(receiver).taints }) : call.instance(BUILDER);
  },
};

const STATEMENTS = ['select', 'selectOne', 'scalar', 'cursor', 'insert', 'update', 'delete', 'statement'].flatMap(
  (name) => ['Illuminate\\Support\\Facades\\DB', CONNECTION].map((owner) => `${owner}::${name}`),
);

export const database: Model = {
  library: parameterNames(each(STATEMENTS.join(' '), 'query bindings')),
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
          'Illuminate\\Database\\Query\\Builder',
          'Illuminate\\Database\\Query\\JoinClause',
          'Illuminate\\Contracts\\Database\\Query\\Builder',
          'Illuminate\\Contracts\\Database\\Eloquent\\Builder',
          ...RELATIONS.split(' ').map((name) => `${ELOQUENT}Relations\\${name}`),
        ],
        methods: builder,
        otherwise: builds,
      },
      {
        names: [MODEL],
        methods: {
          ...builder,
          __construct: CLEAN,
          ...each<CallModel>('fill forceFill load loadMissing refresh fresh replicate', {
            evaluate: (call) => call.receiver,
          }),
        },
        otherwise: modelMethod,
      },
      { names: ['Illuminate\\Database\\Query\\Expression'], methods: { __construct: sink(Kind.Sql, '0') } },
    ],
    {
      ...each(`Illuminate\\Foundation\\Auth\\User ${ELOQUENT}Relations\\Pivot Eloquent`, { parents: [MODEL] }),
      [MODEL]: { properties: { '*': attribute } },
    },
  ),
  unknownMethods: {
    ...each(RAW.replace(' raw ', ' '), raw),
    ...each('where orWhere whereIn whereNotIn whereLike whereBetween whereDate whereHas orderBy orderByDesc', bound),
    ...each<CallModel>(`${RECORDS.replace('first ', '')} paginate`, {
      evaluate: (call) => (call.receiver ? bound.evaluate?.(call) : record.evaluate?.(call)),
    }),
  },
};
