import { describe, expect, test } from 'vitest';
import { Context } from '../../server/src/taint/contexts/context';
import { placesOf, PLACES, Variant } from '../../server/src/taint/contexts/variants';
import { andThen, dangerAtSink, escaping, intoSink, UNCHANGED, untrusted } from '../../server/src/taint/domain/flow';
import { Kind } from '../../server/src/taint/domain/kinds';
import { asPrefix, literalText } from '../../server/src/taint/domain/text';

describe('variants of a context', () => {
  const slashed = escaping(Kind.Sql, Context.SqlBare, placesOf(Context.Sql, Variant.StandardSql));
  const quoted = { ...UNCHANGED, contexts: asPrefix(literalText("WHERE name = '")) };
  const dangerIn = (variant) =>
    dangerAtSink(
      [slashed, quoted, intoSink(Kind.Sql, undefined, variant)].reduce(
        (flow, next) => andThen(flow, next, true),
        untrusted(Kind.Input),
      ),
    );

  test('an escaper can fit one reader and not another', () => {
    expect([Variant.Usual, Variant.MySql, Variant.StandardSql].map(dangerIn)).toEqual([Kind.None, Kind.None, Kind.Sql]);
  });

  test('they fit in the 32 bits that a map has for them', () => {
    expect(PLACES.filter(({ variant }) => variant !== Variant.Usual).length).toBeLessThanOrEqual(32);
  });
});
