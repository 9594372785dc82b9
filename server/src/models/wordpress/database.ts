/* `$wpdb`, and the functions that run statements through it. */
import {
  CLEAN,
  Context,
  decodes,
  each,
  elementsOf,
  escaping,
  keysOf,
  Kind,
  constant,
  joinAll,
  knownElements,
  modify,
  onlyConstant,
  stringsOf,
  type Call,
  type Value,
  passes,
  sink,
  startsLikeSql,
  Type,
  Variant,
  type CallModel,
  type Model,
  type Selector,
  type Sink,
} from '../../plugin';
import { SLASHES } from '../php/escapers';
import { argument, partsOf } from '../php/format';
import { textsOf } from '../sql/texts';
import { HOLES } from '../sql/tokens';
import { deeply } from './escapers';
import { FOR_WPDB } from './fixes';

const BOUND = escaping(Kind.Sql);

/** A `%s` within a longer string, where the quotes that it gets end that string. It is rewritten to have them. */
function withStrayQuotes(template: string): string {
  const unquoted = template.replace(/'%s'|"%s"/g, '%s');
  return unquoted.replace(/'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"|\/\*[^]*?\*\/|(?:--|#) .*/g, (text) =>
    text.startsWith("'") ? text.replace(/(?<!%)%s/g, "'%1s'") : text,
  );
}

/** A plain `%s` gets its quotes. One with a number or a width is only escaped, and so depends on where it stands. */
function fill(call: Call, template: string): Value {
  const takesArray = call.arg(1).type === Type.Array;
  const parts = partsOf(withStrayQuotes(template), 0, (index, written) => {
    // A lone argument of unknown type may be the array of all values.
    const { position, value } = argument(call, takesArray, 0, takesArray || call.args.length > 2 ? index : 0);
    return { position, value: call.text(value, written === '%s' ? BOUND : SLASHES) };
  });
  return call.concat(parts.map(({ value }) => value));
}

/** The templates of a query with parts that are not known, such as a table's name, if those can hold no placeholder. */
function writtenTemplates(call: Call): string[] {
  const texts = textsOf(call.piece(0)).map(({ text }) => text.replace(HOLES, 'x'));
  const count = (text: string): number => text.replace(/%%/g, '').match(/%[-+\d.]*[sdfFi]/g)?.length ?? 0;
  const given = call.arg(1).type === Type.Array ? knownElements(call.arg(1))?.length : call.args.length - 1;
  return texts.filter((text) => /%\d+\$/.test(text) || count(text) === given);
}

const prepare: CallModel = {
  evaluate(call) {
    const [query, first] = [call.arg(0), call.arg(1)];
    const templates = query.taints.length > 0 ? [] : stringsOf(query);
    if (templates.length > 0) return joinAll(templates.map((template) => fill(call, template)));
    const values = first.type === Type.Array ? [elementsOf(first)] : call.args.slice(1);
    const bound = call.concat([query, ...values.map((value) => call.text(value, BOUND))]);
    const placed = writtenTemplates(call).map((template) => fill(call, template));
    return modify(bound, { taints: joinAll([bound, ...placed]).taints });
  },
};

/** It doubles backslashes, which frees any quote that they had escaped. */
const escapesLike = decodes(Kind.Sql);

const QUERY: Sink = { kinds: Kind.Sql, variant: Variant.MySql };
const queries: CallModel = { ...CLEAN, sinks: { 0: QUERY }, source: 'database', escaper: FOR_WPDB };
const NAME: Sink = { kinds: Kind.Sql, start: Context.SqlIdentifier };

/** The values are bound. The table's name and the columns' stand in backticks, and the formats stand as they are. */
function writes(...arrays: readonly Selector[]): CallModel {
  const columns = each<Sink>(arrays.join(' '), { ...NAME, part: keysOf });
  return { returns: 'int|bool', sinks: { 0: NAME, ...columns, [`${arrays.length + 1}...`]: Kind.Sql } };
}

const methods: Record<string, CallModel> = {
  ...each('get_results get_row get_var get_col', queries),
  query: { sinks: { 0: QUERY }, returns: 'int|bool', escaper: FOR_WPDB },
  prepare,
  ...each('insert replace delete', writes('1')),
  update: writes('1', '2'),
  ...each('_real_escape _escape escape', deeply(SLASHES)),
  esc_like: escapesLike,
  remove_placeholder_escape: passes('0'),
  ...each('get_blog_prefix get_charset_collate print_error bail', CLEAN),
};

/** Names stand in for the real ones, so that `prepare` can read its query. With two prefixes, no test of one is decided. */
const properties: Record<string, CallModel> = {
  '*': CLEAN,
  ...each<CallModel>('prefix base_prefix', { evaluate: () => joinAll([constant('wp_'), constant('wp_2_')]) }),
  ...each<CallModel>(
    'posts postmeta comments commentmeta terms termmeta term_taxonomy term_relationships options users usermeta',
    { evaluate: (call) => constant(`wp_${onlyConstant(call.arg(0))}`) },
  ),
};

/** On an object whose class is not known, these names are those of `$wpdb` if the holder's name or the text says so. */
function probably(model: CallModel): CallModel {
  return {
    escaper: model.escaper,
    evaluate(call) {
      const isDatabase = /db$|database/i.test(call.receiverName ?? '') || startsLikeSql(call.arg(0));
      if (isDatabase && model.sinks) call.check(0, QUERY);
      return isDatabase ? (model.evaluate?.(call) ?? call.source('database')) : undefined;
    },
  };
}

export const database: Model = {
  globals: { wpdb: 'wpdb' },
  functions: {
    dbDelta: sink(Kind.Sql, '0'),
    like_escape: passes('0'),
    maybe_create_table: sink(Kind.Sql, '1'),
    ...each('maybe_add_column maybe_drop_column', sink(Kind.Sql, '0', '2')),
    ...each('add_clean_index drop_index', sink(Kind.Sql, '0', '1')),
    // They escape the conditions that they are given.
    ...each('get_meta_sql get_tax_sql', CLEAN),
  },
  classes: { wpdb: { methods, properties } },
  unknownMethods: {
    ...each('get_results get_row get_var get_col', probably(queries)),
    prepare: probably(prepare),
    esc_like: escapesLike,
  },
};
