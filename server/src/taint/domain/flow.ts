/* What happens to danger on its way through a function, and what is left of it at a sink. */
import { Context } from '../contexts/context';
import { NOWHERE, placesOf, Variant, type Places } from '../contexts/variants';
import { ContextMap, onlyAt, onlyIn, UNMOVED } from './context-map';
import { Kind } from './kinds';

export interface Flow {
  /** The kinds that stay dangerous. */
  readonly kinds: Kind;
  /** The kinds that are escaped. That protects in some contexts only, and decoding undoes it. */
  readonly escaped: Kind;
  /** The kinds whose earlier escaping is undone. */
  readonly restored: Kind;
  readonly contexts: ContextMap;
}

const OF_URLS: Kind = Kind.Redirect | Kind.Request;

/** For each kind that has contexts: all of them, and the one in which a sink's text starts. */
const LANGUAGES: readonly (readonly [Kind, all: Context, start: Context])[] = [
  [Kind.Html, Context.Html, Context.HtmlText],
  [Kind.Sql, Context.Sql, Context.SqlBare],
  [Kind.Shell, Context.Shell, Context.ShellBare],
  [OF_URLS, Context.Url, Context.UrlStart],
  [Kind.Header, Context.Header, Context.HeaderName],
  [Kind.Path, Context.LocalPath, Context.LocalPath],
];

/** Even raw input is dangerous for these only in some places. */
const BY_POSITION = OF_URLS | Kind.Header | Kind.FileAccess;

export function contextsOf(kinds: Kind): Context {
  return LANGUAGES.reduce((contexts, [kind, all]) => (kinds & kind ? contexts | all : contexts), Context.None);
}

/** Whoever picks the host of a page's script writes that script. So what is no open redirect is safe there too. */
export const ADDRESSES_IN_PAGE: Context = Context.UrlStart | Context.UrlSlash | Context.UrlHost;

/** All in which a text may stand at a sink. */
export function landingsOf(kinds: Kind): Context {
  return contextsOf(kinds) | (kinds & Kind.Html ? ADDRESSES_IN_PAGE : Context.None);
}

export function startOf(kinds: Kind): Context {
  return LANGUAGES.reduce((contexts, [kind, , start]) => (kinds & kind ? contexts | start : contexts), Context.None);
}

export const UNCHANGED: Flow = { kinds: Kind.All, escaped: Kind.None, restored: Kind.None, contexts: UNMOVED };

export function keeping(kinds: Kind): Flow {
  return { kinds, escaped: Kind.None, restored: Kind.None, contexts: onlyIn(contextsOf(kinds) | Context.Encoded) };
}

/** Input as it arrives. */
export function untrusted(kinds: Kind): Flow {
  const contexts = (contextsOf(kinds) | Context.Encoded) & ~(Context.Location | Context.RemoteFile);
  return { ...keeping(kinds), contexts: onlyIn(contexts) };
}

/** Escapes for `kinds`. That is of no use in the contexts `except`, nor in the variants `exceptAt`. */
export function escaping(kinds: Kind, except = Context.None, exceptAt: Places = NOWHERE): Flow {
  const left = Kind.All & ~kinds;
  const unprotected = onlyIn(contextsOf(left) | except | Context.Encoded);
  const contexts = exceptAt ? unprotected.or(onlyAt(exceptAt)) : unprotected;
  // Redirects and requests share their contexts, which thus cannot say that only one of the two is escaped.
  const escaped = left & OF_URLS ? kinds & ~OF_URLS : kinds;
  return { kinds: left, escaped, restored: Kind.None, contexts };
}

/** Undoes escaping for `kinds`. */
export function decoding(kinds: Kind): Flow {
  // Backslashes protect strings in handlers as well.
  const slashed = kinds & Kind.Sql ? Context.HandlerSingleQuoted | Context.HandlerDoubleQuoted : Context.None;
  const restored = (contextsOf(kinds) | slashed) & ~(Context.Location | Context.RemoteFile);
  const contexts = ContextMap.of((context) => (context & restored ? context | Context.Encoded : context));
  return { kinds: kinds & Kind.Html ? Kind.Tainted : Kind.All, escaped: Kind.None, restored: kinds, contexts };
}

