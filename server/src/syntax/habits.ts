/* How a file's author lays out code, and new code in the same manner. */
import type { Span } from './ir';
import type { Token } from './parser/library';
import { tokenize } from './parser/tokenizer';
import { T } from './parser/tokens';
import type { SourceText } from './source-text';

/** Each is a way to depart from PSR-12, in which fixes are first written. */
type Habit =
  | 'paddedParentheses'
  | 'tightDots'
  | 'tightCommas'
  | 'tightCasts'
  | 'tightKeywords'
  | 'spacedNot'
  | 'doubleQuotes'
  | 'longArrays'
  | 'bracesBelow'
  | 'snakeCase';

export interface Habits {
  readonly has: (habit: Habit) => boolean;
  /** One level of indentation. */
  readonly level: string;
}

/** A token, with the white space and comments after it. */
interface Word extends Span {
  type: Token;
  text: string;
  gap: string;
  /** Its gap is between the quotes of a string with variables. */
  readonly isInString: boolean;
}

const OPEN_TAG = '<?php ';
const CAST = /^\(\w+\)$/;
const KEYWORD = /^(?:if|foreach|for|while|switch)$/i;
/** It means the same in both kinds of quotes. */
const SIMPLE_STRING = /^['"][^'"\\$]*['"]$/;
const ENDS_OPERAND: readonly Token[] = [T.variable, T.name, T.string, ']', ')', '}'];

function wordsOf(text: string): Word[] {
  const { types, starts, ends } = tokenize(text);
  let isInString = false;
  return types.slice(0, -1).map((type, at) => {
    const [start = 0, end = 0] = [starts[at], ends[at]];
    if (type === '"' || type === '`' || type === T.heredocStart || type === T.heredocEnd) isInString = !isInString;
    return { type, start, end, text: text.slice(start, end), gap: text.slice(end, starts[at + 1]), isInString };
  });
}

const opensArray = (word: Word, previous: Word | undefined): boolean =>
  word.type === '[' && !(previous && ENDS_OPERAND.includes(previous.type));

/** The habit that a token shows, and whether it speaks for it. */
function signOf(word: Word, previous: Word | undefined, next: Word | undefined): [Habit, boolean] | undefined {
  const { type, text, gap } = word;
  if (type === T.string) return SIMPLE_STRING.test(text) ? ['doubleQuotes', text.startsWith('"')] : undefined;
  if (type === T.variable) return /[a-z][A-Z]|[a-z]_[a-z]/.test(text) ? ['snakeCase', text.includes('_')] : undefined;
  if (opensArray(word, previous) || (type === T.array && next?.type === '(')) return ['longArrays', type !== '['];
  if (word.isInString || type === T.html || gap.length > 1 || /[\r\n]/.test(gap)) return undefined;
  if (type === '(') return next?.type === ')' ? undefined : ['paddedParentheses', gap !== ''];
  if (type === '!') return ['spacedNot', gap !== ''];
  if (type === '.') return ['tightDots', gap === ''];
  if (type === ',') return ['tightCommas', gap === ''];
  if (CAST.test(text)) return ['tightCasts', gap === ''];
  return KEYWORD.test(text) && next?.type === '(' ? ['tightKeywords', gap === ''] : undefined;
}

