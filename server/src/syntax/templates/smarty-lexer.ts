/* Splits a Smarty template into text, comments and tags. */
import { type Span } from '../ir';
import { matchAt } from '../parser/words';
import { literally, type Dialect } from './smarty-dialect';

export interface Segment extends Span {
  readonly kind: 'text' | 'comment' | 'tag' | 'php';
  /** Without its delimiters. */
  readonly inside: Span;
  readonly isUnclosed?: boolean;
}

const STRING = /'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"/y;
/** A brace that is never closed must not cost a pass over the whole rest. */
const MAX_TAG_LENGTH = 20_000;

/** Where the closer stands of the tag whose inside starts at `start`. Tags may stand in tags. */
export function closerAt(text: string, start: number, { open, close }: Dialect): number | undefined {
  const limit = Math.min(text.length, start + MAX_TAG_LENGTH);
  for (let at = start, depth = 0; at < limit;) {
    const isClosing = text.startsWith(close, at);
    if (isClosing && depth-- === 0) return at;
    const isOpening = !isClosing && text.startsWith(open, at);
    if (isOpening) depth++;
    at += isClosing ? close.length : isOpening ? open.length : (matchAt(STRING, text, at)?.[0].length ?? 1);
  }
  return undefined;
}

export function segmentsOf(text: string, dialect: Dialect): Segment[] {
  const { open, close, allowsBlanks } = dialect;
  const segments: Segment[] = [];
  let at = 0;
  const add = (kind: Segment['kind'], end: number, inside = { start: at, end }, isUnclosed = false): void => {
    if (at < end) segments.push({ kind, start: at, end, inside, isUnclosed });
    at = end;
  };
  const opener = new RegExp(literally(open) + (allowsBlanks ? '' : '(?!\\s)'), 'g');
  for (let found; (found = matchAt(opener, text, at));) {
    add('text', found.index);
    const start = at + open.length;
    const isComment = text[start] === '*';
    const end = isComment ? text.indexOf(`*${close}`, start + 1) + 1 : (closerAt(text, start, dialect) ?? 0);
    if (end === 0) {
      add(isComment ? 'comment' : 'tag', start, { start, end: start }, true);
      continue;
    }
    const name = end - start < 20 ? /^\s*(literal|php)\s*$/.exec(text.slice(start, end))?.[1] : undefined;
    if (name === undefined) {
      add(isComment ? 'comment' : 'tag', end + close.length, { start, end });
      continue;
    }
    const ending = matchAt(new RegExp(`${literally(open)}\\s*/${name}\\s*${literally(close)}`, 'g'), text, end);
    const inside = { start: end + close.length, end: ending?.index ?? text.length };
    add(name === 'php' ? 'php' : 'text', inside.end + (ending?.[0].length ?? 0), inside, !ending);
  }
  add('text', text.length);
  return segments;
}
