/* Finding the ends of things in a Blade template, and copying the PHP in them. */
import { type Span } from '../ir';
import { matchAt } from '../parser/words';
import { type Translation } from './translation';

const COMMENT = /\{\{--[^]*?--\}\}/g;
const PHP_TOKEN = /\{\{--[^]*?--\}\}|'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"|\/\*[^]*?\*\/|\/\/[^\n)]*|[()]/g;
const PHP_CLOSING = /'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"|\/\*[^]*?\*\/|(?:\/\/|#)(?:(?!\?>).)*|\?>/g;

/** What the parentheses at `offset` hold. Undefined if none start there, or they are never closed. */
export function argumentsAt(text: string, offset: number): Span | undefined {
  const opening = matchAt(/[ \t]*\(/y, text, offset);
  if (!opening) return undefined;
  const start = offset + opening[0].length;
  let depth = 1;
  for (let token = matchAt(PHP_TOKEN, text, start); token; token = PHP_TOKEN.exec(text)) {
    if (token[0] === '(') depth++;
    else if (token[0] === ')' && --depth === 0) return { start, end: token.index };
  }
  return undefined;
}

/** Where the `?>` is that ends the PHP at `offset`, or else the end of the text. */
export function endOfPhp(text: string, offset: number): number {
  for (let token = matchAt(PHP_CLOSING, text, offset); token; token = PHP_CLOSING.exec(text))
    if (token[0] === '?>') return token.index;
  return text.length;
}

/** Without the white space around it, and without a last semicolon. */
export function expressionIn(text: string, { start, end }: Span): Span {
  const written = text.slice(start, end);
  const first = start + written.length - written.trimStart().length;
  return { start: first, end: first + written.trim().replace(/;$/, '').length };
}

/** Writes `pattern` for the span `whole`, with the template's own `code` in the place of `%`. */
export function writeAround(translation: Translation, pattern: string, code: Span | undefined, whole: Span): void {
  const [before = '', after] = pattern.split('%');
  translation.write(before, whole);
  if (after === undefined) return;
  if (code && isClosed(translation.template.slice(code.start, code.end))) copyCode(translation, code);
  else if (code) {
    translation.fail(code.start, 'a string or bracket is not closed');
    translation.write('$unread', code);
  }
  // The code may end in a line comment.
  translation.write(`\n${after}`, whole);
}

/** Code that is not would swallow the rest of the template. */
function isClosed(code: string): boolean {
  const bare = code.replace(PHP_TOKEN, (token) => (token.length > 1 ? '' : token));
  return !/['"`]|\/\*/.test(bare) && bare.split(/[([{]/).length === bare.split(/[)\]}]/).length;
}

/** Blade takes its comments out before it looks at anything else. */
function copyCode(translation: Translation, { start, end }: Span): void {
  let from = start;
  for (const { 0: comment, index } of translation.template.slice(start, end).matchAll(COMMENT)) {
    translation.copy({ start: from, end: start + index });
    from = start + index + comment.length;
    translation.comment({ start: start + index, end: from });
  }
  translation.copy({ start: from, end });
}
