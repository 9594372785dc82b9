/* The laws that a solver needs of values and flows, if its result is not to depend on the order of its work. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Type } from '../../server/src/syntax/types';
import { Context } from '../../server/src/taint/contexts/context';
import { arrayOf, listOf, mapOf } from '../../server/src/taint/domain/arrays';
import { UNMOVED } from '../../server/src/taint/domain/context-map';
import {
  decoding,
  escaping,
  keeping,
  MOVED,
  THROUGH_UNKNOWN,
  UNCHANGED,
  untrusted,
} from '../../server/src/taint/domain/flow';
import { Kind } from '../../server/src/taint/domain/kinds';
import { join, modify, partAt } from '../../server/src/taint/domain/operations';
import { Origin } from '../../server/src/taint/domain/origin';
import { carry, joinTaints, taintOf } from '../../server/src/taint/domain/taint';
import { appendText, asPrefix, joinTexts, literalText, UNKNOWN_TEXT } from '../../server/src/taint/domain/text';
import { constant, NOTHING, ofType, textOf, UNKNOWN, UNSET } from '../../server/src/taint/domain/value';

const OPTIONS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 300) };
const CONTEXTS = Array.from({ length: 31 }, (_, at) => 1 << at).filter((context) => context & Context.All);

/** A failure prints its arguments, so each is generated with the code that would make it. */
const made = (code, value) => ({ value, [fc.toStringMethod]: () => code });
const call = (make, ...args) =>
  fc
    .tuple(...args)
    .map((given) =>
      made(
        `${make.name}(${given.map((each) => fc.stringify(each)).join(', ')})`,
        make(...given.map(({ value }) => value)),
      ),
    );
const oneOf = (table) => fc.constantFrom(...Object.entries(table).map(([code, value]) => made(code, value)));
const literals = (...all) => fc.constantFrom(...all.map((each) => made(JSON.stringify(each), each)));

function law(name, arbitraries, holds) {
  const property = fc.property(fc.tuple(...arbitraries), (given) => void holds(...given.map(({ value }) => value)));
  test(name, () => fc.assert(property, OPTIONS));
}

const fragments = literals(
  '',
  'x',
  '<a href="',
  '<b title=',
  '">',
  "'",
  '"',
  '<script>',
  '<!--',
  '/',
  'https://',
  '\\',
);
const texts = fc.oneof(call(literalText, fragments), oneOf({ UNKNOWN_TEXT }));
const behind = (text) => ({ ...UNCHANGED, contexts: asPrefix(text) });
const kinds = oneOf({ Html: Kind.Html, Sql: Kind.Sql, Shell: Kind.Shell, Redirect: Kind.Redirect, Input: Kind.Input });
const flows = fc.oneof(
  oneOf({ UNCHANGED, MOVED, THROUGH_UNKNOWN }),
  call(keeping, kinds),
  call(escaping, kinds, oneOf({ None: Context.None, SqlBare: Context.SqlBare, Script: Context.Script })),
  call(decoding, kinds),
  call(behind, texts),
);

const SOURCE = Origin.of('source', 'request');
const PARAMETER = Origin.of('parameter', 0);
const taint = (origin) => [taintOf(origin, origin.isSource ? untrusted(Kind.Input) : UNCHANGED)];
const origins = oneOf({ SOURCE, STORED: Origin.of('source', 'database'), PARAMETER, PART: PARAMETER.extend('a') });
const { taints } = fc.letrec((tie) => ({
  taints: fc.oneof(
    { maxDepth: 3 },
    call(taint, origins),
    call(carry, tie('taints'), flows),
    call(joinTaints, tie('taints'), tie('taints')),
  ),
}));

// Few constants, classes and keys, and little depth, so that no join meets a bound.
const KEYS = ['a', 'b', '0', '1'];
const keys = literals(...KEYS);
const text = (written, all) => modify(ofType(Type.String, all), { text: written });
const object = (name, id) => modify(NOTHING, { type: Type.Object, classes: [name], objects: [id] });
const closure = (target, bound) => modify(NOTHING, { type: Type.Object, callables: [{ target, bound }] });
const record = (key, part, otherKey, otherPart) =>
  arrayOf(
    new Map([
      [key, part],
      [otherKey, otherPart],
    ]),
  );
