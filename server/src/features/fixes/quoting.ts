/* Puts an escaped value in its place, adding or removing the quotes around it. */
import { Context } from '../../taint/contexts/context';
import type { Escaping } from '../../taint/spec/escaper';
import type { Hole } from './holes';
import { plainText, type Piece } from './pieces';
import type { Replacement, Rewriter } from './rewriter';

const QUOTES: readonly (readonly [Context, string])[] = [
  [Context.ScriptSingleQuoted | Context.HandlerSingleQuoted | Context.ShellSingleQuoted | Context.SqlSingleQuoted, "'"],
  [Context.ScriptDoubleQuoted | Context.HandlerDoubleQuoted | Context.ShellDoubleQuoted | Context.SqlDoubleQuoted, '"'],
  [Context.ScriptTemplate, '`'],
];

/** Not a slash, which may start a pattern, and not a name, which may be a template's tag. */
const BEFORE_STRING = /(?:[(,=:[{+?|&!;>]|\b(?:return|case|in))\s*$/;

export function openQuote(context: Context): string | undefined {
  return QUOTES.find(([contexts]) => contexts & context)?.[1];
}

function between(before: string, code: string, after: string): Replacement {
  return { before, code, after };
}

/** Returns whether it could be done. */
export function place(rewriter: Rewriter, hole: Hole, { code, quotes, doubt }: Escaping): boolean {
  rewriter.doubt ??= doubt;
  const quote = quotes === 'adds' ? openQuote(hole.context) : undefined;
  let placed = quote ? outsideQuotes(rewriter, hole, code, quote) : between('', code, '');
  if (placed && hole.context & Context.UnquotedAttribute) placed = inQuotedAttribute(rewriter, hole, placed);
  if (quotes === 'needs' && hole.context === Context.SqlBare) placed = inNewQuotes(rewriter, hole, code, "'");
  if (!placed || (hole.isList && placed.before + placed.after !== '')) return false;
  rewriter.replace(hole.operand, placed);
  return true;
}

function inNewQuotes(rewriter: Rewriter, { before, after }: Hole, code: string, quote: string): Replacement {
  const [last, next] = [before.at(-1)?.character, after[0]?.character];
  if (last) rewriter.insert('after', last, quote);
  if (next) rewriter.insert('before', next, quote);
  return between(last ? '' : quote, code, next ? '' : quote);
}

function outsideQuotes(
  rewriter: Rewriter,
  { before, after, context }: Hole,
  code: string,
  quote: string,
): Replacement | undefined {
  const [last, next] = [before.at(-1)?.character, after[0]?.character];
  const [head, tail] = [plainText(before), plainText(after)];
  if (head.endsWith('\\')) return undefined;
  if (last?.value === quote && next?.value === quote && before.at(-2)?.text !== '\\') {
    if (context & (Context.Script | Context.Handler) && !BEFORE_STRING.test(head.slice(0, -1)))
      rewriter.doubt ??= 'the quotes may not be those of a string';
    rewriter.set(last, '');
    rewriter.set(next, '');
    return between('', code, '');
  }
  // A shell joins neighbouring words, so the quotes can be closed before the value and opened again after it.
  if (context & Context.Shell) {
    const [opens, closes] = [last?.value === quote && before.at(-2)?.text !== '\\', next?.value === quote];
    if (last && opens) rewriter.set(last, '');
    if (next && closes) rewriter.set(next, '');
    return between(opens ? '' : quote, code, closes ? '' : quote);
  }
  const isOwnDelimiter = context & (quote === '"' ? Context.DoubleQuotedAttribute : Context.SingleQuotedAttribute);
  // A sum binds less tightly than the string did.
  const isOperand = new RegExp(`^(?:\\\\.|[^\\\\${quote}])*${quote}\\s*[.[]`).test(tail);
  if (isOwnDelimiter || isOperand || /\$\{[^}]*$/.test(head)) return undefined;
  rewriter.doubt ??= 'the string becomes a sum, which not every place in a script allows';
  return between(`${quote} + `, code, ` + ${quote}`);
}

function inQuotedAttribute(rewriter: Rewriter, hole: Hole, inner: Replacement): Replacement | undefined {
  const { before, after } = hole;
  const written = /[\w-]\s*=\s*([^\s"<>]*)$/.exec(
    /\S*(?:\s*=\s*\S*)?$/.exec(plainText(before).slice(-500))?.[0] ?? '',
  )?.[1];
  if (written === undefined) return undefined;
  const end = after.findIndex(({ text }) => /[\s>]/.test(text));
  const rest = end < 0 ? after : after.slice(0, end);
  if (plainText(rest).includes('"') || (end >= 0 && !/^[\s>]/.test(after[end]?.text ?? ''))) return undefined;
  const opening = pieceEndingAt(before, written.length)?.character;
  const closing = after[end]?.character;
  if ((!opening && written !== '') || (!closing && rest.length > 0)) return undefined;
  rewriter.doubt ??= 'a value that is empty or has spaces is read differently between quotes';
  if (opening) rewriter.insert('after', opening, '"');
  if (closing) rewriter.insert('before', closing, '"');
  return between((opening ? '' : '"') + inner.before, inner.code, inner.after + (closing ? '' : '"'));
}

/** The piece that so many characters follow. */
function pieceEndingAt(pieces: readonly Piece[], following: number): Piece | undefined {
  let left = following;
  for (const piece of pieces.toReversed()) {
    if (left <= 0) return left === 0 ? piece : undefined;
    left -= piece.text.length;
  }
  return undefined;
}
