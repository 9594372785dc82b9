/* The site's own addresses, changes to an address, and redirects. */
import {
  CLEAN,
  constant,
  Context,
  each,
  flows,
  isDefinite,
  Kind,
  onlyConstant,
  onSite,
  passes,
  sink,
  truthOf,
  Type,
  UNCHANGED,
  WITHIN_SITE,
  OWN_URL,
  type Call,
  type CallModel,
  type Flow,
  type Guard,
  type Model,
  type Value,
} from '../../plugin';
import { limitedTo, safeIn, through, withoutCharacters } from '../php/characters';
import { parsesUrl } from '../php/hosts';
import { URL_CHARACTERS, within } from './escapers';

const REDIRECT_URL = limitedTo(withoutCharacters(URL_CHARACTERS, "'$|"));
export const LOCAL_URL: Flow = within(REDIRECT_URL, Context.UrlScheme | Context.Url);

function below(pathAt: number): CallModel {
  return { evaluate: (call) => onSite(call, call.arg(pathAt)) };
}

/** Without a path it ends with the host, which the text that follows can extend. */
function root(pathAt: number): CallModel {
  return {
    evaluate(call) {
      const path = call.arg(pathAt);
      const isBare = path.type === Type.Unset || truthOf(path) === false;
      return isBare ? call.concat([constant('https://site')]) : onSite(call, path);
    },
  };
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

/** Of two arguments, the second is a value or an address. Where the first does not say which, its own form does. */
function takesList(call: Call): boolean {
  const [first, second] = [call.arg(0), onlyConstant(call.arg(1))];
  if (first.type === Type.Array) return true;
  const isValue = Boolean(second) && /^[\w-]+$/.test(String(second));
  return call.args.length < 3 && first.type !== Type.String && !isValue;
}

/** It gives its fallback for another site's address, so only a false one makes it a test. */
function redirectGuard(call: Call): Guard | undefined {
  const local = through(call, safeIn(Context.Url | Context.UrlScheme));
  return truthOf(call.arg(1)) === false ? { position: 0, whenTrue: local } : undefined;
}

export const addresses: Model = {
  functions: {
    ...each('home_url site_url', root(0)),
    ...each('get_home_url get_site_url', root(1)),
    ...each(
      `admin_url self_admin_url network_admin_url network_home_url network_site_url user_admin_url rest_url content_url
      includes_url plugins_url get_theme_file_uri get_parent_theme_file_uri`,
      below(0),
    ),
    ...each('get_admin_url get_rest_url', below(1)),
    // They encode or escape what they are given.
    ...each(
      `wp_login_url wp_logout_url wp_lostpassword_url wp_customize_url get_search_link get_comments_pagenum_link menu_page_url
      plugin_dir_url`,
      CLEAN,
    ),
    get_self_link: OWN_URL,
    // Unless it escapes the address for a page, single quotes stay.
    get_pagenum_link: {
      ...CLEAN,
      evaluate: (call) =>
        isDefinite(call.arg(1)) && truthOf(call.arg(1)) === false
          ? onSite(call, call.text(call.source('request'), limitedTo(URL_CHARACTERS)))
          : undefined,
    },
    add_query_arg: changesQuery(
      (call) => (takesList(call) ? 1 : 2),
      (call) => call.args.slice(0, takesList(call) ? 1 : 2),
    ),
    remove_query_arg: changesQuery(
      () => 1,
      () => [],
    ),
    // Unlike `http_build_query`, `build_query` encodes nothing.
    ...each('build_query url_shorten wp_make_link_relative', passes('0')),
    ...each<CallModel>('set_url_scheme user_trailingslashit', { evaluate: (call) => call.concat([call.arg(0)]) }),
    wp_parse_url: parsesUrl,
    wp_redirect: sink(Kind.Redirect, '0'),
    wp_safe_redirect: CLEAN,
    wp_sanitize_redirect: flows(REDIRECT_URL),
    wp_validate_redirect: { passes: { 0: LOCAL_URL, 1: UNCHANGED }, guard: redirectGuard },
  },
};
