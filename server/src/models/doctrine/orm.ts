/* Doctrine's ORM. DQL is checked as SQL. */
import {
  AS_SQL_LITERAL,
  CLEAN,
  each,
  flows,
  gives,
  isFreshInput,
  join,
  Kind,
  passes,
  sink,
  someTaint,
  source,
  startsLikeSql,
  stringsOf,
  Type,
  type CallModel,
  type Model,
} from '../../plugin';
import { adds, BUILDER_METHODS, CONNECTION, FETCHES } from './dbal';

const MANAGER = 'Doctrine\\ORM\\EntityManagerInterface';
const OBJECT_MANAGER = 'Doctrine\\Persistence\\ObjectManager';
const REPOSITORY = 'Doctrine\\ORM\\EntityRepository';
const BUILDER = 'Doctrine\\ORM\\QueryBuilder';
const QUERY = 'Doctrine\\ORM\\Query';
const EXPRESSIONS = 'Doctrine\\ORM\\Query\\Expr';
const COMPOSITE = `${EXPRESSIONS}\\Composite`;
export const REGISTRY = 'Doctrine\\Persistence\\ManagerRegistry';

const finds = source('database');
const createsQuery: CallModel = { ...sink(Kind.Sql, '0'), returns: QUERY };

/** The mapping names an entity's repository, and by convention that is `Repository\NameRepository`. */
const getRepository: CallModel = {
  evaluate(call) {
    const usual = stringsOf(call.arg(0)).map((name) => `${name.replace('\\Entity\\', '\\Repository\\')}Repository`);
    return call.instance(usual.find((name) => call.lineage(name).includes(REPOSITORY.toLowerCase())) ?? REPOSITORY);
  },
};

/** The elements of an array are quoted, and a string is not. */
const isAmong: CallModel = {
  evaluate(call) {
    const values = call.arg(1);
    const mayBeText = values.type & Type.String && (values.type !== Type.Any || someTaint(values, isFreshInput));
    return join(call.text(call.arg(0)), call.text(values, mayBeText ? undefined : AS_SQL_LITERAL));
  },
};

/** A repository answers to `findByName()` and the like for each of its fields. */
export function findersOf(repository: string): Model['methodNamed'] {
  return (className, name) =>
    className === repository.toLowerCase() && /^(?:find(?:one)?|count)by/.test(name) ? finds : undefined;
}

export const orm: Model = {
  classes: {
    [OBJECT_MANAGER]: {
      methods: {
        getRepository,
        ...each('find getReference', finds),
        ...each('persist remove refresh detach flush', CLEAN),
        ...each('createQuery createNativeQuery', createsQuery),
        createQueryBuilder: gives(BUILDER),
        getConnection: gives(CONNECTION),
        getExpressionBuilder: gives(EXPRESSIONS),
      },
    },
    [MANAGER]: { parents: [OBJECT_MANAGER] },
    'Doctrine\\ORM\\EntityManager': { parents: [MANAGER] },
    ...each(`${REGISTRY} Doctrine\\Common\\Persistence\\ManagerRegistry Doctrine\\Bundle\\DoctrineBundle\\Registry`, {
      methods: {
        getRepository,
        ...each('getManager getManagerForClass', gives(MANAGER)),
        getConnection: gives(CONNECTION),
      },
    }),
    [REPOSITORY]: {
      methods: {
        ...each('find findAll matching', finds),
        count: gives('int'),
        createQueryBuilder: gives(BUILDER),
        getEntityManager: gives(MANAGER),
      },
      properties: { _em: gives(MANAGER) },
    },
    'Doctrine\\Bundle\\DoctrineBundle\\Repository\\ServiceEntityRepository': { parents: [REPOSITORY] },
    [BUILDER]: {
      methods: {
        ...BUILDER_METHODS,
        addCriteria: adds(),
        expr: gives(EXPRESSIONS),
        getQuery: gives(QUERY),
        getEntityManager: gives(MANAGER),
      },
    },
    [QUERY]: {
      methods: {
        ...each('setDQL setSQL', adds('0')),
        ...each('setParameter setParameters setFirstResult setMaxResults setHint', adds()),
        ...each(
          `execute getResult getArrayResult getScalarResult getSingleResult getOneOrNullResult getSingleScalarResult
          getSingleColumnResult toIterable`,
          finds,
        ),
      },
    },
    [COMPOSITE]: { methods: each('add addMultiple', adds('0')) },
    [EXPRESSIONS]: {
      methods: {
        ...each<CallModel>('andX orX', { ...passes('0...'), returns: COMPOSITE }),
        ...each('not eq neq lt lte gt gte like notLike between lower upper concat asc desc', passes('0...')),
        ...each('in notIn', isAmong),
        literal: flows(AS_SQL_LITERAL),
      },
    },
  },
  methodNamed: findersOf(REPOSITORY),
};

const probableQuery: CallModel = {
  evaluate(call) {
    if (!startsLikeSql(call.arg(0))) return undefined;
    call.check(0, Kind.Sql);
    return call.source('database');
  },
};

/** For services whose class is not known, in a project that is likely to use Doctrine. */
export const doctrineByName: Model = {
  unknownMethods: {
    getRepository,
    ...each('getEntityManager getManager', gives(MANAGER)),
    createQueryBuilder: gives(BUILDER),
    ...each('createQuery createNativeQuery executeStatement executeUpdate', probableQuery),
    ...each(FETCHES.replace(/\bfetch(?:All|Array|Column)\b/g, ''), probableQuery),
  },
};
