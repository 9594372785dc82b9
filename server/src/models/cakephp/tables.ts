/* The table classes of versions 3 to 5, and their entities. */
import {
  arrayOf,
  CLEAN,
  constant,
  definite,
  each,
  elementsOf,
  gives,
  Guess,
  isDefinite,
  join,
  joinAll,
  listOf,
  modify,
  NOTHING,
  onlyConstant,
  partAt,
  passes,
  shapeOf,
  shortName,
  someTaint,
  stringsOf,
  Type,
  UNKNOWN,
  withGuess,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { classNamesOf, modelOf, type Methods } from '../kit/classes';
import { ADDS_BEHAVIOR, OF_BEHAVIOR } from './behaviors';
import { checkOptions, CONDITIONS, findOptions } from './conditions';
import { ENTITY, plural, TABLE } from './names';
import { optionsOf, switchIn } from './options';
import { CONNECTION, queryOf, withContained } from './queries';
import { entityClassOf, entityOf, fieldsWith, limitedToFields, listedOf, resultOf, type Records } from './records';
import { aliasOf, ASSOCIATES, locates, NAMES_TABLE, subjectNamed, subjectOf, type Subject } from './subjects';
import { SHOWS_HARMLESS, validated } from './validation';

const LOCATOR = 'Cake\\ORM\\Locator\\TableLocator';

const locate = locates(() => false);
export const LOCATING: Methods = { fetchTable: locate, getTableLocator: gives(LOCATOR) };

/** A finder takes the options as one array, or as parameters of their names. */
function runFinder(call: Call, type: string, query: Value): void {
  const [method, options] = [`find${type}`, optionsOf(call)];
  const lineage = classNamesOf(call.owner).flatMap((name) => call.lineage(name));
  const finder = lineage
    .flatMap((name) => call.methodsOf(name))
    .find(({ name }) => name.toLowerCase() === method.toLowerCase());
  const names = finder?.parameters.slice(1).map(({ name }) => name) ?? [];
  const isByName = call.namedArguments().size > 0 && names[0] !== 'options';
  const args = isByName ? names.map((name) => partAt(options, name)) : [options];
  if (finder) call.invokeMagic(call.owner, method, [query, ...args.map((each) => (isDefinite(each) ? each : UNKNOWN))]);
}

const entity = (call: Call): Value =>
  withContained(call, entityOf(call, subjectOf(call)), partAt(optionsOf(call), 'contain'));

function find(call: Call): Value {
  const type = onlyConstant(call.arg(0));
  const options = optionsOf(call);
  if (type === 'list' || type === 'treeList') {
    const subject = subjectOf(call);
    const named = stringsOf(partAt(options, 'valueField'));
    const displayed = stringsOf(call.constant(`displayed by ${subject?.name}`));
    return queryOf(call, listedOf(call, subject, named.length > 0 ? named : displayed));
  }
  const query = queryOf(call, listOf(entity(call)));
  if (typeof type === 'string' && type !== 'all') runFinder(call, type, query);
  return query;
}

/** What an entity's class lets through of the data, and what its mutators may clean. */
function assignable(call: Call, subject: Subject, data: Value): Value {
  const className = entityClassOf(call, subject);
  if (className === undefined) return data;
  const { known } = shapeOf(call.declaredValue(call.instance(className), '_accessible') ?? NOTHING);
  const withSetting = (isOpen: boolean): string[] =>
    [...known].filter(([, setting]) => onlyConstant(setting) === isOpen).map(([field]) => field);
  const open =
    known.size === 0 || withSetting(true).includes('*')
      ? withSetting(false).reduce((row, field) => withPart(row, field, UNKNOWN), data)
      : arrayOf(new Map(withSetting(true).map((field) => [field, definite(partAt(data, field))])));
  return fieldsWith(call, className, '_set').reduce(
    (row, [field]) => withPart(row, field, withGuess(partAt(row, field), Guess.WeakCheck)),
    open,
  );
}

function marshalled(call: Call, subject: Subject, data: Value, options: Value): Value {
  const hasOwnAccess = options.shape?.known.has('accessibleFields');
  const open = hasOwnAccess ? data : assignable(call, subject, data);
  const row = ['fields', 'fieldList'].reduce((left, key) => limitedToFields(left, partAt(options, key)), open);
  return options.shape?.known.has('validate') && switchIn(call, options, 'validate') !== true
    ? row
    : validated(call, subject, row);
}

function subjectOfEntity(call: Call): Subject | undefined {
  const name = classNamesOf(call.owner)
    .map((each) => shortName(call.declaredName(each)))
    .find((each) => !/entity(?:interface)?$/i.test(each));
  return name === undefined ? undefined : subjectNamed(call, plural(name), false);
}

/** A column of an entity whose class is declared, as a parameter's may be. */
function columnOfEntity(call: Call): Value {
  const stored = resultOf(call, subjectOfEntity(call));
  const columns = stringsOf(call.arg(0)).map((name) => {
    const value = join(definite(partAt(stored, name)), call.field(call.owner, name));
    return call.invokeMagic(call.owner, `_get${name.replaceAll('_', '')}`, [value]) ?? value;
  });
  return joinAll([UNKNOWN, ...columns]);
}

export function tables(records: Records, major: number | undefined): Model {
  const sinks = findOptions(major);
  const checked = (result: (call: Call) => Value): CallModel => ({
    evaluate(call) {
      checkOptions(call, 1, sinks, optionsOf(call));
      return result(call);
    },
  });
  const save = (call: Call, row: Value, subject = subjectOf(call)): Value => {
    if (subject) records.save(call, subject, row);
    return join(row, UNKNOWN);
  };
  const marshals = (dataAt: number, isMany: boolean): CallModel => ({
    evaluate(call) {
      const subject = subjectOf(call);
      const data = definite(isMany ? elementsOf(call.arg(dataAt)) : call.arg(dataAt));
      const row = subject && someTaint(data) ? marshalled(call, subject, data, call.arg(dataAt + 1)) : data;
      // A function that saves the entity itself may still change it.
      if (!call.writtenCallees().some((name) => /^save/i.test(name)) || call.arg(0).classes.length > 0) save(call, row);
      if (subject) records.saveAssociated(call, subject, row);
      const keyed = subject && someTaint(row) ? records.cast(call, subject, row) : row;
      const made = modify(isMany ? listOf(keyed) : keyed, { type: Type.Any, constants: undefined });
      if (dataAt === 0) return made;
      const patched = join(call.arg(0), made);
      if (call.variableAt(0) !== undefined) call.assign(0, patched);
      return patched;
    },
  });
  const table: Methods = {
    ...LOCATING,
    find: checked(find),
    get: checked(entity),
    findOrCreate: {
      sinks: { 0: CONDITIONS },
      evaluate: (call) => (save(call, call.arg(0)), entityOf(call, subjectOf(call))),
    },
    ...each<CallModel>('query selectQuery insertQuery updateQuery deleteQuery subquery', {
      evaluate(call) {
        const subject = subjectOf(call);
        const named = subject && subjectNamed(call, subject.name, false).object;
        return queryOf(call, listOf(entityOf(call, subject)), named);
      },
    }),
    ...each('exists deleteAll', gives('int|bool', { 0: CONDITIONS })),
    updateAll: { sinks: { 0: CONDITIONS, 1: CONDITIONS }, evaluate: (call) => (save(call, call.arg(0)), UNKNOWN) },
    newEntity: marshals(0, false),
    newEntities: marshals(0, true),
    patchEntity: marshals(1, false),
    patchEntities: marshals(1, true),
    ...each<CallModel>('save saveOrFail', { evaluate: (call) => save(call, call.arg(0)) }),
    ...each<CallModel>('saveMany saveManyOrFail', { evaluate: (call) => listOf(save(call, elementsOf(call.arg(0)))) }),
    ...each('belongsTo hasOne hasMany belongsToMany', ASSOCIATES),
    ...each('setTable table', NAMES_TABLE),
    ...each<CallModel>('setDisplayField displayField', {
      evaluate: (call) => (call.define(`displayed by ${subjectOf(call)?.name}`, definite(call.arg(0))), UNKNOWN),
    }),
    ...each('getConnection connection', gives(CONNECTION)),
    ...each('getAssociation association', locate),
    ...each('getTarget target', gives('static')),
    ...each<CallModel>('getAlias alias', { evaluate: aliasOf }),
    aliasField: { evaluate: (call) => call.concat([aliasOf(call), constant('.'), call.arg(0)]) },
    loadInto: passes('0'),
    addBehavior: ADDS_BEHAVIOR,
    hasField: SHOWS_HARMLESS,
    ...each(
      `__construct initialize newEmptyEntity delete deleteOrFail deleteMany deleteManyOrFail removeBehavior behaviors
      hasBehavior getBehavior addAssociations associations hasAssociation getTable getSchema schema getPrimaryKey
      setPrimaryKey primaryKey getDisplayField getEntityClass setEntityClass getValidator setValidator validator getEventManager
      eventManager dispatchEvent link unlink moveUp moveDown recover childCount`,
      CLEAN,
    ),
  };
  const findsBy: CallModel = { evaluate: (call) => queryOf(call, listOf(entityOf(call, subjectOf(call)))) };
  const writesColumn: CallModel = {
    evaluate(call) {
      const named = arrayOf(new Map(stringsOf(call.arg(0)).map((name) => [name, call.arg(1)])));
      const subject = subjectOfEntity(call);
      if (subject) save(call, call.arg(0).shape ? call.arg(0) : named, subject);
      return call.owner;
    },
  };
  const reads: CallModel = { evaluate: columnOfEntity };
  return modelOf(
    [
      { names: [TABLE[0]], methods: table, otherwise: (name) => (/^find\w*by./.test(name) ? findsBy : OF_BEHAVIOR) },
      {
        names: [LOCATOR, 'Cake\\ORM\\Locator\\LocatorInterface', 'Cake\\ORM\\TableRegistry'],
        methods: { get: locate, ...each('getTableLocator locator', gives(LOCATOR)) },
        otherwise: () => CLEAN,
      },
      { names: ['Cake\\ORM\\Locator\\LocatorAwareTrait'], methods: LOCATING },
      { names: ['Cake\\Datasource\\FactoryLocator'], methods: { get: gives(LOCATOR) } },
      { names: ['Cake\\Datasource\\ModelAwareTrait'], methods: each('loadModel fetchModel', locate) },
      {
        names: [ENTITY],
        methods: {
          ...each('get getOriginal offsetGet', reads),
          ...each('set offsetSet', writesColumn),
          toArray: { evaluate: (call) => resultOf(call, subjectOfEntity(call)) },
          ...each(
            'has hasValue isEmpty isNew isDirty dirty setDirty getErrors getError errors hasErrors setError setErrors',
            CLEAN,
          ),
        },
      },
    ],
    { [ENTITY]: { properties: { '*': reads }, onWrite: writesColumn } },
  );
}
