/* Helpers that reshape arrays and strings. */
import {
  arrayOf,
  arrayUnion,
  asName,
  CLEAN,
  decoded,
  decoding,
  definite,
  each,
  elementsOf,
  isFreshInput,
  join,
  joinAll,
  keeping,
  Kind,
  loosen,
  mapElements,
  mapOf,
  modify,
  ofType,
  onlyConstant,
  partAt,
  passes,
  shapeOf,
  someTaint,
  Type,
  UNSET,
  withoutTaints,
  withUnknownKey,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { through } from '../php/characters';
import { literalList, pickColumn } from '../php/arrays';
import { argument, format, partsOf } from '../php/format';
import { parseQuery } from '../php/strings';
import { withKeysOf } from './escapers';

/** WordPress writes the names of attributes in lower case, so the author of a post sets no other. */
function givenUnder(given: Value, key: string): Value {
  const part = definite(partAt(given, key));
  return key !== key.toLowerCase() && someTaint(part, isFreshInput) ? withoutTaints(part) : part;
}

/** Only the attributes that have a default are kept. */
function shortcodeAttributes(call: Call): Value {
  const [defaults, given] = [call.arg(0), call.arg(1)];
  const { known, rest } = shapeOf(defaults);
  if (known.size === 0) return mapOf(ofType(Type.String), join(elementsOf(defaults), elementsOf(given)));
  const kept = arrayOf(new Map([...known].map(([key, fallback]) => [key, join(fallback, givenUnder(given, key))])));
  // The defaults may have more keys than are known.
  const isOpen = rest.type !== Type.None || defaults.taints.length > 0;
  return isOpen ? withUnknownKey(kept, ofType(Type.String), joinAll([rest, elementsOf(given)])) : kept;
}

/** A string is read as a query, and so decoded. */
function asOptions(call: Call, given: Value): Value {
  return given.type === Type.String ? modify(call.text(given, decoding(Kind.Tainted)), { type: Type.Array }) : given;
}

/** `%l` stands for the elements of a list. */
function formatWithLists(call: Call): Value {
  const template = onlyConstant(call.arg(0));
  if (typeof template !== 'string') return format(call, false);
  const parts = partsOf(template.replace(/(%(?:\d+\$)?)l/g, '$1s'), 0, (index) => argument(call, false, 0, index));
  return call.concat(parts.map(({ value }) => (value.type === Type.Array ? call.text(value) : value)));
}

const MAX_MAPPED_PARTS = 16;
const withoutKeys = (value: Value): Value => join(modify(value, { shape: undefined }), elementsOf(value));

/** Keys that are known stay apart. */
function mappedDeeply(call: Call, value: Value): Value {
  if (value.shape && value.taints.length === 0 && !(value.type & Type.String) && value.shape.size <= MAX_MAPPED_PARTS)
    return mapElements(value, (element) => mappedDeeply(call, element));
  return withKeysOf(value, modify(call.invoke(call.arg(1), [call.text(withoutKeys(value))]), { type: Type.Any }));
}

function slice(call: Call): Value | undefined {
  const keys = literalList(call.arg(1));
  return keys && arrayOf(new Map(keys.map((key) => [key, join(partAt(call.arg(0), key), UNSET)])));
}

/** An array comes back as it is. */
function unserializeText(call: Call): Value {
  const text = call.text(asName(call.arg(0)));
  call.check(0, Kind.Serialize, text);
  return modify(decoded(call.arg(0)) ?? join(loosen(call.arg(0)), text), { type: Type.Any, constants: undefined });
}

export const values: Model = {
  functions: {
    wp_parse_args: { evaluate: (call) => arrayUnion(asOptions(call, call.arg(0)), call.arg(1)) },
    shortcode_atts: { evaluate: shortcodeAttributes },
    wp_parse_str: parseQuery,
    map_deep: { evaluate: (call) => mappedDeeply(call, call.arg(0)) },
    maybe_unserialize: { evaluate: unserializeText },
    wp_list_pluck: pickColumn,
    wp_array_slice_assoc: { evaluate: slice },
    is_serialized_string: {
      returns: 'bool',
      guard: (call) => ({ position: 0, whenTrue: through(call, keeping(Kind.All & ~Kind.Serialize)) }),
    },
    // A text that looks serialized is serialized again, so it comes back as that text.
    maybe_serialize: { evaluate: (call) => call.text(call.arg(0), keeping(Kind.All & ~Kind.Serialize)) },
    wp_sprintf: { evaluate: formatWithLists },
    ...each<CallModel>('wp_list_filter wp_list_sort', { evaluate: (call) => loosen(call.arg(0)) }),
    ...each(
      'wp_parse_list remove_accents wp_check_invalid_utf8 wp_kses_no_null maybe_hash_hex_color zeroise',
      passes('0'),
    ),
    // Only the format's text is in a date.
    ...each(
      `date_i18n wp_date mysql2date current_time get_the_date get_the_time get_the_modified_date get_the_modified_time get_post_time
      get_post_modified_time get_comment_date get_comment_time`,
      passes('0'),
    ),
    ...each('get_gmt_from_date get_date_from_gmt', passes('1')),
    ...each(
      `human_time_diff mysql_to_rfc3339 wp_rand wp_generate_password wp_hash_password wp_create_nonce is_serialized
      get_status_header_desc _doing_it_wrong _deprecated_function _deprecated_argument wp_trigger_error`,
      CLEAN,
    ),
  },
};
