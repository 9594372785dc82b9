/* Doctrine's ORM. DQL is checked as SQL. */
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
  keysOf,
  Kind,
  listOf,
  modify,
  passes,
  sink,
  someTaint,
  startsLikeSql,
  stringsOf,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { chains, inNamespace } from '../psr/tables';
import { adds, BUILDER_METHODS, CONNECTION, FETCHES, SETTERS } from './dbal';
import { BY_NAME } from './fixes';

const MANAGER = 'Doctrine\\ORM\\EntityManagerInterface';
const OBJECT_MANAGER = 'Doctrine\\Persistence\\ObjectManager';
const REPOSITORY = 'Doctrine\\ORM\\EntityRepository';
const BUILDER = 'Doctrine\\ORM\\QueryBuilder';
const QUERY = 'Doctrine\\ORM\\AbstractQuery';
const METADATA = 'Doctrine\\ORM\\Mapping\\ClassMetadata';
const CRITERIA = 'Doctrine\\Common\\Collections\\Criteria';
const COMPARISONS = 'Doctrine\\Common\\Collections\\ExpressionBuilder';
const EXPRESSIONS = 'Doctrine\\ORM\\Query\\Expr';
const COMPOSITE = `${EXPRESSIONS}\\Composite`;
export const REGISTRY = 'Doctrine\\Persistence\\ManagerRegistry';

/** The entity that a repository, a builder or a query is about. By convention, a repository is named after it. */
function entityOf(call: Call): Value | undefined {
  const names = call.owner.classes.map((key) =>
    key.replace(/^=|repository$/g, '').replace('\\repository\\', '\\entity\\'),
  );
  const usual = names.find((name) => name.includes('\\entity\\'));
  return hiddenPart(call.owner, 'entity') ?? (usual === undefined ? undefined : call.instance(usual));
}

function found(call: Call, entity: Value | undefined): Value {
  const stored = call.source('database');
  if (!entity || someTaint(stored) || /array|scalar|column|^count/i.test(call.name)) return stored;
  return /^find$|one|single|reference/i.test(call.name) ? join(entity, constant(null)) : listOf(entity);
}

const finds: CallModel = { evaluate: (call) => found(call, entityOf(call)) };

function about(className: string, entity: (call: Call) => Value | undefined = entityOf): CallModel['evaluate'] {
  return (call) => {
    const subject = entity(call);
    return subject ? withHidden(call.instance(className), 'entity', subject) : call.instance(className);
  };
}

function namedEntity(call: Call): Value | undefined {
  const [name] = stringsOf(call.arg(0));
  return name === undefined || name.includes(':') ? undefined : call.instance(name);
}

const createsQuery: CallModel = { ...sink(Kind.Sql, '0'), returns: QUERY, escaper: BY_NAME };

