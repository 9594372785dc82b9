import { expect, test } from 'vitest';
import { filtered, filterText, groupsOf, shortNames } from '../../shared/finding-list';

const at = (uri, line) => ({ uri, range: { start: { line, character: 0 }, end: { line, character: 1 } } });
const INPUT = { kind: 'function', name: 'Input::str()', ...at('lib/input.php', 9) };
const finding = (code, uri, rule, severity, confidence, possibleCauses = []) => ({
  ...at(uri, 4),
  code,
  rule: `SecurityCheck-${rule}`,
  severity,
  confidence,
  message: 'It is not escaped.',
  possibleCauses,
});
const FINDINGS = [
  finding('$a', 'admin/a.php', 'XSS', 'normal', 'high', [INPUT]),
  finding('$b', 'admin/a.php', 'XSS', 'normal', 'medium', [{ ...INPUT, ...at('lib/other.php', 9) }]),
  finding('$c', 'c.php', 'SQLInjection', 'critical', 'medium', [{ ...INPUT }]),
  finding('$d', 'd.php', 'RCE', 'critical', 'high'),
];
const pathOf = ({ uri }) => uri;
const codes = (findings) => findings.map(({ code }) => code).join('');

test.each([
  [{}, '$a$b$c$d'],
  [{ severities: [], confidences: [], text: ' ' }, '$a$b$c$d'],
  [{ file: 'admin/a.php' }, '$a$b'],
  [{ file: '' }, ''],
  [{ severities: ['critical'], confidences: ['high', 'low'] }, '$d'],
  [{ text: 'ADMIN/ $b' }, '$b'],
  [{ text: 'input::str !cross-site' }, '$c'],
  [{ text: 'd.php:5' }, '$d'],
])('the filter %j', (filter, expected) => {
  expect(codes(filtered(FINDINGS, filter, pathOf))).toBe(expected);
});

test('a filter is never silent', () => {
  expect(filterText({ severities: [], text: ' ' }, 4, 4)).toBeUndefined();
  expect(filterText({ file: 'a.php', severities: ['critical', 'low'], confidences: ['high'], text: 'x' }, 0, 4)).toBe(
    'Showing 0 of 4: in a.php, critical or low severity, high confidence, "x".',
  );
});

test.each([
  ['cause', ['Input::str() $c$a', 'SecurityCheck-RCE $d', 'SecurityCheck-XSS $b']],
  ['rule', ['SecurityCheck-SQLInjection $c', 'SecurityCheck-RCE $d', 'SecurityCheck-XSS $a$b']],
  ['file', ['admin/a.php $a$b', 'c.php $c', 'd.php $d']],
])('groups by %s', (by, expected) => {
  const groups = groupsOf(FINDINGS, by, pathOf);
  expect(groups.map(({ cause, key, findings }) => `${cause?.name ?? key} ${codes(findings)}`)).toEqual(expected);
});

test('files of one name are told apart by their folders', () => {
  const paths = ['x/a/index.php', 'y/a/index.php', 'x/b/index.php', 'index.php', 'x/page.php', 'x/page.php'];
  const names = shortNames(paths);
  expect(paths.map((path) => names.get(path))).toEqual([
    'x/a/index.php',
    'y/a/index.php',
    'b/index.php',
    'index.php',
    'page.php',
    'page.php',
  ]);
});
