/* Paths, links and redirects. */
import {
  amending,
  arrayOf,
  CLEAN,
  constant,
  Context,
  each,
  flows,
  gives,
  join,
  Kind,
  listOf,
  modify,
  ofType,
  onlyConstant,
  onSite,
  OWN_PATH,
  OWN_URL,
  partAt,
  passes,
  sink,
  Type,
  UNKNOWN,
  withPart,
  WITHIN_SITE,
  type Call,
  type CallModel,
  type Model,
  type Sources,
  type Superglobal,
  type Value,
} from '../../plugin';
import { modelOf } from '../kit/classes';
import { safeIn, through } from '../php/characters';
import { URL_ENCODING } from '../php/escapers';
import { segment } from '../symfony/placeholders';
import { HTTP, REQUEST } from '../symfony/request';
import { REDIRECT_RESPONSE } from '../symfony/responses';
import { HARMLESS_SCHEME } from './texts';
import { component, core, isOn } from './values';

export const URL = core('Url');
const LINK = core('Link');
const LOCAL = safeIn(Context.Url | Context.UrlScheme);

const currentPath = (sources: Sources): Value => sources.text(sources.source('request'), WITHIN_SITE);

/** Drupal drops a destination on another site before any module runs. Version 7 keeps the current path in `q`. */
function query(...localKeys: readonly string[]): Superglobal {
  const input = (sources: Sources): Value => modify(sources.source('request'), { type: Type.Array });
  const local = (sources: Sources): Value => modify(currentPath(sources), { type: Type.String | Type.Unset });
  return { initial: (sources) => localKeys.reduce((all, key) => withPart(all, key, local(sources)), input(sources)) };
}

/** A path within the site is encoded. The address of another site comes back as it is, unless its scheme runs code. */
function url(call: Call): Value {
  const path = call.text(call.arg(0));
  const isAbsolute = /^(?:https?:)?\/\//.test(call.writtenParts(0)[0] ?? '');
  const taints = path.taints.filter(({ contexts }) => isAbsolute || contexts.dangerousIn & Context.UrlStart);
  const address = taints.length > 0 ? call.text(ofType(Type.String, taints), HARMLESS_SCHEME) : onSite(call, UNKNOWN);
  return call.concat([address, constant('#'), partAt(call.arg(1), 'fragment')]);
}

/** It is HTML only with the option `html`. */
export function linkText(text: Value, options: Value): Value {
  return isOn(partAt(options, 'html')) ? text : UNKNOWN;
}

const parses: CallModel = {
  evaluate(call) {
    const part = modify(call.text(call.arg(0)), { type: Type.Any });
    return arrayOf(new Map(Object.entries(each('path query fragment', part))));
  },
};
const isExternal: CallModel = { ...gives('bool'), guard: (call) => ({ position: 0, whenFalse: through(call, LOCAL) }) };
/** Its pattern admits no `<`, `>`, `"` or space, and an absolute address has a harmless scheme. */
const isValid: CallModel = {
  ...gives('bool'),
  guard(call) {
    const scheme = isOn(call.arg(1)) ? Context.UrlScheme : Context.None;
    return { position: 0, whenTrue: through(call, safeIn(Context.HtmlText | Context.DoubleQuotedAttribute | scheme)) };
  },
};
const destination: CallModel = { evaluate: (call) => arrayOf(new Map([['destination', currentPath(call)]])) };

