/* Splits a Twig template into text, comments and tags, and a tag into tokens. */
import { type Span } from '../ir';
import { matchAt } from '../parser/words';

export interface Token extends Span {
  /** `quote` opens and closes a string with `#{...}` in it. */
  readonly kind: 'name' | 'number' | 'string' | 'quote' | 'symbol' | 'end';
  /** Of a string: its value. */
  readonly text: string;
}

export interface Segment extends Span {
  readonly kind: 'text' | 'comment' | 'print' | 'tag';
  readonly tokens: readonly Token[];
  readonly isUnclosed?: boolean;
}

const OPENER = /\{([{%#])([-~]?)/g;
const CLOSERS = { print: /([-~]?)\}\}/y, tag: /([-~]?)%\}/y };
const BLANK = /(?:\s|#.*)+/y;
const WORDS: readonly (readonly [Token['kind'], RegExp])[] = [
  ['name', /b-(?:and|x?or)\b|[a-zA-Z_\u0080-\uffff][\w\u0080-\uffff]*/y],
  ['number', /\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][-+]?\d+)?/y],
  ['symbol', /<=>|\.\.\.?|[=!]==?|[<>]=|=>|\?\?|\?\.(?!\d)|\*\*|\/\/|[^]/y],
];
const PLAIN_STRING = /'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\#]*(?:(?:\\[^]|#(?!\{))[^"\\#]*)*"/y;
const STRING_PART = /(?:[^"\\#]|\\[^]?|#(?!\{))+/y;
const ESCAPES: Record<string, string | undefined> = { n: '\n', r: '\r', t: '\t' };

function unescaped(text: string): string {
  return text.replace(/\\([^])/g, (_, character: string) => ESCAPES[character] ?? character);
}

/** `trim` is the closer's whitespace control, and undefined if the tag is never closed. */
function readTag(text: string, start: number, closer: RegExp): { tokens: Token[]; end: number; trim?: string } {
  const tokens: Token[] = [];
  const open: string[] = [];
  let at = start;
  const add = (kind: Token['kind'], written: string, value = written): void => {
    tokens.push({ kind, text: value, start: at, end: (at += written.length) });
  };
  while (at < text.length) {
    if (open.at(-1) === '"') {
      const part = matchAt(STRING_PART, text, at)?.[0];
      if (part !== undefined) add('string', part, unescaped(part));
      else if (text[at] === '"') add('quote', open.pop() ?? '"');
      else {
        open.push('{');
        add('symbol', '#{');
      }
      continue;
    }
    at += matchAt(BLANK, text, at)?.[0].length ?? 0;
    // Only a brace can be mistaken for the closer, so an open parenthesis does not swallow the rest.
    const closed = open.length === 0 || closer === CLOSERS.tag ? matchAt(closer, text, at) : null;
    if (closed) return { tokens, end: at + closed[0].length, trim: closed[1] };
    if (/^\{[{%]/.test(text.slice(at, at + 2))) break;
    const string = matchAt(PLAIN_STRING, text, at)?.[0];
    if (string !== undefined) add('string', string, unescaped(string.slice(1, -1)));
    else if (text[at] === '"') {
      open.push('"');
      add('quote', '"');
    } else {
      const [kind, pattern] = WORDS.find(([, each]) => matchAt(each, text, at)) ?? [];
      const word = (pattern && matchAt(pattern, text, at)?.[0]) ?? '';
      if (word === '{') open.push(word);
      if (word === '}') open.pop();
      if (kind) add(kind, word);
    }
  }
  return { tokens, end: at };
}

export function segmentsOf(text: string): Segment[] {
  const segments: Segment[] = [];
  let at = 0;
  let trim: string | undefined;
  const addText = (limit: number, trimEnd: string | undefined): void => {
    const drops = (mark: string | undefined, offset: number): boolean =>
      Boolean(mark) && (mark === '-' ? /\s/ : /[ \t]/).test(text.charAt(offset));
    let [start, end] = [at, limit];
    while (start < end && drops(trim, start)) start++;
    while (start < end && drops(trimEnd, end - 1)) end--;
    if (start < end) segments.push({ kind: 'text', start, end, tokens: [] });
  };
  for (let opener; (opener = matchAt(OPENER, text, at));) {
    const start = opener.index;
    const inside = start + opener[0].length;
    addText(start, opener[2]);
    if (opener[1] === '#') {
      const closer = matchAt(/([-~]?)#\}/g, text, inside);
      [at, trim] = [closer ? closer.index + closer[0].length : text.length, closer?.[1]];
      segments.push({ kind: 'comment', start, end: at, tokens: [], isUnclosed: !closer });
      continue;
    }
    const kind = opener[1] === '{' ? 'print' : 'tag';
    const tag = readTag(text, inside, CLOSERS[kind]);
    [at, trim] = [tag.end, tag.trim];
    const name = kind === 'tag' && tag.tokens.length === 1 ? tag.tokens[0]?.text : undefined;
    const isVerbatim = name === 'verbatim' || name === 'raw';
    const closer = isVerbatim ? matchAt(/\{%([-~]?)\s*end(?:verbatim|raw)\s*([-~]?)%\}/g, text, at) : null;
    if (closer) {
      addText(closer.index, closer[1]);
      [at, trim] = [closer.index + closer[0].length, closer[2]];
    } else segments.push({ kind, start, end: at, tokens: tag.tokens, isUnclosed: trim === undefined || isVerbatim });
  }
  addText(text.length, undefined);
  return segments;
}
