/* The container, which gives a service for a name. */
import {
  CLEAN,
  constant,
  each,
  gives,
  joinAll,
  Kind,
  stringsOf,
  tupleOf,
  UNKNOWN,
  type Call,
  type CallModel,
  type Classes,
  type Model,
  type Value,
} from '../../plugin';
import { inNamespace } from '../psr/tables';
import { classNamesOf, facade, modelOf } from './classes';
import { IN_APPLICATION, TRANSLATOR } from './helpers';
import { isClosure } from './operations';
import { withoutWrapper } from './strings';

const APPLICATION = 'Illuminate\\Foundation\\Application';

const BINDINGS: Record<string, string | undefined> = {
  request: 'Illuminate\\Http\\Request',
  db: 'Illuminate\\Database\\DatabaseManager',
  view: 'Illuminate\\View\\Factory',
  redirect: 'Illuminate\\Routing\\Redirector',
  url: 'Illuminate\\Routing\\UrlGenerator',
  router: 'Illuminate\\Routing\\Router',
  files: 'Illuminate\\Filesystem\\Filesystem',
  filesystem: 'Illuminate\\Filesystem\\FilesystemManager',
  'db.connection': 'Illuminate\\Database\\Connection',
  'blade.compiler': 'Illuminate\\View\\Compilers\\BladeCompiler',
  validator: 'Illuminate\\Validation\\Factory',
  mailer: 'Illuminate\\Mail\\Mailer',
  translator: TRANSLATOR,
  ...each('session session.store', 'Illuminate\\Session\\Store'),
  config: 'Illuminate\\Config\\Repository',
  cache: 'Illuminate\\Cache\\CacheManager',
  auth: 'Illuminate\\Auth\\AuthManager',
  hash: 'Illuminate\\Hashing\\HashManager',
  encrypter: 'Illuminate\\Encryption\\Encrypter',
};

/** By facade: the classes and interfaces through which the same service is injected. */
const INJECTED = {
  Artisan: 'Contracts\\Console\\Kernel',
  Auth: 'Auth\\AuthManager Contracts\\Auth\\Factory',
  Cache: 'Cache\\CacheManager Contracts\\Cache\\Factory',
  Config: 'Contracts\\Config\\Repository',
  Crypt: 'Contracts\\Encryption\\Encrypter Contracts\\Encryption\\StringEncrypter',
  Gate: 'Contracts\\Auth\\Access\\Gate',
  Hash: 'Contracts\\Hashing\\Hasher',
};

const likeFacades: Classes = Object.fromEntries(
  Object.entries(INJECTED).flatMap(([name, classes]) =>
    Object.entries(each(inNamespace('Illuminate\\', classes), { parents: facade(name).slice(0, 1) })),
  ),
);

const FACADE = 'Illuminate\\Support\\Facades\\Facade';

/** The classes that providers bind to a name are kept like a constant, which any function may define. */
const boundTo = (name: string): string => `service ${name}`;

/** What the container gives for a name. */
export function serviceNamed(call: Call, name: Value): Value {
  const [written = ''] = stringsOf(name);
  const own = Object.hasOwn(BINDINGS, written) ? BINDINGS[written] : undefined;
  const bound = own === undefined ? stringsOf(call.constant(boundTo(written))) : [own];
  const classes = bound.length > 0 ? bound : /^[\\A-Z]/.test(written) ? [written] : [];
  return classes.length > 0 ? joinAll(classes.map((each) => call.instance(each))) : UNKNOWN;
}

/** A class or an interface that is bound says enough by its own name. */
function binds(nameAt: number): CallModel {
  return {
    evaluate(call) {
      const [name, given] = [call.arg(nameAt), call.arg(1 - nameAt)];
      for (const key of stringsOf(name).filter((each) => !each.includes('\\'))) {
        const service = isClosure(given)
          ? call.invoke(given, [call.owner])
          : given.constants
            ? serviceNamed(call, given)
            : given;
        for (const className of classNamesOf(service)) call.define(boundTo(key), constant(`\\${className}`));
      }
      return UNKNOWN;
    },
  };
}

const resolves: CallModel = {
  // It makes an object of any class that it is asked for.
  sinks: { 0: { kinds: Kind.Code, part: (name) => (withoutWrapper(name).classes.length > 0 ? UNKNOWN : name) } },
  evaluate: (call) => (call.args.length === 0 ? call.instance(APPLICATION) : serviceNamed(call, call.arg(0))),
};

/** A project's own facade stands for the class that it names. */
function forwarded(method: string): CallModel {
  return {
    evaluate(call) {
      const service = serviceNamed(call, call.returnedLiteral(call.owner, 'getFacadeAccessor') ?? UNKNOWN);
      // The name may also be the facade's own alias.
      const isFacade = classNamesOf(service).some((name) => call.lineage(name).includes(FACADE.toLowerCase()));
      return service === UNKNOWN || isFacade
        ? call.asUnknownCode()
        : call.invoke(tupleOf([service, constant(method)]), call.args);
    },
  };
}

export const container: Model = {
  functions: each('app resolve', resolves),
  ...modelOf(
    [
      {
        names: [
          ...facade('App'),
          APPLICATION,
          'Illuminate\\Contracts\\Foundation\\Application',
          'Illuminate\\Container\\Container',
          'Illuminate\\Contracts\\Container\\Container',
        ],
        methods: {
          ...each('make makeWith get offsetGet', resolves),
          ...each('basePath storagePath publicPath resourcePath configPath databasePath langPath', IN_APPLICATION),
          ...each('bind bindIf singleton singletonIf scoped scopedIf instance', binds(0)),
          alias: binds(1),
          call: { evaluate: (call) => call.invoke(call.arg(0), []) },
          abort: { exits: true },
        },
        otherwise: () => CLEAN,
      },
      { names: [FACADE], otherwise: forwarded },
    ],
    { ...likeFacades, 'Illuminate\\Support\\ServiceProvider': { properties: { app: gives(APPLICATION) } } },
  ),
};