export const oldAddresses: Model = {
  superglobals: { _GET: query('q', 'destination'), _REQUEST: query('destination') },
  functions: {
    arg: {
      evaluate(call) {
        const part = call.args.length > 1 ? call.text(call.arg(1)) : call.text(segment(call), WITHIN_SITE);
        return call.args.length === 0 ? listOf(part) : join(part, constant(null));
      },
    },
    ...each('current_path request_path', OWN_URL),
    request_uri: OWN_PATH,
    drupal_get_destination: destination,
    drupal_get_query_parameters: {
      evaluate: (call) => (call.arg(0).type & Type.Array ? call.arg(0) : call.variable('_GET')),
    },
    ...each<CallModel>('drupal_get_path_alias drupal_get_normal_path', {
      evaluate: (call) => (call.args.length > 0 ? call.text(call.arg(0)) : currentPath(call)),
    }),
    url: { evaluate: url },
    l: { markup: 'adds', evaluate: (call) => call.concat([constant('<a>'), linkText(call.arg(0), call.arg(2))]) },
    ...each('drupal_encode_path drupal_http_build_query drupal_urlencode', flows(URL_ENCODING)),
    drupal_parse_url: parses,
    url_is_external: isExternal,
    valid_url: isValid,
    drupal_goto: { ...sink(Kind.Redirect, '0'), exits: true },
    ...each('ctools_ajax_command_redirect ajax_command_redirect', sink(Kind.Redirect, '0')),
  },
};

/** Drupal refuses a plain redirect to another site, unless the code sends it past the kernel. */
const redirectsLocally: CallModel = {
  ...CLEAN,
  evaluate(call) {
    const isSent = call.writtenCallees().includes('send');
    const target = isSent ? call.arg(0) : call.unjudged(call.arg(0), Kind.Redirect, "Drupal's filter of redirects");
    return void call.check(0, Kind.Redirect, target);
  },
};

const holding = (text: (call: Call) => Value): CallModel => ({
  evaluate: (call) => modify(call.instance(URL), { taints: text(call).taints }),
});
const ownText: CallModel = { evaluate: (call) => call.text(modify(UNKNOWN, { taints: call.owner.taints })) };
const CHAINED = /^(?:set|merge)/;

export const newAddresses: Model = {
  superglobals: each('_GET _REQUEST', query('destination')),
  amendments: amending([REQUEST, `${HTTP}InputBag`], 'get', {
    result: (call, usual) => (onlyConstant(call.arg(0)) === 'destination' ? call.text(usual, WITHIN_SITE) : undefined),
  }),
  ...modelOf([
    {
      names: [URL],
      methods: {
        fromUri: holding((call) => call.text(call.arg(0), HARMLESS_SCHEME)),
        // These lead to a page of the site, and encode its path.
        ...each('fromRoute fromUserInput fromRouteMatch createFromRequest __construct', gives(URL)),
        ...each('toString getUri toUriString', ownText),
        isExternal: gives('bool'),
      },
      otherwise: (name) => (CHAINED.test(name) ? gives('static') : CLEAN),
    },
    { names: [LINK], methods: each('fromTextAndUrl createFromRoute', gives(LINK)), otherwise: () => CLEAN },
    {
      names: [component('Utility\\UrlHelper')],
      methods: {
        ...each('encodePath buildQuery', flows(URL_ENCODING)),
        parse: parses,
        filterQueryParameters: passes('0'),
        isExternal,
        isValid,
        externalIsLocal: { ...gives('bool'), guard: (call) => ({ position: 0, whenTrue: through(call, LOCAL) }) },
      },
    },
    { names: [core('Path\\CurrentPathStack')], methods: { getPath: OWN_URL } },
    {
      names: [core('Routing\\RedirectDestinationInterface')],
      methods: { get: OWN_URL, getAsArray: destination, set: CLEAN },
    },
    { names: [REDIRECT_RESPONSE], methods: each('__construct create setTargetUrl', redirectsLocally) },
    { names: [core('Routing\\LocalRedirectResponse')], methods: each('__construct setTargetUrl', CLEAN) },
    {
      names: [core('Routing\\TrustedRedirectResponse')],
      methods: each('__construct create setTrustedTargetUrl', sink(Kind.Redirect, '0')),
    },
    { names: [core('Ajax\\RedirectCommand')], methods: { __construct: sink(Kind.Redirect, '0') } },
  ]),
};