const scalars = fc.oneof(
  oneOf({ NOTHING, UNKNOWN, UNSET }),
  call(constant, literals(null, true, 0, 1.5, '', 'a', '<a href="', "'")),
  call(ofType, oneOf({ String: Type.String, Array: Type.Array, Any: Type.Any }), taints),
  call(text, texts, taints),
  call(object, literals('a', 'b', '=a'), literals(1, 2)),
);
const holding = (parts) =>
  fc.oneof(
    scalars,
    call(record, keys, parts, keys, parts),
    call(listOf, parts),
    call(mapOf, call(ofType, oneOf({ String: Type.String }), taints), parts),
    call(closure, literals('f', 'g'), scalars),
  );
const values = holding(holding(scalars));

const rowsOf = (map) => CONTEXTS.map((context) => map.landsIn(context));
const plainTaints = (all) =>
  all.map(({ origin, kinds, escaped, restored, contexts }) => [
    origin.key,
    kinds,
    escaped,
    restored,
    rowsOf(contexts).join(),
  ]);

/** All that can be read of a value, without the order of its constants and keys. */
function plain(value) {
  const { type, taints, constants, classes, objects, callables, shape } = value;
  return {
    type,
    taints: plainTaints(taints),
    constants: constants?.map((each) => JSON.stringify(each)).sort(),
    text: textOf(value).table,
    classes,
    objects,
    callables: callables.map(({ target, bound }) => [target, plain(bound)]),
    shape: shape && {
      known: Object.fromEntries([...shape.known].map(([key, part]) => [key, plain(part)])),
      unknown: [shape.listed, shape.rest, shape.keys].map(plain),
    },
  };
}

const withoutText = (value) =>
  JSON.parse(JSON.stringify(plain(value), (key, part) => (key === 'text' ? undefined : part)));

const isWithin = (bits, all) => (bits & ~all) === 0;
const expectSame = (a, b) => expect(plain(a)).toEqual(plain(b));

/** Stated without `join`, so that it is a check of that. */
function expectCovered(all, by) {
  for (const { origin, kinds, escaped, contexts } of all) {
    const cover = by.find((each) => each.origin === origin);
    expect(cover, `a taint from ${origin.key}`).toBeDefined();
    expect(kinds & ~cover.kinds).toBe(0);
    expect(escaped & ~(cover.escaped | cover.kinds)).toBe(0);
    expect(CONTEXTS.filter((at) => !isWithin(contexts.landsIn(at), cover.contexts.landsIn(at)))).toEqual([]);
  }
}

function expectBelow(value, bound, depth = 2) {
  if (value === NOTHING) return;
  expect(value.type & ~bound.type).toBe(0);
  expectCovered(value.taints, bound.taints);
  if (bound.constants) expect(bound.constants).toEqual(expect.arrayContaining(value.constants ?? ['any']));
  for (const list of ['classes', 'objects'])
    expect(value[list].filter((each) => !bound[list].includes(each))).toEqual([]);
  for (const callable of value.callables)
    expectBelow(callable.bound, bound.callables.find(({ target }) => target === callable.target).bound, depth);
  if (depth > 0)
    for (const key of [...KEYS, 'other', '7']) expectBelow(partAt(value, key), partAt(bound, key), depth - 1);
}

describe('the join of values', () => {
  law('is idempotent', [values], (a) => expectSame(join(a, modify(a, {})), a));
  law('is commutative', [values, values], (a, b) => expectSame(join(a, b), join(b, a)));
  law('is associative in all but the text', [values, values, values], (a, b, c) =>
    expect(withoutText(join(join(a, b), c))).toEqual(withoutText(join(a, join(b, c)))),
  );
  // A fault: two values without `text` join to an unknown one, though `joinTexts` would keep what a constant has opened.
  test.fails('is associative in the text', () => {
    const [a, b, c] = [text(literalText('\\'), []), UNKNOWN, constant('<a href="')];
    expectSame(join(join(a, b), c), join(a, join(b, c)));
  });
  law('gains nothing from either value a second time', [values, values], (a, b) => {
    for (const again of [a, b]) expectSame(join(join(a, b), again), join(a, b));
  });
  law('has all that either value has, in every part', [values, values], (a, b) => {
    for (const value of [a, b]) expectBelow(value, join(a, b));
  });
});

