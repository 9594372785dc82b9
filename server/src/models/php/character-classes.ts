/* Patterns that say which characters a text has, such as `/[^a-z0-9]/` and `/^\w+$/`. */
import { Kind } from '../../plugin';

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code)).join('');
/** In the syntax that PCRE and JavaScript read alike. */
const CLASS = String.raw`(?<characters>\[\^?(?:[^[\]\\^]|\\[wds\W_])(?:[^[\]\\]|\\[wds\W_])*\]|\\[wdWD])`;
const DELIMITER = String.raw`^([^\w\s\\([{<])`;
const ANYWHERE = new RegExp(String.raw`${DELIMITER}${CLASS}[+*]?\1(?<flags>[imsuD]*)$`);
const THROUGHOUT = new RegExp(
  String.raw`${DELIMITER}(?:\^|\\A)${CLASS}(?:[+*]|\{\d+,?\d*\})(?:\$|\\z)\1(?<flags>[isuD]*)$`,
);

/** An attack needs at least one such character. */
const NEEDED: readonly (readonly [Kind, RegExp])[] = [
  [Kind.Html, /[<>"']/],
  [Kind.Sql, /[\s'"`\\()]/],
  [Kind.Shell, /[^\w.,@:/+=-]/],
  [Kind.Path, /[/\\]/],
  [Kind.Regex, /[^\w-]/],
  [Kind.Serialize, /:/],
  [Kind.Code, /[^\d.,-]/],
];

/** The dangers that a text cannot have if the pattern matches nowhere in it. */
export function safeWithoutMatch(pattern: string): Kind {
  const characters = classIn(ANYWHERE, pattern);
  return characters ? safeWithOnly(ASCII.replace(characters, '')) : Kind.None;
}

/** The dangers that a text cannot have if the pattern matches it. */
export function safeWithMatch(pattern: string): Kind {
  const characters = classIn(THROUGHOUT, pattern);
  // `$` admits a last line feed, but nothing of the client's can follow that.
  return characters ? safeWithOnly(ASCII.match(characters)?.join('') ?? '') : Kind.None;
}

function safeWithOnly(characters: string): Kind {
  return NEEDED.reduce((kinds, [kind, needed]) => (needed.test(characters) ? kinds : kinds | kind), Kind.None);
}

function classIn(form: RegExp, pattern: string): RegExp | undefined {
  const { characters, flags = '' } = form.exec(pattern)?.groups ?? {};
  try {
    return characters === undefined ? undefined : new RegExp(characters, flags.includes('i') ? 'gi' : 'g');
  } catch {
    // A range out of order, which PHP rejects too.
    return undefined;
  }
}
