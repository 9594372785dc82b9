/* From a template's name to its file. */
import {
  arrayUnion,
  joinAll,
  shapeOf,
  endingsOf,
  hiddenPart,
  Kind,
  modify,
  onlyConstant,
  partAt,
  stringsOf,
  UNSET,
  withPart,
  type Call,
  type Value,
} from '../../plugin';
import { ESCAPING } from './settings';
import { leaveForAny, ofLayout } from './unclaimed';
import { assigned } from './variables';

const SOURCE = /^(?:string|eval):/;
const NAME = /^[\w./:-]+\.tpl$/;
const CONTENT = 'templates that a page has named';
const FOLDERS = ['templates/', 'template/', 'tpl/', 'views/', ''];
const AS_SOURCE = 'A name that starts with "string:" is also run as a template.';

/** Folders and resources are set up in many ways, so the longest end of the name that a file has is taken. */
function pathsFor(name: string): string[] {
  const path = name.replace(/^\w{2,}:/, '').replace(/^\[\w+\]/, '');
  const parts = (/\.(?:tpl|smarty|x?html?)$/i.test(path) ? path : `${path}.tpl`).split(/[\\/]+/);
  const ends = parts.map((_, at) => parts.slice(at).join('/')).filter((end) => !/^\.{0,2}\//.test(end));
  return ends.flatMap((end) => FOLDERS.map((folder) => folder + end));
}

/** What the argument is known to be or, behind a folder that is not known, to end in. */
function namesAt(call: Call, position: number, name: Value): string[] {
  const known = stringsOf(name);
  if (known.length > 0) return known.flatMap((each) => (each.startsWith('extends:') ? each.slice(8).split('|') : each));
  const written = name === call.arg(position) ? call.keysAt(position) : [];
  const ends = written.flatMap((pattern) => /[*}]\/?((?<=\/)[\w./-]+|\w[\w/-]*\.\w+)$/.exec(pattern)?.[1] ?? []);
  return ends.length > 0 ? ends : [...endingsOf(name)];
}

/** Returns whether the name is that of a resource which holds the template's source. */
export function checkName(call: Call, position: number): boolean {
  const name = call.arg(position);
  const isSource = call.keysAt(position).some((pattern) => SOURCE.test(pattern));
  call.check(position, isSource ? Kind.Code : Kind.Path, isSource || name.text ? name : call.remark(name, AS_SOURCE));
  return isSource;
}

/** A page that assigns the name of a template is taken to have a layout include it, with what the page assigns before and after. */
export function renderNamedBy(call: Call, variables: Value): void {
  const named = [...shapeOf(variables).known.values()].filter((value) =>
    stringsOf(value).some((text) => NAME.test(text)),
  );
  const earlier = call.remembered(CONTENT);
  for (const name of stringsOf(earlier)) call.render(pathsFor(name), variables);
  for (const name of named.flatMap(stringsOf).filter((text) => NAME.test(text)))
    call.render(pathsFor(name), arrayUnion(ownPart(assigned(call)), ofLayout(call)));
  if (named.length > 0) call.remember(CONTENT, joinAll([earlier, ...named]));
}

/** Without what callers or other pages have assigned. */
function ownPart(variables: Value): Value {
  return modify(variables, { taints: [] });
}

/** Returns whether the template is known. If not, the variables are left for those that nothing else is seen to render. */
export function render(call: Call, position: number, given: Value): boolean {
  const name = hiddenPart(call.arg(position), 'template') ?? call.arg(position);
  if (name === call.arg(position) && checkName(call, position)) return true;
  call.runsByName(name);
  // Each value of it costs another analysis of the template.
  const escaping = partAt(given, ESCAPING);
  const variables =
    stringsOf(escaping).length > 0 && onlyConstant(escaping) !== 'new' ? withPart(given, ESCAPING, UNSET) : given;
  const found = namesAt(call, position, name).filter((each) => call.render(pathsFor(each), variables));
  const isKnown = found.length > 0 || stringsOf(name).some((each) => /^[^:]+\.\w+$/.test(each));
  if (!isKnown) leaveForAny(call, variables);
  return isKnown;
}
