/* TYPO3's database layer. It extends Doctrine's, but quotes the names of tables and columns. */
import {
  AS_SQL_LITERAL,
  CLEAN,
  each,
  flows,
  gives,
  isDefinite,
  Kind,
  passes,
  sink,
  source,
  truthOf,
  type CallModel,
  type Model,
} from '../../plugin';
import { adds, CONDITIONS, CONNECTION, FETCHES, JOINS } from '../doctrine/dbal';
import { findersOf } from '../doctrine/orm';
import { SLASHES } from '../php/escapers';

const DATABASE = 'TYPO3\\CMS\\Core\\Database\\';
const BUILDER = `${DATABASE}Query\\QueryBuilder`;
const EXPRESSIONS = `${DATABASE}Query\\Expression\\ExpressionBuilder`;
const RESULT = 'Doctrine\\DBAL\\Result';
const QUERY = 'TYPO3\\CMS\\Extbase\\Persistence\\QueryInterface';
const REPOSITORY = 'TYPO3\\CMS\\Extbase\\Persistence\\Repository';
export const LEGACY_CONNECTION = `${DATABASE}DatabaseConnection`;

/** The value is bound unless the next argument is false. */
function sets(valueAt: number): CallModel {
  return {
    returns: 'static',
    evaluate(call) {
      const binds = call.arg(valueAt + 1);
      if (isDefinite(binds) && truthOf(binds) === false) call.check(valueAt, Kind.Sql);
      return undefined;
    },
  };
}

export const database: Model = {
  classes: {
    [`${DATABASE}ConnectionPool`]: {
      methods: {
        getQueryBuilderForTable: gives(BUILDER),
        ...each('getConnectionForTable getConnectionByName', gives(`${DATABASE}Connection`)),
      },
    },
    [`${DATABASE}Connection`]: {
      parents: [CONNECTION],
      methods: {
        createQueryBuilder: gives(BUILDER),
        getExpressionBuilder: gives(EXPRESSIONS),
        select: gives(RESULT),
        ...each('insert bulkInsert update delete count truncate', gives('int')),
      },
    },
    [BUILDER]: {
      methods: {
        ...each(`${CONDITIONS} selectLiteral addSelectLiteral`, adds('0...')),
        ...each(JOINS, adds('3')),
        ...each('orderBy addOrderBy add', adds('1')),
        ...each('set setValue', sets(1)),
        values: sets(0),
        ...each(
          `select addSelect count from insert update delete groupBy addGroupBy distinct setParameter setParameters
          setFirstResult setMaxResults resetOrderBy resetWhere`,
          adds(),
        ),
        ...each(
          'createNamedParameter createPositionalParameter quoteArrayBasedValueListToIntegerList getSQL',
          gives('string'),
        ),
        ...each('quote quoteIdentifier quoteIdentifiers quoteArrayBasedValueListToStringList', flows(AS_SQL_LITERAL)),
        escapeLikeWildcards: passes('0'),
        expr: gives(EXPRESSIONS),
        getConcreteQueryBuilder: gives('Doctrine\\DBAL\\Query\\QueryBuilder'),
        getConnection: gives(`${DATABASE}Connection`),
        ...each('execute executeQuery', gives(RESULT)),
        ...each(FETCHES, source('database')),
      },
    },
    [EXPRESSIONS]: {
      methods: {
        ...each('eq neq lt lte gt gte like notLike in notIn inSet notInSet bitAnd', passes('1')),
        ...each('and or andX orX comparison', passes('0...')),
        ...each('isNull isNotNull min max avg sum count length', CLEAN),
        literal: flows(AS_SQL_LITERAL),
      },
    },
    [REPOSITORY]: { methods: { createQuery: gives(QUERY), ...each('add update remove', CLEAN) } },
    [QUERY]: {
      methods: {
        statement: adds('0'),
        ...each('matching setOrderings setLimit setOffset', adds()),
        ...each('equals like contains in lessThan greaterThan logicalAnd logicalOr logicalNot', CLEAN),
        execute: source('database'),
      },
    },
    [LEGACY_CONNECTION]: {
      methods: {
        ...each(
          'sql_query admin_query exec_SELECTquery exec_SELECTgetRows exec_SELECTgetSingleRow exec_SELECTcountRows exec_DELETEquery',
          sink(Kind.Sql, '0...'),
        ),
        exec_UPDATEquery: sink(Kind.Sql, '0', '1'),
        exec_INSERTquery: sink(Kind.Sql, '0'),
        ...each('fullQuoteStr fullQuoteArray', flows(AS_SQL_LITERAL)),
        quoteStr: flows(SLASHES),
        ...each('cleanIntList cleanIntArray', CLEAN),
      },
    },
  },
  methodNamed: findersOf(REPOSITORY),
};
