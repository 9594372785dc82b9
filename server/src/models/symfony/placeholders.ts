/* What a placeholder of a route can hold. Laravel's routes are compiled by Symfony's router too. */
import { type Sources, type Value } from '../../plugin';
import { limitedTo } from '../php/characters';
import { BASE_NAME } from '../php/paths';
import { readPattern } from '../php/regex';

/** A placeholder without a requirement ends at a slash, even at an encoded one. It may still be `..`. */
export function segment(sources: Sources): Value {
  return sources.text(sources.source('request'), BASE_NAME);
}

/** Input that matches a pattern. One that is not understood rules nothing out. */
export function matching(sources: Sources, requirement: string): Value | undefined {
  const { whole, isList } = readPattern(`\x01^(?:${requirement.replace(/^\^|\$$/g, '')})$\x01D`) ?? {};
  const input = sources.source('request');
  return isList ? undefined : whole === undefined ? input : sources.text(input, limitedTo(whole));
}
