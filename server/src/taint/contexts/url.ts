/* How much of a URL, a file's name or a header is fixed by its start. */
import { Context } from './context';
import { forEachState, type Scanner } from './scanner';
import { QUERY } from './segments';
import { NOWHERE, placesOf, Variant } from './variants';

/** The more dangerous come first. */
enum Url {
  Start,
  Host,
  Slash,
  /** After `http`, which input can complete to any address. */
  Scheme,
  /** After a word or an unknown text, which `://` may still follow. */
  Prefix,
  Local,
  Remote,
}

const URL_STATES = 7;
const URL_CONTEXTS = [Context.UrlStart, Context.UrlHost, Context.UrlSlash, Context.UrlHost];
const urlContexts = (state: Url): Context => URL_CONTEXTS[state] ?? Context.None;

/** Input behind this picks any file. */
const ROOT = /^(?:\/|(?:file|phar|zip|glob):\/\/\/?)$/;

function readUrl(state: Url, literal: string): Url {
  // A quote may be that of the attribute around the URL.
  const text = state === Url.Start ? literal.replace(/^[\s"']+/, '') : literal;
  if (QUERY.test(text)) return Url.Remote;
  if (text === '' || state === Url.Local || state === Url.Remote) return state;
  if (state === Url.Host) return /[/?#]/.test(text) ? Url.Remote : Url.Host;
  if (state === Url.Slash) return text.startsWith('/') ? readUrl(Url.Host, text.slice(1)) : Url.Local;
  const authority = /^(?:(?:https?|ftps?|wss?|tcp|ssl|tls|s)?:)?\/\//i.exec(text)?.[0];
  if (authority !== undefined) return readUrl(Url.Host, text.slice(authority.length));
  if (state === Url.Start && ROOT.test(text)) return Url.Slash;
  if (state === Url.Start && /^https?:?$/i.test(text)) return Url.Scheme;
  return /^[a-z]+:?$/i.test(text) ? Url.Prefix : Url.Local;
}

function skipUrl(state: Url): Url {
  if (state === Url.Start || state === Url.Scheme) return Url.Prefix;
  return state === Url.Host ? Url.Remote : state === Url.Slash ? Url.Local : state;
}

const isRemote = (state: Url): boolean => state === Url.Host || state === Url.Remote;

/** What a variant says of a path's start no longer holds behind another text. */
function atStartOfPath(
  variant: Variant,
  further = placesOf(Context.LocalPath),
): NonNullable<Scanner['varying']>[number] {
  const place = placesOf(Context.LocalPath, variant);
  return [
    place,
    Url.Start,
    (state: Url) => (state === Url.Start || state === Url.Slash ? place : isRemote(state) ? NOWHERE : further),
  ];
}

export const ADDRESS: Scanner = {
  states: URL_STATES,
  read: forEachState(URL_STATES, readUrl),
  skip: skipUrl,
  join: Math.min,
  varying: [
    atStartOfPath(Variant.WholePath),
    atStartOfPath(Variant.KnownStart),
    atStartOfPath(Variant.PathStart, NOWHERE),
  ],
  entries: [
    [Context.UrlStart, Url.Start, urlContexts],
    [Context.UrlHost, Url.Host, urlContexts],
    [Context.UrlSlash, Url.Slash, urlContexts],
    [Context.UrlScheme, Url.Start, (state: Url) => (state === Url.Start ? Context.UrlScheme : Context.None)],
    [Context.LocalPath, Url.Start, (state: Url) => (isRemote(state) ? Context.None : Context.LocalPath)],
    [
      Context.RemoteFile,
      Url.Start,
      (state: Url) => (state === Url.Start ? Context.RemoteFile : state === Url.Host ? Context.UrlHost : Context.None),
    ],
  ],
};

/** The states of a redirect's URL follow `Target`. */
enum Header {
  Start,
  Name,
  /** At the start of a value that decides how the browser treats the page. */
  Policy,
  Target,
  Value = Target + URL_STATES,
}

const REDIRECT = /^\s*(?:location\s*:|refresh\s*:[^=]*=)/i;
const POLICY = /^\s*(?:content-type|set-cookie|access-control-allow-origin|content-security-policy|refresh)\s*:\s*$/i;

function readHeader(state: Header, literal: string): Header {
  if (state === Header.Value || literal.trim() === '') return state;
  if (state >= Header.Target) return Header.Target + readUrl(state - Header.Target, literal);
  if (state === Header.Policy) return Header.Value;
  const name = REDIRECT.exec(literal)?.[0];
  if (name !== undefined) return Header.Target + readUrl(Url.Start, literal.slice(name.length));
  if (POLICY.test(literal)) return Header.Policy;
  return /:|^HTTP\//i.test(literal) ? Header.Value : Header.Name;
}

export const HEADER: Scanner = {
  states: Header.Value + 1,
  read: forEachState(Header.Value + 1, readHeader),
  skip: (state: Header) =>
    state < Header.Target || state === Header.Value ? Header.Value : Header.Target + skipUrl(state - Header.Target),
  join: Math.min,
  entries: [
    [Context.HeaderName, Header.Start, (state: Header) => (state < Header.Target ? Context.HeaderName : Context.None)],
    [
      Context.Location,
      Header.Start,
      (state: Header) => (state === Header.Start ? Context.Location : urlContexts(state - Header.Target)),
    ],
  ],
};
