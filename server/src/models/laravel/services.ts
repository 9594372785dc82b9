/* Processes, requests to other servers, and the stores that give back something else than they are given. */
import {
  CLEAN,
  Context,
  each,
  inClasses,
  gives,
  hiddenPart,
  join,
  Kind,
  partAt,
  passes,
  sink,
  source,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type Model,
  type Sink,
  type Value,
} from '../../plugin';
import { COMMAND_LINE, commandIn } from '../php/execution';
import { WHOLE_PATH } from '../php/paths';
import { namesSetBy, READS_SESSION, WRITES_SESSION } from '../php/session';
import { facade, modelOf, type Methods } from './classes';

const PROCESS = 'Illuminate\\Process\\PendingProcess';
const CLIENT = 'Illuminate\\Http\\Client\\PendingRequest';
const CACHE = 'Illuminate\\Contracts\\Cache\\Repository';
const GUARD = 'Illuminate\\Contracts\\Auth\\Guard';
const ANSWER = 'Illuminate\\Http\\Client\\Response';
const SESSION = 'Illuminate\\Session\\Store';

/** It is a command line, or a list as Symfony takes it. */
const COMMAND: Sink = { ...COMMAND_LINE, part: commandIn };

/** It gives its callback an object on which to start several processes or requests. */
function pooled(className: string): CallModel['evaluate'] {
  return (call) => void (call.arg(0).callables.length > 0 && call.invoke(call.arg(0), [call.instance(className)]));
}

const processes: Methods = {
  ...each<CallModel>('run start', { ...source('process'), sinks: { 0: COMMAND } }),
  command: gives(PROCESS, { 0: COMMAND }),
  pipe: { ...source('process'), sinks: { 0: Kind.Shell }, evaluate: pooled(PROCESS) },
  ...each<CallModel>('pool concurrently', { ...source('process'), evaluate: pooled(PROCESS) }),
};

/** After a base address, only one with its own scheme leads elsewhere. Text that starts with a slash has none. */
function isRooted(url: Value): boolean {
  return (
    url.text !== undefined &&
    url.taints.every(({ contexts }) => !(contexts.landsIn(Context.UrlStart) & (Context.UrlStart | Context.UrlHost)))
  );
}

function sendsTo(position: number): CallModel {
  return {
    evaluate(call) {
      const url = call.arg(position);
      if (!hiddenPart(call.owner, 'base') || !isRooted(url))
        call.check(
          position,
          Kind.Request,
          hiddenPart(call.owner, 'middleware') ? call.unjudged(url, Kind.Request) : url,
        );
      return call.instance(ANSWER);
    },
  };
}

const configures: CallModel = {
  evaluate: (call) =>
    (hiddenPart(call.owner, 'base') ?? hiddenPart(call.owner, 'middleware')) ? call.owner : call.instance(CLIENT),
};

const http: Methods = {
  ...each('get head query post put patch delete', sendsTo(0)),
  send: sendsTo(1),
  ...each<CallModel>('pool batch', { ...source('files'), evaluate: pooled(CLIENT) }),
  baseUrl: { sinks: { 0: Kind.Request }, evaluate: (call) => withHidden(call.instance(CLIENT), 'base', UNKNOWN) },
  // It sees each request, also after a redirect, and so is where private addresses are refused.
  ...each<CallModel>('withMiddleware withRequestMiddleware', {
    evaluate: (call) => withHidden(configures.evaluate?.(call) ?? call.owner, 'middleware', UNKNOWN),
  }),
  sink: { ...configures, sinks: { 0: WHOLE_PATH } },
  withOptions: {
    evaluate(call) {
      for (const [option, kind] of [
        ['base_uri', Kind.Request],
        ['proxy', Kind.Request],
        ['sink', WHOLE_PATH],
      ] as const)
        call.check(0, kind, partAt(call.arg(0), option), [option]);
      return configures.evaluate?.(call);
    },
  },
};

