/* `esc_*`, `sanitize_*` and `wp_kses*`, each by what it really protects. None of them escapes twice. */
import {
  AS_MARKUP,
  CLEAN,
  Context,
  decodes,
  each,
  encoded,
  escapes,
  flows,
  isDefinite,
  join,
  Kind,
  mapText,
  ofType,
  onlyConstant,
  shapeOf,
  stringsOf,
  truthOf,
  Type,
  UNCHANGED,
  type Call,
  type CallModel,
  type Flow,
  type Guard,
  type Model,
} from '../../plugin';
import {
  DIGITS,
  LETTERS,
  limitedTo,
  safeIn,
  through,
  VISIBLE,
  WITHOUT_PARENT,
  withoutCharacters,
} from '../php/characters';
import { asJson, ENCODING, entities, quotesIn, SLASHES } from '../php/escapers';
import { signs } from '../php/validators';

export const ATTRIBUTE: Flow = { ...entities('"\''), kinds: Kind.Tainted & ~Kind.Html };
const URL_CHARACTERS = withoutCharacters(VISIBLE, '"<>\\^`{}');

function within(flow: Flow, contexts: Context): Flow {
  return { ...flow, contexts: safeIn(contexts).contexts.after(flow.contexts) };
}

/** Its scheme is a known one. A single quote is left for the database, and becomes an entity for a page. */
const RAW_URL = within(limitedTo(URL_CHARACTERS), Context.UrlScheme);
const SHOWN_URL = within(
  limitedTo(withoutCharacters(URL_CHARACTERS, "'")),
  Context.UrlScheme | Context.Css | Context.HtmlName,
);
const REDIRECT_URL = limitedTo(withoutCharacters(URL_CHARACTERS, "'$"));
export const LOCAL_URL: Flow = within(REDIRECT_URL, Context.UrlScheme | Context.Url);

/** Tags are stripped, a lone `<` is encoded, and line breaks and percent-encoding go. Quotes stay. */
const TEXT_FIELD = within(AS_MARKUP, Context.HeaderLine | Context.HtmlComment);
const WORD = limitedTo('abcdefghijklmnopqrstuvwxyz0123456789_-');
const EMAIL = limitedTo(withoutCharacters(VISIBLE, '"(),:;<>[\\]'));
const STRICT_USER = limitedTo(`${LETTERS}${DIGITS} _.@-`);
const FILE_NAME = limitedTo(withoutCharacters(VISIBLE, '?[]/\\=<>:;,\'"&$#*()|~`!{}%+'));

/** Changes a text, or each text in an array. */
export function deeply(flow: Flow): CallModel {
  return { evaluate: (call) => mapText(call.arg(0), flow) };
}

function printing(flow: Flow): CallModel {
  return { evaluate: (call) => void call.print(0, call.text(call.arg(0), flow)) };
}

