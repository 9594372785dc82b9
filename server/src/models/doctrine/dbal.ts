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
import { chains, signatures } from '../psr/tables';
import { AS_PARAMETER, BY_NAME } from './fixes';

export const CONNECTION = 'Doctrine\\DBAL\\Connection';
export const BUILDER = 'Doctrine\\DBAL\\Query\\QueryBuilder';
const EXPRESSIONS = 'Doctrine\\DBAL\\Query\\Expression\\ExpressionBuilder';
export const RESULT = 'Doctrine\\DBAL\\Result';
const STATEMENT = 'Doctrine\\DBAL\\Statement';
const PLATFORM = 'Doctrine\\DBAL\\Platforms\\AbstractPlatform';
export const COMPOSITE = 'Doctrine\\DBAL\\Query\\Expression\\CompositeExpression';

export const FETCHES = `fetchAssociative fetchNumeric fetchOne fetchAllAssociative fetchAllNumeric fetchAllKeyValue
  fetchAllAssociativeIndexed fetchFirstColumn iterateAssociative iterateNumeric iterateKeyValue iterateColumn
  iterateAssociativeIndexed fetchAll fetchAssoc fetchArray fetchColumn`;
export const CONDITIONS = 'where andWhere orWhere having andHaving orHaving';
export const JOINS = 'join innerJoin leftJoin rightJoin';
/** The methods of builders and queries that bind a value or change a setting. */
export const SETTERS = /^(?:set|reset|enable|disable|expire|use|distinct$|forupdate$)/;

/** A builder's method that puts these arguments into the query as they are. */
export function adds(...selectors: readonly Selector[]): CallModel {
  return { ...sink(Kind.Sql, ...selectors), returns: 'static' };
}

export const ADDS_CONDITION: CallModel = { ...adds('0...'), escaper: BY_NAME };
/** Those that take one value. */
export const COMPARISONS = 'eq neq lt lte gt gte like notLike';

function runs(returns?: string, takesValues = true): CallModel {
  const binder = takesValues ? WITH_BINDINGS.binder : undefined;
  return { ...sink(Kind.Sql, '0'), returns, escaper: { ...byMethod('quote', 'adds'), binder } };
}

export const COLUMNS: Sink = { kinds: Kind.Sql, part: keysOf };

/** The methods of DBAL's builder and the ORM's that are alike. */
export const BUILDER_METHODS: Record<string, CallModel> = {
  ...each(
    `${JOINS} select addSelect from groupBy addGroupBy orderBy addOrderBy insert update delete set setValue
    values add union addUnion indexBy`,
    adds('0...'),
  ),
  ...each(CONDITIONS, ADDS_CONDITION),
  ...each('createNamedParameter createPositionalParameter getSQL getDQL', gives('string')),
};

export const COMPOSES: CallModel = { ...passes('0...'), returns: COMPOSITE };

export const dbal: Model = {
  library: signatures({
    [CONNECTION]: {
      [FETCHES]: 'query params types',
      'executeQuery executeCacheQuery executeStatement executeUpdate': 'sql params types qcp',
      insert: 'table data types',
      delete: 'table criteria types',
      update: 'table data criteria types',
    },
  }),
  methodNamed: chains({ [BUILDER]: SETTERS }),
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
        getDatabasePlatform: gives(PLATFORM),
        ...each('createExpressionBuilder getExpressionBuilder', gives(EXPRESSIONS)),
      },
    },
    'Doctrine\\DBAL\\Driver\\Connection': {
      methods: { ...each('query exec prepare', runs(undefined, false)), quote: flows(AS_SQL_LITERAL) },
    },
    'Doctrine\\DBAL\\DriverManager': { methods: { getConnection: gives(CONNECTION) } },
    [PLATFORM]: { methods: each('quoteStringLiteral quoteIdentifier quoteSingleIdentifier', flows(AS_SQL_LITERAL)) },
    [STATEMENT]: {
      methods: {
        ...each('bindValue bindParam', CLEAN),
        ...each('execute executeQuery', gives(RESULT)),
        executeStatement: gives('int'),
      },
    },
    [COMPOSITE]: { methods: { ...each('and or', COMPOSES), ...each('add addMultiple with', adds('0...')) } },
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
        ...each('and or andX orX', COMPOSES),
        ...each<CallModel>(COMPARISONS, { ...passes('0...'), escaper: AS_PARAMETER }),
        ...each('comparison isNull isNotNull in notIn', passes('0...')),
        literal: flows(AS_SQL_LITERAL),
      },
    },
  },
};
