/* Files, processes, requests to other servers, and the stores that give back something else than they are given. */
import {
  CLEAN,
  constant,
  each,
  flows,
  gives,
  join,
  Kind,
  passes,
  sink,
  source,
  Type,
  UNKNOWN,
  type CallModel,
  type Model,
  type Sink,
} from '../../plugin';
import { WITHOUT_PARENT } from '../php/characters';
import { commandIn } from '../php/execution';
import { READS_SESSION, WRITES_SESSION } from '../php/session';
import { requests } from '../psr/clients';
import { facade, modelOf, type Methods } from './classes';

const DISK = 'Illuminate\\Filesystem\\FilesystemAdapter';
const PROCESS = 'Illuminate\\Process\\PendingProcess';
const CLIENT = 'Illuminate\\Http\\Client\\PendingRequest';
const SESSION = 'Illuminate\\Session\\Store';

const touches = sink(Kind.FileAccess, '0');

const files: Methods = {
  ...each('get json readStream sharedGet lines files allFiles directories allDirectories glob', {
    ...touches,
    source: 'files',
  } satisfies CallModel),
  ...each(
    `put putFile writeStream prepend append replace delete download response serve makeDirectory deleteDirectory
    cleanDirectory ensureDirectoryExists temporaryUrl temporaryUploadUrl`,
    touches,
  ),
  ...each('copy move link copyDirectory moveDirectory', sink(Kind.FileAccess, '0', '1')),
  putFileAs: sink(Kind.FileAccess, '0', '2'),
  ...each('getRequire requireOnce', sink(Kind.Path, '0')),
  ...each<CallModel>('path url', { evaluate: (call) => call.concat([constant('/storage/'), call.arg(0)]) }),
  dirname: passes('0'),
  ...each('disk drive cloud build', gives(DISK)),
};

/** It is a command line, or a list as Symfony takes it. */
const COMMAND: Sink = { kinds: Kind.Shell, part: commandIn };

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

const http: Methods = {
  ...each('get head post put patch delete', requests(0)),
  ...each('send request', requests(1)),
  ...each<CallModel>('pool batch', { ...source('files'), evaluate: pooled(CLIENT) }),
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
};

export const services: Model = {
  functions: {
    session,
    ...each('config cache', passes('1')),
    env: { ...passes('1'), source: 'environment' },
    ...each(
      'auth bcrypt encrypt decrypt csrf_token csrf_field now today logger info report event dispatch cookie',
      CLEAN,
    ),
  },
  ...modelOf([
    {
      names: [
        ...facade('Storage'),
        ...facade('File'),
        DISK,
        'Illuminate\\Filesystem\\Filesystem',
        'Illuminate\\Filesystem\\FilesystemManager',
        'Illuminate\\Contracts\\Filesystem\\Filesystem',
        'Illuminate\\Contracts\\Filesystem\\Factory',
      ],
      methods: files,
      otherwise: () => CLEAN,
    },
    {
      names: [...facade('Process'), PROCESS, 'Illuminate\\Process\\Factory'],
      methods: processes,
      otherwise: () => gives(PROCESS),
    },
    {
      names: [...facade('Http'), CLIENT, 'Illuminate\\Http\\Client\\Factory', 'Illuminate\\Http\\Client\\Pool'],
      methods: { ...http, baseUrl: gives(CLIENT, { 0: Kind.Request }), sink: gives(CLIENT, { 0: Kind.FileAccess }) },
      otherwise: () => gives(CLIENT),
    },
    // It throws if a path leads above its start.
    { names: ['League\\Flysystem\\WhitespacePathNormalizer'], methods: { normalizePath: flows(WITHOUT_PARENT) } },
    {
      names: [...facade('Session'), SESSION, 'Illuminate\\Contracts\\Session\\Session'],
      methods: {
        ...each('get pull all', READS_SESSION),
        ...each('put flash now', WRITES_SESSION),
        getOldInput: source('request'),
      },
      otherwise: () => CLEAN,
    },
    { names: facade('Cache'), methods: cache, otherwise: () => CLEAN },
    {
      names: ['Auth', 'Config', 'Crypt', 'Hash', 'Log', 'Gate', 'Password', 'Schema', 'Artisan'].flatMap(facade),
      otherwise: () => CLEAN,
    },
  ]),
};
