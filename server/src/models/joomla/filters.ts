/* `InputFilter`'s types, which the request's accessors and forms name as well. */
import {
  AS_MARKUP,
  Context,
  each,
  Guess,
  isDefinite,
  joinAll,
  mapText,
  modify,
  ofType,
  onlyIn,
  stringsOf,
  Type,
  UNCHANGED,
  UNKNOWN,
  withGuess,
  type Call,
  type CallModel,
  type Flow,
  type Value,
} from '../../plugin';
import { DIGITS, LETTERS, limitedTo, VISIBLE, withoutCharacters } from '../php/characters';
import { NO_PARENT } from '../php/paths';
import { families, named } from './names';

export type Filter = (value: Value) => Value;

const by =
  (...flows: readonly Flow[]): Filter =>
  (value) =>
    modify(flows.reduce(mapText, value), { constants: undefined, type: value.type | Type.String });

/** Tags are removed. Quotes stay, and so does a lone `>`. */
export const WITHOUT_TAGS: Flow = { ...AS_MARKUP, contexts: AS_MARKUP.contexts.or(onlyIn(Context.HtmlComment)) };
export const asString = by(WITHOUT_TAGS);
export const SLUG = limitedTo(`${LETTERS}${DIGITS}-`);
/** A list is filtered item by item. */
export const asNumber: Filter = () => ofType(Type.Number | Type.Array);

const FILTERS = new Map<string, Filter>(
  Object.entries({
    ...each('int integer uint float double', asNumber),
    ...each<Filter>('bool boolean', () => ofType(Type.Bool)),
    word: by(limitedTo(`${LETTERS}_`)),
    alnum: by(limitedTo(LETTERS + DIGITS)),
    cmd: by(limitedTo(`${LETTERS}${DIGITS}_.-`)),

    base64: by(limitedTo(`${LETTERS}${DIGITS}/+=`)),
    // No part of it starts with a dot, but it may be absolute.
    path: by(limitedTo(`${LETTERS}${DIGITS}_./\\-`), NO_PARENT),
    username: by(limitedTo(withoutCharacters(`${VISIBLE} `, `<>"'%&`))),
    trim: by(UNCHANGED),
    raw: (value) => value,
    array: (value) => modify(value, { type: Type.Array, constants: undefined }),
  }),
);

export const isFilter = (name: string): boolean => FILTERS.has(name) || /^(?:string|html)$/.test(name);

/** Joomla takes any name that it does not know for `string`. */
export const filterNamed = (name: string): Filter => FILTERS.get(name.toLowerCase()) ?? asString;

/** `type` is an argument that names a filter, and `usual` counts if there is none. */
export function filtered(call: Call, value: Value, type: Value, usual: string): Value {
  if (type.type === Type.Unset) return filterNamed(usual)(value);
  call.runsByName(type);
  if (!type.constants) return withGuess(asString(value), Guess.ComputedKey);
  const names = stringsOf(type);
  return names.length > 0 ? joinAll(names.map((name) => filterNamed(name)(value))) : asString(value);
}

/** What a getter gives if the value is missing. */
export const orDefault = (value: Value, fallback: Value): Value =>
  isDefinite(fallback) ? joinAll([value, fallback]) : value;

const INPUT_FILTER = named('~Filter/InputFilter Joomla/Filter/InputFilter JFilterInput');
const judges: CallModel = { evaluate: (call) => (call.inspects(call.arg(0)), UNKNOWN) };

export const filters = families({
  names: INPUT_FILTER,
  methods: {
    __construct: { passes: {} },
    getInstance: { passes: {}, returns: INPUT_FILTER[0] },
    clean: { markup: 'admits', evaluate: (call) => filtered(call, call.arg(0), call.arg(1), 'string') },
    ...each('checkAttribute isSafeFile', judges),
  },
});
