import { expect, test } from 'vitest';
import { spanOf } from '../../server/src/syntax/ir';
import { lowerFile } from '../../server/src/syntax/lower/file';
import { expressionsIn } from '../../server/src/syntax/walk';
import { check } from '../support/check';

function codeOfExpressions(text) {
  const [{ body, layout }] = lowerFile(text).functions;
  return expressionsIn(body).map(({ at }) => text.slice(spanOf(layout, at).start, spanOf(layout, at).end));
}

test('ranges cover whole expressions and no more', () => {
  expect(codeOfExpressions('<?php $a = f();')).toEqual(['$a = f()', '$a', 'f()']);
  expect(codeOfExpressions('<?php (new A)->b();')).toEqual(['(new A)->b()', 'new A']);
  expect(codeOfExpressions('<?php "${f}";')).toEqual(['"${f}"', '${f}']);
  expect(codeOfExpressions('<?php ($a) . ($b);')).toEqual(['($a) . ($b)', '$a', '$b']);
});

test('moving and reformatting a function changes only its layout', () => {
  const [, before] = lowerFile('<?php function f($a) { return g($a); }').functions;
  const [, after] = lowerFile('<?php\n\necho 1;\nfunction f( $a )\n{\n  // why\n  return g( $a );\n}').functions;
  expect({ ...after, layout: undefined }).toEqual({ ...before, layout: undefined });
});

test('10,000 concatenated terms', () => check(`echo ${'$a . '.repeat(10_000)}$_GET['a']; #! XSS`));

test('3,000 nested parentheses', () => check(`echo ${'('.repeat(3000)}$_GET['a']${')'.repeat(3000)}; #! XSS`));

test('nesting beyond the stack costs one statement', () => {
  const { problems, functions } = lowerFile(`<?php $a = ${'['.repeat(50_000)}${']'.repeat(50_000)};\nfunction f() {}`);
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining('nesting too deep')]);
  expect(functions.map(({ key }) => key)).toContain('f');
});

const SAMPLE = `<p><?php
namespace A; use B\\{C, D as E};
#[F(1)] enum G: int { case H = 1; }
/** @param int[] $a */
abstract class I extends J implements K { use L { m as n; } const O = 1; public ?int $p = 1 { get => 2; }
  function q(int|string &$a = [1, 'b' => 2], ...$r): static { static $s; try { yield $a?->b::$c[0](...); } catch (T | U) {} finally {} } }
foreach ($a as $k => [, $v]): echo "$a[0] {$b->c} \${d}", <<<X
  $e
  X, \`$f\`, match ($g) { 1 => fn($h) => $h, default => new class {} }; endforeach;
switch ($a) { case 1: goto z; default: z: do { unset($a); } while (0); } ?>`;

test('every prefix and every deletion of a character gives an answer', () => {
  expect(lowerFile(SAMPLE).problems).toEqual([]);
  for (let at = 0; at < SAMPLE.length; at++) {
    for (const text of [SAMPLE.slice(0, at), SAMPLE.slice(0, at) + SAMPLE.slice(at + 1)]) {
      for (const { message } of lowerFile(text).problems) expect(message, text).toMatch(/^Syntax error/);
    }
  }
});

const PLACES_OF_TYPES = [
  ...['public', 'protected', 'private', 'var', 'static', 'private static', 'static private', 'final protected'],
  ...['readonly', 'public readonly', 'readonly public', 'final readonly', '#[X] readonly', 'private(set)'],
  ...['public private(set)', 'private(SET) public', 'protected(set) readonly'],
].flatMap((modifiers) => [
  `class C { ${modifiers} % $a; }`,
  ...(/var|static/.test(modifiers) ? [] : [`class C { function __construct($z, ${modifiers} % $a) {} }`]),
]);

test.each([
  ...PLACES_OF_TYPES,
  'class C { function __construct(readonly % &$a) {} }',
  'class C { public % $a { set(% $value) {} } }',
  'abstract class C { abstract public % $a { get; } }',
  'interface C { public % $a { get; } function f(% $a): %; }',
  'trait C { private % $a, $b; }',
  'class C { const % A = B; private const % D = B, E = B; final public const % F = B; }',
  'enum C { const % A = B; }',
  'function f(% $a, % &$b, % ...$c): % {}',
  'function f(% &...$c) {}',
  '$f = static function (% $a) use ($b): % {}; $g = fn(% $a): % => $a;',
  'new class { private % $a; };',
])('types with brackets in %s', (code) => {
  for (const type of ['(A&B)|null', 'null|(A&B)', '(\\A\\B & C\\D)|(E&F&G)|array', '(A /* a */ & B) // b\n | int'])
    expect(lowerFile(`<?php ${code.replaceAll('%', type)}`).problems, type).toEqual([]);
});

test('a type with brackets keeps its classes, and its property the visibility', () => {
  const { classes } = lowerFile('<?php class C { private static (A&B)|null $a; private(set) (A&B)|null $b; }');
  expect(classes[0].properties).toMatchObject([
    { name: 'a', isPublic: false, isStatic: true, type: { classes: ['A', 'B'] } },
    { name: 'b', isPublic: true, isStatic: false },
  ]);
});

test('readonly() is still a function', () =>
  check(`function readonly($a) { echo $a; } readonly(A & B) | $c; readonly($_GET['a']); #! XSS`));
