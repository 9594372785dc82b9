/* TYPO3's database layer. It extends Doctrine's, but quotes the names of tables and columns. */
import {
  AS_SQL_LITERAL,
  CLEAN,
  each,
  elementsOf,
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
  type Value,
} from '../../plugin';
import {
  adds,
  ADDS_CONDITION,
  BUILDER as CONCRETE_BUILDER,
  COLUMNS,
  COMPARISONS,
  COMPOSES,
  COMPOSITE,
  CONDITIONS,
  CONNECTION,
  FETCHES,
  JOINS,
  RESULT,
  SETTERS,
} from '../doctrine/dbal';
import { AS_PARAMETER } from '../doctrine/fixes';
import { findersOf } from '../doctrine/orm';
import { SLASHES } from '../php/escapers';
import { chains, signatures } from '../psr/tables';

const DATABASE = 'TYPO3\\CMS\\Core\\Database\\';
const BUILDER = `${DATABASE}Query\\QueryBuilder`;
const EXPRESSIONS = `${DATABASE}Query\\Expression\\ExpressionBuilder`;
const QUERY = 'TYPO3\\CMS\\Extbase\\Persistence\\QueryInterface';
const REPOSITORY = 'TYPO3\\CMS\\Extbase\\Persistence\\Repository';
export const LEGACY_CONNECTION = `${DATABASE}DatabaseConnection`;

/** The value is bound unless the next argument is false. */
function sets(valueAt: number, part?: (argument: Value) => Value): CallModel {
  return {
    returns: 'static',
    evaluate(call) {
      const binds = call.arg(valueAt + 1);
      if (isDefinite(binds) && truthOf(binds) === false) call.check(valueAt, { kinds: Kind.Sql, part });
      return undefined;
    },
  };
}

const finders = findersOf(REPOSITORY);
const setters = chains({ [BUILDER]: SETTERS, [QUERY]: SETTERS });

export const database: Model = {
  library: signatures({
    [`${DATABASE}Connection`]: { select: 'columns tableName identifiers groupBy orderBy limit offset' },
    [BUILDER]: {
      [JOINS]: 'fromAlias join alias condition',
      'orderBy addOrderBy': 'fieldName order',
      set: 'key value createNamedParameter type',
      setValue: 'column value createNamedParameter',
      values: 'values createNamedParameters',
    },
  }),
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
        // The directions of its order are not quoted.
        select: gives(RESULT, { 4: { kinds: Kind.Sql, part: elementsOf } }),
        quoteIdentifiers: flows(AS_SQL_LITERAL),
        escapeLikeWildcards: passes('0'),
        ...each('insert bulkInsert update delete count truncate', gives('int')),
      },
    },
    [BUILDER]: {
      methods: {
        ...each(CONDITIONS, ADDS_CONDITION),
        ...each('selectLiteral addSelectLiteral union addUnion', adds('0...')),
        ...each(JOINS, adds('3')),
        ...each('orderBy addOrderBy add', adds('1')),
        ...each('set setValue', sets(1)),
        values: sets(0, elementsOf),
        ...each('select addSelect count from insert update delete groupBy addGroupBy', adds()),
        ...each(
          'createNamedParameter createPositionalParameter quoteArrayBasedValueListToIntegerList getSQL',
          gives('string'),
        ),
        ...each(
          `quote quoteIdentifier quoteIdentifiers quoteIdentifiersForSelect quoteArrayBasedValueListToStringList
          castFieldToTextType`,
          flows(AS_SQL_LITERAL),
        ),
        escapeLikeWildcards: passes('0'),
        expr: gives(EXPRESSIONS),
        getConcreteQueryBuilder: gives(CONCRETE_BUILDER),
        getConnection: gives(`${DATABASE}Connection`),
        ...each('execute executeQuery', gives(RESULT)),
        ...each(FETCHES, source('database')),
      },
    },
    [EXPRESSIONS]: {
      methods: {
        ...each<CallModel>(COMPARISONS, { ...passes('1'), escaper: AS_PARAMETER }),
        ...each('in notIn inSet notInSet', passes('1')),
        ...each('and or andX orX', COMPOSES),
        ...each('comparison concat', passes('0...')),
        ...each('as castInt castText castVarchar', passes('0')),
        ...each('isNull isNotNull min max avg sum count length trim bitAnd', CLEAN),
        literal: flows(AS_SQL_LITERAL),
      },
    },
    [`${DATABASE}Query\\Expression\\CompositeExpression`]: { parents: [COMPOSITE] },
    [REPOSITORY]: { methods: { createQuery: gives(QUERY), count: gives('int'), ...each('add update remove', CLEAN) } },
    'TYPO3\\CMS\\Extbase\\Persistence\\Generic\\Query': { parents: [QUERY] },
    [QUERY]: {
      methods: {
        statement: adds('0'),
        matching: adds(),
        ...each(
          `equals like contains in between lessThan lessThanOrEqual greaterThan greaterThanOrEqual logicalAnd logicalOr
          logicalNot`,
          CLEAN,
        ),
        execute: source('database'),
      },
    },
    [LEGACY_CONNECTION]: {
      methods: {
        ...each(
          `sql_query admin_query exec_SELECTquery exec_SELECT_mm_query exec_SELECT_queryArray exec_SELECTgetRows
          exec_SELECTgetSingleRow exec_SELECTcountRows exec_DELETEquery exec_TRUNCATEquery`,
          sink(Kind.Sql, '0...'),
        ),
        // They quote the values, and not the names of the columns.
        exec_UPDATEquery: { ...CLEAN, sinks: { 0: Kind.Sql, 1: Kind.Sql, 2: COLUMNS } },
        exec_INSERTquery: { ...CLEAN, sinks: { 0: Kind.Sql, 1: COLUMNS } },
        ...each('fullQuoteStr fullQuoteArray', flows(AS_SQL_LITERAL)),
        quoteStr: flows(SLASHES),
        listQuery: passes('0'),
        searchQuery: passes('1', '2'),
        ...each('cleanIntList cleanIntArray', CLEAN),
      },
    },
  },
  methodNamed: (className, name) => finders(className, name) ?? setters(className, name),
};
