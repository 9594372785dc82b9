/*
 * What the code that registers routes tells the actions. It gives an action the role `route <path>`, and
 * `where <path> <name> <pattern>` for each constraint. What holds beyond one function is kept
 * like a constant, which any function may define.
 */
import { constant, stringsOf, type Call, type Surroundings } from '../../plugin';

/** Stands for a part of a path that is computed. It may have any placeholders. */
export const OPEN = '{*}';
/** A constraint that is computed, or too long for a role's name, may admit anything. */
export const ANY_TEXT = '.*';

export const NOTES = {
  /** `named` if some route names an action, and `computed` if it is not known what another leads to. */
  routes: 'routes',
  /** `named` if a route names one of the class's methods, and `any` if one computes the method's name. */
  ofClass: (className: string) => `routes to class ${className.toLowerCase()}`,
  /** `any` if a route names a method of this name, and computes the class. */
  ofMethod: (name: string) => `routes to method ${name.toLowerCase()}`,
  /** The patterns that all routes have for a placeholder. */
  forAll: (name: string) => `route pattern ${name}`,
  /** Those that any has. */
  forSome: (name: string) => `route constraint ${name}`,
};

export function note(call: Call, name: string, text: string): void {
  call.define(name, constant(text));
}

export function noted(surroundings: Surroundings, name: string): string[] {
  return stringsOf(surroundings.constant(name));
}

/** The rest of each role that starts with these words. */
export function after(words: string, roles: readonly string[]): string[] {
  return roles.flatMap((role) => (role.startsWith(`${words} `) ? [role.slice(words.length + 1)] : []));
}

export function placeholdersIn(path: string): string[] {
  return [...path.matchAll(/\{([\w*]+)[^}]*\}/g)].map(([, name = '']) => name);
}
