/* Rewrites a string expression so that some of its parts are wrapped in an escaper. */
import { spanOf, type Expression, type ExpressionOf, type Layout, type Span } from '../../syntax/ir';
import type { SourceText } from '../../syntax/source-text';
import type { Edit } from './fix';

export interface Wrapping {
  readonly code: string;
  /** Whether the quotes around the part are to go, or quotes are to be put around it. */
  readonly quotes: 'remove' | 'add' | 'keep';
  readonly quote: string;
}

type Piece = { text: string } | { code: string } | { interpolation: string };

/** An interpolated part as it is written outside a string. */
export function standaloneCode(code: string): string {
  const braced = /^\$\{(\w+)(.*)\}$/s.exec(code);
  if (braced && !/^\w*\(/.test(braced[2] ?? '')) return `$${braced[1]}${braced[2]}`;
  return code.replace(/^(\$[\w\x80-\uffff]+)\[([a-z_\x80-\uffff][\w\x80-\uffff]*)\]$/i, "$1['$2']");
}

function doubleQuoted(text: string, keepsLines: boolean): string {
  const escaped = text.replace(/[\\"$]/g, '\\$&');
  const names: Record<string, string | undefined> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
  return escaped.replace(
    // eslint-disable-next-line no-control-regex -- they are what it looks for
    keepsLines ? /[\0-\x08\x0b\x0c\x0e-\x1f]/g : /[\0-\x1f]/g,
    (control) => names[control] ?? `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

/** Splits a string with variables in it into a concatenation. */
export function rewriteInterpolated(
  source: SourceText,
  layout: Layout,
  string: ExpressionOf<'concat'>,
  wrappings: ReadonlyMap<Expression, Wrapping>,
): Edit {
  const whole = spanOf(layout, string.at);
  const pieces: Piece[] = [];
  let dropsQuote = false;
  for (const part of string.parts) {
    const span = spanOf(layout, part.at);
    const wrapping = wrappings.get(part);
    const last = pieces.at(-1);
    if (part.op === 'literal') {
      const text = string.quote === '"' ? source.slice(span) : doubleQuoted(String(part.value), true);
      pieces.push({ text: dropsQuote ? text.replace(/^\\?['"]/, '') : text });
    } else if (!wrapping) {
      const code = source.slice(span);
      pieces.push({
        interpolation: source.text[span.start - 1] === '{' && source.text[span.end] === '}' ? `{${code}}` : code,
      });
    } else {
      if (wrapping.quotes === 'remove' && last && 'text' in last) last.text = last.text.replace(/'$|\\"$/, '');
      const quote = wrapping.quotes === 'add' ? [{ text: "'" }] : [];
      pieces.push(...quote, { code: wrapping.code }, ...quote.map((each) => ({ ...each })));
    }
    dropsQuote = wrapping?.quotes === 'remove';
  }
  const joined = joinPieces(pieces);
  return { span: whole, text: string.quote === '`' ? `shell_exec(${joined})` : joined };
}

function joinPieces(pieces: readonly Piece[]): string {
  const terms: string[] = [];
  let quoted = '';
  for (const piece of [...pieces, { code: '' }]) {
    if (!('code' in piece)) {
      quoted += 'text' in piece ? piece.text : piece.interpolation;
      continue;
    }
    terms.push(...(quoted === '' ? [] : [`"${quoted}"`]), ...(piece.code === '' ? [] : [piece.code]));
    quoted = '';
  }
  return terms.join(' . ');
}

/** For an operand of `.`, with the literals on either side of it. */
export function rewriteOperand(
  source: SourceText,
  span: Span,
  { code, quotes, quote }: Wrapping,
  before?: Span,
  after?: Span,
): Edit[] {
  if (quotes === 'add') return [{ span, text: `"'" . ${code} . "'"` }];
  if (quotes === 'keep' || !before || !after) return [{ span, text: code }];
  const width = (literal: Span): number => (source.text[literal.start] === quote ? 2 : 1);
  return [
    { span: { start: before.end - 1 - width(before), end: before.end - 1 }, text: '' },
    { span, text: code },
    { span: { start: after.start + 1, end: after.start + 1 + width(after) }, text: '' },
  ];
}
