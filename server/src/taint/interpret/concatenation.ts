/* A string that is put together in one expression. */
import type { Expression, ExpressionOf } from '../../syntax/ir';
import { endsLikeScript, withEnding } from '../domain/endings';
import { concatenate, stringsOf } from '../domain/scalars';
import type { Value } from '../domain/value';
import { Use } from '../summary';
import { evaluate } from './expressions';
import type { Frame } from './frame';
import { append, EMPTY_STRING } from './strings';

export function evaluateConcat(frame: Frame, { parts }: ExpressionOf<'concat'>): Value {
  let text = EMPTY_STRING;
  const values = parts.map((part, at) => {
    const value = evaluate(frame, part);
    text = append(frame, text, value, part.at);
    if (value.taints.length > 0 && followsName(parts[at + 1])) frame.dependsOn(value, Use.Part);
    return value;
  });
  const last = values.at(-1);
  if (text.constants || !last?.constants || !stringsOf(last).some(endsLikeScript)) return text;
  const known = values.slice(values.findLastIndex(({ constants }) => !constants) + 1);
  return withEnding(text, known.reduce(concatenate, EMPTY_STRING));
}

/** An attribute's name decides what its value may be, and a script's what is included. */
export function followsName(part: Expression | undefined): boolean {
  const text = part?.op === 'literal' && typeof part.value === 'string' ? part.value : '';
  return text === '="' || text === "='" || (text.startsWith('.') && endsLikeScript(text));
}
