/* What a text can still do if it has only some characters. Sets of characters are strings of ASCII. */
import {
  constant,
  Context,
  ContextMap,
  contextsOf,
  decoding,
  escaping,
  keeping,
  Kind,
  modify,
  NOWHERE,
  onlyAt,
  onlyIn,
  placesOf,
  Type,
  UNCHANGED,
  Variant,
  type Call,
  type Flow,
  type Value,
} from '../../plugin';
import {
  afterRemoving,
  BACKSLASHED_DOUBLE_QUOTES,
  BACKSLASHED_QUOTES,
  DOUBLED_QUOTES,
  NEEDS_BACKSLASH,
  PARTING,
} from './backslashes';
import { startingAs } from './forms';
import { SAFE_IN_FILTER } from './ldap';
import { NO_INNER_PARENT, NO_PARENT, withPathsOf } from './paths';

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

/** Even without a quote, a last backslash leaves a string of SQL open. */
function withBackslashIf(hasBackslash: boolean, contexts: ContextMap): ContextMap {
  if (!hasBackslash) return onlyAt(~NEEDS_BACKSLASH).after(contexts);
  return contexts.or(onlyAt(placesOf(Context.SqlSingleQuoted, Variant.Followed)));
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
    // Letters are enough to name a program.
    const names = kinds & Kind.Code ? placesOf(Context.ShellBare, Variant.Program) : NOWHERE;
    const escaped = (limited.reduce((all, kind) => all | kind, decodable) | (names ? Kind.Shell : Kind.None)) & ~kinds;
    flow = {
      kinds,
      escaped,
      restored: Kind.None,
      contexts: withBackslashIf(sorted.includes('\\'), onlyIn(contexts).or(onlyAt(names))),
    };
    limitedFlows.set(characters, flow);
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

export function startingWith(call: Call, prefix: string): (text: Value) => Value {
  return (text) => startingAs(constant(prefix))(through(call, UNCHANGED)(text));
}

export function safeIn(contexts: Context): Flow {
  return { ...UNCHANGED, contexts: onlyIn(Context.All & ~contexts) };
}

/** For a text that may have these characters in any order, as in `..`. */
export function anyOf(characters: string): Flow {
  return withPathsOf(characters, limitedTo(characters));
}

/** Once no end tag can stand in it, a string in a script needs no more than one in a handler does. */
export const WITHOUT_END_TAG: Flow = {
  ...escaping(Kind.Html),
  contexts: ContextMap.of((context) => {
    if (context === Context.ScriptSingleQuoted) return Context.HandlerSingleQuoted;
    return context === Context.ScriptDoubleQuoted ? Context.HandlerDoubleQuoted : context;
  }),
};

/** Harmless as it is. The one danger that is left as escaped keeps the input known to a decoder. */
export const HEXADECIMAL: Flow = { ...keeping(Kind.None), escaped: Kind.Serialize, contexts: onlyIn(Context.None) };

/** The same as `limitedTo`, where the other characters are taken out and not refused. */
export function reducedTo(characters: string): Flow[] {
  return [...afterRemoving(withoutCharacters(VISIBLE, characters), ''), limitedTo(characters)];
}

/** A replacement that makes a quote out of other characters is a decoder, for the places that this quote ends. */
export function bringing(quote: string): Flow {
  const ended = NEEDED.reduce((all, [contexts, needed]) => (needed.test(quote) ? all | contexts : all), Context.None);
  const contexts = ContextMap.of((context) =>
    context & ended & ~Context.SqlBare ? context | Context.Encoded : context,
  );
  return { ...UNCHANGED, contexts };
}

const QUOTED_NAMES = new Map([
  ['`', Context.SqlIdentifier],
  ['"', Context.SqlDoubleQuoted],
]);

/** For a text in which a backslash has been put before each of these characters. */
export function afterEscaping(characters: string): Flow[] {
  const escaped = [...`\\'"`].filter((character) => characters.includes(character));
  return afterReplacing(
    escaped,
    escaped.map((character) => `\\${character}`),
  );
}

/** What one replacement does to the escaping that a text has already. */
function undoing(search: string, replacement: string): Flow[] {
  if (search.length === 1 && search < '\x80') return afterRemoving(search, replacement);
  if (search.includes('\\')) return /^['"\\]?$/.test(replacement) ? [PARTING] : [];
  if (/^&#?\w+;$/.test(search) && replacement === '<') return [decoding(Kind.Html)];
  return /^['"]$/.test(replacement) && !/['"]/.test(search) ? [bringing(replacement)] : [];
}

/** For a text in which none of `parts` is found. */
export function withoutParts(parts: readonly string[]): Flow[] {
  const left = withoutCharacters(ASCII, parts.filter((part) => part.length === 1).join(''));
  return [
    ...(parts.includes('..') ? [NO_PARENT] : parts.includes('../') ? [NO_INNER_PARENT] : []),
    ...(left === ASCII ? [] : [anyOf(left)]),
  ];
}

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
    if (search === '..' && !replacement.includes('.') && !searched.some(rejoins)) flows.push(NO_PARENT);
    flows.push(...undoing(search, replacement));
    if (search === "'" && replacement === "''") flows.push(DOUBLED_QUOTES);
    if (search === "'" && replacement === "\\'") flows.push(BACKSLASHED_QUOTES);
    if (search === '"' && replacement === '\\"') flows.push(BACKSLASHED_DOUBLE_QUOTES);
    // In a script, `</script>` would still get out of the string.
    if (isEscape && (search === "'" || search === '"'))
      flows.push(safeIn(search === "'" ? Context.HandlerSingleQuoted : Context.HandlerDoubleQuoted));
    if (search === '</' && replacement === '<\\/') flows.push(WITHOUT_END_TAG);
    const quoted = QUOTED_NAMES.get(search);
    const isHarmless = replacement === search + search || (search === '`' && !replacement.includes(search));
    if (quoted && isHarmless) flows.push(escaping(Kind.Sql, Context.Sql & ~quoted));
    if (search === "'" && /^'(?:\\'|"'")'$/.test(replacement))
      flows.push(escaping(Kind.Shell, Context.Shell & ~Context.ShellSingleQuoted));
    left = (search.length === 1 ? withoutCharacters(left, search) : left) + replacement;
  });
  if (!/[*()]/.test(left)) flows.push(SAFE_IN_FILTER);
  return withoutCharacters(ASCII, left) === '' ? flows : [...flows, anyOf(left)];
}
