/* PHP's escapers, each with the contexts in which it is of no use. */
import {
  AS_MARKUP,
  Context,
  ContextMap,
  each,
  EMPTY_ARRAY,
  escapes,
  escaping,
  isDefinite,
  join,
  Kind,
  NOWHERE,
  onlyAt,
  onlyConstant,
  onlyIn,
  placesOf,
  truthOf,
  Type,
  Variant,
  type Call,
  type CallModel,
  type Flow,
  type Model,
  type Scalar,
  type Value,
} from '../../plugin';
import { BACKSLASHED, QUOTES_AS_ENTITIES, WITHOUT_LONE_BACKSLASH } from './backslashes';
import { afterEscaping, ASCII } from './characters';
import { flag, hasFlag } from './flags';

export const IN_DOCUMENT = placesOf(Context.HtmlText, Variant.Document);
/** A script reads its strings before it goes to one. */
export const IN_NAVIGATION = placesOf(Context.UrlScheme, Variant.Navigation);
const IN_LINK_CODE = placesOf(Context.HandlerCode, Variant.LinkCode);

/** Entities stop a tag from opening. They are decoded again in a link, a handler or a style, and mean nothing in a script. */
export function entities(quotes: string): Flow {
  const open = (quote: string, contexts: Context): Context => (quotes.includes(quote) ? Context.None : contexts);
  const never = Context.HtmlName | Context.UnquotedAttribute | Context.UrlScheme | Context.Handler | Context.Css;
  return escaping(
    Kind.Html,
    never |
      Context.ScriptCode |
      Context.ScriptTemplate |
      open('"', Context.DoubleQuotedAttribute | Context.ScriptDoubleQuoted) |
      open("'", Context.SingleQuotedAttribute | Context.ScriptSingleQuoted),
    IN_DOCUMENT,
  );
}

/** It leaves letters, digits and dots, which are all that a host's name needs. */
export const ENCODING: Flow = { ...escaping(Kind.Tainted, Context.UrlHost), kinds: Kind.None };

/** A browser decodes a `javascript:` link before it runs it. */
export const URL_ENCODING: Flow = { ...ENCODING, contexts: ENCODING.contexts.or(onlyAt(IN_LINK_CODE)) };

/** Backslashes before quotes, which also holds a string in a handler once the attribute is escaped. */
export const SLASHES: Flow = {
  ...BACKSLASHED,
  contexts: onlyIn(Context.All & ~(Context.HandlerSingleQuoted | Context.HandlerDoubleQuoted)).after(
    BACKSLASHED.contexts,
  ),
};

/** It escapes the characters of its second argument, which may have ranges such as `\0..\37`. */
const addcslashes: CallModel = {
  evaluate(call) {
    call.dependsOn(call.arg(1));
    const list = onlyConstant(call.arg(1));
    if (typeof list !== 'string') return call.text(call.arg(0));
    const listed = list.replace(/([^])\.\.([^])/g, (_, from: string, to: string) =>
      ASCII.slice(from.charCodeAt(0), to.charCodeAt(0) + 1),
    );
    return afterEscaping(listed).reduce((text, flow) => call.text(text, flow), call.text(call.arg(0)));
  },
};

const BOTH_QUOTES = `"'`;

/** `ENT_QUOTES` is the default since PHP 8.1. Flags that are not known are taken to be right. */
function quotesFor(call: Call): string {
  const flags = call.arg(1);
  call.dependsOn(flags);
  if (!isDefinite(flags)) return call.phpVersion >= 8.1 ? BOTH_QUOTES : quotesIn(flag('ENT_COMPAT'));
  // `null` and `false` count as 0, and not as the default.
  const choices = flags.constants?.map((bits) => quotesIn(Number(bits))) ?? [];
  return [...BOTH_QUOTES].filter((quote) => choices.every((quotes) => quotes.includes(quote))).join('');
}

/** The quotes that these `ENT_*` flags escape. */
export function quotesIn(flags: Scalar | undefined): string {
  if (typeof flags !== 'number' || Number.isNaN(flags)) return BOTH_QUOTES;
  const double = flag('ENT_COMPAT');
  return (flags & double ? '"' : '') + (flags & flag('ENT_QUOTES') & ~double ? "'" : '');
}

