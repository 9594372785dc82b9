/* Yii's objects: properties that are getters and setters, and arrays that configure them. */
import {
  asInstance,
  asName,
  CLEAN,
  constant,
  definite,
  each,
  isDefinite,
  isIntegerKey,
  join,
  joinAll,
  modify,
  NOTHING,
  ofType,
  partAt,
  shapeOf,
  stringsOf,
  tupleOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Classes,
  type Model,
  type Value,
} from '../../plugin';
import { classNamesOf } from '../kit/classes';
import { COMPONENT, OBJECT } from './names';

export const RECEIVER: CallModel = { evaluate: (call) => call.receiver ?? UNKNOWN };

/** The part of a value that is a text. What it has under keys, as an array, is left out. */
export function asText(value: Value): Value {
  if (!(value.type & Type.String)) return UNKNOWN;
  return modify(value, { type: Type.String, shape: undefined, classes: [], objects: [] });
}

export function isClosure({ type, callables }: Value): boolean {
  return type === Type.Object && callables.some(({ target }) => !target.startsWith('{'));
}

/** Inside an accessor, the property is the plain field. */
export function byAccessor(call: Call, object: Value, accessor: string, args: readonly Value[]): Value | undefined {
  return call.caller.name.toLowerCase() === accessor.toLowerCase()
    ? undefined
    : call.invokeMagic(object, accessor, args);
}

export function assignProperty(call: Call, object: Value, name: string, value: Value): void {
  if (!byAccessor(call, object, `set${name}`, [value])) call.setField(object, name, value);
}

export function entriesOf(config: Value): [name: string, value: Value][] {
  return [...shapeOf(config).known].filter(([name]) => !isIntegerKey(name) && !/^(?:__)?class$/.test(name));
}

export function configure(call: Call, object: Value, config: Value): void {
  for (const [name, value] of entriesOf(config)) assignProperty(call, object, name, definite(value));
}

/** From a class's name, or from an array with one. */
export function created(call: Call, config: Value): Value {
  const named = config.type & Type.Array ? definite(partAt(config, 'class')) : undefined;
  const isArray = config.type === Type.Array;
  const className = joinAll([
    ...(isArray ? [] : [config.constants ? config : asName(config)]),
    ...(named ? [named] : []),
  ]);
  // The container of services may know a name that is no class's.
  if (stringsOf(className).some((name) => !name.includes('\\') && call.lineage(name).length < 2)) return UNKNOWN;
  const object = call.construct(className, []);
  if (object.classes.length === 0) return UNKNOWN;
  configure(call, object, config);
  if (entriesOf(config).length > 0) call.invokeMagic(object, 'init');
  return object;
}

export const CREATES: CallModel = {
  evaluate: (call) => (isClosure(call.arg(0)) ? call.invoke(call.arg(0), []) : created(call, call.arg(0))),
};

export const CONFIGURES: CallModel = {
  evaluate(call) {
    configure(call, call.owner, call.arg(0));
    if (entriesOf(call.arg(0)).length > 0) call.invokeMagic(call.owner, 'init');
    return UNKNOWN;
  },
};

export type Reader = (call: Call, object: Value, name: string) => Value;

/** Input is never an object. So where a variable holds either, or a lookup's key has been mixed in, the field has none of it. */
export function fieldOf(call: Call, object: Value, name: string): Value {
  const own = call.fieldsSet(object).get(name) ?? object.shape?.known.get(name);
  const isFollowed = object.taints.every(({ origin }) => origin.isFollowed && !origin.isPart);
  if (isFollowed && object.type === Type.Object) return call.field(object, name);
  if (own && isDefinite(own)) return own;
  return join(definite(own ?? NOTHING), call.field(asInstance(modify(object, { type: Type.Any })), name));
}

export const plainProperty: Reader = (call, object, name) =>
  byAccessor(call, object, `get${name}`, []) ?? fieldOf(call, object, name);

/** For the property that the first argument names. */
export function reads(read: Reader): CallModel {
  return {
    evaluate(call) {
      const names = stringsOf(call.arg(0));
      call.dependsOn(call.arg(0));
      return names.length > 0 ? joinAll(names.map((name) => read(call, call.owner, name))) : UNKNOWN;
    },
  };
}

/** The project's own `__get` comes first. */
export function magic(read: Reader): CallModel {
  return reads((call, object, name) => byAccessor(call, object, '__get', [constant(name)]) ?? read(call, object, name));
}

/** The properties of a service are its getters, with a model or with code. */
export function withGetters(...classNames: readonly string[]): Classes {
  const byGetter = reads((call, object, name) =>
    call.invoke(tupleOf([object, constant(`get${name.charAt(0).toUpperCase()}${name.slice(1)}`)]), []),
  );
  return each(classNames.join(' '), { properties: { '*': byGetter } });
}

export const SETS_FIELD: CallModel = {
  evaluate(call) {
    for (const name of stringsOf(call.arg(0))) call.setField(call.owner, name, call.arg(1));
    return UNKNOWN;
  },
};

export function runSetter(call: Call): undefined {
  for (const name of stringsOf(call.arg(0))) byAccessor(call, call.owner, `set${name}`, [call.arg(1)]);
  return undefined;
}

export function declaredNamesOf(call: Call, object: Value): string[] {
  return classNamesOf(object).map((name) => call.declaredName(name));
}

export function classNameOf(call: Call, object: Value): Value {
  return object.classes.length > 0 ? joinAll(declaredNamesOf(call, object).map(constant)) : ofType(Type.String);
}

export const objects: Model = {
  classes: {
    ...each(`${OBJECT} ${COMPONENT}`, {
      methods: {
        __construct: CONFIGURES,
        __get: reads(plainProperty),
        __set: SETS_FIELD,
        className: { evaluate: (call) => classNameOf(call, call.owner) },
        ...each<CallModel>('hasProperty canGetProperty canSetProperty hasMethod __isset', { returns: 'bool' }),
        ...each('on off trigger attachBehavior attachBehaviors detachBehavior', CLEAN),
      },
      properties: { '*': magic(plainProperty) },
      onWrite: { evaluate: runSetter },
    }),
    'yii\\di\\Container': { methods: { get: CREATES } },
  },
  // The class may have a parent from a package that is not there.
  unknownMethods: { className: { evaluate: (call) => classNameOf(call, call.owner) } },
};
