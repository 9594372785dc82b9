/* The container, which gives a service for a name. */
import {
  CLEAN,
  constant,
  each,
  Kind,
  stringsOf,
  tupleOf,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { facade, modelOf } from './classes';
import { IN_APPLICATION, TRANSLATOR } from './helpers';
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
  session: 'Illuminate\\Session\\Store',
};

/** What the container gives for a name. */
export function serviceNamed(call: Call, name: Value): Value {
  const [written = ''] = stringsOf(name);
  const className = Object.hasOwn(BINDINGS, written)
    ? BINDINGS[written]
    : /^[\\A-Z]/.test(written)
      ? written
      : undefined;
  return className === undefined ? UNKNOWN : call.instance(className);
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
      return service === UNKNOWN ? call.asUnknownCode() : call.invoke(tupleOf([service, constant(method)]), call.args);
    },
  };
}

export const container: Model = {
  functions: each('app resolve', resolves),
  ...modelOf([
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
        call: { evaluate: (call) => call.invoke(call.arg(0), []) },
        abort: { exits: true },
      },
      otherwise: () => CLEAN,
    },
    { names: ['Illuminate\\Support\\Facades\\Facade'], otherwise: forwarded },
  ]),
};
