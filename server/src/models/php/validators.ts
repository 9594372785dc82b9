/* Tests that show a value to be harmless. */
import {
  CLEAN,
  each,
  elementsOf,
  isFreshInput,
  join,
  joinAll,
  keeping,
  keysOf,
  Kind,
  mapElements,
  mapText,
  modify,
  ofType,
  onlyConstant,
  passes,
  scalarText,
  someTaint,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  type Call,
  type CallModel,
  type Guard,
  type Model,
  type Scalar,
  type Value,
} from '../../plugin';
import { subset } from './arrays';
import { DIGITS, HEXADECIMAL, LETTERS, limitedTo, through } from './characters';
import { ADDRESS, filtered, isValidatingFilter } from './filters';
import { compared, shown } from './forms';
import { parsesUrl, resolvesHost } from './hosts';
import { NO_DOTS } from './paths';
import {
  hasNeedle,
  hasPrefix,
  hasSuffix,
  lacking,
  lacksNeedle,
  lacksPrefix,
  notListed,
  partGuard,
  prefixGuard,
} from './starts';
import { UPLOAD_PATH } from './uploads';

const CHARACTER_TYPES = {
  ctype_alnum: LETTERS + DIGITS,
  ctype_alpha: LETTERS,
  ctype_lower: LETTERS,
  ctype_upper: LETTERS,
};
const NAME = limitedTo(`${LETTERS}${DIGITS}_`);
const harmless = (): Value => ofType(Type.String | Type.Number);
const numeric: CallModel = { guard: () => ({ position: 0, whenTrue: harmless }) };

const asEmpty = (text: Value): Value => (someTaint(text) ? ofType(text.type) : text);
const WHEN_EMPTY = new Map<Scalar, Guard['whenTrue']>([
  [0, asEmpty],
  [false, asEmpty],
]);
/** Of all lengths, only 0 makes a text harmless. */
const measures: CallModel = {
  ...CLEAN,
  guard: (call) => (someTaint(call.arg(0)) ? { position: 0, whenFalse: asEmpty, whenExactly: WHEN_EMPTY } : undefined),
};

/** What it shows that a text has no other characters than those of the second argument. */
function madeOf(call: Call): ((text: Value) => Value) | undefined {
  const characters = onlyConstant(call.arg(1));
  return typeof characters === 'string' && call.args.length === 2 ? through(call, limitedTo(characters)) : undefined;
}

/** The name is still the client's choice, but it has the characters of a name. */
function namesDeclaration(position: number): CallModel {
  return { guard: (call) => ({ position, whenTrue: through(call, NAME) }) };
}

/** What a caller has passed may be an object, whose properties can hold any text. */
function asSubclass(call: Call, name: Value): Value {
  if (!(name.type & Type.String) || someTaint(call.arg(1), isFreshInput)) return name;
  const harmlessName = keeping(Kind.All & ~Kind.Code);
  return name.taints.some(isFreshInput) ? through(call, NAME, harmlessName)(name) : mapText(name, harmlessName);
}

/** Before PHP 8, `'1<script>' == 1`, so a loose search among numbers lets anything pass. */
function listGuard(call: Call): Guard | undefined {
  const allowed = elementsOf(call.arg(1));
  const { type } = allowed;
  const loose = call.phpVersion < 8 ? Type.Number | Type.Bool : Type.Bool;
  if (truthOf(call.arg(2)) !== true && (type & Type.Any) !== Type.Any && type & loose) {
    // The keys of an unknown array may be numbers, and mostly are names.
    const mayBeNames = !allowed.constants && (type & Type.String) !== 0 && !someTaint(allowed, isFreshInput);
    return mayBeNames ? { position: 0, whenTrue: (text) => call.unjudged(text) } : undefined;
  }
  if (onlyConstant(call.arg(0)) === '..')
    return { position: 1, whenFalse: (list) => mapElements(list, (name) => shown(name, NO_DOTS)) };
  return { position: 0, whenTrue: () => oneOf(call, allowed), whenFalse: notListed(allowed) };
}

/** A value that equals one of these is as harmless as they are. */
function oneOf(call: Call, allowed: Value): Value {
  if (allowed.constants?.length && (allowed.type & ~Type.Null) === Type.String.valueOf()) return allowed;
  return modify(call.text(modify(allowed, { shape: undefined, classes: [], objects: [] })), {
    type: Type.String | Type.Number,
  });
}

/** Either argument may be the one that is known. */
function comparing(outcome: 'whenTrue' | 'whenFalse'): CallModel {
  return {
    guard(call) {
      const position = stringsOf(call.arg(0)).length > 0 ? 1 : 0;
      const other = call.arg(1 - position);
      return stringsOf(other).length > 0 ? { position, [outcome]: () => ofType(Type.String) } : undefined;
    },
  };
}

