/* Escaping as WordPress's coding standards want it. */
import { Context, each, Kind, Type, type Escaper, type Escaping, type FixSite, type Model } from '../../plugin';
import { FOR_HTML } from '../php/html-fixes';
import { ESCAPES_SQL, KEEPS_TEXT } from '../php/texts';

const FRAMEWORK_NAMES =
  /^(?:wp_|esc_|sanitize_|(?:add|do|remove)_(?:action|filter|shortcode)$|apply_filters$|(?:get|update)_(?:option|post_meta|header|footer)$|current_user_can$|admin_url$|__$|_e$)/;
const GUARD = /\bdefined\s*\(\s*['"](?:ABSPATH|WPINC)['"]\s*\)[\s){]*(?:\|\||or)?\s*(?:exit|die)\b/i;
const WRONG_FOR_ATTRIBUTES = ['htmlspecialchars', 'htmlentities', 'addslashes'];

function inPage(site: FixSite): Escaping | string | undefined {
  const { context, before, value, call, isList } = site;
  const bare = call && WRONG_FOR_ATTRIBUTES.includes(call.name) ? (call.args[0] ?? value) : value;
  // In a script, its entities would stay in the address.
  if (context & Context.UrlScheme && !(context & (Context.Script | Context.Handler)))
    return {
      code: `esc_url(${/^esc_(?:attr|html)\(\s*([^]*?)\s*\)$/.exec(bare)?.[1] ?? bare})`,
      doubt: site.unsafeIn & Context.UrlScheme ? 'esc_url() puts http:// before a relative link' : undefined,
    };
  const usual = FOR_HTML.wrap(site);
  if (typeof usual === 'object' && usual.addsFlags && !usual.quotes) return usual;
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
    [
      Kind.Html,
      {
        wrap: inPage,
        advice: 'Escape it with esc_html(), esc_attr() or esc_url().',
        framework: { names: FRAMEWORK_NAMES, files: /\bwp-(?:includes|admin)\//, guard: GUARD, otherwise: FOR_HTML },
      },
    ],
    [
      Kind.Redirect,
      { wrap: () => undefined, advice: 'Use wp_safe_redirect(), or put a fixed host or local path before it.' },
    ],
  ]),
  texts: {
    ...each('wp_unslash stripslashes_deep add_magic_quotes', { keeps: [0] }),
    ...each('sanitize_text_field sanitize_textarea_field', KEEPS_TEXT),
    esc_sql: { ...ESCAPES_SQL, returns: Type.String | Type.Array },
  },
};
