/* Where the code does not show which template a page's variables are for, their names do: `UserController` and `user/edit.tpl`. */
import type { Signature } from '../../plugin';

/** That of all code, which the templates around every page read. */
export const ANY_TOPIC = '*';

const AROUND_PAGES =
  /^(?:\w*layout\w*|head|header|footer|base|master|frame|messages?|flash|alerts?|notifications?|breadcrumbs?)$/;
const EXTENSION = /(?:^|\/)[\w-]*(?:plugins|modules|addons|extensions|components)\/([^/]+)\//i;
const FILLERS = /^(?:class|inc|lib|php|tpl|html?|smarty|controller|action|page|view|handler|execute)$/;

function wordsOf(name: string): string[] {
  const words = name
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .split(/[^a-z\d]+/);
  return words.filter((word) => word !== '' && !FILLERS.test(word));
}

function partsOf(path: string): { folder: string[]; file: string[]; extension: string[] } {
  const [file = '', folder = ''] = path.split('/').reverse();
  const extension = EXTENSION.exec(path)?.[1];
  return {
    folder: wordsOf(folder),
    file: wordsOf(file),
    extension: extension === undefined ? [] : [`in ${extension}`],
  };
}

const joined = (lists: readonly (readonly string[])[]): string[] =>
  lists.map((words) => words.join('')).filter(Boolean);

export function topicsOfCode(path: string, { className = '', name, kind }: Signature): string[] {
  // What a tag's plugin assigns is for the template that has the tag.
  if (/^smarty_(?:block|function)_/i.test(name)) return [];
  const { file, extension } = partsOf(path);
  const owner = wordsOf(className.replace(/^.*\\/, ''));
  const own = kind === 'function' ? wordsOf(name) : [];
  return [...new Set([ANY_TOPIC, ...extension, ...joined([file, owner, own, own.slice(1)])])];
}

export function topicsOfTemplate(path: string): string[] {
  const { folder, file, extension } = partsOf(path);
  const starts = file.map((_, at) => file.slice(0, at + 1));
  return [...new Set([...extension, ...joined([...starts, folder, [...folder, ...file]])])];
}

export function isAroundPages(path: string): boolean {
  return partsOf(path).file.some((word) => AROUND_PAGES.test(word));
}
