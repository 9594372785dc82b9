/* `Yii`, the application, and the components that its configuration names. */
import {
  CLEAN,
  constant,
  definite,
  each,
  gives,
  inClasses,
  join,
  joinAll,
  mapOf,
  onlyConstant,
  partAt,
  passes,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { isA, modelOf } from '../kit/classes';
import { READS_SESSION, WRITES_SESSION } from '../php/session';
import * as names from './names';
import { byAccessor, configure, CREATES, entriesOf, reads, withGetters } from './objects';
import { configureAs, configured, leave, left } from './shared';

const { APPLICATION, CACHE, MODULE, SECURITY, SESSION, USER } = names;
const ROLES = 'yii\\rbac\\ManagerInterface';
const ASSETS = 'yii\\web\\AssetManager';

const COMPONENTS: Record<string, string | undefined> = {
  request: names.REQUEST,
  response: names.RESPONSE,
  session: SESSION,
  user: USER,
  db: names.CONNECTION,
  view: names.VIEW,
  formatter: names.FORMATTER,
  urlManager: names.URL_MANAGER,
  mailer: names.MAILER,
  cache: CACHE,
  security: SECURITY,
  authManager: ROLES,
  assetManager: ASSETS,
  controller: names.CONTROLLER,
};

/** A class that replaces one of Yii's counts if it is known to extend that. */
export function component(call: Call, name: string): Value {
  const usual = Object.hasOwn(COMPONENTS, name)
    ? COMPONENTS[name]
    : /^db[A-Z\d_]/.test(name)
      ? COMPONENTS.db
      : undefined;
  const own = configured(call, `component ${name}`)
    .map((className) => call.instance(className))
    .filter((object) => usual === undefined || isA(call, object, usual));
  return own.length > 0 ? joinAll(own) : usual === undefined ? UNKNOWN : call.instance(usual);
}

export const givesComponent = (name: string): CallModel => ({ evaluate: (call) => component(call, name) });

function noteComponents(call: Call, components: Value): undefined {
  for (const [name, config] of entriesOf(components)) {
    configureAs(call, `component ${name}`, config.type === Type.String ? config : definite(partAt(config, 'class')));
    if (name === 'response') configureAs(call, 'format', definite(partAt(config, 'format')));
    if (truthOf(definite(partAt(config, 'enableCookieValidation'))) === false)
      configureAs(call, 'cookies', constant('unsigned'));
  }
  return undefined;
}

/** `Yii::t()` puts the parameters into the message as they are. */
function translated(call: Call): Value {
  const [message, parameters] = [onlyConstant(call.arg(1)), call.arg(2)];
  if (!(parameters.type & ~Type.Inert)) return join(call.text(call.arg(1)), call.text(UNKNOWN));
  const pieces = typeof message === 'string' ? message.split(/\{(\w+)\}/) : [];
  // The message may be a key, whose translation has the placeholders.
  if (pieces.length < 2 || parameters.type !== Type.Array)
    return call.concat([call.text(call.arg(1)), call.text(parameters)]);
  return call.concat([
    UNKNOWN,
    ...pieces.map((piece, at) => (at % 2 ? call.text(partAt(parameters, piece)) : constant(piece))),
  ]);
}

const ANY_FLASH = 'flash message';
const UNNAMED_FLASH = 'flash message under some key';

const addsFlash: CallModel = {
  evaluate(call) {
    const keys = stringsOf(call.arg(0)).map((key) => `${ANY_FLASH} ${key}`);
    call.dependsOn(call.arg(0));
    for (const name of [ANY_FLASH, ...(keys.length > 0 ? keys : [UNNAMED_FLASH])]) leave(call, name, call.arg(1));
    return UNKNOWN;
  },
};

const readsFlash: CallModel = {
  evaluate(call) {
    const keys = stringsOf(call.arg(0)).map((key) => `${ANY_FLASH} ${key}`);
    return joinAll((keys.length > 0 ? [...keys, UNNAMED_FLASH] : [ANY_FLASH]).map((name) => left(call, name)));
  },
};

export const SETS_RETURN_URL: CallModel = { evaluate: (call) => (leave(call, 'return URL', call.arg(0)), UNKNOWN) };
export const returnUrl = (call: Call): Value => join(left(call, 'return URL'), definite(call.arg(0)));

function identity(call: Call): Value {
  const named = configured(call, 'identity');
  const classNames = named.length > 0 ? named : call.classesEndingIn('models\\User');
  return classNames.length > 0 ? joinAll([constant(null), ...classNames.map((name) => call.instance(name))]) : UNKNOWN;
}

const CACHES = [CACHE, 'yii\\caching\\CacheInterface'];
const getters = Object.fromEntries(Object.keys(COMPONENTS).map((name) => [`get${name}`, givesComponent(name)]));

/** A file with nothing but components, which the configuration includes. */
const LISTS_COMPONENTS = 'Yii list of components';

export const application: Model = {
  rolesOf: ({ path, signature }) =>
    signature.kind === 'script' && /(?:^|\/)config\/(?:components|services)[\w-]*\.php$/.test(path)
      ? [LISTS_COMPONENTS]
      : [],
  roles: { [LISTS_COMPONENTS]: { returns: (call) => noteComponents(call, call.arg(0)) } },
  items: {
    components: { evaluate: (call) => noteComponents(call, partAt(call.arg(0), 'components')) },
    identityClass: { evaluate: (call) => void configureAs(call, 'identity', partAt(call.arg(0), 'identityClass')) },
  },
  stores: [{ name: 'cache entry', write: inClasses(CACHES, 'set add'), read: inClasses(CACHES, 'get') }],
  ...modelOf(
    [
      {
        names: ['yii\\BaseYii'],
        methods: {
          t: { evaluate: translated },
          createObject: CREATES,
          configure: { evaluate: (call) => (configure(call, call.arg(0), call.arg(1)), call.arg(0)) },
          getAlias: { evaluate: (call) => join(call.text(call.arg(0)), call.text(UNKNOWN)) },
        },
        otherwise: () => CLEAN,
      },
      {
        names: [APPLICATION, 'yii\\base\\Application'],
        methods: { ...getters, end: { ...CLEAN, exits: true } },
        otherwise: () => CLEAN,
      },
      {
        names: [APPLICATION, MODULE],
        methods: {
          get: {
            evaluate: (call) => (
              call.runsByName(call.arg(0)),
              reads((_, __, name) => component(call, name)).evaluate?.(call)
            ),
          },
          ...each('has getModule hasModule runAction getUniqueId getBasePath getViewPath', CLEAN),
        },
      },
      {
        names: [SESSION],
        methods: {
          ...each('get remove offsetGet', READS_SESSION),
          ...each('set offsetSet', WRITES_SESSION),
          ...each('setFlash addFlash', addsFlash),
          ...each('getFlash removeFlash', readsFlash),
          getAllFlashes: { evaluate: (call) => mapOf(UNKNOWN, left(call, ANY_FLASH)) },
        },
        otherwise: () => CLEAN,
      },
      {
        names: [USER],
        methods: {
          getIdentity: { evaluate: identity },
          setReturnUrl: SETS_RETURN_URL,
          getReturnUrl: { evaluate: returnUrl },
          loginRequired: gives(names.RESPONSE),
        },
        otherwise: () => CLEAN,
      },
      {
        names: CACHES,
        methods: { getOrSet: { evaluate: (call) => call.invoke(call.arg(1), [call.owner]) } },
        otherwise: () => CLEAN,
      },
      // What is decrypted or has a valid signature was written by the application.
      {
        names: [SECURITY],
        methods: { ...each('hashData unmaskToken', passes('0')), compareString: { returns: 'bool' } },
        otherwise: () => CLEAN,
      },
      { names: [ROLES, ASSETS, 'yii\\web\\AssetBundle'], otherwise: (name) => (name === 'init' ? undefined : CLEAN) },
    ],
    withGetters(SESSION, USER),
    {
      'yii\\BaseYii': { statics: { app: APPLICATION, container: 'yii\\di\\Container' } },
      [APPLICATION]: {
        properties: {
          '*': reads((call, object, name) => byAccessor(call, object, `get${name}`, []) ?? component(call, name)),
          controller: givesComponent('controller'),
          params: { evaluate: (call) => left(call, 'parameters') },
          language: { evaluate: (call) => left(call, 'language') },
        },
        writes: {
          params: { evaluate: (call) => void leave(call, 'parameters', call.arg(1)) },
          language: { evaluate: (call) => void leave(call, 'language', call.arg(1)) },
        },
      },
      [USER]: { writes: { returnUrl: { evaluate: (call) => void leave(call, 'return URL', call.arg(1)) } } },
    },
  ),
};
