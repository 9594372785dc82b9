/* `esc_*`, `wp_kses*` and the translations, each by what it really protects. None of them escapes twice. */
import {
  AS_MARKUP,
  Context,
  decodes,
  decoding,
  each,
  elementsOf,
  encoded,
  escaping,
  flows,
  isDefinite,
  join,
  keysOf,
  Kind,
  mapText,
  modify,
  NOTHING,
  onlyConstant,
  shapeOf,
  stringsOf,
  truthOf,
  Type,
  withUnknownKey,
  onlyAt,
  type Call,
  type CallModel,
  type Flow,
  type Model,
  type Value,
} from '../../plugin';
import { NEEDS_BACKSLASH } from '../php/backslashes';
import { limitedTo, safeIn, VISIBLE, withoutCharacters } from '../php/characters';
import { ENCODING, entities, SLASHES } from '../php/escapers';
import { flag } from '../php/flags';
import { jsonText } from '../php/serialization';

function withEntities(quotes: string): Flow {
  return { ...entities(quotes), kinds: Kind.Tainted & ~Kind.Html };
}

export const ATTRIBUTE = withEntities('"\'');
export const UNSLASHED = decoding(Kind.Sql);
export const URL_CHARACTERS = withoutCharacters(VISIBLE, '"<>\\^`{}');

export function within(flow: Flow, contexts: Context): Flow {
  return { ...flow, contexts: safeIn(contexts).contexts.after(flow.contexts) };
}

/** A single quote is left for the database, and becomes an entity for a page. */
const RAW_URL = limitedTo(URL_CHARACTERS);
const SHOWN_URL = within(limitedTo(withoutCharacters(URL_CHARACTERS, "'")), Context.Css | Context.HtmlName);

/** A single quote gets only a backslash, which means nothing to HTML. */
const SCRIPT_STRING = within(withEntities('"'), Context.HandlerSingleQuoted | Context.ScriptSingleQuoted);

/** For an escaper that doubles the backslashes which it leaves. */
function withoutLastBackslash(flow: Flow): Flow {
  return { ...flow, contexts: onlyAt(~NEEDS_BACKSLASH).after(flow.contexts) };
}

/** Changes a text, or each text in an array. */
export function deeply(flow: Flow): CallModel {
  return { evaluate: (call) => mapText(call.arg(0), flow) };
}

/** The same for an escaper, which leaves an array's keys as they came. */
export function inElements(flow: Flow): CallModel {
  return { evaluate: (call) => withKeysOf(call.arg(0), mapText(call.arg(0), flow)) };
}

export function withKeysOf(original: Value, changed: Value): Value {
  if (!(original.type & Type.Array)) return changed;
  return modify(changed, { shape: withUnknownKey(changed, keysOf(original), NOTHING).shape });
}

/** Changes a text by each flow in turn. */
export function inTurn(...steps: readonly Flow[]): CallModel {
  return { evaluate: (call) => steps.reduce((text, flow) => call.text(text, flow), call.arg(0)) };
}

function printing(flow: Flow): CallModel {
  return { evaluate: (call) => void call.print(0, call.text(call.arg(0), flow)) };
}

const allowsScript = (protocols: Value): boolean => stringsOf(elementsOf(protocols)).includes('javascript');

/** It takes out backslashes, which frees the quotes that they had escaped. */
function cleansUrl(isShown: (call: Call) => boolean): CallModel {
  return {
    evaluate(call) {
      const known = allowsScript(call.arg(1)) ? Context.None : Context.UrlScheme;
      if (isShown(call)) return call.text(call.arg(0), within(SHOWN_URL, known));
      return call.text(call.text(call.arg(0), UNSLASHED), within(RAW_URL, known));
    },
  };
}

/** Any style that it does not know means both quotes. */
function quotesOf(style: Value): string {
  if (!isDefinite(style) || truthOf(style) === false) return '';
  const name = onlyConstant(style);
  return name === 'single' ? "'" : name === 'double' || name === flag('ENT_COMPAT') ? '"' : '"\'';
}

