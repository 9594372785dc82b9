/* `$wpdb`, and the functions that store things through it. */
import {
  CLEAN,
  decodes,
  each,
  elementsOf,
  escaping,
  keysOf,
  Kind,
  onlyConstant,
  passes,
  sink,
  source,
  startsLikeSql,
  Type,
  type CallModel,
  type Model,
  type Selector,
  type Sink,
} from '../../plugin';
import { SLASHES } from '../php/escapers';
import { argument, partsOf } from '../php/format';
import { deeply } from './escapers';
import { FOR_WPDB } from './fixes';

const BOUND = escaping(Kind.Sql);

/** A plain `%s` gets its quotes. One with a number or a width is only escaped, and so depends on where it stands. */
const prepare: CallModel = {
  evaluate(call) {
    const [query, first] = [call.arg(0), call.arg(1)];
    const template = onlyConstant(query);
    const takesArray = first.type === Type.Array;
    if (typeof template !== 'string') {
      const values = takesArray ? [elementsOf(first)] : call.args.slice(1);
      return call.concat([query, ...values.map((value) => call.text(value, BOUND))]);
    }
    const parts = partsOf(template, 0, (index, written) => {
      // A lone argument of unknown type may be the array of all values.
      const { position, value } = argument(call, takesArray, 0, takesArray || call.args.length > 2 ? index : 0);
      return { position, value: call.text(value, written === '%s' ? BOUND : SLASHES) };
    });
    return call.concat(parts.map(({ value }) => value));
  },
};

/** It doubles backslashes, which frees any quote that they had escaped. */
const escapesLike = decodes(Kind.Sql);

const queries: CallModel = { ...sink(Kind.Sql, '0'), source: 'database', escaper: FOR_WPDB };
/** The values are bound. The table's name and the columns' are not. */
function writes(...arrays: readonly Selector[]): CallModel {
  const columns: Sink = { kinds: Kind.Sql, part: keysOf };
  return {
    returns: 'int|bool',
    sinks: { 0: Kind.Sql, ...Object.fromEntries(arrays.map((selector) => [selector, columns])) },
  };
}

const methods: Record<string, CallModel> = {
  ...each('get_results get_row get_var get_col', queries),
  query: { ...sink(Kind.Sql, '0'), returns: 'int|bool', escaper: FOR_WPDB },
  prepare,
  ...each('insert replace delete', writes('1')),
  update: writes('1', '2'),
  ...each('_real_escape _escape escape', deeply(SLASHES)),
  esc_like: escapesLike,
  remove_placeholder_escape: passes('0'),
  ...each('get_blog_prefix get_charset_collate print_error bail', CLEAN),
};

/** On an object whose class is not known, these names are those of `$wpdb` if the holder's name or the text says so. */
function probably(model: CallModel): CallModel {
  return {
    escaper: model.escaper,
    evaluate(call) {
      const isDatabase = /db$|database/i.test(call.receiverName ?? '') || startsLikeSql(call.arg(0));
      if (isDatabase && model.sinks) call.check(0, Kind.Sql);
      return isDatabase ? (model.evaluate?.(call) ?? call.source('database')) : undefined;
    },
  };
}

export const database: Model = {
  globals: { wpdb: 'wpdb' },
  functions: {
    dbDelta: sink(Kind.Sql, '0'),
    like_escape: passes('0'),
    // What is stored is input only if rows are.
    ...each(
      `get_option get_site_option get_network_option get_blog_option get_transient get_site_transient get_theme_mod get_metadata
      get_post_meta get_user_meta get_term_meta get_comment_meta get_site_meta get_user_option get_user_setting get_the_author_meta`,
      source('database'),
    ),
    ...each(
      `update_option add_option delete_option update_site_option add_site_option update_network_option update_blog_option set_transient
      set_site_transient delete_transient set_theme_mod update_metadata add_metadata delete_metadata update_post_meta add_post_meta
      update_user_meta add_user_meta update_term_meta update_comment_meta update_user_option set_user_setting wp_cache_get
      wp_cache_set wp_cache_add wp_cache_replace wp_cache_delete wp_cache_get_multiple wp_cache_add_multiple wp_cache_set_multiple`,
      CLEAN,
    ),
  },
  classes: { wpdb: { methods, properties: { '*': CLEAN } } },
  unknownMethods: {
    ...each('get_results get_row get_var get_col', probably(queries)),
    prepare: probably(prepare),
    esc_like: escapesLike,
  },
};