/** It runs any of the application's commands. What follows a fixed name only gives that one its arguments. */
const runsCommand: CallModel = {
  ...CLEAN,
  sinks: { 0: { kinds: Kind.Code, part: (line) => (line.text === undefined ? line : UNKNOWN) } },
};

const session: CallModel = {
  evaluate(call) {
    if (call.args.length === 0) return call.instance(SESSION);
    return (call.arg(0).type === Type.Array ? WRITES_SESSION : READS_SESSION).evaluate?.(call);
  },
};

function remembers(callbackAt: number): CallModel {
  return { evaluate: (call) => join(call.invoke(call.arg(callbackAt), []), UNKNOWN) };
}

/** What is not in the cache yet comes from the default or the callback. */
const cache: Methods = {
  ...each('get pull', passes('1')),
  ...each('remember flexible', remembers(2)),
  ...each('rememberForever sear', remembers(1)),
  ...each('store driver tags memo', gives(CACHE)),
};

const CACHES = [...facade('Cache'), CACHE, 'Illuminate\\Cache\\Repository'];
const setsConfiguration = (call: Call): undefined => void call.check(0, Kind.Setting, namesSetBy(call));

export const services: Model = {
  stores: [
    {
      name: 'cache entry',
      write: inClasses(CACHES, 'put add forever set'),
      read: inClasses(CACHES, 'get pull remember rememberForever'),
    },
  ],
  functions: {
    session,
    auth: gives(GUARD),
    config: {
      ...passes('1'),
      evaluate: (call) => (call.arg(0).type === Type.Array ? setsConfiguration(call) : undefined),
    },
    cache: { ...passes('1'), evaluate: (call) => (call.args.length === 0 ? call.instance(CACHE) : undefined) },
    env: { ...passes('1'), source: 'environment' },
    ...each('bcrypt encrypt decrypt csrf_token csrf_field logger info report event cookie', CLEAN),
  },
  ...modelOf([
    {
      names: [
        ...facade('Process'),
        PROCESS,
        ...['Factory', 'Pool', 'Pipe'].map((name) => `Illuminate\\Process\\${name}`),
      ],
      methods: processes,
      otherwise: () => gives(PROCESS),
    },
    {
      names: [
        ...facade('Http'),
        CLIENT,
        ...['Factory', 'Pool', 'Batch'].map((name) => `Illuminate\\Http\\Client\\${name}`),
      ],
      methods: http,
      otherwise: () => configures,
    },
    // What another server answers is input only if files are.
    {
      names: [ANSWER],
      methods: { ...each('offsetGet __toString', source('files')), ...each('status successful ok failed', CLEAN) },
      otherwise: (name) => (/^(?:throw|onerror)/.test(name) ? gives(ANSWER) : source('files')),
    },
    {
      names: [
        ...facade('Session'),
        SESSION,
        'Illuminate\\Session\\SessionManager',
        'Illuminate\\Contracts\\Session\\Session',
      ],
      methods: {
        ...each('get pull remove all only except', READS_SESSION),
        ...each('put push flash now', WRITES_SESSION),
        getOldInput: source('request'),
      },
      otherwise: () => CLEAN,
    },
    { names: CACHES, methods: cache, otherwise: () => CLEAN },
    {
      names: facade('Config'),
      methods: { ...each('get string', passes('1')), set: { ...CLEAN, evaluate: setsConfiguration } },
      otherwise: () => CLEAN,
    },
    { names: facade('Artisan'), methods: each('call queue', runsCommand), otherwise: () => CLEAN },
    {
      names: [...facade('Schedule'), 'Illuminate\\Console\\Scheduling\\Schedule'],
      methods: { exec: sink(Kind.Shell, '0') },
    },
    {
      names: [...facade('Auth'), GUARD],
      methods: { user: source('database'), guard: gives(GUARD) },
      otherwise: () => CLEAN,
    },
    {
      names: ['Crypt', 'Hash', 'RateLimiter', 'Log', 'Gate', 'Password', 'Schema'].flatMap(facade),
      otherwise: () => CLEAN,
    },
  ]),
};
