/* A text that is not known as a whole may still say much by its ends: a path by how it ends, a rule by how it begins. */
import type { Expression } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import { hiddenPart, withHidden } from './hidden';
import { onlyConstant, stringsOf } from './scalars';
import { constant, UNKNOWN, type Value } from './value';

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

/** For an item of an array: notes the literal that it starts with, if one of the patterns asks for that. */
export function withBeginning(text: Value, written: Expression, patterns: readonly RegExp[]): Value {
  const first = written.op === 'concat' && !text.constants ? written.parts[0] : undefined;
  if (first?.op !== 'literal' || text.taints.some(({ origin }) => origin.isSource)) return text;
  const isWanted = patterns.some((pattern) => pattern.test(String(first.value)));
  return isWanted ? withHidden(text, BEGINNING, constant(first.value)) : text;
}

export function beginningOf(text: Value): string | undefined {
  const known = onlyConstant(hiddenPart(text, BEGINNING) ?? UNKNOWN);
  return typeof known === 'string' ? known : undefined;
}
