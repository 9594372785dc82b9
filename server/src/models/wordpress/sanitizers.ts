/* `sanitize_*` and the checks of a value, each by the characters that it leaves. */
import {
  AS_MARKUP,
  CLEAN,
  Context,
  each,
  flows,
  ofType,
  onlyConstant,
  onlyIn,
  source,
  truthOf,
  Type,
  UNCHANGED,
  UNKNOWN,
  type CallModel,
  type Flow,
  type Guard,
  type Model,
  type Scalar,
} from '../../plugin';
import { DIGITS, LETTERS, limitedTo, through, VISIBLE, withoutCharacters } from '../php/characters';
import { signs } from '../php/validators';
import { deeply, inTurn, UNSLASHED, within } from './escapers';

/** Tags are stripped, and a lone `<` is encoded. Quotes stay. */
export const TEXTAREA_FIELD = within(AS_MARKUP, Context.HtmlComment);
/** The same, without line breaks. */
export const TEXT_FIELD = within(TEXTAREA_FIELD, Context.HeaderLine);
export const WORD = limitedTo(`${LETTERS}${DIGITS}_-`);
const NAME = limitedTo(`${LETTERS}${DIGITS}_-:`);
/** It leaves `script`, and so makes code of the text in the element. */
const TAG_NAME: Flow = { ...NAME, contexts: NAME.contexts.or(onlyIn(Context.HtmlName)) };
/** What is percent-encoded stays so, and a decoder brings it back. */
const SLUG = limitedTo(`${LETTERS}${DIGITS}_-%`);
const EMAIL = limitedTo(withoutCharacters(VISIBLE, '"(),:;<>[\\]'));
const STRICT_USER = limitedTo(`${LETTERS}${DIGITS} _.@-`);
export const FILE_NAME = limitedTo(withoutCharacters(VISIBLE, '?[]/\\=<>:;,\'"&$#*()|~`!{}%+'));

/** WordPress cleans its own options. For any other, it only runs a filter. */
export const OWN_OPTION =
  /^(?:(?:new_)?admin_email|\w+_size_[wh]|blog(?:name|description|_charset|_public)|(?:date|time)_format|mailserver_\w+|default_\w+|page_(?:on_front|for_posts)|posts_per_\w+|comments_per_page|gmt_offset|siteurl|home|WPLANG|timezone_string|permalink_structure|(?:category|tag)_base|upload_path)$/;

export const harmless = (): Guard => ({ position: 0, whenTrue: () => ofType(Type.String) });

function checks(flow: Flow): CallModel['guard'] {
  return (call) => ({ position: 0, whenTrue: through(call, flow) });
}

/** A plain word comes back as it is, and may name a key, an option or a file. */
function keepingWords(model: CallModel): CallModel {
  const isWord = (text: Scalar): boolean => typeof text === 'string' && /^[a-z\d_]+(?:-[a-z\d_]+)*$/.test(text);
  return { ...model, evaluate: (call) => (call.arg(0).constants?.every(isWord) ? call.arg(0) : undefined) };
}

export const sanitizers: Model = {
  functions: {
    sanitize_text_field: keepingWords(flows(TEXT_FIELD)),
    sanitize_textarea_field: flows(TEXTAREA_FIELD),
    wp_strip_all_tags: {
      evaluate: (call) => call.text(call.arg(0), truthOf(call.arg(1)) === true ? TEXT_FIELD : TEXTAREA_FIELD),
    },
    // The text for what is left out is added as it is.
    ...each<CallModel>('wp_html_excerpt wp_trim_words', { passes: { 0: TEXT_FIELD, 2: UNCHANGED } }),
    sanitize_user: {
      evaluate: (call) => call.text(call.arg(0), truthOf(call.arg(1)) === true ? STRICT_USER : TEXT_FIELD),
    },
    ...each('sanitize_key sanitize_html_class sanitize_locale_name', keepingWords(flows(WORD))),
    tag_escape: flows(TAG_NAME),
    ...each('sanitize_title_with_dashes sanitize_title_for_query', flows(SLUG)),
    // The fallback is returned as it is.
    sanitize_title: keepingWords({ passes: { 0: SLUG, 1: UNCHANGED } }),
    wp_parse_slug_list: deeply(SLUG),
    sanitize_file_name: flows(FILE_NAME),
    // It takes out the backslash before a quote, and leaves the quote.
    sanitize_email: inTurn(UNSLASHED, EMAIL),
    sanitize_mime_type: flows(limitedTo(`${LETTERS}${DIGITS}-+*./`)),
    sanitize_option: {
      evaluate: (call) => (OWN_OPTION.test(String(onlyConstant(call.arg(0)) ?? 'home')) ? UNKNOWN : call.arg(1)),
    },
    ...each<CallModel>('sanitize_sql_orderby sanitize_hex_color sanitize_hex_color_no_hash rest_is_ip_address', {
      ...CLEAN,
      guard: harmless,
    }),
    ...each('wp_parse_id_list wp_privacy_anonymize_ip number_format_i18n size_format', CLEAN),
    ...each('absint wp_validate_boolean rest_sanitize_boolean', { returns: 'int|bool' }),
    wp_hash: signs(0),
    wp_verify_nonce: { ...CLEAN, guard: harmless },
    is_email: { ...flows(EMAIL), guard: checks(EMAIL) },
    validate_username: { returns: 'bool', guard: checks(STRICT_USER) },
    wp_check_jsonp_callback: { returns: 'bool', guard: checks(limitedTo(`${LETTERS}${DIGITS}_.`)) },
    // They are true only for a fixed form, or for a name that code has registered.
    ...each<CallModel>(
      `wp_is_uuid post_type_exists taxonomy_exists shortcode_exists is_post_type_viewable is_taxonomy_viewable
      is_post_type_hierarchical is_taxonomy_hierarchical is_plugin_active is_plugin_active_for_network has_image_size`,
      { returns: 'bool', guard: harmless },
    ),
    ...each<CallModel>('get_post_type_object get_post_status_object get_taxonomy get_role', {
      ...source('database'),
      guard: harmless,
    }),
  },
};
