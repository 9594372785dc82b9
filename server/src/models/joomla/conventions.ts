/*
 * How a component's classes and files find each other by their names. The view `notes` is `ShopViewNotes` in
 * `views/notes` in version 3, and `View\Notes\HtmlView` with `tmpl/notes` after it.
 */
import {
  constant,
  joinAll,
  modify,
  stringsOf,
  tupleOf,
  UNKNOWN,
  type Call,
  type Surroundings,
  type Value,
} from '../../plugin';
import { classNamesOf } from '../kit/classes';
import { isA, MODEL, TABLE, VIEW, type Names } from './names';

type Role = 'model' | 'view' | 'controller' | 'table';

interface Member {
  /** The namespace or the prefix that the component's classes share. */
  readonly component: string;
  readonly name: string;
  readonly isNamespaced: boolean;
}

const NAMESPACED = /^(.*)\\(?:view\\(\w+)\\\w*view|(?:model|controller|table)\\(\w+)(?:model|controller|table))$/;
const PREFIXED = /^([a-z\d_]+?)(?:view|model|controller)(\w*)$/;

export function memberOf(className: string): Member | undefined {
  const [, namespace, view, other] = NAMESPACED.exec(className) ?? [];
  if (namespace !== undefined) return { component: namespace, name: view ?? other ?? '', isNamespaced: true };
  const [, component, name = ''] = PREFIXED.exec(className) ?? [];
  return component === undefined ? undefined : { component, name, isNamespaced: false };
}

function namesFor({ component, isNamespaced }: Member, role: Role, name: string): string[] {
  if (!isNamespaced) return [component + role + name];
  const end = role === 'view' ? `view\\${name}\\htmlview` : `${role}\\${name}${role}`;
  const shared = component.replace(/\\(?:site|administrator|api)$/, '');
  return [component, `${shared}\\administrator`, `${shared}\\site`].map((namespace) => `${namespace}\\${end}`);
}

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Those whose paths share the most with `path`. */
export function nearestOf<Item>(items: readonly Item[], pathOf: (item: Item) => string, path: string): Item[] {
  const closeness = (item: Item): number => sharedLength(pathOf(item), path);
  const most = Math.max(...items.map(closeness));
  return items.filter((item) => closeness(item) === most);
}

/** In version 3, the site and the back end may each have a class of one name. */
function nearest(object: Value, path: string): Value {
  return modify(object, { classes: nearestOf(object.classes, (key) => key.slice(key.indexOf('\n') + 1), path) });
}

/** A name alone says little if many components have it. */
const MAX_NAMESAKES = 2;

/** An object of the first class that the project has and that is of the right kind. */
function firstOf(around: Surroundings, path: string, candidates: readonly string[], kind: Names): Value | undefined {
  for (const candidate of candidates) {
    const found = around.classesEndingIn(candidate).map((name) => nearest(around.instance(name), path));
    const fitting = found.filter((object) => isA(around, object, kind));
    if (fitting.length > 0 && fitting.length <= MAX_NAMESAKES) return joinAll(fitting);
  }
  return undefined;
}

function related(call: Call, role: Role, kind: Names, name: Value, prefix: Value): Value | undefined {
  call.runsByName(name);
  call.runsByName(prefix);
  const holder = memberOf(classNamesOf(call.owner)[0] ?? '');
  const own =
    holder?.name || holder?.isNamespaced ? holder : (memberOf(call.caller.className?.toLowerCase() ?? '') ?? holder);
  const given = stringsOf(name).filter(Boolean);
  const isDefault = given.length === 0 && (name.constants !== undefined || call.args.length === 0);
  const [start = ''] = stringsOf(prefix).map((text) => text.toLowerCase());
  const isSide = /^(?:site|administrator)$/.test(start);
  const found = (isDefault ? (own?.name ? [own.name] : []) : given).flatMap((text) => {
    const each = text.toLowerCase();
    const member = own && isSide ? { ...own, component: own.component.replace(/\w+$/, start) } : own;
    const candidates = [
      ...(start === '' || isSide ? [] : [start + each]),
      ...(member ? namesFor(member, role, each) : []),
      ...(role === 'table' ? [`table${each}`, `jtable${each}`] : []),
      ...(isSide ? [`${start}\\${role}\\${each}${role}`] : []),
      role === 'view' ? `view\\${each}\\htmlview` : `${role}\\${each}${role}`,
    ];
    return firstOf(call, call.callerPath, candidates, kind) ?? [];
  });
  return found.length > 0 ? joinAll(found) : undefined;
}

export function modelNamed(call: Call, name: Value, prefix: Value): Value {
  return related(call, 'model', MODEL, name, prefix) ?? call.instance(MODEL[0]);
}

export function viewNamed(call: Call, name: Value, prefix: Value): Value {
  return related(call, 'view', VIEW, name, prefix) ?? call.instance(VIEW[0]);
}

/** Each call makes a row of its own. */
export function tableNamed(call: Call, name: Value, prefix: Value): Value {
  const table = related(call, 'table', TABLE, name, prefix);
  const classes = table ? modify(UNKNOWN, { classes: table.classes }) : constant(TABLE[0]);
  return call.construct(classes, [UNKNOWN]);
}

/** The model that has a view's name. */
export function modelFor(around: Surroundings, view: Value, path: string): Value | undefined {
  const member = memberOf(classNamesOf(view)[0] ?? '');
  return member && firstOf(around, path, namesFor(member, 'model', member.name), MODEL);
}

const OLD_TEMPLATE = /(?:^|\/)views\/(\w+)\/tmpl\/[\w.-]+\.php$/;
const TEMPLATE = /(?:^|\/)(?:tmpl|html\/com_\w+)\/(\w+)\/[\w.-]+\.php$/;

/** The name of the view that a file is a template of. */
export function viewNameAt(path: string): string | undefined {
  return (OLD_TEMPLATE.exec(path) ?? TEMPLATE.exec(path))?.[1]?.toLowerCase();
}

/** Only a view's class says what prefix its component has, so it leaves its name as a constant. */
const viewsNamed = (name: string): string => `classes of the view ${name}`;

export function declareView(call: Call, view: Value): void {
  const [className = ''] = classNamesOf(view);
  const name = memberOf(className)?.name;
  if (name) call.define(viewsNamed(name), constant(className));
}

export function viewAt(around: Surroundings, path: string): Value {
  const name = viewNameAt(path) ?? '';
  const inPath = /.*\bcom_(\w+)\//.exec(path)?.[1];
  const side = /(?:^|\/)(?:admin(?:istrator)?|backend)\//.test(path) ? 'administrator' : 'site';
  const end = `view\\${name}\\htmlview`;
  const declared = stringsOf(around.constant(viewsNamed(name)));
  const own = inPath === undefined ? [] : [`${inPath}\\${side}\\${end}`, `${inPath}view${name}`];
  const candidates = [...own, ...(OLD_TEMPLATE.test(path) ? declared : []), `${side}\\${end}`, end, ...declared];
  return firstOf(around, path, candidates, VIEW) ?? around.instance(VIEW[0]);
}

/** The ends of the paths that a view's template may have. */
export function templateEndings(view: string, template: string): string[] {
  return [`views/${view}/tmpl/${template}.php`, `tmpl/${view}/${template}.php`];
}

export function callOn(call: Call, object: Value, method: string, args: readonly Value[] = []): Value {
  return call.invoke(tupleOf([object, constant(method)]), args);
}

export function hasOwn(call: Surroundings, object: Value, method: string): boolean {
  return call.hasCode(tupleOf([object, constant(method)]));
}
