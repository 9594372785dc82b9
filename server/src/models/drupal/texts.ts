/* Escapers, placeholders of translated texts, and the wrappers that declare a text to be safe markup. */
import {
  AS_MARKUP,
  CLEAN,
  constant,
  Context,
  each,
  elementsOf,
  escaping,
  flows,
  joinAll,
  Kind,
  modify,
  MOVED,
  onlyConstant,
  partAt,
  passes,
  shapeOf,
  someTaint,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { QUOTES_AS_ENTITIES } from '../php/backslashes';
import { DIGITS, LETTERS, limitedTo, safeIn } from '../php/characters';
import { asJson, entities } from '../php/escapers';
import { flag } from '../php/flags';
import { asDeclaredSafe } from '../twig/escaping';
import { component, core } from './values';

const ENTITIES = entities(`"'`);
export const HARMLESS_SCHEME = safeIn(Context.UrlScheme);
const CHECKED_MARKUP = escaping(Kind.Html);
const HEX_FLAGS = ['TAG', 'APOS', 'AMP', 'QUOT'].reduce((bits, name) => bits | flag(`JSON_HEX_${name}`), 0);

export function plain(call: Call, value: Value): Value {
  return call.text(call.text(value, ENTITIES), QUOTES_AS_ENTITIES);
}

const escapes: CallModel = { evaluate: (call) => plain(call, call.arg(0)) };
const escapesUrl: CallModel = { evaluate: (call) => plain(call, call.text(call.arg(0), HARMLESS_SCHEME)) };
const filters: CallModel = { ...flows(AS_MARKUP), markup: 'admits' };
const identifier = flows(limitedTo(`${LETTERS}${DIGITS}-_`));
const json = flows(asJson(constant(HEX_FLAGS)));
const likePhp = (name: string): CallModel => ({ evaluate: (call) => call.invoke(constant(name), call.args) });

/** What stands for a placeholder, by its first character. */
type Filling = (call: Call, mark: string, value: Value) => Value;

const oldFilling: Filling = (call, mark, value) => (mark === '!' ? value : plain(call, value));
const newFilling: Filling = (call, mark, value) =>
  plain(call, mark === ':' ? call.text(value, HARMLESS_SCHEME) : value);

/** Each value lands where its placeholder stands, which may be an attribute. */
function filled(call: Call, format: Value, values: Value, fill: Filling): Value {
  if (!someTaint(values)) return call.concat([format]);
  const { known } = shapeOf(values);
  const valueOf = (key: string): Value => fill(call, key.charAt(0), partAt(values, key));
  const written = onlyConstant(format);
  if (typeof written !== 'string') {
    const all = [fill(call, '@', elementsOf(values)), ...[...known.keys()].map(valueOf)];
    return joinAll([call.text(format), ...all.map((value) => call.text(value, MOVED))]);
  }
  const keys = [...known.keys()].filter(Boolean).sort((a, b) => b.length - a.length);
  const placeholders = [...keys.map((key) => key.replace(/\W/g, '\\$&')), '[@%!:][a-z_][\\w-]*'].join('|');
  const pieces = written.split(new RegExp(`(${placeholders})`, 'i'));
  return call.concat(
    pieces.map((piece, at) => (at % 2 === 0 || !someTaint(partAt(values, piece)) ? constant(piece) : valueOf(piece))),
  );
}

export function oldFormat(call: Call, formatAt: number, valuesAt: number): Value {
  return filled(call, call.arg(formatAt), call.arg(valuesAt), oldFilling);
}

const formats = (valuesAt: number, ...formatsAt: readonly number[]): CallModel => ({
  markup: 'adds',
  evaluate: (call) => joinAll(formatsAt.map((at) => oldFormat(call, at, valuesAt))),
});

/** The result is never escaped again, so it is checked here. Escaping the format would lose its translation. */
function makesMarkup(valuesAt: number, ...formatsAt: readonly number[]): CallModel {
  const check = (call: Call, formatAt: number): Value => {
    call.check(formatAt, { kinds: Kind.Html, start: Context.HtmlText });
    const text = filled(call, checked(call, call.arg(formatAt)), call.arg(valuesAt), newFilling);
    call.check(valuesAt, { kinds: Kind.Html, start: Context.HtmlText }, text);
    return checked(call, text);
  };
  return { escaper: null, evaluate: (call) => joinAll(formatsAt.map((at) => check(call, at))) };
}

function checked(call: Call, text: Value): Value {
  return someTaint(text) ? modify(call.text(text, CHECKED_MARKUP), { text: text.text }) : text;
}

/** As in `<a{{ attributes }}>`. */
export function attributesOf(call: Call, attributes: Value, names = /./): Value {
  const listed = [...shapeOf(attributes).known].filter(([name, value]) => names.test(name) && someTaint(value));
  const parts = listed.flatMap(([name, value]) => [constant(` ${name}="`), plain(call, value), constant('"')]);
  return call.concat(parts);
}

export const oldTexts: Model = {
  functions: {
    check_plain: escapes,
    drupal_placeholder: { ...escapes, markup: 'adds' },
    check_url: escapesUrl,
    filter_xss_bad_protocol: escapesUrl,
    drupal_strip_dangerous_protocols: flows(HARMLESS_SCHEME),
    ...each('filter_xss filter_xss_admin field_filter_xss aggregator_filter_xss', filters),
    ...each('drupal_html_class drupal_html_id drupal_clean_css_identifier', identifier),
    ...each('drupal_json_encode drupal_to_js', json),
    drupal_json_decode: { evaluate: (call) => call.invoke(constant('json_decode'), [call.arg(0), constant(true)]) },
    decode_entities: likePhp('html_entity_decode'),
    drupal_html_to_text: passes('0'),
    drupal_attributes: { evaluate: (call) => attributesOf(call, call.arg(0)) },
    ...each('t st format_string', formats(1, 0)),
    format_plural: formats(3, 1, 2),
    ...each('drupal_strtolower drupal_strtoupper drupal_ucfirst drupal_substr truncate_utf8', passes('0')),
    ...each('drupal_truncate_bytes drupal_convert_to_utf8 token_replace _filter_htmlcorrector', passes('0')),
  },
};

export const commonTexts: Model = {
  functions: { check_markup: filters, ...each('text_summary _filter_autop', { ...passes('0'), markup: 'admits' }) },
};

const translates = makesMarkup(1, 0);
const TRANSLATES = { t: translates, formatPlural: makesMarkup(3, 1, 2) };
const trusts: CallModel = {
  sinks: { 0: { kinds: Kind.Html, start: Context.HtmlText } },
  evaluate: (call) => checked(call, call.text(call.arg(0))),
};
const inTwig = (model: CallModel): CallModel => ({
  ...model,
  evaluate: (call) => asDeclaredSafe(model.evaluate?.(call) ?? UNKNOWN),
});

export const newTexts: Model = {
  functions: { t: translates },
  // Nearly every base class has the trait that declares them.
  unknownMethods: TRANSLATES,
  classes: {
    [core('StringTranslation\\StringTranslationTrait')]: { methods: TRANSLATES },
    ...each(core('StringTranslation\\TranslationInterface StringTranslation\\TranslationManager'), {
      methods: { ...TRANSLATES, translate: translates },
    }),
    ...each(`${core('StringTranslation\\TranslatableMarkup')} ${component('Render\\FormattableMarkup')}`, {
      methods: { __construct: translates, ...each('render __toString', passes('this')) },
    }),
    [core('StringTranslation\\PluralTranslatableMarkup')]: { methods: { __construct: TRANSLATES.formatPlural } },
    ...each(
      `${core('Render\\Markup')} ${component('Render\\MarkupTrait')} Drupal\\views\\Render\\ViewsRenderPipelineMarkup
      Drupal\\filter\\Render\\FilteredMarkup`,
      { methods: { create: trusts } },
    ),
    [core('Field\\FieldFilteredMarkup')]: { methods: { create: filters } },
    [component('Render\\HtmlEscapedText')]: { methods: { __construct: escapes } },
    [component('Render\\PlainTextOutput')]: { methods: { renderFromHtml: likePhp('html_entity_decode') } },
    [component('Utility\\SafeMarkup')]: { methods: { checkPlain: escapes, format: translates } },
    [component('Utility\\Xss')]: { methods: each('filter filterAdmin', filters) },
    [component('Utility\\Html')]: {
      methods: {
        escape: escapes,
        decodeEntities: likePhp('html_entity_decode'),
        ...each('getClass getId getUniqueId cleanCssIdentifier', identifier),
        ...each('normalize transformRootRelativeUrlsToAbsolute load serialize', passes('0')),
      },
    },
    [component('Utility\\Unicode')]: {
      methods: each('truncate truncateBytes ucfirst lcfirst ucwords strtolower strtoupper substr', passes('0')),
    },
    [component('Utility\\UrlHelper')]: {
      methods: { filterBadProtocol: escapesUrl, stripDangerousProtocols: flows(HARMLESS_SCHEME) },
    },
    [component('Utility\\Crypt')]: { methods: each('hashBase64 hmacBase64 randomBytesBase64', CLEAN) },
    [component('Serialization\\Json')]: {
      methods: {
        encode: json,
        decode: { evaluate: (call) => call.invoke(constant('json_decode'), [call.arg(0), constant(true)]) },
      },
    },
    'Twig\\Phaint\\Filters': {
      methods: {
        ...each('t trans', inTwig(translates)),
        ...each('placeholder drupal_escape', inTwig(escapes)),
        safe_join: inTwig({ evaluate: (call) => joinAll([plain(call, call.arg(0)), call.text(call.arg(1))]) }),
        ...each('clean_class clean_id clean_unique_id', identifier),
        // A text comes back as it is, and is then escaped like any other.
        ...each('render without add_class set_attribute add_suggestion', passes('0')),
      },
    },
    'Twig\\Phaint\\Functions': {
      methods: each('link file_url attach_library create_attribute active_theme active_theme_path icon', CLEAN),
    },
  },
};
