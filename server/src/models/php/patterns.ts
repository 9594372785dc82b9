/* Regular expressions. */
import {
  arrayOf,
  constant,
  each,
  elementsOf,
  isDefinite,
  isFreshInput,
  join,
  joinAll,
  keysOf,
  Kind,
  mapElements,
  mapOf,
  modify,
  ofType,
  onlyConstant,
  someTaint,
  Type,
  UNSET,
  type Call,
  type CallModel,
  type Flow,
  type Guard,
  type Model,
  type Value,
} from '../../plugin';
import { literalList } from './arrays';
import { afterRemoving, WITHOUT_LONE_BACKSLASH } from './backslashes';
import {
  anyOf,
  afterEscaping,
  ASCII,
  DIGITS,
  LETTERS,
  limitedTo,
  replacementAt,
  startingWith,
  through,
  WITHOUT_END_TAG,
  withoutCharacters,
} from './characters';
import { quotesPattern } from './escapers';
import { Form, unlike, withForm } from './forms';
import { NO_PARENT } from './paths';
import { readPattern, type Pattern } from './regex';
import { replaceIn } from './replacing';

function withPattern(evaluate: (call: Call) => Value): CallModel {
  return { sinks: { 0: Kind.Regex }, evaluate };
}

export function patternIn(value: Value): Pattern | undefined {
  const text = onlyConstant(value);
  return typeof text === 'string' ? readPattern(text) : undefined;
}

/** An array with the subject's text at any depth. */
function textsIn(call: Call, subject: Value, flow?: Flow): Value {
  return mapOf(ofType(Type.Int | Type.String), modify(call.text(subject, flow), { type: Type.String | Type.Array }));
}

function matchesIn(call: Call, pattern: Pattern | undefined, subject: Value): Value {
  if (!pattern || pattern.groups.size > 16) return textsIn(call, subject);
  // A group can start at a quote, and leave its backslash behind.
  const capturedBy = (characters: string): Value =>
    characters.includes('\\') ? subject : call.text(subject, WITHOUT_LONE_BACKSLASH);
  const group = (characters: string): Value =>
    join(modify(call.text(capturedBy(characters), limitedTo(characters)), { type: Type.String | Type.Array }), UNSET);
  // With `PREG_SET_ORDER`, the numbers are those of the matches.
  if (call.args.length > 3) return textsIn(call, subject, limitedTo([...pattern.groups.values()].join('')));
  return arrayOf(new Map([...pattern.groups].map(([key, characters]) => [key, group(characters)])));
}

/** A text in which the pattern matches nowhere, or no longer. */
export function withoutMatch(
  call: Call,
  { single, findsParent, takesDots }: Pattern,
  added = '',
): (text: Value) => Value {
  const flows = [
    ...(single === '' ? [] : [anyOf(withoutCharacters(ASCII, single) + added)]),
    ...((added === '.' ? takesDots : findsParent && !added.includes('.')) ? [NO_PARENT] : []),
  ];
  return through(call, ...flows);
}

function replacedIn(call: Call, pattern: Pattern, replacement: string, text: Value): Value {
  return withoutMatch(call, pattern, replacement)(through(call, ...afterRemoving(pattern.single, replacement))(text));
}

/** A text that the pattern matches. `$` admits a last line feed, but nothing of the client's can follow that. */
export function withMatch(call: Call, pattern: Pattern): (text: Value) => Value {
  const { whole, isList, isDomain, prefixes } = pattern;
  return (text) => {
    if (isList) return ofType(Type.String);
    const isAnyPath = ['..', '/etc/hosts'].some((path) => pattern.matches(path));
    const flows = whole === undefined ? [] : [isAnyPath ? anyOf(whole) : limitedTo(whole)];
    const limited = withForm(through(call, ...flows)(text), isDomain ? Form.InDomain : Form.None);
    return prefixes.length === 0 || prefixes.includes('')
      ? limited
      : joinAll(prefixes.map((prefix) => startingWith(call, prefix)(limited)));
  };
}

const LISTED = `${LETTERS}${DIGITS}_-`;
const REFERENCE = /[$\\]\{?\d/;
const ESCAPES_MATCH = /^\\\\[$\\][01]$/;
const ONE_CHARACTER = /^[^\w\s\\]\(?\[(?:[^\]\\]|\\[^])*\]\)?[^\w\s\\+*][a-zA-Z]*$/;
const ONE_CLASS = /^[^\w\s\\]\[(\^?)(?:[^\]\\]|\\[^])*\]\+?[^\w\s\\][a-zA-Z]*$/;

/** For a class whose characters come from a table or a setting. Who keeps such a list is taken to keep it right. */
function withoutListedClass(call: Call, subject: Value, replacement: string): Value {
  const parts = call.writtenParts(0);
  const written = parts.join('');
  const [, negation] = ONE_CLASS.exec(parts.map((part) => part ?? '...').join('')) ?? [];
  if (negation === undefined || REFERENCE.test(replacement) || someTaint(call.arg(0), isFreshInput)) return subject;
  call.runsByName(call.arg(0));
  // A list of what to remove is there for safety only if it has the control characters too.
  if (negation === '' && !/\\x?00?|cntrl/.test(written)) return subject;
  const known = negation === '' ? undefined : readPattern(written);
  return known
    ? withoutMatch(call, known, replacement)(subject)
    : through(call, limitedTo(LISTED + replacement))(subject);
}