describe('the join of taints', () => {
  const same = (a, b) => expect(plainTaints(a)).toEqual(plainTaints(b));
  law('is idempotent', [taints], (a) =>
    same(
      joinTaints(
        a,
        a.map((each) => taintOf(each.origin, each)),
      ),
      a,
    ),
  );
  law('is commutative', [taints, taints], (a, b) => same(joinTaints(a, b), joinTaints(b, a)));
  law('is associative', [taints, taints, taints], (a, b, c) =>
    same(joinTaints(joinTaints(a, b), c), joinTaints(a, joinTaints(b, c))),
  );
  law('is an upper bound', [taints, taints], (a, b) => expectCovered([...a, ...b], joinTaints(a, b)));
});

describe('texts', () => {
  const same = (a, b) => expect(a.table).toBe(b.table);
  law('join in either order', [texts, texts], (a, b) => same(joinTexts(a, b), joinTexts(b, a)));
  law('join in any grouping', [texts, texts, texts], (a, b, c) =>
    same(joinTexts(joinTexts(a, b), c), joinTexts(a, joinTexts(b, c))),
  );
  law('are appended in any grouping', [texts, texts, texts], (a, b, c) =>
    same(appendText(appendText(a, b), c), appendText(a, appendText(b, c))),
  );
});

describe('maps of contexts', () => {
  const contextsOf = ({ contexts }) => contexts;
  const maps = call(contextsOf, flows);
  const same = (a, b) => expect(rowsOf(a)).toEqual(rowsOf(b));
  law('compose in any grouping', [maps, maps, maps], (a, b, c) => same(a.after(b).after(c), a.after(b.after(c))));
  law('compose with `UNMOVED` to themselves', [maps], (a) => same(UNMOVED.after(a).after(UNMOVED), a));
  law('distribute over merging, on either side', [maps, maps, maps], (a, b, c) => {
    same(a.after(b.or(c)), a.after(b).or(a.after(c)));
    same(a.or(b).after(c), a.after(c).or(b.after(c)));
  });
});

describe('one flow after another', () => {
  const through = (all, first, second) => carry(carry(all, first), second);
  const same = (a, b) => expect(plainTaints(a)).toEqual(plainTaints(b));
  law('is monotone', [taints, taints, flows, flows], (a, b, first, second) =>
    expectCovered(through(a, first, second), through(joinTaints(a, b), first, second)),
  );
  law('distributes over merging, in the kinds', [taints, taints, flows, flows], (a, b, first, second) => {
    const kindsOf = (all) => all.map(({ origin, kinds, escaped, restored }) => [origin.key, kinds, escaped, restored]);
    expect(kindsOf(through(joinTaints(a, b), first, second))).toEqual(
      kindsOf(joinTaints(through(a, first, second), through(b, first, second))),
    );
  });
  law(
    'distributes over merging, in the contexts of taints that last',
    [taints, taints, flows, flows],
    (a, b, first, second) => {
      const [left, right] = [a, b].map((all) => all.filter((each) => through([each], first, second).length > 0));
      const contextsOf = (all) => all.map(({ origin, contexts }) => [origin.key, rowsOf(contexts).join()]);
      expect(contextsOf(through(joinTaints(left, right), first, second))).toEqual(
        contextsOf(joinTaints(through(left, first, second), through(right, first, second))),
      );
    },
  );
  // A fault: a taint that a flow would end leaves its contexts to the one that it was merged with.
  test.fails('distributes over merging, where one of the taints ends', () => {
    const [a, b] = [carry(taint(SOURCE), behind(literalText('/page/'))), carry(taint(SOURCE), keeping(Kind.Redirect))];
    const flow = escaping(Kind.Redirect);
    same(carry(joinTaints(a, b), flow), joinTaints(carry(a, flow), carry(b, flow)));
  });
  law(
    'does what a function that applies both does to its argument',
    [call(taint, oneOf({ SOURCE })), flows, flows, flows],
    (source, before, first, second) => {
      const argument = carry(source, before);
      const [summary] = through(taint(PARAMETER), first, second);
      same(summary ? carry(argument, summary) : [], through(argument, first, second));
    },
  );
});