/** The text is one of several, and not known to be the first. So it starts no path and names no program. */
export const AMONG_OTHERS = ContextMap.byVariant((context, variant) => {
  if (variant === Variant.PathStart) return NOWHERE;
  return placesOf(context, variant === Variant.WholePath || variant === Variant.Program ? Variant.Usual : variant);
});

/** The text goes to some place in another. Any escaper of the right kind is then taken to fit. */
export const MOVED: Flow = {
  ...UNCHANGED,
  contexts: onlyIn(Context.HtmlText | Context.LocalPath | Context.HeaderLine | Context.Encoded).after(AMONG_OTHERS),
};

/** Through unknown code, which may have escaped the text or put something before it. */
export const THROUGH_UNKNOWN: Flow = {
  ...keeping(Kind.Tainted),
  contexts: onlyIn(contextsOf(BY_POSITION) | Context.Encoded).after(AMONG_OTHERS),
};

const sinkFlows = new Map<string, Flow>();

/** Into a sink whose text starts in the context `start`, by default the usual one. */
export function intoSink(
  kinds: Kind,
  start?: Context,
  variant = kinds & Kind.Code ? Variant.Code : Variant.Usual,
): Flow {
  const key = `${kinds} ${start} ${variant}`;
  let flow = sinkFlows.get(key);
  if (!flow) {
    // Output also starts wherever the caller's has got to. Code has no context, but a name has a start.
    const kept =
      startOf(kinds) |
      (kinds & Kind.Html && start === undefined ? landingsOf(Kind.Html) : Context.None) |
      (kinds & Kind.Code || variant === Variant.LdapFilter || variant === Variant.LdapName
        ? Context.Encoded
        : Context.None);
    const contexts = ContextMap.byVariant((context, own) =>
      context & kept ? placesOf(start ?? context, own === Variant.Usual ? variant : own) : NOWHERE,
    );
    sinkFlows.set(key, (flow = { ...keeping(kinds), contexts }));
  }
  return flow;
}

const DECODED = placesOf(Context.Encoded);

/** The kinds for which a flow that ends at a sink is dangerous. */
export function dangerAtSink({ kinds, escaped, contexts }: Flow): Kind {
  let exposed = Kind.None;
  for (const [kind, , start] of LANGUAGES) if (contexts.dangerousIn & start) exposed |= kind;
  // An escaper for the other syntax of LDAP leads from its variant to the usual one.
  if (escaped & Kind.Ldap && contexts.landsAt(DECODED) & DECODED) exposed |= Kind.Ldap;
  return (kinds & ~BY_POSITION) | ((kinds | escaped) & exposed);
}

export function sameFlow(a: Flow, b: Flow): boolean {
  return a.kinds === b.kinds && a.escaped === b.escaped && a.restored === b.restored && a.contexts === b.contexts;
}

/** What is left of `first` after `second`. Undefined if nothing is. A source needs no note of what was decoded. */
export function andThen(first: Flow, second: Flow, isSource: boolean): Flow | undefined {
  const dangerous = first.kinds | (first.escaped & second.restored);
  const kinds = dangerous & second.kinds;
  const escaped = (dangerous & second.escaped) | (first.escaped & ~second.restored & (second.kinds | second.escaped));
  if ((kinds | escaped) === 0) return undefined;
  // What is escaped again needs no note of its decoding, which would spoil any taint that it is merged with.
  const restored = isSource ? Kind.None : (first.restored | second.restored) & kinds;
  return { kinds, escaped, restored, contexts: second.contexts.after(first.contexts) };
}

export function joinFlows(a: Flow, b: Flow): Flow {
  if (a === b || (a.kinds | a.escaped) === 0) return b;
  return {
    kinds: a.kinds | b.kinds,
    escaped: a.escaped | b.escaped,
    restored: a.restored | b.restored,
    contexts: a.contexts.or(b.contexts),
  };
}
