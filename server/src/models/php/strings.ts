/* String functions. Those that are not listed pass on all their text, or return a number or a boolean. */
import {
  CLEAN,
  combine,
  constant,
  decodes,
  decoding,
  each,
  elementsOf,
  escaping,
  isDefinite,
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
  shapeOf,
  stringsOf,
  tupleOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { literalList } from './arrays';
import { afterReplacing, through } from './characters';
import { flag } from './flags';
import { format } from './format';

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

function replacing(
  call: Call,
  subject: Value,
  searched: readonly string[] | undefined,
  replacements: readonly string[] | undefined,
): Value {
  // A replacement that is not known is taken not to put back what it replaces.
  const flows = searched ? afterReplacing(searched, replacements ?? ['']) : [];
  const change = (text: Value): Value => flows.reduce((value, flow) => through(call, flow)(value), text);
  return subject.type === Type.Array && flows.length > 0 ? mapElements(subject, change) : change(subject);
}

function strReplace(call: Call): Value {
  const [search, replacement, subject] = [call.arg(0), call.arg(1), call.arg(2)];
  const [placeholder, template] = [onlyConstant(search), onlyConstant(subject)];
  if (
    typeof placeholder === 'string' &&
    placeholder !== '' &&
    typeof template === 'string' &&
    replacement.type !== Type.Array
  )
    return call.concat(
      template.split(placeholder).flatMap((text, at) => (at > 0 ? [replacement, constant(text)] : [constant(text)])),
    );
  // One of several quotes, each with its escape: which it is, the text around it decides too.
  const quotes = stringsOf(search);
  if (
    quotes.length > 1 &&
    quotes.every(
      (quote) =>
        /^['"`]$/.test(quote) && stringsOf(replacement).some((text) => text.length === 2 && text.endsWith(quote)),
    )
  )
    return call.text(subject, escaping(Kind.Sql));
  const listed = literalList(replacement);
  // Past the end of a list of replacements, PHP puts nothing.
  const replacements = listed && replacement.type === Type.Array ? [...listed, ''] : listed;
  return replaceIn(call, replacing(call, subject, literalList(search), replacements), replacement);
}

function strtr(call: Call): Value {
  if (call.args.length > 2) {
    const [from, to] = [call.arg(1), call.arg(2)].map((value) => literalList(value)?.flatMap((text) => [...text]));
    return replaceIn(call, replacing(call, call.arg(0), from?.slice(0, to?.length), to), call.arg(2));
  }
  const pairs = call.arg(1);
  const searched = [...shapeOf(pairs).known].filter(([, part]) => isDefinite(part)).map(([key]) => key);
  return replaceIn(call, replacing(call, call.arg(0), searched, literalList(pairs)), elementsOf(pairs));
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

function changesCase(change: (text: string) => string): CallModel {
  return { ...onConstants(change), keepsChecks: true };
}

export const strings: Model = {
  functions: {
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
    ...each('trim rtrim ltrim chop mb_trim mb_strtolower mb_strtoupper', { ...passes('0'), keepsChecks: true }),
    strtolower: changesCase((text) => text.toLowerCase()),
    strtoupper: changesCase((text) => text.toUpperCase()),
    ucfirst: changesCase((text) => text.charAt(0).toUpperCase() + text.slice(1)),
    ...each('strrchr mb_strstr mb_stristr mb_substr mb_convert_encoding', passes('0')),
    iconv: passes('string'),
    ...each<CallModel>('str_replace str_ireplace', { evaluate: strReplace }),
    strtr: { evaluate: strtr },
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
