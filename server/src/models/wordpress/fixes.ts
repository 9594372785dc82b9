/* Escaping as WordPress's coding standards want it. */
import { Context, Kind, type Escaper, type Escaping, type FixSite, type Model } from '../../plugin';
import { FOR_HTML } from '../php/html-fixes';

const WRONG_FOR_ATTRIBUTES = ['htmlspecialchars', 'htmlentities', 'addslashes'];

function inPage(site: FixSite): Escaping | string | undefined {
  const { context, before, value, call, isList } = site;
  const bare = call && WRONG_FOR_ATTRIBUTES.includes(call.name) ? (call.args[0] ?? value) : value;
  if (context & Context.UrlScheme) return `esc_url(${/^esc_(?:attr|html)\(\s*([^]*?)\s*\)$/.exec(bare)?.[1] ?? bare})`;
  const usual = FOR_HTML.wrap(site);
  if (typeof usual === 'object')
    return {
      ...usual,
      code: usual.code
        .replace(/^htmlspecialchars\(([^]*), ENT_QUOTES\)$/, 'esc_attr($1)')
        .replace(/\bjson_encode\(/, 'wp_json_encode('),
    };
  if (isList && usual !== undefined) return `array_map('esc_html', ${value})`;
  if (usual === value || !usual?.startsWith('html')) return usual;
  if (context & Context.Attribute) return `esc_attr(${bare})`;
  return `${/<textarea\b[^<]*$/i.test(before) ? 'esc_textarea' : 'esc_html'}(${bare})`;
}

export const FOR_WPDB: Escaper = {
  wrap: ({ value }) => `esc_sql(${value})`,
  quotes: 'needs',
  advice: 'Pass it as an argument of $wpdb->prepare().',
  binder: {
    placeholder: () => '%s',
    unescape: (value) => `wp_unslash(${value})`,
    prepare({ callee, receiver, args: [query = '', ...rest], values }) {
      // Any other percent sign would be read as a placeholder, and a second `prepare` would escape twice.
      const isPlain = query.split('%').length === values.length + 1 && !/prepare\s*\(/.test(query);
      const prepared = `${receiver}->prepare(${[query, ...values].join(', ')})`;
      return isPlain && /^\$[\w>-]+$/.test(receiver ?? '') ? `${callee}(${[prepared, ...rest].join(', ')})` : undefined;
    },
  },
};

export const fixes: Model = {
  escapers: new Map<Kind, Escaper>([
    [Kind.Html, { wrap: inPage, advice: 'Escape it with esc_html(), esc_attr() or esc_url().' }],
    [
      Kind.Redirect,
      { wrap: () => undefined, advice: 'Use wp_safe_redirect(), or put a fixed host or local path before it.' },
    ],
  ]),
};
