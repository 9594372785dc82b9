/* A text that is not known as a whole may still say much by its ends: a path by how it ends, a rule by how it begins. */
import { Type } from '../../syntax/types';
import { hiddenPart, withHidden } from './hidden';
import { onlyConstant, stringsOf } from './scalars';
import { UNKNOWN, type Value } from './value';

const ENDING = 'ending';
const BEGINNING = 'beginning';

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

/** Notes the first part of a text, if one of the patterns asks for it. */
export function withBeginning(text: Value, first: Value, patterns: readonly RegExp[]): Value {
  const known = patterns.length > 0 && !text.constants ? onlyConstant(first) : undefined;
  const isWanted = typeof known === 'string' && patterns.some((pattern) => pattern.test(known));
  return isWanted ? withHidden(text, BEGINNING, first) : text;
}

export function beginningOf(text: Value): string | undefined {
  const known = onlyConstant(hiddenPart(text, BEGINNING) ?? UNKNOWN);
  return typeof known === 'string' ? known : undefined;
}
