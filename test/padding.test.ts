import { expect, test } from 'vitest';
import { padded } from './support/padding';

/** `C` stands for the calls, and `M` for the methods. */
function sketch(code, path = 'a.php') {
  const text = padded({ [path]: code })[path];
  return text.replaceAll(' usleep(0);'.repeat(40), 'C').replace(/(?: function spare\d+\(\) \{\}){25}/g, 'M');
}

test.each([
  'function &f($a = [1, (2)], $b = "{"): ?int {C return 1; }',
  '$f = static function () use ($a): void {C $g = function () {C}; }; $h = fn() => 1;',
  'abstract class A extends B { abstract function a(); #[X] function class() {C} M}',
  'interface I { function a(); } trait T {M} enum E: int { case A = 1; M}',
  'f(new class(function () {C}) { function a() {C} M}, A::class, $a->class);',
  'class A { public $a { get {C return 1; } set => 1; } M}',
  'namespace N { use function f; function g() {C ?>function h() {}<?php } }',
  '$a = "function f() {} {$b}"; // class A {}',
])('padding goes where the marks are: %s', (marked) => {
  expect(sketch(`<?php ${marked.replace(/(?<=\{)C|M(?=\})/g, '')}`)).toBe(`<?php ${marked}`);
});

test('a template is not padded', () => {
  const code = '<?php function f() {} ?>';
  expect(sketch(code, 'a.blade.php')).toBe(code);
});
