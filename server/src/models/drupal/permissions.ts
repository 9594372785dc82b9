/* Whoever has one of the permissions that Drupal marks as restricted can take over the site anyway. */
import { Guess, withGuess, type Surroundings, type Value } from '../../plugin';

/** The role of a form that takes such a permission. */
export const RESTRICTED = 'form for administrators';

const PERMISSIONS =
  /^administer (?:site configuration|permissions|users|filters|modules|software updates|content types|account settings|views)$/;

/** `declared` are those that the project marks so. */
export function isRestricted(permission: string, declared: readonly string[]): boolean {
  return PERMISSIONS.test(permission) || declared.includes(permission);
}

/** For what is entered into a form. */
export function unlessRestricted({ roles }: Surroundings, value: Value): Value {
  return roles.includes(RESTRICTED) ? withGuess(value, Guess.Intended) : value;
}
