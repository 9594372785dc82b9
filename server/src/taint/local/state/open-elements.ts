/* Pages that share a session put a prefix before its keys. What is written of such a key stands for the key. */
import type { Expression } from '../../../syntax/ir';
import { definite } from '../../domain/arrays';
import { Guess } from '../../domain/guesses';
import { guessToMeet, openKey } from '../../domain/open-keys';
import { joinAll, modify } from '../../domain/operations';
import type { Step } from '../../domain/origin';
import { isFreshInput } from '../../domain/taint';
import { withGuess } from '../../domain/traverse';
import { constant, scalarText, type Value } from '../../domain/value';

const textOf = (part: Expression | undefined): string => (part?.op === 'literal' ? scalarText(part.value) : '');

/** Undefined if the key is known, is the client's choice, or has no word at either end. */
export function openKeyOf(written: Expression, key: Value): Value | undefined {
  if (written.op !== 'concat' || key.constants || key.taints.some(isFreshInput)) return undefined;
  const [start, end] = [textOf(written.parts[0]), textOf(written.parts.at(-1))];
  return /[a-z]/i.test(start + end) ? modify(constant(openKey(start, end)), { taints: key.taints }) : undefined;
}

/** What has been written under the other keys that may turn out to be this one. */
export function underOtherKeys({ shape }: Value, key: Step): Value {
  const parts: Value[] = [];
  for (const [other, part] of shape?.known ?? []) {
    const guess = other === key ? undefined : guessToMeet(key, other, Guess.ComputedKey);
    if (guess !== undefined) parts.push(withGuess(definite(part), guess));
  }
  return joinAll(parts);
}
