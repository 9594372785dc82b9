/* Helpers that reshape arrays and strings. */
import {
  arrayOf,
  arrayUnion,
  CLEAN,
  definite,
  each,
  elementsOf,
  join,
  Kind,
  mapOf,
  modify,
  ofType,
  partAt,
  passes,
  shapeOf,
  Type,
  UNSET,
  type Call,
  type Model,
  type Value,
} from '../../plugin';
import { literalList, pickColumn } from '../php/arrays';
import { parsesUrl } from '../php/starts';
import { parseQuery } from '../php/strings';

/** Only the attributes that have a default are kept. */
function shortcodeAttributes(call: Call): Value {
  const [defaults, given] = [call.arg(0), call.arg(1)];
  const known = [...shapeOf(defaults).known];
  if (known.length === 0) return mapOf(ofType(Type.String), join(elementsOf(defaults), elementsOf(given)));
  return arrayOf(new Map(known.map(([key, fallback]) => [key, join(fallback, definite(partAt(given, key)))])));
}

function slice(call: Call): Value | undefined {
  const keys = literalList(call.arg(1));
  return keys && arrayOf(new Map(keys.map((key) => [key, join(partAt(call.arg(0), key), UNSET)])));
}

export const values: Model = {
  functions: {
    wp_parse_args: { evaluate: (call) => arrayUnion(call.arg(0), call.arg(1)) },
    shortcode_atts: { evaluate: shortcodeAttributes },
    wp_parse_str: parseQuery,
    wp_parse_url: parsesUrl,
    map_deep: { evaluate: (call) => modify(call.invoke(call.arg(1), [call.text(call.arg(0))]), { type: Type.Any }) },
    maybe_unserialize: { ...passes('0'), sinks: { 0: Kind.Serialize } },
    wp_list_pluck: pickColumn,
    wp_array_slice_assoc: { evaluate: slice },
    // Only the format's text is in a date.
    ...each('date_i18n wp_date mysql2date current_time get_the_date get_the_time', passes('0')),
    ...each('human_time_diff wp_generate_password wp_hash_password wp_remote_retrieve_response_code', CLEAN),
  },
};
