/* String functions. Those that are not listed pass on all their text, or return a number or a boolean. */
import {
  CLEAN,
  combine,
  constant,
  Context,
  decodes,
  decoding,
  each,
  elementsOf,
  escapes,
  escapesHtml,
  escaping,
  join,
  Kind,
  listOf,
  mapElements,
  modify,
  MOVED,
  ofType,
  onlyConstant,
  passes,
  scalarText,
  truthOf,
  tupleOf,
  Type,
  UNCHANGED,
  UNKNOWN,
  type Call,
  type CallModel,
  type Flow,
  type Model,
  type Value,
} from '../../plugin';
import { flag } from './flags';
import { format } from './format';

/** It leaves letters, digits and dots, which are all that a host's name needs. */
const ENCODING: Flow = { ...escaping(Kind.Tainted, Context.UrlHost), kinds: Kind.None };

const entities: CallModel = {
  ...escapesHtml(),
  sinks: {},
  evaluate(call) {
    const encodesTwice = call.args.length < 4 || call.arg(3).type === Type.Unset || truthOf(call.arg(3)) === true;
    if (encodesTwice) call.check(0, Kind.Escaped);
    return undefined;
  },
};

/** Known strings stay known, since they may name a file, a function or a key. */
function onConstants(change: (text: string) => string): CallModel {
  return {
    ...passes('0'),
    evaluate(call) {
      const result = combine(call.arg(0), constant(''), Type.String, (text) => change(scalarText(text)));
      return result.constants && call.args.length === 1 ? result : undefined;
    },
  };
}

/** Replaces in a string, or in each string of an array. */
export function replaceIn(call: Call, subject: Value, replacement: Value): Value {
  const replaced = (text: Value): Value => join(call.text(text), call.text(replacement, MOVED));
  if (subject.type === Type.Array) return mapElements(subject, replaced);
  return modify(replaced(subject), {
    type: subject.type & Type.Array ? Type.String | Type.Array : Type.String,
    text: subject.text,
  });
}

const implode: CallModel = {
  evaluate(call) {
    const [first, second] = [call.arg(0), call.arg(1)];
    const [glue, pieces] = call.args.length === 1 || first.type === Type.Array ? [second, first] : [first, second];
    return call.concat([call.text(elementsOf(pieces)), call.text(glue)]);
  },
};

const parseQuery: CallModel = {
  evaluate(call) {
    const fields = modify(call.text(call.arg(0), decoding(Kind.Tainted)), { type: Type.Array });
    if (call.args.length > 1) call.assign(1, fields);
    else call.setVariables(fields, true);
    return UNKNOWN;
  },
};

export const strings: Model = {
  functions: {
    ...each('htmlspecialchars htmlentities', entities),
    strip_tags: {
      evaluate: (call) => call.text(call.arg(0), call.args.length === 1 ? escaping(Kind.Html) : UNCHANGED),
    },
    addslashes: escapes(Kind.Sql),
    quotemeta: escapes(Kind.Regex),
    ...each('urlencode rawurlencode http_build_query bin2hex base64_encode sodium_bin2hex', {
      passes: { 0: ENCODING },
    }),
    ...each(
      'html_entity_decode htmlspecialchars_decode urldecode rawurldecode base64_decode hex2bin',
      decodes(Kind.Tainted),
    ),
    ...each('stripcslashes quoted_printable_decode convert_uudecode', decodes(Kind.Tainted)),
    stripslashes: decodes(Kind.Sql | Kind.Shell | Kind.Regex),
    ...each(
      `md5 sha1 hash hash_hmac hash_pbkdf2 hash_hkdf hash_final crypt password_hash soundex metaphone gettype
       get_debug_type get_class get_parent_class get_resource_type spl_object_hash base_convert mb_detect_encoding
       bcadd bcsub bcmul bcdiv bcmod bcpow bcsqrt inet_ntop inet_pton ini_get ini_set setlocale session_id`,
      CLEAN,
    ),
    ...each('json_validate', { returns: 'bool' }),
    ...each('trim rtrim ltrim chop mb_trim', passes('0')),
    strtolower: onConstants((text) => text.toLowerCase()),
    strtoupper: onConstants((text) => text.toUpperCase()),
    ucfirst: onConstants((text) => text.charAt(0).toUpperCase() + text.slice(1)),
    ...each(
      'strstr stristr strrchr strpbrk mb_strstr mb_stristr mb_substr mb_strtolower mb_strtoupper mb_convert_encoding',
      passes('0'),
    ),
    iconv: passes('string'),
    ...each('str_replace str_ireplace', { evaluate: (call: Call) => replaceIn(call, call.arg(2), call.arg(1)) }),
    strtr: {
      evaluate: (call) => replaceIn(call, call.arg(0), call.args.length > 2 ? call.arg(2) : elementsOf(call.arg(1))),
    },
    explode: { evaluate: (call) => listOf(call.text(call.arg(1))) },
    ...each('str_split mb_str_split str_getcsv', { evaluate: (call: Call) => listOf(call.text(call.arg(0))) }),
    ...each('implode join', implode),
    sprintf: { evaluate: (call) => format(call, false) },
    vsprintf: { evaluate: (call) => format(call, true) },
    strval: { evaluate: (call) => call.concat([call.arg(0)]) },
    ...each('parse_str mb_parse_str', parseQuery),
    ...each<CallModel>('openssl_private_decrypt openssl_public_decrypt openssl_open', {
      evaluate: (call) => void call.assign(1, call.text(call.arg(0), decoding(Kind.Tainted))),
    }),
    parse_url: {
      evaluate: (call) =>
        onlyConstant(call.arg(1)) === flag('PHP_URL_PORT') ? ofType(Type.Int | Type.Null) : undefined,
    },
    sscanf: {
      evaluate(call) {
        const text = call.text(call.arg(0));
        const format = onlyConstant(call.arg(1));
        const conversions = typeof format === 'string' ? [...format.matchAll(/%\d*l?([a-z[])/gi)] : [];
        const fields = conversions.map(([, type = '']) => ('sc['.includes(type) ? text : ofType(Type.Number)));
        for (let position = 2; position < call.args.length; position++)
          call.assign(position, fields[position - 2] ?? text);
        return fields.length > 0 ? tupleOf(fields) : listOf(text);
      },
    },
  },
};
