/* Patterns that remove all but some characters from a text, such as `/[^a-z0-9]/`. */
import { Kind } from '../../plugin';

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code)).join('');
/** One class of characters and nothing else, in the syntax that PCRE and JavaScript read alike. */
const SINGLE_CLASS = /^([^\w\s\\([{<])(\[\^(?:[^[\]\\]|\\[wds\W_])+\]|\\[WD])[+*]?\1([imsuD]*)$/;

/** An attack needs at least one such character. */
const NEEDED: readonly (readonly [Kind, RegExp])[] = [
  [Kind.Html, /[<>"'`]/],
  [Kind.Sql, /[\s'"`\\()]/],
  [Kind.Shell, /[^\w.,@:/+=-]/],
  [Kind.Path, /[/\\]/],
  [Kind.Regex, /[^\w-]/],
  [Kind.Serialize, /:/],
  [Kind.Code, /[^\d.,-]/],
];

/** The dangers that end when every match of the pattern is removed. */
export function kindsStrippedBy(pattern: string): Kind {
  const [, , characters, flags = ''] = SINGLE_CLASS.exec(pattern) ?? [];
  const left = characters === undefined ? undefined : survivors(characters, flags.includes('i'));
  if (left === undefined) return Kind.None;
  return NEEDED.reduce((kinds, [kind, needed]) => (needed.test(left) ? kinds : kinds | kind), Kind.None);
}

function survivors(characters: string, ignoresCase: boolean): string | undefined {
  try {
    return ASCII.replace(new RegExp(characters, ignoresCase ? 'gi' : 'g'), '');
  } catch {
    // A range out of order, which PHP rejects too.
    return undefined;
  }
}