/** The mapping names an entity's repository, and by convention that is `Repository\NameRepository`. */
const getRepository: CallModel = {
  evaluate(call) {
    const usual = stringsOf(call.arg(0)).map((name) => `${name.replace('\\Entity\\', '\\Repository\\')}Repository`);
    const own = usual.find((name) => call.lineage(name).includes(REPOSITORY.toLowerCase()));
    return about(own ?? REPOSITORY, namedEntity)?.(call);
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

/** Of criteria, the values are bound and the names of fields go into the query as they are. */
function withNames(names: (call: Call) => Value): CallModel {
  return {
    evaluate: (call) => modify(call.instance(CRITERIA), { taints: call.concat([call.owner, names(call)]).taints }),
  };
}

const setters = chains({ [BUILDER]: SETTERS, [QUERY]: SETTERS, [CRITERIA]: SETTERS });

/** A repository answers to `findByName()` and the like for each of its fields. */
export function findersOf(repository: string): NonNullable<Model['methodNamed']> {
  return (className, name) =>
    className === repository.toLowerCase() && /^(?:find(?:one)?|count)by/.test(name) ? finds : undefined;
}

const finders = findersOf(REPOSITORY);

export const orm: Model = {
  isEntity: (className, attributes) =>
    /\\(?:Entity|Entities|Domain\\Model)\\/.test(className) ||
    attributes.some(({ name }) => name === 'Doctrine\\ORM\\Mapping\\Entity'),
  classes: {
    [OBJECT_MANAGER]: {
      methods: {
        getRepository,
        ...each<CallModel>('find getReference', { evaluate: (call) => found(call, namedEntity(call)) }),
        persist: { ...CLEAN, evaluate: (call) => void call.share(call.arg(0)) },
        ...each('remove refresh detach flush', CLEAN),
        ...each('createQuery createNativeQuery', createsQuery),
        createQueryBuilder: gives(BUILDER),
        getConnection: gives(CONNECTION),
        getExpressionBuilder: gives(EXPRESSIONS),
        getClassMetadata: gives(METADATA),
        ...each<CallModel>('wrapInTransaction transactional', {
          evaluate: (call) => call.invoke(call.arg(0), [call.owner]),
        }),
      },
    },
    [MANAGER]: { parents: [OBJECT_MANAGER] },
    ...each(inNamespace('Doctrine\\ORM\\', 'EntityManager Decorator\\EntityManagerDecorator'), { parents: [MANAGER] }),
    [METADATA]: {
      methods: each<CallModel>('hasField hasAssociation', {
        returns: 'bool',
        guard: () => ({ position: 0, whenTrue: () => UNKNOWN }),
      }),
    },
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
        createQueryBuilder: { sinks: { 0: Kind.Sql, 1: Kind.Sql }, evaluate: about(BUILDER) },
        getClassMetadata: gives(METADATA),
        getEntityManager: gives(MANAGER),
      },
      properties: { _em: gives(MANAGER) },
    },
    'Doctrine\\Bundle\\DoctrineBundle\\Repository\\ServiceEntityRepository': { parents: [REPOSITORY] },
    [BUILDER]: {
      methods: {
        ...BUILDER_METHODS,
        addCriteria: adds('0'),
        expr: gives(EXPRESSIONS),
        getQuery: { evaluate: about(QUERY) },
        getEntityManager: gives(MANAGER),
      },
    },
    [QUERY]: {
      methods: {
        ...each('setDQL setSQL', adds('0')),
        ...each(
          `execute getResult getArrayResult getScalarResult getSingleResult getOneOrNullResult getSingleScalarResult
          getSingleColumnResult toIterable iterate`,
          finds,
        ),
      },
    },
    ...each(inNamespace('Doctrine\\ORM\\', 'Query NativeQuery'), { parents: [QUERY] }),
    [CRITERIA]: {
      methods: {
        create: gives(CRITERIA),
        expr: gives(COMPARISONS),
        ...each(
          'where andWhere orWhere',
          withNames((call) => call.arg(0)),
        ),
        orderBy: withNames((call) => keysOf(call.arg(0))),
      },
    },
    [COMPARISONS]: {
      methods: each('eq neq lt lte gt gte in notIn isNull contains memberOf startsWith endsWith', passes('0')),
    },
    [COMPOSITE]: { methods: { __construct: passes('0'), ...each('add addMultiple', adds('0')) } },
    ...each(inNamespace(`${EXPRESSIONS}\\`, 'Andx Orx'), { parents: [COMPOSITE] }),
    [`${EXPRESSIONS}\\OrderBy`]: { methods: { __construct: passes('0...'), add: sink(Kind.Sql, '0...') } },
    [EXPRESSIONS]: {
      methods: {
        ...each<CallModel>('andX orX', { ...passes('0...'), returns: COMPOSITE }),
        ...each(
          `not eq neq lt lte gt gte like notLike between isNull isNotNull isMemberOf isInstanceOf exists all some any
          lower upper trim length substring concat avg min max count countDistinct abs mod prod diff sum quot sqrt asc desc`,
          passes('0...'),
        ),
        ...each('in notIn', isAmong),
        literal: flows(AS_SQL_LITERAL),
      },
    },
  },
  methodNamed: (className, name) => finders(className, name) ?? setters(className, name),
};

const probableQuery: CallModel = {
  evaluate(call) {
    if (!startsLikeSql(call.arg(0))) return call.asUnknownCode();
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