function levelOf(text: string): string {
  const counts = new Map<string, number>();
  for (const [, outer = '', inner = ''] of text.matchAll(/^([ \t]*)(?:\S.*)?\{[ \t]*(?=[\r\n]+([ \t]+)\S)/gm)) {
    const level = inner.startsWith(outer) ? inner.slice(outer.length) : '';
    if (level !== '') counts.set(level, (counts.get(level) ?? 0) + 1);
  }
  const [commonest] = [...counts].sort((a, b) => b[1] - a[1]);
  return commonest?.[0] ?? /^(?:\t| {2,4})(?=[^\s*])/m.exec(text)?.[0] ?? '    ';
}

const known = new WeakMap<SourceText, Habits>();

/** A file has a habit if it follows it more often than not. */
export function habitsOf(source: SourceText): Habits {
  let habits = known.get(source);
  if (!habits) {
    // Those who prefer single quotes write some double ones too, so these need a clear lead.
    const votes = new Map<Habit, number>([['doubleQuotes', -2]]);
    const vote = (habit: Habit, isFor: boolean): unknown =>
      votes.set(habit, (votes.get(habit) ?? 0) + (isFor ? 1 : habit === 'doubleQuotes' ? -3 : -1));
    wordsOf(source.text).forEach((word, at, words) => {
      const sign = signOf(word, words[at - 1], words[at + 1]);
      if (sign) vote(...sign);
    });
    for (const [, gap = ''] of source.text.matchAll(/^[ \t]*(?:if|foreach|for|while)\b.*\)(\s*)\{/gm))
      vote('bracesBelow', /[\r\n]/.test(gap));
    habits = { has: (habit) => (votes.get(habit) ?? 0) > 0, level: levelOf(source.text) };
    known.set(source, habits);
  }
  return habits;
}

/** A class as the file can name it. */
function shortened(name: string, text: string): string {
  const [whole, last] = [name.slice(1), name.slice(name.lastIndexOf('\\') + 1)];
  const spaces = text.match(/\bnamespace\s+[\w\\]+\s*[;{]/gi)?.length ?? 0;
  const imports = Array.from(text.matchAll(/^(?:<\?php\s+)?use\s+\\?([^;]+);/gim), ([, imported = '']) => imported);
  if (spaces <= 1 && imports.includes(whole)) return last;
  return spaces === 0 && whole === last && !imports.some((each) => each.includes(last)) ? last : name;
}

function occurrences(text: string, part: string): Span[] {
  const found: Span[] = [];
  for (let start = text.indexOf(part); start >= 0 && part !== ''; start = text.indexOf(part, start + part.length))
    found.push({ start, end: start + part.length });
  return found;
}

/** New code in the manner of a file. `own` are the parts of it that were taken from there, which stay as they are. */
export function inManner(source: SourceText, code: string, own: readonly string[] = []): string {
  const { has } = habitsOf(source);
  const text = OPEN_TAG + code;
  const kept = own.flatMap((part) => occurrences(text, part));
  const isKept = (start: number, end: number): boolean => kept.some((each) => each.start <= start && end <= each.end);
  const words = wordsOf(text);
  const brackets: boolean[] = [];
  const isArrayBracket = words.map((word, at) =>
    word.type === '['
      ? (brackets[brackets.length] = opensArray(word, words[at - 1]))
      : word.type === ']' && brackets.pop() === true,
  );
  const isBracket = (at: number, types: string): boolean =>
    words[at]?.type === types[0] || (words[at]?.type === types[1] && isArrayBracket[at] === true);
  const spelling = (word: Word, at: number): string => {
    if (isArrayBracket[at] && has('longArrays')) return word.type === '[' ? 'array(' : ')';
    if (word.type === T.fullName && words[at + 1]?.type === T.doubleColon) return shortened(word.text, source.text);
    const isSimple = word.type === T.string && SIMPLE_STRING.test(word.text);
    return isSimple && has('doubleQuotes') ? `"${word.text.slice(1, -1)}"` : word.text;
  };
  const gapAfter = ({ type, text, gap }: Word, next: Word, at: number): string => {
    if (gap === '') {
      const isPadded = has('paddedParentheses') && isBracket(at, '([') !== isBracket(at + 1, ')]');
      return isPadded || (type === '!' && has('spacedNot')) ? ' ' : '';
    }
    // Beside a digit, a dot would be part of the number.
    const isDot = (type === '.' && !/^\d/.test(next.text)) || (next.type === '.' && !/^\d/.test(text));
    const isTight =
      (isDot && has('tightDots')) ||
      (type === ',' && has('tightCommas')) ||
      (CAST.test(text) && has('tightCasts')) ||
      (KEYWORD.test(text) && next.type === '(' && has('tightKeywords'));
    return isTight && gap === ' ' ? '' : gap;
  };
  const written = words.map((word, at) => {
    const next = words[at + 1];
    const keepsGap = !next || word.isInString || isKept(word.end - 1, next.start + 1);
    const keepsText = word.isInString || isKept(word.start, word.end);
    return (keepsText ? word.text : spelling(word, at)) + (keepsGap ? word.gap : gapAfter(word, next, at));
  });
  return text.slice(OPEN_TAG.length, words[0]?.start) + written.join('');
}

/** `'a = ?' . ' AND b'` as one string, where the two stand on one line. */
export function withStringsJoined(code: string): string {
  const text = OPEN_TAG + code;
  const words = wordsOf(text);
  const isQuote = ({ type }: Word): boolean => type === T.string || type === '"';
  const seams = words.flatMap((left, at): Span[] => {
    const [dot, right] = [words[at + 1], words[at + 2]];
    if (dot?.type !== '.' || !right || !isQuote(left) || !isQuote(right)) return [];
    // Other characters could continue a variable or an escape sequence.
    const isSeam = /^(['"]) *\. *\1[ ,);]/.test(text.slice(left.end - 1, right.start + 2));
    return isSeam ? [{ start: left.end - 1, end: right.start + 1 }] : [];
  });
  return seams
    .reduceRight((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), text)
    .slice(OPEN_TAG.length);
}

/** A call with a line for each argument. `opening` is the offset of its parenthesis, and `closing` the gap before the last. */
export function withArgumentsOnLines(call: string, opening: number, lineBreak: string, closing: string): string {
  const words = wordsOf(OPEN_TAG + call.slice(opening));
  let depth = 0;
  let isDone = false;
  const written = words.map(({ type, text, gap }, at) => {
    if (type === '(' || type === '[') depth++;
    else if (type === ')' || type === ']') depth--;
    isDone ||= depth === 0;
    if (isDone || depth !== 1 || /\S/.test(gap)) return text + gap;
    if (words[at + 1]?.type === ')') return text + closing;
    return text + (at === 0 || type === ',' ? lineBreak : gap);
  });
  return call.slice(0, opening) + written.join('');
}
