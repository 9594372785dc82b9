/* The request, which WordPress puts backslashes into, and the functions that read it by themselves. */
import {
  arrayOf,
  arrayUnion,
  CLEAN,
  constant,
  decoding,
  definite,
  each,
  elementsOf,
  isDefinite,
  join,
  Kind,
  mapOf,
  mapText,
  modify,
  ofType,
  onlyConstant,
  partAt,
  passes,
  shapeOf,
  source,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  WITHIN_SITE,
  type Call,
  type CallModel,
  type Flow,
  type Model,
  type Superglobal,
  type Value,
} from '../../plugin';
import { SLASHES } from '../php/escapers';
import { input } from '../php/input';
import { ATTRIBUTE, LOCAL_URL } from './escapers';

function slashed({ initial, element }: Superglobal): Superglobal {
  return {
    initial: (sources) => mapText(initial(sources), SLASHES),
    element: element && ((key, sources) => mapText(element(key, sources), SLASHES)),
  };
}

const { superglobals = {} } = input;
const withSlashes = Object.entries(superglobals).filter(([name]) => /^_(?:GET|POST|REQUEST|COOKIE|SERVER)$/.test(name));

function changing(flow: Flow): CallModel {
  return { evaluate: (call) => mapText(call.arg(0), flow) };
}

/** The address that it changes is the current one unless it is given another. New values are not encoded. */
function changesQuery(urlAt: (call: Call) => number, added: (call: Call) => readonly Value[]): CallModel {
  return {
    evaluate(call) {
      const given = call.arg(urlAt(call));
      const isCurrent = given.type === Type.Unset || onlyConstant(given) === false;
      const url = isCurrent ? call.text(call.source('request'), WITHIN_SITE) : given;
      return call.concat([url, constant('?'), ...added(call)]);
    },
  };
}

const takesList = (call: Call): boolean =>
  call.arg(0).type === Type.Array || (call.args.length < 3 && call.arg(0).type !== Type.String);

export const request: Model = {
  superglobals: Object.fromEntries(withSlashes.map(([name, superglobal]) => [name, slashed(superglobal)])),
  functions: {
    ...each('wp_unslash stripslashes_deep stripslashes_from_strings_only', changing(decoding(Kind.Sql))),
    ...each('wp_slash addslashes_gpc add_magic_quotes', changing(SLASHES)),
    add_query_arg: changesQuery(
      (call) => (takesList(call) ? 1 : 2),
      (call) => call.args.slice(0, takesList(call) ? 1 : 2),
    ),
    remove_query_arg: changesQuery(
      () => 1,
      () => [],
    ),
    // What they do to the request is in the superglobals above.
    ...each('wp_magic_quotes wp_fix_server_vars', CLEAN),
    wp_get_raw_referer: source('request'),
    // They pass `wp_validate_redirect`.
    ...each<CallModel>('wp_get_referer wp_get_original_referer', {
      evaluate: (call) => call.text(call.source('request'), LOCAL_URL),
    }),
    get_search_query: {
      evaluate: (call) =>
        truthOf(call.arg(0)) === false && isDefinite(call.arg(0))
          ? call.source('request')
          : call.text(call.source('request'), ATTRIBUTE),
    },
    // Of the public variables, WordPress casts or cleans nearly all but the search term.
    get_query_var: { evaluate: (call) => (stringsOf(call.arg(0)).includes('s') ? call.source('request') : UNKNOWN) },
    wp_parse_args: { evaluate: (call) => arrayUnion(call.arg(0), call.arg(1)) },
    shortcode_atts: { evaluate: shortcodeAttributes },
    wp_parse_str: {
      evaluate: (call) =>
        void call.assign(1, modify(call.text(call.arg(0), decoding(Kind.Tainted)), { type: Type.Array })),
    },
    map_deep: { evaluate: (call) => modify(call.invoke(call.arg(1), [call.text(call.arg(0))]), { type: Type.Any }) },
    maybe_unserialize: { ...passes('0'), sinks: { 0: Kind.Serialize } },
  },
};

/** Only the attributes that have a default are kept. */
function shortcodeAttributes(call: Call): Value {
  const [defaults, given] = [call.arg(0), call.arg(1)];
  const known = [...shapeOf(defaults).known];
  if (known.length === 0) return mapOf(ofType(Type.String), join(elementsOf(defaults), elementsOf(given)));
  return arrayOf(new Map(known.map(([key, fallback]) => [key, join(fallback, definite(partAt(given, key)))])));
}
