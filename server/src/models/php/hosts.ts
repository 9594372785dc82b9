/* Checks of an address by its parts: its scheme, its host, and what that host resolves to. */
import {
  constant,
  Context,
  ContextMap,
  elementsOf,
  Kind,
  modify,
  ofType,
  onlyConstant,
  placesOf,
  someTaint,
  stringsOf,
  Type,
  UNCHANGED,
  type Call,
  type CallModel,
  type Flow,
  type Guard,
  type Value,
} from '../../plugin';
import { safeIn, through } from './characters';
import { flag } from './flags';
import { Form, hasForm, startingAs, withForm } from './forms';
import { isMissing, staysDangerous } from './paths';

const HOST = placesOf(Context.UrlHost);
const SCHEME = placesOf(Context.UrlScheme | Context.UrlHost);

/** A second lookup may give another address, and the answer may redirect. So it takes more than this check. */
const asResolved = (call: Call, text: Value): Value => withForm(call.unjudged(text, Kind.Request), Form.Resolved);

function withHost(call: Call, url: Value, host: Value): Value {
  if (hasForm(host, Form.Resolved)) return call.unjudged(url, Kind.Request);
  // `/\host` and `https:host` have no host for PHP, but do for a browser.
  if (isMissing(host)) return withForm(url, Form.NoSecondSlash);
  const isKnown = hasForm(host, Form.InDomain) || !staysDangerous(url, host, Kind.Request, HOST);
  return isKnown ? through(call, safeIn(Context.Url))(url) : url;
}

function withScheme(call: Call, url: Value, scheme: Value): Value {
  if (isMissing(scheme)) return withForm(url, Form.NoScheme | Form.NoWrapper);
  if (staysDangerous(url, scheme, Kind.Request, SCHEME)) return url;
  const schemes = stringsOf(scheme);
  // Without its slashes, `http:` starts the name of a file. Code that asks for the scheme asks for the host too.
  const isWeb = schemes.length > 0 && schemes.every((name) => /^(?:https?|ftps?)$/i.test(name));
  const text = through(call, safeIn(Context.UrlScheme))(url);
  return isWeb ? startingAs(constant('https://'))(text) : text;
}

function urlGuard(call: Call): Guard | undefined {
  const asked = ['host', 'scheme'].find((part) => onlyConstant(call.arg(1)) === flag(`PHP_URL_${part.toUpperCase()}`));
  const whenChecked = (url: Value, checked: Value, key = asked): Value =>
    key === 'host' ? withHost(call, url, checked) : key === 'scheme' ? withScheme(call, url, checked) : url;
  return someTaint(call.arg(0)) ? { position: 0, whenChecked } : undefined;
}

/** The host that is taken out is the client's choice if the whole address was. */
const URL_PARTS: Flow = {
  ...UNCHANGED,
  contexts: ContextMap.of((context) => (context === Context.UrlHost ? Context.UrlStart : context)),
};

export const parsesUrl: CallModel = {
  guard: urlGuard,
  evaluate: (call) =>
    onlyConstant(call.arg(1)) === flag('PHP_URL_PORT')
      ? ofType(Type.Int | Type.Null)
      : modify(call.text(call.arg(0), URL_PARTS), { type: Type.Any }),
};

export const resolvesHost: CallModel = {
  guard: (call) => ({
    position: 0,
    whenChecked(host, checked) {
      const address = checked.shape ? elementsOf(checked) : checked;
      return isMissing(address) || staysDangerous(host, address, Kind.Request, HOST) ? host : asResolved(call, host);
    },
  }),
};