/** A translation has the placeholders of its original, so a format keeps its meaning. */
const translates: CallModel = { evaluate: (call) => call.arg(0) };
/** The plural has all placeholders of the singular, and one format can be read where two cannot. */
const translatesPlural: CallModel = {
  evaluate: (call) => (call.arg(0).constants ? call.arg(1) : join(call.arg(0), call.arg(1))),
};
const escapesLiteral: CallModel = {
  evaluate: (call) =>
    stringsOf(call.arg(0)).some((text) => !/[<>"']/.test(text)) ? call.arg(0) : call.text(call.arg(0), ATTRIBUTE),
};

/** `wp_kses` lets through the attributes and the protocols that it is told to. */
const kses: CallModel = {
  evaluate(call) {
    const tags = [...shapeOf(call.arg(1)).known];
    const names = tags.flatMap(([tag, attributes]) => [tag, ...shapeOf(attributes).known.keys()]);
    const unsafe = allowsScript(call.arg(2))
      ? 'javascript'
      : names.find((name) => /^(?:script|on[a-z]{3,}|srcdoc)$/i.test(name));
    if (unsafe === undefined) return call.text(call.arg(0), AS_MARKUP);
    return call.remark(call.text(call.arg(0)), `The list that wp_kses() is given allows "${unsafe}".`);
  },
};

export const escapers: Model = {
  functions: {
    ...each('esc_html esc_attr esc_textarea esc_xml htmlentities2 attribute_escape', flows(ATTRIBUTE)),
    ...each('format_for_editor wp_htmledit_pre', flows(withEntities(''))),
    _wp_specialchars: { evaluate: (call) => call.text(call.arg(0), withEntities(quotesOf(call.arg(1)))) },
    wp_specialchars: {
      evaluate: (call) =>
        call.text(call.arg(0), call.args.length > 1 ? withEntities(quotesOf(call.arg(1))) : ATTRIBUTE),
    },
    ...each('esc_html__ esc_attr__ esc_html_x esc_attr_x', escapesLiteral),
    ...each('esc_html_e esc_attr_e', printing(ATTRIBUTE)),
    ...each('__ _x translate translate_with_gettext_context translate_nooped_plural', translates),
    ...each('_n _nx _n_noop _nx_noop', translatesPlural),
    ...each('_e _ex', { evaluate: (call) => void call.print(0) } satisfies CallModel),
    ...each('esc_js js_escape', flows(withoutLastBackslash(SCRIPT_STRING))),
    ...each(
      'esc_url clean_url',
      cleansUrl((call) => (onlyConstant(call.arg(2)) ?? 'display') === 'display'),
    ),
    ...each(
      'esc_url_raw sanitize_url',
      cleansUrl(() => false),
    ),
    // It ends with `esc_html`, which leaves any scheme.
    wp_nonce_url: flows(ATTRIBUTE),
    wp_kses_bad_protocol: {
      evaluate: (call) => call.text(call.arg(0), safeIn(allowsScript(call.arg(1)) ? Context.None : Context.UrlScheme)),
    },
    esc_sql: inElements(SLASHES),
    wp_json_encode: { evaluate: (call) => encoded(jsonText(call, call.arg(0), call.arg(1)), call.arg(0)) },
    wp_specialchars_decode: {
      evaluate: (call) => call.text(call.arg(0), decoding(quotesOf(call.arg(1)) ? Kind.Html | Kind.Sql : Kind.Html)),
    },
    wp_kses_decode_entities: decodes(Kind.Html | Kind.Sql),
    ...each('urlencode_deep rawurlencode_deep', inElements(ENCODING)),
    urldecode_deep: deeply(decoding(Kind.Tainted)),
    ...each('wp_kses_post wp_kses_data', flows(AS_MARKUP)),
    wp_kses_post_deep: inElements(AS_MARKUP),
    ...each('wp_filter_kses wp_filter_post_kses wp_filter_nohtml_kses', inTurn(AS_MARKUP, SLASHES)),
    wp_kses: kses,
    // They give whole attributes, which belong among those of a tag.
    ...each('wp_kses_one_attr wp_interactivity_data_wp_context', flows(escaping(Kind.Html))),
    // It leaves only known properties, and quotes as they are.
    safecss_filter_attr: flows(safeIn(Context.Css)),
  },
};