const encodesEntities: CallModel = {
  evaluate(call) {
    const encodesTwice = call.args.length < 4 || call.arg(3).type === Type.Unset || truthOf(call.arg(3)) === true;
    if (encodesTwice) call.check(0, Kind.Escaped);
    const quotes = quotesFor(call);
    const text = call.text(call.arg(0), entities(quotes));
    // Code that misuses it for SQL is often older than the default of both quotes.
    const isSure = isDefinite(call.arg(1)) ? call.arg(1).constants !== undefined : Number.isFinite(call.phpVersion);
    const isQuoteless = isSure && quotes === BOTH_QUOTES;
    return join(isQuoteless ? call.text(text, QUOTES_AS_ENTITIES) : text, call.declared(Kind.Escaped));
  },
};

/** The result is a whole value of JavaScript, with its own quotes. */
export function asJson(flags: Value): Flow {
  const isKnown = onlyConstant(flags) !== undefined;
  const unless = (name: string, contexts: Context): Context =>
    !isKnown || hasFlag(flags, name) ? Context.None : contexts;
  const always = Context.HtmlName | Context.DoubleQuotedAttribute | Context.UnquotedAttribute | Context.Css;
  const inStrings = Context.ScriptDoubleQuoted | Context.HandlerDoubleQuoted | Context.ScriptTemplate;
  // With slashes escaped, no end tag can be written.
  const endsScript = hasFlag(flags, 'JSON_UNESCAPED_SLASHES') ? Context.Script : Context.None;
  return escaping(
    Kind.Html,
    always |
      inStrings |
      (hasFlag(flags, 'JSON_HEX_TAG') ? Context.None : Context.HtmlText | Context.HtmlComment | endsScript) |
      unless('JSON_HEX_APOS', Context.SingleQuotedAttribute | Context.ScriptSingleQuoted | Context.HandlerSingleQuoted),
    IN_NAVIGATION | IN_LINK_CODE,
  );
}

const stripTags: CallModel = {
  markup: 'admits',
  evaluate(call) {
    const allowed = call.arg(1);
    call.dependsOn(allowed);
    const keepsNone =
      onlyConstant(allowed) === null || onlyConstant(allowed) === '' || allowed.shape === EMPTY_ARRAY.shape;
    if (keepsNone) return call.text(call.arg(0), AS_MARKUP);
    return call.remark(
      call.text(call.arg(0)),
      'strip_tags() keeps every attribute of the tags that its second argument allows, such as onclick.',
    );
  },
};

export const quotesPattern: CallModel = {
  evaluate: (call) => call.text(call.text(call.arg(0), WITHOUT_LONE_BACKSLASH), escaping(Kind.Regex)),
};

const QUOTED = escaping(Kind.Shell, Context.ShellSingleQuoted | Context.ShellDoubleQuoted);

/** One word for the shell. That word may still name the program, or be a command for a second shell. */
export const SHELL_ARGUMENT: Flow = {
  ...QUOTED,
  contexts: QUOTED.contexts.or(
    ContextMap.byVariant((context, variant) => {
      if (variant === Variant.ShellScript) return placesOf(context);
      return variant === Variant.Program ? placesOf(context, variant) : NOWHERE;
    }),
  ),
};

export const escapers: Model = {
  functions: {
    ...each('htmlspecialchars htmlentities', encodesEntities),
    strip_tags: stripTags,
    nl2br: { markup: 'adds' },
    highlight_string: { markup: 'adds', evaluate: (call) => call.text(call.arg(0), AS_MARKUP) },
    addslashes: { passes: { 0: SLASHES } },
    addcslashes,
    quotemeta: quotesPattern,
    ...each('urlencode rawurlencode http_build_query', { passes: { 0: URL_ENCODING } }),
    ...each('bin2hex base64_encode sodium_bin2hex', {
      passes: { 0: ENCODING },
    }),
    escapeshellarg: { passes: { 0: SHELL_ARGUMENT } },
    // It leaves spaces and pairs of quotes, so input can add arguments and options.
    escapeshellcmd: escapes(Kind.Shell, '0', Context.Shell),
  },
};
