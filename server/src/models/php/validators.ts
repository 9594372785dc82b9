/* Tests that show a value to be harmless. */
import {
  asPrefix,
  Context,
  ContextMap,
  each,
  elementsOf,
  hiddenPart,
  isFreshInput,
  join,
  keysOf,
  literalText,
  modify,
  ofType,
  onlyConstant,
  passes,
  scalarText,
  someTaint,
  truthOf,
  Type,
  UNCHANGED,
  type Call,
  type CallModel,
  type Guard,
  type Model,
  type Scalar,
  type Value,
} from '../../plugin';
import { afterReplacing, limitedTo, through, WITHOUT_PARENT } from './characters';
import { filtered, isValidatingFilter } from './filters';

const DIGITS = '0123456789';
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const CHARACTER_TYPES = {
  ctype_alnum: LETTERS + DIGITS,
  ctype_alpha: LETTERS,
  ctype_lower: LETTERS,
  ctype_upper: LETTERS,
};
const harmless = (): Value => ofType(Type.String | Type.Number);
const numeric: CallModel = { guard: () => ({ position: 0, whenTrue: harmless }) };

/** A text whose start is fixed leads no further than that start does. */
export function startingWith(call: Call, prefix: string): (text: Value) => Value {
  const rest = asPrefix(literalText(prefix));
  const contexts = ContextMap.of((context) =>
    context & (Context.Url | Context.UrlScheme) ? rest.landsIn(context) : context,
  );
  return through(call, { ...UNCHANGED, contexts });
}

/** What it shows that the first argument starts with the second. */
function hasPrefix(call: Call): ((text: Value) => Value) | undefined {
  if (someTaint(call.arg(1), isFreshInput)) return undefined;
  if (hiddenPart(call.arg(0), 'real path')) return through(call, WITHOUT_PARENT);
  const prefix = onlyConstant(call.arg(1));
  return typeof prefix === 'string' ? startingWith(call, prefix) : undefined;
}

/** What it shows that none of `parts` is in a text. */
function lacking(call: Call, parts: readonly string[]): (text: Value) => Value {
  return (text) => afterReplacing(parts, ['']).reduce((value, flow) => through(call, flow)(value), text);
}

function lacksNeedle(call: Call): ((text: Value) => Value) | undefined {
  const needle = onlyConstant(call.arg(1));
  return typeof needle === 'string' && call.args.length === 2 ? lacking(call, [needle]) : undefined;
}

/** Before PHP 8, `'1<script>' == 1`, so a loose search among numbers lets anything pass. */
function listGuard(call: Call): Guard | undefined {
  const allowed = elementsOf(call.arg(1));
  const { type } = allowed;
  const loose = call.phpVersion < 8 ? Type.Number | Type.Bool : Type.Bool;
  if (truthOf(call.arg(2)) !== true && (type & Type.Any) !== Type.Any && type & loose) return undefined;
  return { position: 0, whenTrue: () => oneOf(call, allowed) };
}

/** A value that equals one of these is as harmless as they are. */
function oneOf(call: Call, allowed: Value): Value {
  if (allowed.constants?.length && allowed.type === Type.String) return allowed;
  return modify(call.text(modify(allowed, { shape: undefined, classes: [], objects: [] })), {
    type: Type.String | Type.Number,
  });
}

function filterGuard(call: Call): Guard | undefined {
  return isValidatingFilter(call.arg(1))
    ? { position: 0, whenTrue: () => filtered(call, call.arg(0), call.arg(1), call.arg(2)) }
    : undefined;
}

export const validators: Model = {
  functions: {
    ...each('is_numeric ctype_digit ctype_xdigit', numeric),
    ...Object.fromEntries(
      Object.entries(CHARACTER_TYPES).map(([name, characters]): [string, CallModel] => [
        name,
        { guard: (call) => ({ position: 0, whenTrue: through(call, limitedTo(characters)) }) },
      ]),
    ),
    in_array: { guard: listGuard },
    array_search: { guard: listGuard, evaluate: (call) => join(keysOf(call.arg(1)), ofType(Type.Bool)) },
    ...each<CallModel>('array_key_exists key_exists', {
      guard: (call) => ({ position: 0, whenTrue: () => oneOf(call, keysOf(call.arg(1))) }),
    }),
    filter_var: { guard: filterGuard, evaluate: (call) => filtered(call, call.arg(0), call.arg(1), call.arg(2)) },
    str_starts_with: { guard: (call) => ({ position: 0, whenTrue: hasPrefix(call) }) },
    ...each<CallModel>('str_contains substr_count', {
      guard: (call) => ({ position: 0, whenFalse: lacksNeedle(call) }),
    }),
    ...each<CallModel>('strstr stristr', {
      ...passes('0'),
      guard: (call) => ({ position: 0, whenFalse: lacksNeedle(call) }),
    }),
    strpbrk: {
      ...passes('0'),
      guard: (call) => ({ position: 0, whenFalse: lacking(call, [...scalarText(onlyConstant(call.arg(1)) ?? '')]) }),
    },
    ...each<CallModel>('strpos stripos mb_strpos', {
      guard: (call) => ({
        position: 0,
        whenExactly: new Map<Scalar, Guard['whenTrue']>([
          [false, lacksNeedle(call)],
          [0, hasPrefix(call)],
        ]),
      }),
    }),
  },
};
