/* Variables, configuration, state and caches. */
import {
  arrayOf,
  CLEAN,
  each,
  gives,
  hiddenPart,
  join,
  joinAll,
  loosen,
  modify,
  NOTHING,
  partAt,
  shapeOf,
  stringsOf,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type KeyPattern,
  type Model,
  type Value,
} from '../../plugin';
import { modelOf, type Methods } from '../kit/classes';
import { followsRows } from '../sql/tables';
import { core, namesIn } from './values';

const VARIABLE = 'setting';
const CONFIGURATION = 'configuration item';
const CACHE = 'cache entry';
export const CONFIG = core('Config\\Config');
export const CONFIG_FACTORY = core('Config\\ConfigFactoryInterface');
export const STATE = core('State\\StateInterface');
export const CACHE_BACKEND = core('Cache\\CacheBackendInterface');
export const KEY_VALUE = core('KeyValueStore\\KeyValueStoreInterface');
export const TEMP_STORES = core('TempStore\\PrivateTempStoreFactory');
export const USER_DATA = 'Drupal\\user\\UserDataInterface';

function loaded(call: Call, store: string, keys: readonly KeyPattern[], fallback: Value = NOTHING): Value {
  const saved = followsRows(call) ? call.load(store, keys) : call.source('database');
  return modify(joinAll([UNKNOWN, saved, loosen(fallback)]), { type: Type.Any });
}

function saves(store: string, keyAt = 0): CallModel {
  return {
    ...CLEAN,
    evaluate: (call) => void call.save(store, call.keysAt(keyAt), call.arg(keyAt + 1)),
  };
}

function loads(store: string, keyAt = 0): CallModel {
  return { evaluate: (call) => loaded(call, store, call.keysAt(keyAt), call.arg(keyAt + 1)) };
}

/** An entry is an object with the value under `data`. */
const loadsCached: CallModel = {
  evaluate: (call) => join(UNKNOWN, arrayOf(new Map([['data', loaded(call, CACHE, call.keysAt(0))]]))),
};

export function saveVariable(call: Call, keys: readonly KeyPattern[], value: Value): void {
  call.save(VARIABLE, keys, value);
}

export const oldStores: Model = {
  functions: {
    variable_set: saves(VARIABLE),
    variable_get: loads(VARIABLE),
    cache_set: saves(CACHE),
    cache_get: loadsCached,
  },
};

/**
 * An object that is kept in a property has lost its name. So an item is also saved for readers that do not know the name,
 * and readers that do also get what was saved without one. `a.b` is the element `b` of the item `a`.
 */
export function saveConfig(call: Call, name: string | undefined, keys: readonly KeyPattern[], value: Value): void {
  for (const [top, ...path] of keys.map((key) => key.split('.'))) {
    const nested = path.reduceRight((inner, step) => arrayOf(new Map([[step, inner]])), value);
    call.save(CONFIGURATION, [`${name ?? '?'}:${top}`, `${top}`], nested);
  }
}

const nameOf = ({ owner }: Call): string | undefined => stringsOf(hiddenPart(owner, 'name') ?? NOTHING)[0];

function configItem(call: Call): Value {
  const name = nameOf(call);
  const items = stringsOf(call.arg(0)).map((key) => {
    const [top = '', ...path] = key.split('.');
    return path.reduce(
      partAt,
      loaded(call, CONFIGURATION, name === undefined ? [top] : [`${name}:${top}`, `?:${top}`]),
    );
  });
  return modify(joinAll([UNKNOWN, ...items]), { type: Type.Any });
}

export const OPENS_CONFIG: CallModel = { evaluate: (call) => withHidden(call.instance(CONFIG), 'name', call.arg(0)) };

const configMethods: Methods = {
  ...each<CallModel>('get getOriginal', { evaluate: configItem }),
  set: { evaluate: (call) => (saveConfig(call, nameOf(call), stringsOf(call.arg(0)), call.arg(1)), call.owner) },
  ...each<CallModel>('setData merge', {
    evaluate(call) {
      for (const [key, value] of shapeOf(call.arg(0)).known) saveConfig(call, nameOf(call), [key], value);
      return call.owner;
    },
  }),
  ...each('save clear delete', gives('static')),
};

const pair = (store: string): Methods => ({
  ...each('set setIfNotExists setIfOwner setWithExpire', saves(store)),
  ...each('get getIfOwner', loads(store)),
});
const otherwise = (): CallModel => CLEAN;

export const newStores: Model = modelOf([
  {
    names: namesIn(`${CONFIG} ${core('Config\\ImmutableConfig Config\\ConfigBase')}`),
    methods: configMethods,
    otherwise,
  },
  { names: [CONFIG_FACTORY, core('Config\\ConfigFactory')], methods: each('get getEditable', OPENS_CONFIG), otherwise },
  { names: [STATE, core('State\\State')], methods: pair('state setting'), otherwise },
  { names: [CACHE_BACKEND], methods: { set: saves(CACHE), get: loadsCached }, otherwise },
  {
    names: namesIn(
      `${KEY_VALUE} ${core('KeyValueStore\\KeyValueStoreExpirableInterface TempStore\\PrivateTempStore TempStore\\SharedTempStore')}`,
    ),
    methods: pair('key-value entry'),
    otherwise,
  },
  {
    names: namesIn(
      `${TEMP_STORES} ${core('TempStore\\SharedTempStoreFactory KeyValueStore\\KeyValueFactoryInterface')}`,
    ),
    methods: { get: gives(KEY_VALUE) },
  },
  {
    names: [USER_DATA],
    methods: { set: saves('user data', 2), get: { evaluate: (call) => loaded(call, 'user data', call.keysAt(2)) } },
    otherwise,
  },
]);
