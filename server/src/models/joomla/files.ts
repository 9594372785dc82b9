/* Files, folders, uploads, and requests to other servers. */
import {
  CLEAN,
  someTaint,
  withEnding,
  each,
  escaping,
  flows,
  gives,
  Kind,
  passes,
  source,
  truthOf,
  UNKNOWN,
  type Call,
  type CallModel,
} from '../../plugin';
import type { Methods } from '../kit/classes';
import { DIGITS, LETTERS, limitedTo } from '../php/characters';
import { opens } from '../php/files';
import { BASE_NAME, NO_PARENT, takesPaths } from '../php/paths';
import { checkUpload, COPIES_FILE, withFixedEnd, WRITES_FILE } from '../php/uploads';
import { families, givesA, named } from './names';

const HTTP = named('~Http/Http Joomla/Http/Http JHttp');

const transfers: CallModel = { ...takesPaths('0', '1'), evaluate: (call) => void COPIES_FILE.inspect?.(call) };

function uploads(isChecked: (call: Call) => boolean): CallModel {
  return {
    ...takesPaths('1'),
    evaluate: (call) =>
      void checkUpload(call, 1, isChecked(call) ? call.unjudged(call.arg(1), Kind.Upload) : call.arg(1)),
  };
}

const file: Methods = {
  ...each('copy move', transfers),
  delete: takesPaths('0'),
  read: opens,
  ...each<CallModel>('write append', { ...takesPaths('0'), evaluate: (call) => void WRITES_FILE.inspect?.(call) }),
  exists: gives('bool'),
  makeSafe: flows(limitedTo(`${LETTERS}${DIGITS}._- `)),
  getName: flows(BASE_NAME),
  stripExt: passes('0'),
  // A check of it holds for the name as one of `pathinfo()` does.
  getExt: {
    ...flows(escaping(Kind.Path)),
    guard: () => ({ position: 0, whenChecked: (name, checked) => (someTaint(checked) ? name : withFixedEnd(name)) }),
  },
};

const folder: Methods = {
  ...each('create delete', takesPaths('0')),
  ...each('copy move', takesPaths('0', '1')),
  ...each<CallModel>('files folders listFolderTree', { ...takesPaths('0'), ...source('files') }),
  exists: gives('bool'),
  makeSafe: flows(limitedTo(`${LETTERS}${DIGITS}_-/\\:()[]{}#$^+.'~\`!@&=;,`)),
};

const path: Methods = {
  // It only tidies the separators.
  clean: { evaluate: (call) => call.arg(0) },
  resolve: passes('0'),
  // It throws for `..`, and for a path outside the site.
  check: {
    evaluate(call) {
      const checked = call.text(call.arg(0), NO_PARENT);
      if (call.variableAt(0) !== undefined) call.assign(0, checked);
      return checked;
    },
  },
  find: { evaluate: (call) => (call.arg(1).constants ? withEnding(UNKNOWN, call.arg(1)) : UNKNOWN) },
  setPermissions: takesPaths('0'),
};

export const files = families(
  // It refuses a name or a content with PHP in it, unless the fourth argument allows that.
  {
    names: named('~Filesystem/File JFile'),
    methods: { ...file, upload: uploads((call) => call.args.length < 4 || truthOf(call.arg(3)) === false) },
  },
  { names: named('Joomla/Filesystem/File'), methods: { ...file, upload: uploads(() => false) } },
  { names: named('Joomla/Filesystem/Folder ~Filesystem/Folder JFolder'), methods: folder },
  { names: named('Joomla/Filesystem/Path ~Filesystem/Path JPath'), methods: path, otherwise: () => CLEAN },
  { names: named('Joomla/Archive/Archive JArchive'), methods: { extract: takesPaths('0', '1') } },
  {
    names: named('~Helper/MediaHelper JHelperMedia'),
    methods: {
      canUpload: { returns: 'bool', guard: (call) => ({ position: 0, whenTrue: (upload) => call.unjudged(upload) }) },
    },
  },
  { names: named('~Http/HttpFactory Joomla/Http/HttpFactory JHttpFactory'), methods: { getHttp: givesA(HTTP) } },
  {
    names: HTTP,
    methods: each<CallModel>('get head post put patch delete options trace', {
      ...source('files'),
      sinks: { 0: Kind.Request },
    }),
  },
  {
    names: named('~Installer/InstallerHelper JInstallerHelper'),
    methods: { downloadPackage: { ...CLEAN, sinks: { 0: Kind.Request } } },
  },
);
