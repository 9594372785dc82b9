import { expect, test } from 'vitest';
import { hoverAt } from '../../server/src/features/hover';
import { analyse } from '../support/check';

/** `‸` is the cursor. */
function hover(code) {
  const text = `<?php\n${code}`;
  return hoverAt(analyse({ 'a.php': text.replace('‸', '') }).codebase, 'a.php', text.indexOf('‸'))?.markdown;
}

test('a value: what it is dangerous for, what it is escaped for, where it came from', () => {
  const markdown = hover(`$a = htmlspecialchars($_GET['a']);\nf($‸a);`);
  expect(markdown).toMatch(/^Dangerous for: SQL, shell commands/m);
  expect(markdown).toMatch(/^Escaped for: HTML$/m);
  expect(markdown).toContain("Comes from `$_GET['a']` at `a.php:2`");
});

test('input from a call is named with its key', () => {
  expect(hover(`$a = filter_input(INPUT_GET, 'q'); f($‸a);`)).toContain("Comes from `filter_input(INPUT_GET, 'q')`");
});

// The hover gives `nameOfSource` the source alone, without the later steps.
test("input from a project's getter is named by the call", () => {
  expect(hover(`function param($name) { return $_GET[$name]; } $a = param('id'); f($‸a);`)).toContain(
    "Comes from `param('id')`",
  );
});

test('an element, from its key', () => expect(hover(`f($_GET['‸a']);`)).toMatch(/Dangerous for: HTML/));

test('a variable that is being assigned', () => expect(hover(`$‸a = $_GET['a'];`)).toMatch(/Dangerous for: HTML/));

test('a property that another method taints', () => {
  expect(hover(`class A { function f() { $this->a = $_GET['a']; } function g() { return $this->‸a; } }`)).toMatch(
    /Dangerous for: HTML/,
  );
});

test('a parameter', () => expect(hover('function f($a) { return $‸a; }')).toContain('parameter `$a`'));

test('a clean value has none', () => expect(hover(`$a = (int) $_GET['a']; echo $‸a;`)).toBeUndefined());

const FUNCTION = `function NAME($a, $b, $c, ...$d) { system($a); return htmlspecialchars($b) . $c; }`;
const SUMMARY =
  '@param-taint $a exec_shell\n@param-taint $b escapes_html\n@param-taint $c tainted\n@param-taint ...$d none\n@return-taint none';

test('a function, where it is declared and where it is called', () => {
  expect(hover(FUNCTION.replace('NAME', 'sh‸ow'))).toContain(SUMMARY);
  expect(hover(`${FUNCTION.replace('NAME', 'show')} sh‸ow(1, 2, 3);`)).toContain(SUMMARY);
  expect(hover('function ‸f() { return $_GET[0]; }')).toContain('@return-taint tainted');
});

test('code stays text', () => {
  expect(hover("$‸a = $_GET['`[x](command:y)'];")).toContain("`` $_GET['`[x](command:y)'] ``");
});
