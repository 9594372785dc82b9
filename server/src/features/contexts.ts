/* How a finding speaks of the place that an escaper does not fit. */
import { Context } from '../taint/contexts/context';
import { contextsOf } from '../taint/domain/flow';
import { Kind } from '../taint/domain/kinds';

interface Place {
  readonly name: string;
  readonly cure: string;
}

const AS_JSON = 'Write it with json_encode() and JSON_HEX_TAG, with no quotes around it.';
const IN_HANDLER = 'Write it with json_encode() inside htmlspecialchars(), or pass it in a data attribute.';
export const WITH_QUOTES = 'Escape it with htmlspecialchars() and ENT_QUOTES.';
const BIND = 'Bind it as a parameter of a prepared statement.';
const LISTED = 'No escaping makes this safe: pick from a fixed list instead.';

const PLACES: readonly (readonly [Context, Place])[] = [
  [Context.UnquotedAttribute, { name: 'an unquoted attribute', cure: 'Put quotes around the attribute.' }],
  [Context.DoubleQuotedAttribute, { name: 'a double-quoted attribute', cure: WITH_QUOTES }],
  [Context.SingleQuotedAttribute, { name: 'a single-quoted attribute', cure: WITH_QUOTES }],
  [Context.HtmlName, { name: 'the name of a tag or attribute', cure: LISTED }],
  [Context.UrlScheme, { name: 'the start of a URL', cure: 'Allow only known schemes, or put a fixed path before it.' }],
  [Context.Handler, { name: 'an event handler', cure: IN_HANDLER }],
  [Context.ScriptCode, { name: 'the code of a script', cure: AS_JSON }],
  [Context.Script, { name: 'a string in a script', cure: AS_JSON }],
  [Context.Css, { name: 'CSS', cure: 'Allow only known values.' }],
  [Context.HtmlComment, { name: 'an HTML comment', cure: WITH_QUOTES }],
  [Context.HtmlText, { name: 'HTML text', cure: WITH_QUOTES }],
  [
    Context.SqlBare,
    { name: 'SQL outside quotes', cure: 'Bind it as a parameter, cast it to a number, or pick from a fixed list.' },
  ],
  [Context.SqlIdentifier, { name: 'the name of a table or column', cure: LISTED }],
  [Context.Sql, { name: 'a quoted string of SQL', cure: BIND }],
  [Context.ShellBare, { name: 'a shell command outside quotes', cure: 'Escape it with escapeshellarg().' }],
  [Context.Shell, { name: 'quotes in a shell command', cure: 'Use escapeshellarg(), with no quotes around it.' }],
];

/** What a value is escaped for, by a context in which it is safe. */
const PURPOSES: readonly (readonly [Context, string])[] = [
  [Context.HtmlText, 'HTML text'],
  [Context.ScriptCode, 'a script'],
  [Context.SqlSingleQuoted, 'a string of SQL'],
];

/** Completes "is", with what to do about it. Undefined if the contexts have no name. */
export function misfit(kind: Kind, contexts: Context): Place | undefined {
  const [context = Context.None, place] = PLACES.find(([each]) => each & contexts) ?? [];
  const purpose =
    kind === Kind.Shell
      ? 'a shell argument'
      : PURPOSES.find(([each]) => each & contextsOf(kind) && !(each & context))?.[1];
  return place && { ...place, name: `escaped for ${purpose ?? 'another place'}, but used in ${place.name}` };
}

const BEYOND_ESCAPERS = Context.HtmlName | Context.Css | Context.SqlIdentifier;
const BEYOND_PLAIN_ESCAPERS = Context.UrlScheme | Context.Script | Context.Handler | Context.SqlBare;

/** For raw input in a place where the usual advice would not help. A framework's advice covers more places. */
export function specialCure(contexts: Context, hasFramework: boolean): string | undefined {
  const special = BEYOND_ESCAPERS | (hasFramework ? Context.None : BEYOND_PLAIN_ESCAPERS);
  return contexts & ~(special | Context.Attribute)
    ? undefined
    : PLACES.find(([each]) => each & contexts & special)?.[1].cure;
}