/** Data whose signature has been checked is the server's own. */
export function signs(position: number): CallModel {
  return {
    ...CLEAN,
    guard: (call) => (someTaint(call.arg(position)) ? { position, whenChecked: () => UNKNOWN } : undefined),
  };
}

/** Of the two that are compared, the computed signature is the one that is not input. */
function signatureGuard(call: Call): Guard {
  return { position: someTaint(call.arg(0)) ? 1 : 0, whenTrue: (signature) => modify(signature, {}) };
}

function filterGuard(call: Call): Guard | undefined {
  return isValidatingFilter(call.arg(1), call.arg(2))
    ? { position: 0, whenTrue: () => filtered(call, call.arg(0), call.arg(1), call.arg(2)) }
    : undefined;
}

export const validators: Model = {
  compared,
  functions: {
    ...each('is_numeric ctype_digit', numeric),
    ctype_xdigit: { guard: (call) => ({ position: 0, whenTrue: through(call, HEXADECIMAL) }) },
    ...Object.fromEntries(
      Object.entries(CHARACTER_TYPES).map(([name, characters]): [string, CallModel] => [
        name,
        { guard: (call) => ({ position: 0, whenTrue: through(call, limitedTo(characters)) }) },
      ]),
    ),
    gettype: {
      ...CLEAN,
      guard: () => ({
        position: 0,
        whenExactly: new Map(['integer', 'double', 'boolean'].map((name) => [name, harmless])),
      }),
    },
    ...each('strlen mb_strlen', measures),
    strspn: { guard: (call) => ({ position: 0, whenWhole: madeOf(call) }) },
    ...each<CallModel>('class_exists interface_exists enum_exists function_exists', namesDeclaration(0)),
    method_exists: namesDeclaration(1),
    is_subclass_of: {
      guard: (call) => ({ position: 0, whenTrue: (name) => (name.classes.length > 0 ? name : asSubclass(call, name)) }),
    },
    in_array: { guard: listGuard },
    array_search: { guard: listGuard, evaluate: (call) => join(keysOf(call.arg(1)), ofType(Type.Bool)) },
    ...each<CallModel>('array_key_exists key_exists', {
      guard: (call) => ({ position: 0, whenTrue: () => oneOf(call, keysOf(call.arg(1))) }),
    }),
    filter_var: { guard: filterGuard, evaluate: (call) => filtered(call, call.arg(0), call.arg(1), call.arg(2)) },
    ...each('strcmp strcasecmp', comparing('whenFalse')),
    hash_equals: { guard: (call) => comparing('whenTrue').guard?.(call) ?? signatureGuard(call) },
    hash_hmac: signs(1),
    ...each('strncmp strncasecmp', { guard: prefixGuard }),
    ...each<CallModel>('ip2long inet_pton', {
      ...CLEAN,
      guard: (call) => ({ position: 0, whenTrue: through(call, ADDRESS) }),
    }),
    parse_url: parsesUrl,
    ...each('gethostbyname gethostbynamel dns_get_record', resolvesHost),
    substr_compare: { guard: partGuard },
    str_ends_with: { guard: (call) => ({ position: 0, whenTrue: hasSuffix(call) }) },
    // Only the paths that PHP has picked for this request pass.
    is_uploaded_file: { guard: () => ({ position: 0, whenTrue: () => UPLOAD_PATH }) },
    array_diff: {
      evaluate: (call) => subset(call.arg(0)),
      guard: (call) => ({
        position: 0,
        whenFalse: (list) => mapElements(list, () => oneOf(call, joinAll(call.args.slice(1).map(elementsOf)))),
      }),
    },
    str_starts_with: { guard: (call) => ({ position: 0, whenTrue: hasPrefix(call), whenFalse: lacksPrefix(call) }) },
    ...each<CallModel>('str_contains substr_count', {
      guard: (call) => ({ position: 0, whenTrue: hasNeedle(call), whenFalse: lacksNeedle(call) }),
    }),
    ...each<CallModel>('strstr stristr', {
      ...passes('0'),
      guard: (call) => ({ position: 0, whenFalse: lacksNeedle(call) }),
    }),
    strpbrk: {
      ...passes('0'),
      guard: (call) => ({ position: 0, whenFalse: lacking(call, [...scalarText(onlyConstant(call.arg(1)) ?? '')]) }),
    },
    ...each<CallModel>('strpos stripos mb_strpos mb_stripos', {
      guard: (call) => ({
        position: 0,
        whenExactly: new Map<Scalar, Guard['whenTrue']>([
          [false, lacksNeedle(call)],
          [0, hasPrefix(call)],
        ]),
        unlessExactly: new Map<Scalar, Guard['whenTrue']>([
          [false, hasNeedle(call)],
          [0, lacksPrefix(call)],
        ]),
      }),
    }),
  },
};
