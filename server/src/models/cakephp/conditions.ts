/* The parts of a query's arguments that are put into SQL as they are. */
import {
  asString,
  definite,
  elementsOf,
  Guess,
  joinAll,
  keysOf,
  Kind,
  listedElementsOf,
  modify,
  NOTHING,
  ofType,
  partAt,
  shapeOf,
  someTaint,
  Type,
  withGuess,
  type Call,
  type Sink,
  type Value,
} from '../../plugin';

const CONJUNCTION = /^\s*(?:and|or|not|xor|(?:and|or) not|\|\||&&)\s*$/i;
/** Levels that are looked for in an array that the function does not put together itself. */
const UNSEEN_LEVELS = 2;

const rawKeys = (array: Value): Value => ofType(Type.String, keysOf(array).taints);

/** The input in a text that another value has in just the same way, and the rest. */
function splitBy(text: Value, other: Value): [same: Value, rest: Value] {
  if (other.taints.length === 0) return [NOTHING, text];
  const same = text.taints.filter((taint) =>
    other.taints.some(({ origin, contexts }) => origin === taint.origin && contexts === taint.contexts),
  );
  return [
    modify(text, { taints: same }),
    modify(text, { taints: text.taints.filter((taint) => !same.includes(taint)) }),
  ];
}

/** A string, the keys of an array and its listed strings, at any depth of `OR`, `AND` and `NOT`. Values under keys are bound. */
function rawIn(conditions: Value, levels = UNSEEN_LEVELS): Value {
  if (!someTaint(conditions)) return NOTHING;
  if (!(conditions.type & Type.Array) || levels === 0) return asString(conditions);
  const written = [...shapeOf(conditions).known].flatMap(([key, part]) =>
    CONJUNCTION.test(key) ? [definite(part)] : [],
  );
  // With the guess, a value under a computed key is not taken for such a group.
  const unseen = ['OR', 'AND'].map((key) =>
    withGuess(definite(partAt(modify(conditions, { shape: undefined }), key)), Guess.NarrowUse),
  );
  const groups = conditions.taints.length > 0 ? [...written, ...unseen] : written;
  const left = conditions.shape ? levels : levels - 1;
  const inner = [listedElementsOf(conditions), ...groups].map((part) => rawIn(part, left));
  const [same, others] = splitBy(joinAll(inner), shapeOf(conditions).rest);
  // What is written under a computed key counts as written under every other, but is mostly a bound value.
  return joinAll([
    asString(conditions),
    rawKeys(conditions),
    others,
    withGuess(same, Guess.NarrowUse | Guess.ComputedKey),
  ]);
}

export const CONDITIONS: Sink = { kinds: Kind.Sql, part: (conditions) => rawIn(conditions) };
/** Names of columns and expressions, with the keys of an array. */
export const RAW: Sink = { kinds: Kind.Sql };
export const KEYS: Sink = { kinds: Kind.Sql, part: rawKeys };

const rawInJoin = (join: Value): Value =>
  joinAll([rawIn(partAt(join, 'conditions')), ...['table', 'alias', 'type'].map((key) => asString(partAt(join, key)))]);

/** One join, or several by their aliases or in a list. */
export const JOINS: Sink = {
  kinds: Kind.Sql,
  part: (joins) =>
    joinAll([rawInJoin(joins), joins.shape?.known.has('table') ? NOTHING : rawInJoin(elementsOf(joins))]),
};

function rawInContained(contained: Value): Value {
  return joinAll(
    [...shapeOf(contained).known].map(([key, part]) => {
      if (key === 'conditions') return rawIn(part);
      return /^(?:order|sort|fields)$/.test(key) ? part : rawInContained(part);
    }),
  );
}

/** The names of associations are looked up, but their options are those of a query. */
export const CONTAINED: Sink = { kinds: Kind.Sql, part: rawInContained };

/** From version 4 on, a direction under a key must be `ASC` or `DESC`. */
export const orderIn = (major: number | undefined): Sink => ((major ?? 0) >= 4 ? CONDITIONS : RAW);

export type Options = Readonly<Record<string, Sink>>;

/** The options of `find()` and `paginate()`. A limit, an offset and a page are cast to numbers. */
export function findOptions(major: number | undefined): Options {
  return {
    conditions: CONDITIONS,
    order: orderIn(major),
    fields: RAW,
    group: RAW,
    having: CONDITIONS,
    contain: CONTAINED,
    join: JOINS,
    joins: JOINS,
  };
}

/** `checked` is what the same array held when it was last checked. */
export function checkOptions(
  call: Call,
  position: number,
  sinks: Options,
  options = call.arg(position),
  checked = NOTHING,
): void {
  const raw = Object.entries(sinks).map(([name, { part = (all: Value) => all }]) => {
    const [, added] = splitBy(part(definite(partAt(options, name))), part(definite(partAt(checked, name))));
    return [name, added] as const;
  });
  // One finding stands for all the options of an array that is put together elsewhere.
  if (!call.isLiteral(position)) call.check(position, Kind.Sql, joinAll(raw.map(([, value]) => value)));
  else for (const [name, value] of raw) call.check(position, Kind.Sql, value, [name]);
}
