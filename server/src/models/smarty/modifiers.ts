/* Smarty's own modifiers. Any other is a plugin, or a function of PHP. */
import {
  AS_MARKUP,
  constant,
  Context,
  definite,
  each,
  escaping,
  join,
  Kind,
  ofType,
  onlyConstant,
  stringsOf,
  truthOf,
  Type,
  UNKNOWN,
  type Call,
  type Flow,
  type Model,
  type Value,
} from '../../plugin';
import { ENCODING, IN_DOCUMENT, IN_NAVIGATION, SLASHES, URL_ENCODING } from '../php/escapers';
import { KEEPS_TEXT } from '../php/texts';
import { callPlugin } from './plugins';
import { HTML, leavesToAutoescaping } from './settings';

type Modifier = (call: Call, value: Value, args: readonly Value[]) => Value;

const CLASS = 'Smarty\\Phaint\\Modifiers';
const NO_TEXT = constant('');
const IN_STRINGS = Context.ScriptSingleQuoted | Context.ScriptDoubleQuoted | Context.ScriptTemplate;
/** Every character is an entity, which the browser decodes before it follows a link or runs a handler. */
const ALL_ENTITIES = escaping(Kind.Html, Context.UrlScheme | Context.Handler | Context.Css, IN_DOCUMENT);

/** Any other mode leaves markup as it is. So does `quotes`, which a backslash in the input defeats. */
const MODES: Readonly<Record<string, readonly Flow[]>> = {
  ...each('html htmlall force', [HTML]),
  ...each('url urlpathinfo', [URL_ENCODING]),
  ...each('hexentity decentity', [ALL_ENTITIES]),
  hex: [ENCODING],
  javascript: [SLASHES, escaping(Kind.Html, Context.Html & ~IN_STRINGS, IN_NAVIGATION)],
};

/** A mode that is not known is taken to be right for HTML. */
const escape: Modifier = (call, value, [written = constant('html')]) => {
  const [mode = 'force'] = stringsOf(written);
  if (mode === 'html' && leavesToAutoescaping(call)) return value;
  if (!Object.hasOwn(MODES, mode))
    return call.remark(call.text(value), `The mode "${mode}" of escape leaves markup as it is.`);
  return (MODES[mode] ?? []).reduce((text, flow) => call.text(text, flow), value);
};

const stripTags: Modifier = (call, value, [withBlanks = constant(true)]) =>
  truthOf(withBlanks) === false
    ? call.text(value, AS_MARKUP)
    : call.remark(call.text(value), "Smarty's strip_tags keeps a tag that lacks its >, unless it is given false.");

/** `order` has the positions of the modifier's arguments, of which the value is the first. */
function likePhp(name: string, ...order: readonly number[]): Modifier {
  return (call, value, args) =>
    call.invoke(
      constant(name),
      order.map((at) => [value, ...args][at] ?? constant('')),
    );
}

/** Smarty 5 takes the value first, and PHP's function the separator. */
function eitherWay(name: string, isSeparator: (value: Value, other: Value) => boolean): Modifier {
  return (call, value, [other = constant('')]) =>
    call.invoke(constant(name), isSeparator(value, other) ? [value, other] : [other, value]);
}

const BUILT_IN: Readonly<Record<string, Modifier>> = {
  escape,
  strip_tags: stripTags,
  unescape: (call, value, [mode = UNKNOWN]) =>
    call.invoke(constant(onlyConstant(mode) === 'url' ? 'rawurldecode' : 'html_entity_decode'), [value]),
  ...each<Modifier>('raw smarty', (_, value) => value),
  default: (_, value, args) => args.reduce(join, join(definite(value), ofType(Type.Null))),
  cat: (call, value, args) => call.concat([value, ...args]),
  ...each<Modifier>('upper lower capitalize from_charset to_charset nl2br strip', (call, value) => call.text(value)),
  ...each<Modifier>('truncate indent wordwrap mb_wordwrap', (call, value, [, added = NO_TEXT]) =>
    join(call.text(value), call.text(added)),
  ),
  spacify: (call, value) => call.text(value),
  string_format: likePhp('sprintf', 1, 0),
  replace: likePhp('str_replace', 1, 2, 0),
  regex_replace: likePhp('preg_replace', 1, 2, 0),
  ...each(
    'join implode',
    eitherWay('implode', (value) => stringsOf(value).length > 0),
  ),
  split: likePhp('explode', 1, 0),
  explode: likePhp('explode', 0, 1),
  date_format: (call, _, [format = NO_TEXT]) => call.text(format),
  debug_print_var: (call, value) => call.text(value, HTML),
  noprint: () => NO_TEXT,
  ...each<Modifier>('isset empty', () => ofType(Type.Bool)),
  ...each<Modifier>('count_characters count_paragraphs count_sentences count_words', () => ofType(Type.Int)),
};

export function modified(call: Call, name: string, args: readonly Value[]): Value {
  const [value = UNKNOWN, ...others] = args;
  const builtIn = Object.hasOwn(BUILT_IN, name) ? BUILT_IN[name] : undefined;
  return (
    builtIn?.(call, value, others) ?? callPlugin(call, 'modifier', name, args) ?? call.invoke(constant(name), args)
  );
}

export const modifiers: Model = {
  methodNamed: (className, name) =>
    className === CLASS.toLowerCase() ? { evaluate: (call) => modified(call, name, call.args) } : undefined,
  texts: {
    ...each(['raw', 'upper', 'lower', 'capitalize', 'trim'].map((name) => `${CLASS}::${name}`).join(' '), KEEPS_TEXT),
    ...each(`${CLASS}::default ${CLASS}::cat`, { ...KEEPS_TEXT, keeps: 'all' as const }),
  },
};
