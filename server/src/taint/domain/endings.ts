/* A path that is not known as a whole may still name a script by how it ends. */
import { Type } from '../../syntax/types';
import { hiddenPart, withHidden } from './hidden';
import { stringsOf } from './scalars';
import { UNKNOWN, type Value } from './value';

const ENDING = 'ending';

export function endsLikeScript(text: string): boolean {
  return /\.(?:php|phtml|inc|tpl)$/.test(text);
}

/** Notes the constants of `ending`, if they name a script. */
export function withEnding(path: Value, ending: Value): Value {
  if (ending.type !== Type.String || !ending.constants) return path;
  const isName = stringsOf(ending).some((text) => endsLikeScript(text) && /\w\.\w+$/.test(text));
  return isName ? withHidden(path, ENDING, ending) : path;
}

export function endingsOf(path: Value): readonly string[] {
  return stringsOf(hiddenPart(path, ENDING) ?? UNKNOWN);
}
