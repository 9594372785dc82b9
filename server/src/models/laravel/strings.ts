/* `Str` and fluent strings. A `Stringable` is held as its string, with the class added. */
import {
  CLEAN,
  constant,
  Context,
  each,
  flows,
  gives,
  join,
  joinAll,
  Kind,
  listOf,
  modify,
  MOVED,
  ofType,
  sink,
  Type,
  UNKNOWN,
  UNSET,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { fromMarkdown } from '../markdown';
import { ASCII, DIGITS, limitedTo, safeIn, through, withoutCharacters } from '../php/characters';
import { ENCODING } from '../php/escapers';
import { patternIn, withMatch } from '../php/patterns';
import { validators } from '../php/validators';
import { classNamesOf, modelOf, type Methods } from './classes';
import { asCollection } from './collections';
import { BOOLEAN, isClosure, methodsOf, onArgument, viaPhp, type Operation, type Operations } from './operations';

const STR = 'Illuminate\\Support\\Str';
const STRINGABLE = 'Illuminate\\Support\\Stringable';

/** No class of Laravel's. A route's parameter is a string, or the model that is bound to it. */
export const PARAMETER = 'Illuminate\\Routing\\StringOrModel';
const WRAPPERS = [STRINGABLE, PARAMETER].map((name) => name.toLowerCase());

export const WORDS = limitedTo(ASCII.replace(/[^\w-]/g, ''));

/** `javascript` is not among its schemes. Its host may have `<` and `>`, and its path `'`. */
export function asValidUrl(call: Call): (text: Value) => Value {
  return through(call, limitedTo(withoutCharacters(ASCII, '" \\\r\n')), safeIn(Context.UrlScheme));
}

export function asStringable(call: Call, value: Value): Value {
  return modify(call.concat([withoutWrapper(value)]), {
    constants: undefined,
    classes: call.instance(STRINGABLE).classes,
  });
}

/** The string that such an object stands for. */
export function withoutWrapper(value: Value): Value {
  const isWrapped = classNamesOf(value).some((name) => WRAPPERS.includes(name));
  return isWrapped ? modify(value, { type: Type.String, classes: [], objects: [] }) : value;
}

const php =
  (name: string): Operation =>
  (call, ...args) =>
    viaPhp(call, name, ...args);
const part: Operation = (call, text) => call.text(text);
const withAdded =
  (position: number): Operation =>
  (call, text, ...args) =>
    join(call.text(text), call.text(args[position] ?? UNSET, MOVED));
const searches: Operation = (call, text, pattern = UNSET) => (
  viaPhp(call, 'preg_match', pattern, text),
  call.text(text)
);

/** These give a string. */
const CHANGING: Operations = {
  ...each('trim ltrim rtrim', php('trim')),
  lower: php('strtolower'),
  upper: php('strtoupper'),
  slug: (call, text) => call.text(text, WORDS),
  numbers: (call, text) => call.text(text, limitedTo(DIGITS)),
  toBase64: (call, text) => call.text(text, ENCODING),
  fromBase64: php('base64_decode'),
  ...each('markdown inlineMarkdown', fromMarkdown),
  start: (call, text, prefix = UNSET) => call.concat([prefix, text]),
  finish: (call, text, cap = UNSET) => call.concat([text, cap]),
  wrap: (call, text, before = UNSET, after = before) => call.concat([before, text, after]),
  replace: (call, text, search = UNSET, replacement = UNSET) => viaPhp(call, 'str_replace', search, replacement, text),
  remove: (call, text, search = UNSET) => viaPhp(call, 'str_replace', search, constant(''), text),
  swap: php('strtr'),
  replaceMatches: (call, text, pattern = UNSET, replacement = UNSET, ...limit) =>
    viaPhp(
      call,
      isClosure(replacement) ? 'preg_replace_callback' : 'preg_replace',
      pattern,
      replacement,
      text,
      ...limit,
    ),
  match: searches,
  ...each(
    'replaceArray replaceFirst replaceLast replaceStart replaceEnd limit words padBoth padLeft padRight',
    withAdded(1),
  ),
  ...each('substrReplace mask', withAdded(0)),
};

/** Where `Str` takes the string, if not first. */
const SUBJECT_AT: Record<string, number | undefined> = {
  ...each('remove swap match', 1),
  ...each('replace replaceMatches replaceArray replaceFirst replaceLast replaceStart replaceEnd', 2),
};

const shared: Methods = {
  ...each('length wordCount position substrCount', gives('int')),
  ...each(
    `contains containsAll doesntContain startsWith doesntStartWith endsWith doesntEndWith is isAscii isJson isUrl isMatch
    isUuid isUlid isEmpty isNotEmpty exactly test`,
    BOOLEAN,
  ),
};

const checksLike = (name: string): CallModel => ({ ...BOOLEAN, guard: validators.functions?.[name]?.guard });

const str: Methods = {
  ...methodsOf(CHANGING, (operation, name) => onArgument(operation, SUBJECT_AT[name])),
  ...shared,
  ...each<CallModel>('markdown inlineMarkdown', { ...onArgument(fromMarkdown), markup: 'admits' }),
  of: onArgument(asStringable),
  ...each('random uuid uuid7 orderedUuid ulid password', CLEAN),
  matchAll: onArgument((call, ...args) => asCollection(call, searches(call, ...args)), 1),
  ...each(
    'ucsplit parseCallback',
    onArgument((call, text) => listOf(call.text(text))),
  ),
  contains: checksLike('str_contains'),
  startsWith: checksLike('str_starts_with'),
  endsWith: checksLike('str_ends_with'),
  isUrl: { ...BOOLEAN, guard: (call) => ({ position: 0, whenTrue: asValidUrl(call) }) },
  ...each<CallModel>('isUuid isUlid', {
    ...BOOLEAN,
    guard: () => ({ position: 0, whenTrue: () => ofType(Type.String) }),
  }),
  isMatch: {
    ...gives('bool', { 0: Kind.Regex }),
    guard(call) {
      const pattern = patternIn(call.arg(0));
      return pattern && { position: 1, whenTrue: withMatch(call, pattern) };
    },
  },
};

const textOfReceiver = (call: Call): Value => withoutWrapper(call.receiver ?? UNKNOWN);

function fluent(operation: Operation): CallModel {
  return { evaluate: (call) => asStringable(call, operation(call, textOfReceiver(call), ...call.args)) };
}

/** The closures get the string, and what they return may take its place. */
const branches: Operation = (call, text, ...args) =>
  joinAll([text, ...args.filter(isClosure).map((branch) => withoutWrapper(call.invoke(branch, [call.owner])))]);

const stringable: Methods = {
  '{state}': {},
  ...methodsOf(CHANGING, fluent),
  ...shared,
  __construct: onArgument(part),
  append: fluent((call, ...parts) => call.concat(parts)),
  prepend: fluent((call, text, ...parts) => call.concat([...parts, text])),
  basename: fluent(php('basename')),
  stripTags: fluent(php('strip_tags')),
  pipe: fluent((call, text, callback = UNSET) => call.invoke(callback, [text])),
  ...each(
    'hash encrypt decrypt',
    fluent(() => ofType(Type.String)),
  ),
  ...each<CallModel>('explode split ucsplit scan matchAll', {
    evaluate: (call) => asCollection(call, call.text(textOfReceiver(call))),
  }),
  ...each<CallModel>('toString value __toString jsonSerialize', { evaluate: textOfReceiver }),
  ...each('toInteger toFloat toBoolean', gives('int|float|bool')),
  toDate: CLEAN,
  toHtmlString: sink(Kind.Html, 'this'),
};

export const strings: Model = {
  // A template does not know the classes of its variables.
  unknownMethods: {
    ...each<CallModel>('length wordCount toInteger toFloat toBoolean', { ...CLEAN, isLastResort: true }),
    slug: { ...flows(WORDS, 'this'), isLastResort: true },
  },
  functions: {
    str: { evaluate: (call) => (call.args.length === 0 ? call.instance(STR) : asStringable(call, call.arg(0))) },
  },
  ...modelOf(
    [
      { names: [STR], methods: str, otherwise: () => onArgument(part) },
      {
        names: [STRINGABLE],
        methods: stringable,
        otherwise: (name) => fluent(/^(?:when|unless|tap)/.test(name) ? branches : part),
      },
    ],
    { Str: { parents: [STR] } },
  ),
};
