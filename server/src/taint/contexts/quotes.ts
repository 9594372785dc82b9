/* SQL and shell commands, in which all that matters is which quote is open. */
import { Context } from './context';
import { forEachState, type Scanner } from './scanner';

/**
 * `quotes` lists the character that opens each context but the first, which is outside all of them. `comment` is sticky,
 * and matches a whole comment.
 */
function quoteScanner(
  contexts: readonly Context[],
  quotes: string,
  escapesIn: (quote: string) => boolean,
  comment?: RegExp,
): Scanner {
  const unknown = contexts.length;
  const special = new RegExp(String.raw`[\\${quotes}]`, 'g');
  const contextsOf = (state: number): Context => contexts[state] ?? Context.None;
  const read = forEachState(unknown + 1, (start, literal) => {
    let state = start;
    for (let at = 0; at < literal.length && state !== unknown; at++) {
      const character = literal.charAt(at);
      const open = quotes.charAt(state - 1);
      if (comment) comment.lastIndex = at;
      if (state === 0 && comment?.test(literal)) at = comment.lastIndex - 1;
      else if (character === '\\') at += Number(escapesIn(open));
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

export const SHELL = quoteScanner(
  [Context.ShellBare, Context.ShellSingleQuoted, Context.ShellDoubleQuoted],
  '\'"',
  (quote) => quote !== "'",
);
