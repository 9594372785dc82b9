/* Responses, redirects and the addresses that an application makes. */
import {
  CLEAN,
  constant,
  Context,
  definite,
  each,
  gives,
  join,
  keeping,
  Kind,
  mapText,
  NOTHING,
  OWN_URL,
  partAt,
  shapeOf,
  someTaint,
  Type,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { safeIn } from '../php/characters';
import { WHOLE_PATH } from '../php/paths';
import { storeInSession } from '../php/session';
import { checkHeader, checkHeaders, hasOtherType, nameOtherType, setsOtherType } from '../psr/content';
import { headerNamed } from '../psr/requests';
import { RESPONSE as SYMFONY_RESPONSE } from '../symfony/responses';
import { facade, modelOf, type Methods } from './classes';
import { asMarkup } from './actions';
import { viewOf } from './templates';
import { address, namedRoute } from './uris';

const RESPONSE = 'Illuminate\\Http\\Response';
const JSON_RESPONSE = 'Illuminate\\Http\\JsonResponse';
const REDIRECT = 'Illuminate\\Http\\RedirectResponse';
const FACTORY = 'Illuminate\\Routing\\ResponseFactory';
const REDIRECTOR = 'Illuminate\\Routing\\Redirector';
const URLS = 'Illuminate\\Routing\\UrlGenerator';

const OFF_PAGE = keeping(Kind.Tainted & ~Kind.Html);

/** The type may be among the headers, or be set by a later call. Code that works out all headers sends no page. */
function isPage(call: Call, headers = call.arg(2)): boolean {
  if (shapeOf(headers).rest.type !== Type.None || hasOtherType(headers) || setsOtherType(call)) return false;
  return !nameOtherType(call.chainedLiterals());
}

function intendedUrl(call: Call): Value {
  return definite(partAt(call.variable('_SESSION'), 'url.intended'));
}

function sends(call: Call): void {
  if (someTaint(call.arg(0)) && isPage(call)) call.check(0, Kind.Html, asMarkup(call.arg(0)));
}

const responds: CallModel = { evaluate: (call) => (sends(call), checkHeaders(call, 2), call.instance(RESPONSE)) };
const headerSetters: Methods = {
  header: { evaluate: (call) => (checkHeader(call), call.instance(RESPONSE)) },
  withHeaders: { evaluate: (call) => (checkHeaders(call, 0), call.instance(RESPONSE)) },
};
const redirects: CallModel = {
  evaluate(call) {
    const isConfined = someTaint(call.arg(0)) && call.writtenCalls().some(({ name }) => name === 'enforceSameOrigin');
    if (!isConfined) call.check(0, Kind.Redirect);
    return call.instance(REDIRECT);
  },
};
/** The address that the session keeps comes before the default. */
const toIntended: CallModel = {
  evaluate: (call) => (call.check(0, Kind.Redirect, intendedUrl(call)), redirects.evaluate?.(call)),
};
/** Without a `Referer`, it leads to its fallback. */
const goesBack = gives(REDIRECT, { 2: Kind.Redirect });

/** `withUserName($a)` flashes `user_name`. */
const flashesNamed: CallModel = {
  evaluate(call) {
    const name = /with(\w+)\(\)$/i.exec(call.title)?.[1] ?? '';
    call.setElement('_SESSION', constant(name.replace(/\B[A-Z]/g, '_$&').toLowerCase()), call.arg(0));
    return call.instance(REDIRECT);
  },
};

function helper(service: string, model: CallModel): CallModel {
  return { ...model, evaluate: (call) => (call.args.length === 0 ? call.instance(service) : model.evaluate?.(call)) };
}

const factory: Methods = {
  make: responds,
  view: {
    evaluate(call) {
      viewOf(call, call.arg(0), isPage(call, call.arg(3)) ? call.arg(1) : mapText(call.arg(1), OFF_PAGE));
      checkHeaders(call, 3);
      return call.instance(RESPONSE);
    },
  },
  json: { evaluate: (call) => (checkHeaders(call, 2), call.instance(JSON_RESPONSE)) },
  jsonp: gives(JSON_RESPONSE),
  noContent: { evaluate: (call) => (checkHeaders(call, 1), call.instance(RESPONSE)) },
  ...each('download file', gives(RESPONSE, { 0: WHOLE_PATH })),
  streamDownload: { evaluate: (call) => (call.enrol('download', call.arg(0)), call.instance(RESPONSE)) },
  stream: {
    evaluate(call) {
      if (!isPage(call)) call.enrol('download', call.arg(0));
      return call.instance(RESPONSE);
    },
  },
  ...each('redirectTo redirectGuest', redirects),
  redirectToIntended: toIntended,
};

const urls: Methods = {
  ...each('to secure asset secureAsset query', address),
  ...each('route action signedRoute temporarySignedRoute', namedRoute),
  ...each('current full', OWN_URL),
  // It is the header `Referer`, if there is one. That is meant for a link back, and a browser sends no script's address.
  previous: {
    evaluate: (call) =>
      join(call.text(headerNamed(call, 'Referer'), safeIn(Context.UrlScheme)), address.evaluate?.(call) ?? NOTHING),
  },
  previousPath: OWN_URL,
  getRequest: gives('Illuminate\\Http\\Request'),
};

export const responses: Model = {
  roles: { download: { mutes: Kind.Html } },
  functions: {
    response: helper(FACTORY, responds),
    redirect: helper(REDIRECTOR, redirects),
    back: goesBack,
    ...each('to_route to_action', gives(REDIRECT)),
    url: helper(URLS, address),
    ...each('secure_url asset secure_asset', address),
    ...each('route action', namedRoute),
    abort: { ...CLEAN, exits: true },
    ...each('abort_if throw_if', { ...CLEAN, continuesIf: false }),
    ...each('abort_unless throw_unless', { ...CLEAN, continuesIf: true }),
    dd: { ...CLEAN, exits: true },
    ...each('dump inertia', CLEAN),
  },
  ...modelOf([
    {
      names: [...facade('Response'), FACTORY, 'Illuminate\\Contracts\\Routing\\ResponseFactory'],
      methods: factory,
      otherwise: () => gives(RESPONSE),
    },
    {
      names: [RESPONSE],
      methods: { ...each('__construct setContent', responds), ...headerSetters, getContent: CLEAN },
      otherwise: () => gives(RESPONSE),
    },
    { names: [SYMFONY_RESPONSE], methods: each('__construct setContent', responds) },
    {
      names: [JSON_RESPONSE],
      methods: { __construct: CLEAN, ...headerSetters },
      otherwise: () => gives(JSON_RESPONSE),
    },
    {
      names: [REDIRECT],
      methods: {
        ...each('__construct setTargetUrl', redirects),
        with: { evaluate: (call) => (storeInSession(call), call.instance(REDIRECT)) },
      },
      otherwise: (name) =>
        /^with(?!input|errors|cookie|headers|fragment|exception|out)/.test(name) ? flashesNamed : gives(REDIRECT),
    },
    {
      names: [...facade('Redirect'), REDIRECTOR],
      methods: {
        ...each('to away secure guest setIntendedUrl', redirects),
        intended: toIntended,
        back: goesBack,
        getIntendedUrl: { evaluate: (call) => join(intendedUrl(call), call.source('session')) },
      },
      otherwise: () => gives(REDIRECT),
    },
    {
      names: [...facade('URL'), URLS, 'Illuminate\\Contracts\\Routing\\UrlGenerator'],
      methods: urls,
      otherwise: () => CLEAN,
    },
    // It throws unless the name is that of a driver, whose address the configuration gives.
    {
      names: ['Laravel\\Socialite\\Facades\\Socialite', 'Laravel\\Socialite\\Socialite'],
      methods: each('driver with', CLEAN),
    },
    { names: ['Inertia\\Inertia'], methods: { location: redirects }, otherwise: () => gives(RESPONSE) },
  ]),
};
