/* CakePHP's classes, and how it derives one name from another. Version 2 has no namespaces. */
import { type Call, type Value } from '../../plugin';
import { classNamesOf } from '../kit/classes';

/** A class in versions 3 to 5, and in version 2. */
export type Pair = readonly [modern: string, legacy: string];

export const CONTROLLER: Pair = ['Cake\\Controller\\Controller', 'Controller'];
export const COMPONENT: Pair = ['Cake\\Controller\\Component', 'Component'];
export const VIEW: Pair = ['Cake\\View\\View', 'View'];
export const HELPER: Pair = ['Cake\\View\\Helper', 'Helper'];
export const TABLE: Pair = ['Cake\\ORM\\Table', 'Model'];
export const REQUEST: Pair = ['Cake\\Http\\ServerRequest', 'CakeRequest'];
export const RESPONSE: Pair = ['Cake\\Http\\Response', 'CakeResponse'];
export const CELL = 'Cake\\View\\Cell';
export const ENTITY = 'Cake\\ORM\\Entity';
export const SESSION = 'Cake\\Http\\Session';

export const helper = (name: string): Pair => [`${HELPER[0]}\\${name}Helper`, `${name}Helper`];
export const component = (name: string): Pair => [`${COMPONENT[0]}\\${name}Component`, `${name}Component`];

/** Whether the call is made on an object of version 2. */
export function isLegacy(call: Call): boolean {
  const names = classNamesOf(call.owner).flatMap((name) => call.lineage(name));
  return names.length > 0 && !names.some((name) => name.startsWith('cake\\'));
}

export function inVersion(call: Call, [modern, legacy]: Pair): Value {
  return call.instance(isLegacy(call) ? legacy : modern);
}

/** `Blog.Posts` is `Posts` of the plugin `Blog`. */
export function splitPlugin(name: string): [plugin: string | undefined, name: string] {
  const [, plugin, rest] = /^([A-Z][\w/]*)\.(.+)$/.exec(name) ?? [];
  return [plugin, rest ?? name];
}

export function underscored(name: string): string {
  return name.replace(/(?<=\w)[A-Z]/g, '_$&').toLowerCase();
}

export function plural(name: string): string {
  if (/(?:news|media|data|series|people|children)$/i.test(name)) return name;
  if (/person$/i.test(name)) return name.replace(/erson$/, 'eople');
  if (/[^aeiou]y$/.test(name)) return `${name.slice(0, -1)}ies`;
  return /(?:ss|us|alias|x|ch|sh)$/i.test(name) ? `${name}es` : name.replace(/s?$/, 's');
}

export function singular(name: string): string {
  if (/(?:news|series|ss|status)$/i.test(name)) return name;
  return name
    .replace(/eople$/, 'erson')
    .replace(/(?<=[^aeiou])ies$/, 'y')
    .replace(/(?<=ss|status|alias|x|ch|sh)es$|s$/i, '');
}
