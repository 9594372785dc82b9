/* SQL and shell commands, in which all that matters is which quote is open. */
import { Context } from './context';
import { forEachState, type Scanner } from './scanner';

/**
 * `quotes` lists the character that opens each context but the first, which is outside all of them. `comment` is sticky,
 * and matches a whole comment, which starts with `/`, `#` or `-`.
 */
function quoteScanner(
  contexts: readonly Context[],
  quotes: string,
  escapesIn: (quote: string) => boolean,
  comment?: RegExp,
): Scanner {
  const unknown = contexts.length;
  const special = new RegExp(String.raw`[\\${quotes}]`, 'g');
  const telling = new RegExp(String.raw`[\\${quotes}${comment ? '/#-' : ''}]`, 'g');
  const contextsOf = (state: number): Context => contexts[state] ?? Context.None;
  const read = forEachState(unknown + 1, (start, literal) => {
    let state = start;
    telling.lastIndex = 0;
    while (state !== unknown && telling.test(literal)) {
      const at = telling.lastIndex - 1;
      const character = literal.charAt(at);
      const open = quotes.charAt(state - 1);
      if (comment) comment.lastIndex = at;
      if (state === 0 && comment?.test(literal)) telling.lastIndex = comment.lastIndex;
      else if (character === '\\') telling.lastIndex += Number(escapesIn(open));
      else if (state === 0) state = quotes.indexOf(character) + 1;
      else if (character === open) state = 0;
    }
    return state;
  });
  const unchanged = read('');
  return {
    states: unknown + 1,
    read: (literal) => (literal.search(special) < 0 ? unchanged : read(literal)),
    skip: (state) => state,
    join: () => unknown,
    entries: contexts.map((context, state) => [context, state, contextsOf]),
  };
}

export const SQL = quoteScanner(
  [Context.SqlBare, Context.SqlSingleQuoted, Context.SqlDoubleQuoted, Context.SqlIdentifier],
  '\'"`',
  (quote) => quote === "'" || quote === '"',
  /\/\*(?!!)[^]*?\*\/|(?:--|#) .*\n/y,
);

/** How far a text has got with a string that ends in something unknown. */
export enum Closing {
  None,
  AfterUnknown,
  /** A quote has stood right behind unknown text, whose last character may thus have escaped it. */
  Closed,
  /** Like `AfterUnknown`, but only the next character counts. */
  Deciding,
  /** That was no quote, or the text has tags and is no query. */
  Never,
}

export const CLOSING: Scanner = {
  states: 5,
  entries: [],
  read: forEachState(5, (state: Closing, literal) => {
    if (/<\/?[a-z]+[\s>]/i.test(literal)) return Closing.Never;
    if (literal === '' || (state !== Closing.AfterUnknown && state !== Closing.Deciding)) return state;
    if (/^['"]/.test(literal)) return Closing.Closed;
    return state === Closing.Deciding ? Closing.Never : Closing.None;
  }),
  skip: (state: Closing) => (state === Closing.None ? Closing.AfterUnknown : state),
  join: Math.max,
};

export const SHELL_QUOTES = quoteScanner(
  [Context.ShellBare, Context.ShellSingleQuoted, Context.ShellDoubleQuoted],
  '\'"',
  (quote) => quote !== "'",
);
