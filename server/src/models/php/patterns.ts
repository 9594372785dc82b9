/* Regular expressions. */
import {
  each,
  elementsOf,
  escapes,
  keysOf,
  Kind,
  mapElements,
  mapOf,
  modify,
  ofType,
  onlyConstant,
  stringsOf,
  Type,
  UNCHANGED,
  type Call,
  type CallModel,
  type Guard,
  type Model,
  type Value,
} from '../../plugin';
import { safeWithMatch, safeWithoutMatch } from './character-classes';
import { replaceIn } from './strings';

function withPattern(evaluate: (call: Call) => Value): CallModel {
  return { sinks: { 0: Kind.Regex }, evaluate };
}

/** An array with the subject's text at any depth. */
function matchesIn(call: Call, subject: Value): Value {
  return mapOf(ofType(Type.Int | Type.String), modify(call.text(subject), { type: Type.String | Type.Array }));
}

/** The subject of a replacement, less the dangers that the pattern removes. A limit or a reference brings them back. */
function stripped(call: Call): Value {
  const [pattern, replacement] = [onlyConstant(call.arg(0)), onlyConstant(call.arg(1))];
  const subject = call.arg(2);
  if (typeof pattern !== 'string' || typeof replacement !== 'string' || call.args.length > 3) return subject;
  return /^[\w-]*$/.test(replacement) ? without(call, safeWithoutMatch(pattern))(subject) : subject;
}

function without(call: Call, kinds: Kind): (text: Value) => Value {
  const flow = { ...UNCHANGED, kinds: Kind.All & ~kinds };
  return (text) =>
    kinds === Kind.None
      ? text
      : modify(call.text(text, flow), { type: text.type & Type.Array ? Type.String | Type.Array : Type.String });
}

function characterGuard(call: Call): Guard | undefined {
  const pattern = onlyConstant(call.arg(0));
  if (typeof pattern !== 'string' || call.args.length > 4) return undefined;
  // With the flag `u`, bad UTF-8 gives false whatever else the text has.
  const withoutMatch = /u\w*$/.test(pattern) ? Kind.None : safeWithoutMatch(pattern);
  const withMatch = safeWithMatch(pattern);
  if ((withMatch | withoutMatch) === 0) return undefined;
  return { position: 1, whenTrue: without(call, withMatch), whenFalse: without(call, withoutMatch) };
}

const match = withPattern((call) => {
  call.assign(2, matchesIn(call, call.arg(1)));
  return ofType(Type.Int | Type.Bool);
});

export const patterns: Model = {
  functions: {
    preg_match: { ...match, guard: characterGuard },
    ...each('preg_match_all mb_ereg mb_eregi ereg eregi', match),
    ...each(
      'preg_replace preg_filter mb_ereg_replace mb_eregi_replace ereg_replace eregi_replace',
      withPattern((call) => {
        // Before PHP 7, the flag `e` ran the replacement as code.
        if (stringsOf(call.arg(0)).some((pattern) => /\W[a-zA-Z]*e[a-zA-Z]*$/.test(pattern) && /^\W/.test(pattern)))
          call.check(1, Kind.Code);
        return replaceIn(call, stripped(call), call.arg(1));
      }),
    ),
    ...each(
      'preg_replace_callback mb_ereg_replace_callback',
      withPattern((call) => replaceIn(call, call.arg(2), call.invoke(call.arg(1), [matchesIn(call, call.arg(2))]))),
    ),
    ...each(
      'preg_split mb_split',
      withPattern((call) => matchesIn(call, call.arg(1))),
    ),
    preg_replace_callback_array: {
      evaluate(call) {
        call.check(0, Kind.Regex, keysOf(call.arg(0)));
        return replaceIn(call, call.arg(1), call.invoke(elementsOf(call.arg(0)), [matchesIn(call, call.arg(1))]));
      },
    },
    preg_grep: withPattern((call) => mapElements(call.arg(1), (element) => element)),
    mb_ereg_match: { sinks: { 0: Kind.Regex } },
    preg_quote: escapes(Kind.Regex),
  },
  escapers: new Map([
    [
      Kind.Regex,
      // With no delimiter before it, the value is the whole pattern.
      {
        wrap: ({ value, before }) =>
          /^[^\w\s\\']/.test(before) ? `preg_quote(${value}, '${before.charAt(0)}')` : undefined,
      },
    ],
  ]),
};