/** The subject of a replacement, less what the patterns remove. A limit or a reference brings it back. */
function stripped(call: Call, replacements: readonly string[] | undefined, isComputed = false): Value {
  const subject = call.arg(2);
  const hasLimit = isDefinite(call.arg(3)) && onlyConstant(call.arg(3)) !== -1;
  if (hasLimit) return subject;
  const patterns = literalList(call.arg(0));
  if (!patterns) return withoutListedClass(call, subject, replacements?.[0] ?? '');
  return patterns.reduce((text, written, index) => {
    const pattern = replacements && readPattern(written);
    const replacement = replacementAt(replacements ?? [], index);
    const isEndTag = /^(.)<\\?\/script\1\w*i\w*$/.test(written) && /^<(?:\\\/|\/\W)/.test(replacement);
    if (isEndTag) return through(call, WITHOUT_END_TAG)(text);
    if (pattern && ESCAPES_MATCH.test(replacement) && ONE_CHARACTER.test(written))
      return through(call, ...afterEscaping(pattern.single))(text);
    if (!pattern || REFERENCE.test(replacement)) return text;
    return isComputed ? withoutMatch(call, pattern)(text) : replacedIn(call, pattern, replacement, text);
  }, subject);
}

/** The groups that a replacement puts into a tag of its own, as a parser of BBCode does with a link. */
function inMarkup(call: Call): Value {
  const [patterns, replacements] = [literalList(call.arg(0)) ?? [], literalList(call.arg(1)) ?? []];
  const placed = patterns.flatMap((written, index) => {
    const pieces = replacementAt(replacements, index).split(/[$\\]\{?(\d+)\}?/);
    const pattern = pieces.length > 1 && /<\w[^>]*=/.test(pieces.join('')) ? readPattern(written) : undefined;
    const group = (number: string): Value => call.text(call.arg(2), limitedTo(pattern?.groups.get(number) ?? ''));
    // Of a group that starts with a fixed text, such as a scheme, only the characters are known.
    const isOpen = pattern && !/(?<!\\)\((?!\.|\[\^)/.test(written) && !pieces.includes('0');
    return isOpen ? [call.concat(pieces.map((piece, at) => (at % 2 === 0 ? constant(piece) : group(piece))))] : [];
  });
  return joinAll(placed);
}

function matchGuard(call: Call): Guard | undefined {
  call.dependsOn(call.arg(0));
  const pattern = patternIn(call.arg(0));
  if (!pattern || call.args.length > 4) return undefined;
  // With the flag `u`, bad UTF-8 gives false whatever else the text has.
  const whenFalse = pattern.flags.includes('u')
    ? undefined
    : (text: Value) => unlike(pattern, withoutMatch(call, pattern)(text));
  return { position: 1, whenTrue: withMatch(call, pattern), whenFalse, failsWithFalse: true };
}

const match = withPattern((call) => {
  call.assign(2, matchesIn(call, patternIn(call.arg(0)), call.arg(1)));
  return ofType(Type.Int | Type.Bool);
});

/** These take a pattern without delimiters. */
const olderMatch = withPattern((call) => {
  call.assign(2, textsIn(call, call.arg(1)));
  return ofType(Type.Int | Type.Bool);
});

const olderReplace = withPattern((call) => {
  const [written, replacement] = [onlyConstant(call.arg(0)), onlyConstant(call.arg(1))];
  // Between brackets, POSIX and PCRE read a backslash differently.
  const pattern =
    typeof written === 'string' && !written.includes('\\') ? readPattern(`\x01${written}\x01`) : undefined;
  const isPlain = pattern && typeof replacement === 'string' && !REFERENCE.test(replacement);
  return replaceIn(call, isPlain ? replacedIn(call, pattern, replacement, call.arg(2)) : call.arg(2), call.arg(1));
});

export const patterns: Model = {
  functions: {
    ...each('preg_match preg_match_all', { ...match, guard: matchGuard }),
    ...each('mb_ereg mb_eregi ereg eregi', olderMatch),
    ...each(
      'preg_replace preg_filter',
      withPattern((call) => {
        // Before PHP 7, the flag `e` ran the replacement as code.
        if (patternIn(call.arg(0))?.flags.includes('e')) call.check(1, Kind.Code);
        const replaced = replaceIn(call, stripped(call, literalList(call.arg(1))), call.arg(1));
        return modify(replaced, { taints: join(replaced, inMarkup(call)).taints });
      }),
    ),
    ...each('mb_ereg_replace mb_eregi_replace ereg_replace eregi_replace', olderReplace),
    ...each(
      'preg_replace_callback mb_ereg_replace_callback',
      withPattern((call) =>
        replaceIn(
          call,
          stripped(call, [''], true),
          call.invoke(call.arg(1), [matchesIn(call, patternIn(call.arg(0)), call.arg(2))]),
        ),
      ),
    ),
    preg_replace_callback_array: {
      evaluate(call) {
        call.check(0, Kind.Regex, keysOf(call.arg(0)));
        return replaceIn(call, call.arg(1), call.invoke(elementsOf(call.arg(0)), [textsIn(call, call.arg(1))]));
      },
    },
    ...each(
      'preg_split mb_split',
      withPattern((call) => textsIn(call, call.arg(1))),
    ),
    preg_grep: withPattern((call) => {
      const pattern = call.args.length === 2 ? patternIn(call.arg(0)) : undefined;
      return mapElements(call.arg(1), pattern ? withMatch(call, pattern) : (element) => element);
    }),
    mb_ereg_match: { sinks: { 0: Kind.Regex } },
    preg_quote: quotesPattern,
  },
  escapers: new Map([
    [
      Kind.Regex,
      // With no delimiter before it, the value is the whole pattern.
      {
        doubt: 'a value that is meant as a pattern stops being one',
        wrap: ({ asString: value, before }) =>
          /^[^\w\s\\']/.test(before) ? `preg_quote(${value}, '${before.charAt(0)}')` : undefined,
      },
    ],
  ]),
};
