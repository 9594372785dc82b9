/* From a view's name to its file. */
import {
  arrayOf,
  arrayUnion,
  asArray,
  EMPTY_ARRAY,
  mapElements,
  shortName,
  stringsOf,
  Type,
  UNKNOWN,
  type Call,
  type Value,
} from '../../plugin';
import { renderNamed } from '../kit/views';
import { asData } from './attributes';
import { APPLICATION, inWords } from './names';
import { declaredNamesOf } from './objects';
import { withRecordClasses } from './providers';

export const VIEW_FILE = /(?:^|\/)(?:views|themes?|mail)\/.*\.php$/;
const EXTENSIONS = ['php', 'twig', 'tpl'];
/** Most controllers have views of these names. */
const USUAL_NAME = /^_?(?:index|view|create|update|form|search|list|main|error|item)$/;

const folderOf = (path: string): string => path.replace(/\/?[^/]*$/, '');
const inFolder = (folder: string, name: string): string => (folder === '' ? name : `${folder}/${name}`);

function normalised(path: string): string {
  const shorter = path.replace(/(?:^|\/)(?!\.\.\/)[^/]+\/\.\.(?=\/)|\/\.(?=\/)/, '');
  return shorter === path ? path : normalised(shorter);
}

/** Aliases are set outside the code that is followed, so the longest end of the path that exists counts. */
function endsOf(path: string, least: number): string[] {
  const parts = path.split('/').filter(Boolean);
  return parts.slice(0, Math.max(1, parts.length - least + 1)).map((_, at) => parts.slice(at).join('/'));
}

/** `folders` are where a name without a slash or an alias at its start is looked for. */
function endingsOf(name: string, folders: readonly string[]): string[] {
  const paths = name.startsWith('@')
    ? endsOf(name.slice(1), 2)
    : name.startsWith('/')
      ? [`views/${name.replace(/^\/+/, '')}`, ...endsOf(name, 2)]
      : folders.map((folder) => normalised(inFolder(folder, name)));
  return /\.(?:php|twig|tpl)$/.test(name)
    ? paths
    : paths.flatMap((path) => EXTENSIONS.map((extension) => `${path}.${extension}`));
}

/** A theme has the same folders below its own. */
export function controllerFolders(call: Call, controller: Value): string[] {
  return declaredNamesOf(call, controller)
    .filter((name) => !/^yii\\/i.test(name))
    .flatMap((name) => {
      const [, module = '', group = ''] = /(?:(\w+)\\)?controllers\\((?:\w+\\)*)/i.exec(name) ?? [];
      const id = inWords(shortName(name).replace(/Controller$/i, ''), '-');
      const folder = group.replaceAll('\\', '/') + id;
      return [`${module}/views/${folder}`, `views/${folder}`, `${module}/${folder}`, folder];
    });
}

/** A standalone action renders among the views of whichever controller uses it. */
export function foldersOfAnyController(call: Call): string[] {
  return stringsOf(call.arg(0)).some((name) => USUAL_NAME.test(name)) ? [] : [''];
}

export const besideCaller = (call: Call): string[] => [folderOf(call.callerPath)];

export function widgetFolders(call: Call): string[] {
  const own = folderOf(call.callerPath);
  return [inFolder(own, 'views'), inFolder(folderOf(own), 'views'), 'views/widgets'];
}

/** Twig reads a record as it does an array, and has an `app` of its own. */
export function renderView(
  call: Call,
  position: number,
  folders: readonly string[],
  given: Value,
  own = EMPTY_ARRAY,
): Value {
  const isTwig = stringsOf(call.arg(position)).some((name) => name.endsWith('.twig'));
  const isSmarty = stringsOf(call.arg(position)).some((name) => name.endsWith('.tpl'));
  const provided = isSmarty ? arrayOf(new Map([['app', call.instance(APPLICATION)]])) : own;
  const passed = given.type & Type.Array ? asArray(given) : EMPTY_ARRAY;
  const variables = arrayUnion(
    isTwig ? mapElements(passed, (each) => asData(call, each)) : withRecordClasses(call, passed),
    provided,
  );
  renderNamed(call, position, (name) => endingsOf(name, folders), variables);
  return call.text(UNKNOWN);
}

/** For a name that is not an argument of its own. */
export function renderEach(call: Call, names: Value, folders: readonly string[], variables: Value): void {
  for (const name of stringsOf(names)) call.render(endingsOf(name, folders), variables);
}