/** A translation has the placeholders of its original, so a format keeps its meaning. */
const translates: CallModel = { evaluate: (call) => call.arg(0) };
const translatesPlural: CallModel = { evaluate: (call) => join(call.arg(0), call.arg(1)) };
const escapesLiteral: CallModel = {
  evaluate: (call) =>
    stringsOf(call.arg(0)).some((text) => !/[<>"']/.test(text)) ? call.arg(0) : call.text(call.arg(0), ATTRIBUTE),
};

/** `wp_kses` lets through the attributes that it is told to. */
const kses: CallModel = {
  evaluate(call) {
    const tags = [...shapeOf(call.arg(1)).known];
    const names = tags.flatMap(([tag, attributes]) => [tag, ...shapeOf(attributes).known.keys()]);
    const unsafe = names.find((name) => /^(?:script|on[a-z]{3,}|srcdoc)$/i.test(name));
    if (unsafe === undefined) return call.text(call.arg(0), AS_MARKUP);
    return call.remark(call.text(call.arg(0)), `The list that wp_kses() is given allows "${unsafe}".`);
  },
};

const harmless = (): Guard => ({ position: 0, whenTrue: () => ofType(Type.String) });

/** It gives its fallback for another site's address, so only a false one makes it a test. */
function redirectGuard(call: Call): Guard | undefined {
  const local = through(call, safeIn(Context.Url | Context.UrlScheme));
  return truthOf(call.arg(1)) === false ? { position: 0, whenTrue: local } : undefined;
}

export const escapers: Model = {
  functions: {
    ...each('esc_html esc_attr esc_textarea esc_xml format_for_editor htmlentities2', flows(ATTRIBUTE)),
    _wp_specialchars: {
      evaluate: (call) =>
        call.text(call.arg(0), {
          ...entities(isDefinite(call.arg(1)) ? quotesIn(onlyConstant(call.arg(1))) : ''),
          kinds: ATTRIBUTE.kinds,
        }),
    },
    ...each('esc_html__ esc_attr__ esc_html_x esc_attr_x', escapesLiteral),
    ...each('esc_html_e esc_attr_e', printing(ATTRIBUTE)),
    ...each('__ _x translate translate_with_gettext_context', translates),
    ...each('_n _nx', translatesPlural),
    ...each('_e _ex', { evaluate: (call) => void call.print(0) } satisfies CallModel),
    // It is for a single-quoted string, in a handler or a script.
    esc_js: flows(within(ATTRIBUTE, Context.HandlerSingleQuoted)),
    ...each('esc_url clean_url', flows(SHOWN_URL)),
    // It ends with `esc_html`, which leaves any scheme.
    wp_nonce_url: flows(ATTRIBUTE),
    ...each('esc_url_raw sanitize_url', flows(RAW_URL)),
    wp_sanitize_redirect: flows(REDIRECT_URL),
    wp_validate_redirect: { passes: { 0: LOCAL_URL, 1: UNCHANGED }, guard: redirectGuard },
    esc_sql: deeply(SLASHES),
    wp_json_encode: { evaluate: (call) => encoded(call.text(call.arg(0), asJson(call.arg(1))), call.arg(0)) },
    wp_specialchars_decode: decodes(Kind.Html),
    ...each('urlencode_deep rawurlencode_deep', deeply(ENCODING)),
    sanitize_text_field: flows(TEXT_FIELD),
    ...each('sanitize_textarea_field wp_strip_all_tags wp_html_excerpt wp_trim_words', flows(AS_MARKUP)),
    sanitize_user: {
      evaluate: (call) => call.text(call.arg(0), truthOf(call.arg(1)) === true ? STRICT_USER : AS_MARKUP),
    },
    ...each('wp_kses_post wp_kses_data wp_kses_post_deep', flows(AS_MARKUP)),
    ...each('wp_filter_kses wp_filter_post_kses wp_filter_nohtml_kses', {
      evaluate: (call) => call.text(call.text(call.arg(0), AS_MARKUP), SLASHES),
    } satisfies CallModel),
    wp_kses: kses,
    ...each(
      'sanitize_key sanitize_html_class tag_escape sanitize_title_with_dashes sanitize_title_for_query sanitize_locale_name',
      flows(WORD),
    ),
    // The fallback is returned as it is.
    sanitize_title: { passes: { 0: WORD, 1: UNCHANGED } },
    sanitize_file_name: flows(FILE_NAME),
    sanitize_email: flows(EMAIL),
    sanitize_mime_type: flows(limitedTo('abcdefghijklmnopqrstuvwxyz0123456789-+*./')),
    ...each('sanitize_sql_orderby sanitize_hex_color sanitize_hex_color_no_hash', { ...CLEAN, guard: harmless }),
    ...each('wp_parse_id_list wp_parse_slug_list', CLEAN),
    ...each('absint wp_validate_boolean rest_sanitize_boolean', { returns: 'int|bool' }),
    ...each('number_format_i18n size_format checked selected disabled wp_readonly wp_create_nonce', CLEAN),
    wp_hash: signs(0),
    is_email: {
      guard: (call) => ({
        position: 0,
        whenTrue: through(call, EMAIL),
      }),
      ...CLEAN,
    },
    ...each<CallModel>('wp_is_uuid post_type_exists taxonomy_exists', {
      returns: 'bool',
      guard: harmless,
    }),
    wp_check_jsonp_callback: {
      returns: 'bool',
      guard: (call) => ({ position: 0, whenTrue: through(call, limitedTo(`${LETTERS}${DIGITS}_.`)) }),
    },
    // It leaves only known properties, and quotes as they are.
    safecss_filter_attr: flows(safeIn(Context.Css)),
    validate_file: { returns: 'int', guard: (call) => ({ position: 0, whenFalse: through(call, WITHOUT_PARENT) }) },
    wp_basename: escapes(Kind.Path),
  },
};
