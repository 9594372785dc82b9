/* What a text can still do if it has only some characters. Sets of characters are strings of ASCII. */
import {
  asPrefix,
  Context,
  ContextMap,
  contextsOf,
  decoding,
  escaping,
  keeping,
  Kind,
  literalText,
  modify,
  onlyIn,
  Type,
  UNCHANGED,
  type Call,
  type Flow,
  type Value,
} from '../../plugin';

export const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code)).join('');
export const VISIBLE = ASCII.slice(33, 127);
export const DIGITS = '0123456789';
export const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** An attack in each context needs at least one such character. */
const NEEDED: readonly (readonly [Context, RegExp])[] = [
  [Context.HtmlText, /</],
  [Context.HtmlComment, />/],
  [Context.HtmlName | Context.UnquotedAttribute, /[ >]/],
  [Context.DoubleQuotedAttribute, /"/],
  [Context.SingleQuotedAttribute, /'/],
  [Context.UrlScheme, /:/],
  [Context.ScriptCode | Context.HandlerCode, /[(=`<]/],
  [Context.ScriptDoubleQuoted, /["<]/],
  [Context.ScriptSingleQuoted, /['<]/],
  [Context.ScriptTemplate, /[`$<]/],
  [Context.HandlerDoubleQuoted, /["&]/],
  [Context.HandlerSingleQuoted, /['&]/],
  [Context.Css, /[(;]/],
  [Context.SqlBare, /[ '"(]/],
  [Context.SqlSingleQuoted, /'/],
  [Context.SqlDoubleQuoted, /"/],
  [Context.SqlIdentifier, /`/],
  [Context.ShellBare, /[;|&`$<>\n ]/],
  [Context.ShellSingleQuoted, /'/],
  [Context.ShellDoubleQuoted, /["`$]/],
  [Context.UrlStart | Context.UrlSlash, /[/\\]/],
  [Context.UrlHost, /[a-z.@]/i],
  [Context.LocalPath, /\..*\//s],
  [Context.HeaderName, /[a-z]/i],
  [Context.HeaderLine, /\n/],
  [Context.Encoded, /[%&\\]/],
];

/** With such a character, a text counts as not escaped at all. */
const RAW: readonly (readonly [Kind, RegExp])[] = [
  [Kind.Html, /".*'.*</s],
  [Kind.Sql, /'/],
  [Kind.Shell, /\$.*;/s],
  [Kind.Path, /\..*\//s],
  [Kind.Regex, /[*+({]/],
  [Kind.Serialize, /:/],
  [Kind.Code, /[a-z]/i],
  [Kind.Ldap, /[*(=]/],
  [Kind.XPath, /['"[|]/],
  [Kind.Redirect | Kind.Request | Kind.Header | Kind.Upload | Kind.Setting, /[a-z]/i],
  [Kind.Xml, /</],
  [Kind.Custom1 | Kind.Custom2 | Kind.Added, /[^\w.,-]/],
  [Kind.Escaped, /&/],
];

function matching(table: readonly (readonly [number, RegExp])[], characters: string): number {
  return table.reduce((all, [bits, needed]) => (needed.test(characters) ? all | bits : all), 0);
}

export function withoutCharacters(characters: string, removed: string): string {
  return [...characters].filter((character) => !removed.includes(character)).join('');
}

const limitedFlows = new Map<string, Flow>();

/** For a text that is left with these characters only. */
export function limitedTo(characters: string): Flow {
  let flow = limitedFlows.get(characters);
  if (!flow) {
    const sorted = [...ASCII].filter((character) => characters.includes(character)).join('');
    const contexts = matching(NEEDED, sorted) | Context.Location | Context.RemoteFile;
    const kinds = matching(RAW, sorted);
    const limited = [Kind.Html, Kind.Sql, Kind.Shell].filter((kind) => contexts & (contextsOf(kind) | Context.Encoded));
    const decodable = contexts & Context.Encoded ? Kind.Tainted : Kind.None;
    const escaped = limited.reduce((all, kind) => all | kind, decodable) & ~kinds;
    limitedFlows.set(characters, (flow = { kinds, escaped, restored: Kind.None, contexts: onlyIn(contexts) }));
  }
  return flow;
}

/** A text, or an array of texts, through each flow in turn. */
export function through(call: Call, ...flows: readonly Flow[]): (value: Value) => Value {
  return (start) => flows.reduce((value, flow) => asTextOf(value, call.text(value, flow)), start);
}

/** A changed text, which stands where the original did and is an array if that was one. */
export function asTextOf(original: Value, changed: Value): Value {
  return modify(changed, {
    type: original.type & Type.Array ? Type.String | Type.Array : Type.String,
    text: original.text,
  });
}

/** A text whose start is fixed leads no further than that start does. */
export function startingWith(call: Call, prefix: string): (text: Value) => Value {
  const rest = asPrefix(literalText(prefix));
  const contexts = ContextMap.of((context) =>
    context & (Context.Url | Context.UrlScheme) ? rest.landsIn(context) : context,
  );
  return through(call, { ...UNCHANGED, kinds: prefix === '' ? Kind.All : Kind.All & ~Kind.Setting, contexts });
}

export function safeIn(contexts: Context): Flow {
  return { ...UNCHANGED, contexts: onlyIn(Context.All & ~contexts) };
}

/** No way upwards is left in a path. */
export const WITHOUT_PARENT: Flow = keeping(Kind.All & ~Kind.Path);

/** Once no end tag can stand in it, a string in a script needs no more than one in a handler does. */
export const WITHOUT_END_TAG: Flow = {
  ...escaping(Kind.Html),
  contexts: ContextMap.of((context) => {
    if (context === Context.ScriptSingleQuoted) return Context.HandlerSingleQuoted;
    return context === Context.ScriptDoubleQuoted ? Context.HandlerDoubleQuoted : context;
  }),
};

export const DOUBLED_QUOTES = escaping(Kind.Sql, Context.Sql & ~Context.SqlSingleQuoted);

export function replacementAt(replacements: readonly string[], index: number): string {
  return replacements[Math.min(index, replacements.length - 1)] ?? '';
}

/** For a text in which each of `searched` has been replaced with the text at its index, or with the last. */
export function afterReplacing(searched: readonly string[], replacements: readonly string[]): Flow[] {
  let left = ASCII;
  const flows: Flow[] = [];
  searched.forEach((search, index) => {
    const replacement = replacementAt(replacements, index);
    const isEscape = replacement === `\\${search}` && searched.includes('\\');
    // Taking something out later can bring two dots together again.
    const rejoins = (later: string, at: number): boolean =>
      at > index && !later.includes('.') && replacementAt(replacements, at) === '';
    if (search === '..' && !replacement.includes('.') && !searched.some(rejoins)) flows.push(WITHOUT_PARENT);
    if (/^&#?\w+;$/.test(search) && replacement === '<') flows.push(decoding(Kind.Html));
    if (search === "'" && (replacement === "''" || isEscape)) flows.push(DOUBLED_QUOTES);
    // In a script, `</script>` would still get out of the string.
    if (isEscape && (search === "'" || search === '"'))
      flows.push(safeIn(search === "'" ? Context.HandlerSingleQuoted : Context.HandlerDoubleQuoted));
    if (search === '</' && replacement === '<\\/') flows.push(WITHOUT_END_TAG);
    if (search === '`' && replacement === '``') flows.push(escaping(Kind.Sql, Context.Sql & ~Context.SqlIdentifier));
    if (search === "'" && /^'(?:\\'|"'")'$/.test(replacement))
      flows.push(escaping(Kind.Shell, Context.Shell & ~Context.ShellSingleQuoted));
    left = (search.length === 1 ? withoutCharacters(left, search) : left) + replacement;
  });
  return withoutCharacters(ASCII, left) === '' ? flows : [...flows, limitedTo(left)];
}
