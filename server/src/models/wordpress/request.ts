/* The request, which WordPress puts backslashes into, and the functions that read it by themselves. */
import {
  CLEAN,
  constant,
  decoding,
  each,
  isDefinite,
  joinAll,
  Kind,
  mapText,
  onlyConstant,
  source,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  WITHIN_SITE,
  type Call,
  type CallModel,
  type Model,
  type Superglobal,
  type Value,
} from '../../plugin';
import { SLASHES } from '../php/escapers';
import { input } from '../php/input';
import { ATTRIBUTE, deeply, LOCAL_URL } from './escapers';

function slashed({ initial, element }: Superglobal): Superglobal {
  return {
    initial: (sources) => mapText(initial(sources), SLASHES),
    element: element && ((key, sources) => mapText(element(key, sources), SLASHES)),
  };
}

const { superglobals = {} } = input;
const withSlashes = Object.entries(superglobals).filter(([name]) => /^_(?:GET|POST|REQUEST|COOKIE|SERVER)$/.test(name));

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

/** WordPress casts or cleans its own variables, all but the search term, or does not take them from the request. */
const OWN_VARIABLE =
  /^(?:[mpw]|cat|author|order(?:by)?|year|monthnum|day|hour|minute|second|feed|error|preview|robots|favicon|embed|sitemap.*|tb|more|c?paged?|offset|tag|term|taxonomy|title|fields|(?:author_|category_|page)?name|(?:post|page|attachment|subpost|comments|tag|category|posts)(?:_.*)?)$/;

/** Any other is there because a plugin has made it public, unless the project sets it. */
function queryVariable(call: Call, name: string): Value {
  if (OWN_VARIABLE.test(name)) return UNKNOWN;
  const isSet = onlyConstant(call.constant(`query variable is set ${name}`)) !== undefined;
  return isSet && name !== 's' ? call.constant(`query variable ${name}`) : call.source('request');
}

export const request: Model = {
  superglobals: Object.fromEntries(withSlashes.map(([name, superglobal]) => [name, slashed(superglobal)])),
  functions: {
    ...each('wp_unslash stripslashes_deep stripslashes_from_strings_only', deeply(decoding(Kind.Sql))),
    ...each('wp_slash addslashes_gpc add_magic_quotes', deeply(SLASHES)),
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
    get_query_var: {
      evaluate: (call) => joinAll([UNKNOWN, ...stringsOf(call.arg(0)).map((name) => queryVariable(call, name))]),
    },
    set_query_var: {
      ...CLEAN,
      evaluate(call) {
        for (const name of stringsOf(call.arg(0))) {
          call.define(`query variable ${name}`, call.arg(1));
          call.define(`query variable is set ${name}`, constant('yes'));
        }
        return UNKNOWN;
      },
    },
  },
};
