/* A string that is put together in one expression. */
import type { Expression, ExpressionOf } from '../../../syntax/ir';
import { endsLikeScript, withEnding } from '../../domain/endings';
import { Kind } from '../../domain/kinds';
import { modify } from '../../domain/operations';
import { concatenate, stringsOf } from '../../domain/scalars';
import { endedWithName } from '../../domain/suffixes';
import type { Taint } from '../../domain/taint';
import type { Value } from '../../domain/value';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { evaluate } from '../interpreter';
import { compacted } from '../wires/marks';
import { append, EMPTY_STRING } from './strings';

export function evaluateConcat(frame: Frame, { parts, at: site }: ExpressionOf<'concat'>): Value {
  let text = EMPTY_STRING;
  const values = parts.map((part, at) => {
    const value = evaluate(frame, part);
    text = compacted(frame, append(frame, text, value, part.at), site);
    const next = parts[at + 1];
    if (value.taints.length > 0 && followsName(next))
      frame.dependsOn(value, next?.op === 'literal' && endsLikeScript(String(next.value)) ? Use.Code : Use.Key);
    return value;
  });
  const end = parts.at(-1);
  if (text.taints.length > 0 && end?.op === 'literal') {
    const taints = endedWithName(String(end.value), text.taints);
    if (taints !== text.taints) text = modify(text, { taints });
  }
  if (text.taints.length > 1) askForPlace(frame, values);
  if (text.taints.length > 0) frame.equalities.concatenated = { at: site, values };
  const last = values.at(-1);
  if (text.constants || !last?.constants || !stringsOf(last).some(endsLikeScript)) return text;
  return withEnding(text, knownEnd(values));
}

/** In a helper, the arguments that come before an escaped text decide whether the escaper fits. */
function askForPlace(frame: Frame, values: readonly Value[]): void {
  const isEscaped = ({ escaped }: Taint): boolean => (escaped & (Kind.Html | Kind.Sql)) !== 0;
  const last = values.findLastIndex(({ taints }) => taints.some(isEscaped));
  for (const value of values.slice(0, Math.max(last, 0)))
    if (!value.taints.some(isEscaped)) frame.dependsOn(value, Use.Key);
}

/** As many of the last parts as give few enough constants. */
function knownEnd(values: readonly Value[]): Value {
  let end = EMPTY_STRING;
  for (const value of values.toReversed()) {
    const longer = concatenate(value, end);
    if (!longer.constants) break;
    end = longer;
  }
  return end;
}

/** An attribute's name decides what its value may be, and a script's what is included. */
export function followsName(part: Expression | undefined): boolean {
  const text = part?.op === 'literal' && typeof part.value === 'string' ? part.value : '';
  return text === '="' || text === "='" || (text.startsWith('.') && endsLikeScript(text));
}
