/* Local files, and those on the application's disks. */
import {
  amending,
  CLEAN,
  constant,
  each,
  escapes,
  flows,
  gives,
  isDefinite,
  Kind,
  partAt,
  passes,
  Type,
  UNKNOWN,
  type CallModel,
  type Model,
  type Selector,
  type Sink,
} from '../../plugin';
import { BASE_NAME, CONFINED, INCLUDED_PATH, WHOLE_PATH } from '../php/paths';
import { WRITES_SCRIPT } from '../php/scripts';
import { checkUpload, namesUpload } from '../php/uploads';
import { facade, modelOf, type Methods } from './classes';

const DISK = 'Illuminate\\Filesystem\\FilesystemAdapter';
const LOCAL = [...facade('File'), 'Illuminate\\Filesystem\\Filesystem'];
/** Even an absolute path starts at the disk's root. */
const ON_DISK: Sink = { kinds: Kind.FileAccess };

/** It may be called without a folder. A string in the file's place is the path of a local file. */
function stores(namesFile: boolean): CallModel {
  return {
    evaluate(call) {
      const last = call.arg(namesFile ? 2 : 1);
      const fileAt = isDefinite(last) && last.type !== Type.Array ? 1 : 0;
      if (fileAt === 1) call.check(0, Kind.FileAccess);
      if (call.arg(fileAt).type === Type.String) call.check(fileAt, WHOLE_PATH);
      if (namesFile) call.check(fileAt + 1, Kind.FileAccess);
      if (namesFile) checkUpload(call, fileAt + 1);
      return namesFile ? call.text(call.arg(fileAt + 1), CONFINED) : UNKNOWN;
    },
  };
}

function methodsFor(path: Sink): Methods {
  const touches = (...selectors: readonly Selector[]): CallModel => ({
    ...CLEAN,
    sinks: each(selectors.join(' '), path),
  });
  return {
    ...each<CallModel>('get json sharedGet lines', {
      ...touches('0'),
      evaluate: (call) => call.source(namesUpload(call) ? 'request' : 'files'),
    }),
    ...each<CallModel>('readStream files allFiles directories allDirectories glob', {
      ...touches('0'),
      source: 'files',
    }),
    ...each(
      `put writeStream prepend append replace download response image makeDirectory deleteDirectory deleteDirectories
      cleanDirectory ensureDirectoryExists temporaryUrl temporaryUploadUrl chmod setVisibility`,
      touches('0'),
    ),
    delete: touches('0...'),
    serve: touches('1'),
    replaceInFile: touches('2'),
    ...each('copy move link relativeLink copyDirectory moveDirectory', touches('0', '1')),
  };
}

const local: Methods = {
  ...methodsFor(WHOLE_PATH),
  ...each<CallModel>('getRequire requireOnce', { ...CLEAN, sinks: { 0: INCLUDED_PATH } }),
  dirname: passes('0'),
  ...each('name basename', flows(BASE_NAME)),
  extension: escapes(Kind.Path),
};

const disk: Methods = {
  ...methodsFor(ON_DISK),
  putFile: stores(false),
  putFileAs: stores(true),
  ...each<CallModel>('path url', { evaluate: (call) => call.concat([constant('/storage/'), call.arg(0)]) }),
  ...each('disk drive cloud', gives(DISK)),
  build: gives(DISK, { 0: { ...WHOLE_PATH, part: (given) => (given.shape ? partAt(given, 'root') : given) } }),
};

export const files: Model = {
  amendments: amending(LOCAL, 'put replace append', WRITES_SCRIPT),
  ...modelOf([
    { names: LOCAL, methods: local, otherwise: () => CLEAN },
    {
      names: [
        ...facade('Storage'),
        DISK,
        'Illuminate\\Filesystem\\FilesystemManager',
        ...['Filesystem', 'Factory', 'Cloud'].map((name) => `Illuminate\\Contracts\\Filesystem\\${name}`),
      ],
      methods: disk,
      otherwise: () => CLEAN,
    },
    // It throws if a path leads above its start.
    { names: ['League\\Flysystem\\WhitespacePathNormalizer'], methods: { normalizePath: flows(CONFINED) } },
  ]),
};
