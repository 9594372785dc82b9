/* Doctrine's database layer. */
import {
  AS_SQL_LITERAL,
  byMethod,
  CLEAN,
  each,
  flows,
  gives,
  keysOf,
  Kind,
  passes,
  sink,
  source,
  type CallModel,
  type Model,
  type Selector,
  type Sink,
} from '../../plugin';
import { WITH_BINDINGS } from '../php/prepared';

export const CONNECTION = 'Doctrine\\DBAL\\Connection';
const BUILDER = 'Doctrine\\DBAL\\Query\\QueryBuilder';
const EXPRESSIONS = 'Doctrine\\DBAL\\Query\\Expression\\ExpressionBuilder';
const RESULT = 'Doctrine\\DBAL\\Result';
const STATEMENT = 'Doctrine\\DBAL\\Statement';

export const FETCHES = `fetchAssociative fetchNumeric fetchOne fetchAllAssociative fetchAllNumeric fetchAllKeyValue
  fetchAllAssociativeIndexed fetchFirstColumn iterateAssociative iterateNumeric iterateKeyValue iterateColumn
  iterateAssociativeIndexed fetchAll fetchAssoc fetchArray fetchColumn`;
export const CONDITIONS = 'where andWhere orWhere having andHaving orHaving';
export const JOINS = 'join innerJoin leftJoin rightJoin';

/** A builder's method that puts these arguments into the query as they are. */
export function adds(...selectors: readonly Selector[]): CallModel {
  return { ...sink(Kind.Sql, ...selectors), returns: 'static' };
}

function runs(returns?: string, takesValues = true): CallModel {
  const binder = takesValues ? WITH_BINDINGS.binder : undefined;
  return { ...sink(Kind.Sql, '0'), returns, escaper: { ...byMethod('quote', 'adds'), binder } };
}

const COLUMNS: Sink = { kinds: Kind.Sql, part: keysOf };

/** The methods of DBAL's builder and the ORM's that are alike. */
export const BUILDER_METHODS: Record<string, CallModel> = {
  ...each(
    `${CONDITIONS} ${JOINS} select addSelect from groupBy addGroupBy orderBy addOrderBy insert update delete set setValue
    values add union addUnion indexBy`,
    adds('0...'),
  ),
  ...each('setParameter setParameters setFirstResult setMaxResults distinct resetOrderBy resetWhere', adds()),
  ...each('createNamedParameter createPositionalParameter getSQL getDQL', gives('string')),
};

export const dbal: Model = {
  classes: {
    [CONNECTION]: {
      methods: {
        ...each<CallModel>(FETCHES, { ...runs(), source: 'database' }),
        executeQuery: runs(RESULT),
        ...each('executeCacheQuery query', runs(RESULT, false)),
        ...each('executeStatement executeUpdate', runs('int')),
        exec: runs('int', false),
        prepare: runs(STATEMENT, false),
        // The values are bound. The names of the table and its columns are not quoted.
        ...each<CallModel>('insert delete', { returns: 'int', sinks: { 0: Kind.Sql, 1: COLUMNS } }),
        update: { returns: 'int', sinks: { 0: Kind.Sql, 1: COLUMNS, 2: COLUMNS } },
        ...each('quote quoteIdentifier quoteSingleIdentifier', flows(AS_SQL_LITERAL)),
        transactional: { evaluate: (call) => call.invoke(call.arg(0), [call.owner]) },
        createQueryBuilder: gives(BUILDER),
        ...each('createExpressionBuilder getExpressionBuilder', gives(EXPRESSIONS)),
      },
    },
    'Doctrine\\DBAL\\DriverManager': { methods: { getConnection: gives(CONNECTION) } },
    [STATEMENT]: { methods: { ...each('bindValue bindParam', CLEAN), ...each('execute executeQuery', gives(RESULT)) } },
    [RESULT]: { methods: each(`${FETCHES} fetch`, source('database')) },
    [BUILDER]: {
      methods: {
        ...BUILDER_METHODS,
        ...each(FETCHES, source('database')),
        ...each('execute executeQuery', gives(RESULT)),
        expr: gives(EXPRESSIONS),
        getConnection: gives(CONNECTION),
      },
    },
    [EXPRESSIONS]: {
      methods: {
        ...each(
          'and or andX orX comparison eq neq lt lte gt gte isNull isNotNull like notLike in notIn',
          passes('0...'),
        ),
        literal: flows(AS_SQL_LITERAL),
      },
    },
  },
};
