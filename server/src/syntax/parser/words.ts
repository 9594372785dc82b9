/* Decides whether a word is a keyword, which in PHP depends on its neighbours. */
import { createLexer, type Token } from './library';
import { T } from './tokens';

const KEYWORDS = new Map<string, number>([
  ...Object.entries(createLexer().keywords),
  ['enum', T.enum],
  ['yield', T.yield],
]);
const BEFORE_MEMBER_NAME = new Set<Token>([T.arrow, T.nullsafeArrow, T.doubleColon, T.function, T.const, T.namespace]);
const BEFORE_CLASS_NAME = new Set<Token>([T.class, T.interface, T.trait, T.extends, T.implements, T.instanceof]);
/** Ordinary names in code older than these keywords. */
const RECENT_KEYWORDS = new Set<Token>([T.match, T.fn, T.readonly, T.enum]);

const ENUM_NAME_FOLLOWS = /(?:\s|\/\*[^]*?\*\/|\/\/.*)+(?!(?:extends|implements|as|instanceof)\b)[a-z_\x80-\uffff]/iy;
const CALL_FOLLOWS = /\s*\(/y;
const COMMENT = String.raw`\/\*(?:(?!\*\/)[^])*\*\/|(?:\/\/|#).*[\r\n]`;
const GAP = String.raw`(?:\s|${COMMENT})*`;
const TYPE_NAME = String.raw`${GAP}[\w\\\x80-\uffff]+${GAP}`;
const INTERSECTION = String.raw`${GAP}\(${TYPE_NAME}(?:&${TYPE_NAME})+\)${GAP}`;
/** `(A&B)|null $a`, which tells the modifier `readonly` from a call of WordPress's function. */
const BRACKETED_TYPE_FOLLOWS = new RegExp(
  String.raw`${INTERSECTION}(?:\|(?:${INTERSECTION}|${TYPE_NAME}))+(?:&${GAP})?\$`,
  'y',
);

export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

export function isNameStart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code > 127;
}

export function endOfName(text: string, offset: number): number {
  let end = offset;
  for (let code = text.charCodeAt(end); isNameStart(code) || (code >= 48 && code <= 57);) {
    code = text.charCodeAt(++end);
  }
  return end;
}

export function classifyWord(text: string, start: number, end: number, before: readonly Token[]): Token {
  const previous = before.at(-1) ?? '';
  if (BEFORE_MEMBER_NAME.has(previous)) return T.name;
  const keyword = KEYWORDS.get(text.slice(start, end).toLowerCase());
  if (keyword === undefined || (previous === '&' && before[before.length - 2] === T.function)) return T.name;
  if (!RECENT_KEYWORDS.has(keyword)) return keyword;
  if (BEFORE_CLASS_NAME.has(previous)) return T.name;
  if (keyword === T.readonly)
    return matchAt(CALL_FOLLOWS, text, end) && !matchAt(BRACKETED_TYPE_FOLLOWS, text, end) ? T.name : keyword;
  if (previous === T.new) return T.name;
  if (keyword === T.enum) return matchAt(ENUM_NAME_FOLLOWS, text, end) ? keyword : T.name;
  return keyword;
}

export function isModifier(candidate: Token): boolean {
  return candidate === T.public || candidate === T.protected || candidate === T.private;
}
