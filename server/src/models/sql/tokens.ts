/*
 * Splits a statement into tokens. It may have holes anywhere, parts of several branches side by side, and any dialect's
 * placeholders. A parser with a grammar refuses most such texts whole, so none is used.
 */

export type Token =
  /** A keyword, a number or a name, which is without its quotes. */
  | { readonly is: 'word' | 'name' | 'string' | 'symbol'; readonly text: string }
  /** A placeholder, by its name or its position from 0. */
  | { readonly is: 'mark'; readonly text: string }
  | { readonly is: 'group'; readonly text: ''; readonly items: readonly Token[] };

/** Characters of a private-use area stand for the parts that are not known. */
const FIRST_HOLE = 0xe000;
export const HOLES = /[\ue000-\uefff]/g;
export const MAX_HOLES = 0x1000;

export function holeFor(index: number): string {
  return String.fromCharCode(FIRST_HOLE + index);
}

export function holesIn(text: string): number[] {
  return [...text.matchAll(HOLES)].map(([hole]) => hole.charCodeAt(0) - FIRST_HOLE);
}

const TOKEN = new RegExp(
  [
    String.raw`(?<comment>--\s.*|/\*[^]*?\*/)`,
    String.raw`(?<mark>'%[sdf]'|"%[sdf]"|%(?:\d+\$)?[sdfi]\b|\?[a-z]?\b|\?|\$\d+|(?<!:):\w+:?)`,
    String.raw`'(?<single>(?:[^'\\]|\\[^]|'')*)'?`,
    String.raw`"(?<double>(?:[^"\\]|\\[^])*)"?`,
    '`(?<quoted>[^`]*)`?',
    String.raw`\[\[?(?<bracketed>[\w ]+)\]\]?`,
    String.raw`\{\{%?(?<braced>[\w\ue000-\uefff]+)\}\}`,
    String.raw`(?<word>[\w$#@{}\u0080-\uefff]+)`,
    String.raw`\S`,
  ].join('|'),
  'g',
);

export function tokensOf(text: string): Token[] {
  const open: Token[][] = [[]];
  let marks = 0;
  const close = (): void => {
    const items = open.pop() ?? [];
    open.at(-1)?.push({ is: 'group', text: '', items });
  };
  for (const { 0: whole, groups = {} } of text.matchAll(TOKEN)) {
    const { comment, mark, single, double, quoted = groups.bracketed ?? groups.braced, word } = groups;
    const add = (is: Exclude<Token['is'], 'group'>, content: string): unknown =>
      open.at(-1)?.push({ is, text: content });
    if (comment !== undefined) continue;
    if (whole === '(') open.push([]);
    else if (whole === ')' && open.length > 1) close();
    else if (mark !== undefined) {
      const name = ownNameOf(mark) ?? String(marks++);
      // One that takes a number is as good as a number.
      if (/^['"]?[%?].*[dfi]['"]?$/.test(mark)) add('word', '0');
      else add('mark', name);
    } else if ((single ?? double) !== undefined) add('string', single ?? double ?? '');
    else if (quoted !== undefined) add('name', quoted);
    else add(word === undefined ? 'symbol' : 'word', whole);
  }
  while (open.length > 1) close();
  return open[0] ?? [];
}

function ownNameOf(mark: string): string | undefined {
  if (mark.startsWith(':')) return mark.replaceAll(':', '');
  const [number] = /\d+/.exec(mark) ?? [];
  return number === undefined ? undefined : String(Number(number) - 1);
}

export function isWord(token: Token | undefined, words: RegExp): boolean {
  return token?.is === 'word' && words.test(token.text);
}

export function isSymbol(token: Token | undefined, symbol: string): boolean {
  return token?.is === 'symbol' && token.text === symbol;
}

/** Standard SQL puts names in double quotes, and some dialects take single ones. */
export function nameIn(token: Token | undefined): string | undefined {
  return token?.is === 'word' || token?.is === 'name' || token?.is === 'string' ? token.text : undefined;
}

export function split(tokens: readonly Token[], isSeparator: (token: Token) => boolean): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (isSeparator(token)) parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts;
}

export function listed(tokens: readonly Token[]): Token[][] {
  return split(tokens, (token) => isSymbol(token, ','));
}

export function upTo(tokens: readonly Token[], words: RegExp): readonly Token[] {
  const end = tokens.findIndex((token) => isWord(token, words));
  return end < 0 ? tokens : tokens.slice(0, end);
}

export function after(tokens: readonly Token[], words: RegExp): readonly Token[] {
  const start = tokens.findIndex((token) => isWord(token, words));
  return start < 0 ? [] : tokens.slice(start + 1);
}

/** The last part of a dotted name at the start, and the tokens that follow it. */
export function leadingName(tokens: readonly Token[]): [name: string | undefined, rest: readonly Token[]] {
  let at = 0;
  while (isSymbol(tokens[at + 1], '.')) at += 2;
  return [nameIn(tokens[at]), tokens.slice(at + 1)];
}
