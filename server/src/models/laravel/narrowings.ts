/* What each of Laravel's validation rules leaves of a field. One that is not listed leaves all of it. */
import {
  constant,
  each,
  elementsOf,
  joinAll,
  keysOf,
  Kind,
  listOf,
  mapOf,
  ofType,
  Type,
  UNKNOWN,
  type Call,
  type Value,
} from '../../plugin';
import { DIGITS, LETTERS, limitedTo, startingWith, through } from '../php/characters';
import { filtered } from '../php/filters';
import { flag } from '../php/flags';
import { withMatch, withoutMatch } from '../php/patterns';
import { readPattern } from '../php/regex';
import { withFixedEnd } from '../php/uploads';
import { picked } from './keys';
import { asValidUrl, WORDS } from './strings';
import { UPLOAD } from './uploads';

/** `names` are those of all the field's rules. Undefined if the rule cannot be judged. */
type Narrowing = (call: Call, value: Value, parameters: string, names: readonly string[]) => Value | undefined;

function byPattern(narrow: typeof withMatch): Narrowing {
  return (call, value, written) => {
    const pattern = readPattern(written);
    return pattern && narrow(call, pattern)(value);
  };
}

/** Laravel takes `alpha_num`, `alphaNum` and `AlphaNum` alike. */
const NARROWINGS: Record<string, Narrowing | undefined> = {
  // A text that is no date is before any date, so `before` is not among these.
  ...each<Narrowing>(
    `int integer numeric decimal digits digitsbetween mindigits maxdigits multipleof bool boolean accepted declined
    uuid ulid macaddress hexcolor timezone date dateformat after prohibited missing`,
    () => ofType(Type.String),
  ),
  // Of an array, it checks the values and not the keys.
  in: (_, value, __, names) => (names.includes('array') ? mapOf(keysOf(value), UNKNOWN) : ofType(Type.String)),
  list: (_, value) => listOf(elementsOf(value)),
  ...each<Narrowing>('array arraykeys', (_, value, keys) => (keys === '' ? value : picked(value, keys.split(',')))),
  ...each<Narrowing>('ip ipv4 ipv6', (call, value) => filtered(call, value, constant(flag('FILTER_VALIDATE_IP')))),
  ...each<Narrowing>('file image mimes mimetypes extensions dimensions', (call) => call.instance(UPLOAD)),
  ...each<Narrowing>('alpha alphanum alphadash', (call, value) => through(call, WORDS)(value)),
  base64: (call, value) => through(call, limitedTo(`${LETTERS}${DIGITS}+/=`))(value),
  url: (call, value) => asValidUrl(call)(value),
  startswith: (call, value, starts) => joinAll(starts.split(',').map((start) => startingWith(call, start)(value))),
  endswith: (_, value, ends) => (/^(?:\.(?!ph)\w+(?:,|$))+$/i.test(ends) ? withFixedEnd(value) : value),
  regex: byPattern(withMatch),
  notregex: byPattern(withoutMatch),
};

/** These ask for a size, a form that any attack fits into, or something of other fields. */
const NO_PROTECTION =
  /^(?:|(?:required|present|prohibit|missing|accepted|declined|exclude|before|inarray|doesnt)\w*|afterorequal|dateequals|activeurl|ascii|bail|between|can|confirmed|contains|(?:current)?password|different|distinct|email|encoding|filled|[gl]te?|json|(?:lower|upper)case|max|min|notin|nullable|same|size|sometimes|string|unique)$/;

/**
 * Any other rule cannot be judged: one that the application or a package has added, and `exists`, since MySQL finds the
 * row with the number 1 for any text that starts with 1.
 */
export function afterRule(call: Call, value: Value, name: string, parameters: string, names: readonly string[]): Value {
  const narrow = Object.hasOwn(NARROWINGS, name) ? NARROWINGS[name] : undefined;
  return (
    narrow?.(call, value, parameters, names) ??
    (NO_PROTECTION.test(name) ? value : call.unjudged(value, Kind.Input, `the rule ${name}`))
  );
}
