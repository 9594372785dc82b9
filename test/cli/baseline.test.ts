import { cpSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { projectsOf } from '../../server/src/cli/projects';
import { findingsOf } from '../../server/src/features/findings';
import { configuredBaseline } from '../../server/src/workspace/baseline';
import { folderWith, write } from '../support/folders';
import { startServer } from '../support/lsp-client';

const run = (folder, ...args) => runScan({ args, folder, usesColour: false });
const report = (folder, ...args) => JSON.parse(run(folder, '--format=json', ...args).output);
const shown = (folder, ...args) => report(folder, ...args).findings.map(({ file, line }) => `${file}:${line}`);
const stored = (folder, name = 'old.json') => JSON.parse(readFileSync(path.join(folder, name), 'utf8'));

function baselined(files) {
  const folder = folderWith({ 'phaint.json': '{ "baseline": "old.json" }', ...files });
  run(folder, '--write-baseline', 'old.json');
  expect(stored(folder).findings).not.toEqual([]);
  expect(shown(folder)).toEqual([]);
  return folder;
}

const many = (count, make, glue = ' ') => Array.from({ length: count }, (_, index) => make(index)).join(glue);

describe('one more input brings a finding back, and one less does not', () => {
  // What is between « and » is the further input.
  test.each([
    ['another key', `$v = $_GET['a']« . $_GET['b']»; echo $v;`],
    ['another array', `$v = $_GET['a']; «if (f()) $v = $_POST['a'];» echo $v;`],
    ['a nested key', `$v = $_GET['a']['x']« . $_GET['a']['y']»; echo $v;`],
    ['a key past a long start', `$v = $_GET['${'k'.repeat(300)}a']« . $_GET['${'k'.repeat(300)}b']»; echo $v;`],
    ['a built-in', `$v = filter_input(INPUT_GET, 'a')« . filter_input(INPUT_GET, 'b')»; echo $v;`],
    ['another source', `$v = $_GET['a']« . $_SERVER['HTTP_HOST']»; echo $v;`],
    ['a callee', `function t() { «if (f()) return $_POST['b'];» return $_GET['a']; } echo t();`],
    ['a getter', `function p($k) { return $_GET[$k]; } $v = p('a')« . p('b')»; echo $v;`],
    ['inside a getter', `function p($k) { return $_GET[$k]« ?? $_POST[$k]»; } echo p('a');`],
    ['a second parameter', `function p($d, $k) { return $_GET[$k] ?? $d; } $v = p('', 'a')« . p('', 'b')»; echo $v;`],
    [
      'a large getter behind another',
      `function p($k) { ${many(40, () => 'f();')} return $_GET["x_$k"]; } function q($k) { return p($k); } $v = q('a')« . q('b')»; echo $v;`,
    ],
    [
      'a getter that keeps a copy',
      `function p($k) { global $c; if (isset($c[$k])) return $c[$k]; return $_GET[$k]; } $v = p('a')« . p('b')»; echo $v;`,
    ],
    [
      "an object's getter",
      `class R { private $q; function __construct() { $this->q = $_GET; } function get($k) { return $this->q[$k]; } } $r = new R; $v = $r->get('a')« . $r->get('b')»; echo $v;`,
    ],
    [
      'a static getter',
      `class R { static $q; static function init() { self::$q = $_GET; } static function get($k) { return self::$q[$k]; } } function f() { $v = R::get('a')« . R::get('b')»; echo $v; }`,
    ],
    ['a copy of the request', `$q = $_GET; $v = $q['a']« . $q['b']»; echo $v;`],
    [
      'a copy in a property',
      `class C { private $q; function __construct() { $this->q = $_GET; } function f() { $v = $this->q['a']« . $this->q['b']»; echo $v; } }`,
    ],
    [
      'a global',
      `function a() { $GLOBALS['g'] = $_GET['a']; } «function b() { $GLOBALS['g'] = $_GET['b']; }» function c() { echo $GLOBALS['g']; }`,
    ],
    [
      'a property beside a direct read',
      `class C { public $p; «function b() { $this->p = $_GET['b']; }» function c() { echo $_GET['a'] . $this->p; } }`,
    ],
    ['an argument', `function s($v) { echo $v; } $v = $_GET['a']« . $_GET['b']»; s($v);`],
    ['an array', `$l = [$_GET['a']«, $_GET['b']»]; foreach ($l as $v) echo $v;`],
    ['the wrong escaper', `$v = $_GET['a']« . '<a title=' . htmlspecialchars($_GET['b'])»; echo $v;`],
    ['after 200 reads', `$v = ${many(200, (n) => `$_GET['k${n}']`, ' . ')}« . $_GET['b']»; echo $v;`],
    [
      'after 30 callees',
      `${many(30, (n) => `function f${n}() { return $_GET['k${n}']; }`)} function z() { return $_GET['a']« . $_GET['b']»; } $v = ${many(30, (n) => `f${n}()`, ' . ')} . z(); echo $v;`,
    ],
    [
      'after 60 writers',
      `${many(60, (n) => `function f${n}() { C::$p = $_GET['k${n}']; }`)} «function z() { C::$p = $_GET['b']; }» class C { static $p; } echo C::$p;`,
    ],
  ])('%s', (_, code) => {
    const [less, more] = [code.replace(/«.*?»/g, ''), code.replace(/[«»]/g, '')].map((each) => ({
      'a.php': `<?php ${each}`,
    }));
    const folder = baselined(less);
    write(folder, more);
    expect(report(folder)).toMatchObject({ findings: [{ line: 1 }], stats: { staleBaselineEntries: 0 } });
    run(folder, '--write-baseline', 'old.json');
    write(folder, less);
    expect(shown(folder)).toEqual([]);
  });

  test('the same key from another page', () => {
    const page = `<?php $v = $_GET['a']; include 'view.php';`;
    const folder = baselined({ 'a.php': page, 'view.php': '<?php echo $v;' });
    write(folder, { 'b.php': page });
    expect(shown(folder)).toEqual(['view.php:1']);
    rmSync(path.join(folder, 'a.php'));
    expect(shown(folder)).toEqual([]);
  });

  test('in the editor, and for findings that are not located', async () => {
    const folder = baselined({ 'a.php': `<?php $v = $_GET['a']; echo $v;` });
    const hidden = () => {
      const [project] = projectsOf({ paths: ['.'] }, { folder });
      const { configuration } = project.options;
      project.work();
      return findingsOf(project.codebase, configuration).map((each) =>
        configuredBaseline(configuration, folder).hides(each),
      );
    };
    const server = await startServer(folder);
    expect([hidden(), await server.changedOnDisk('a.php')]).toMatchObject([[true], { findings: 0 }]);
    write(folder, { 'a.php': `<?php $v = $_GET['a'] . $_GET['b']; echo $v;` });
    expect([hidden(), await server.changedOnDisk('a.php')]).toMatchObject([[false], { findings: 1 }]);
  });
});

test.each([
  ['reformatting', `$v = p('a', array(1)) . $_GET['b'];`, `\n\n$v = p(\n  "a", // The key\n  [1],\n) . "$_GET[b]";`],
  ['a read that moves into a function', `$v = $_GET['a'];`, `function g() { return $_GET['a']; } $v = g();`],
  ['a second read of the same input', `$v = $_GET['a'];`, `$v = $_GET['a'] . $_GET['a'];`],
  ['input that is made safe', `$v = $_GET['a'];`, `$v = $_GET['a'] . htmlspecialchars($_GET['b']) . (int) $_GET['c'];`],
  ['a harmless key of a copy', `$q = $_GET; $v = $q['a'];`, `$q = $_GET; $v = $q['a'] . (int) $q['b'];`],
])('a finding stays hidden after %s', (_, before, after) => {
  const page = (code) => ({ 'a.php': `<?php function p($k, $d) { return $_GET[$k]; } ${code} echo $v;` });
  const folder = baselined(page(before));
  write(folder, page(after));
  expect(report(folder)).toMatchObject({ findings: [], stats: { hidden: { baselined: 1 } } });
});

test('equal findings may swap places or go, and only a new one is shown', () => {
  const page = (...keys) => ({ 'a.php': `<?php ${keys.map((key) => `$v = $_GET['${key}']; echo $v;`).join('\n')}` });
  const folder = baselined(page('a', 'b'));
  const after = (...keys) => (write(folder, page(...keys)), shown(folder));
  expect([after('b', 'a'), after('b'), after('c', 'a', 'b'), after('a', 'b', 'a')]).toEqual([
    [],
    [],
    ['a.php:1'],
    ['a.php:3'],
  ]);
});

test("a new call of a setter leaves the others' findings hidden", () => {
  const code = `<?php class C { private $p; function set($v) { $this->p = $v; } function show() { echo $this->p; } }
    function a(C $c) { $c->set($_GET['a']); }`;
  const folder = baselined({ 'a.php': code });
  write(folder, { 'a.php': `${code}\nfunction b(C $c) { $c->set($_GET['b']); }` });
  expect(shown(folder)).toEqual(['a.php:3']);
});

test('entries that no longer match are counted, for the scanned paths and the reported rules', () => {
  const XSS = '<?php echo $_GET[0];';
  const folder = baselined({ 'a/1.php': XSS, 'a/2.php': XSS, 'b/1.php': XSS, 'b/2.php': XSS });
  write(folder, { 'a/1.php': '<?php' });
  rmSync(path.join(folder, 'b/1.php'));
  const stale = (...args) => report(folder, ...args).stats.staleBaselineEntries;
  expect([stale(), stale('a'), stale('a/2.php'), stale('-y', 'critical')]).toEqual([2, 1, 0, 0]);
  expect(run(folder)).toMatchObject({
    status: 0,
    output: expect.stringContaining('The baseline hides 2. 2 baseline entries no longer match'),
  });
});

test.each([
  ['{ "version": 3, "findings": [] }', 'needs a newer Phaint'],
  ['{ "version": 2, "findings": [{ "file": "", "rule": "", "fingerprint": "", "inputs": "a" }] }', '"inputs" must be'],
])('%s is refused', (text, reason) => {
  const folder = folderWith({ 'a.php': '<?php', 'old.json': text });
  expect(run(folder, '--baseline=old.json')).toMatchObject({ status: 2, errors: expect.stringContaining(reason) });
});

test('the files of the first release keep hiding what they hid, also when a part is written anew', () => {
  const folder = folderWith({});
  cpSync('test/released/project', folder, { recursive: true });
  expect(report(folder)).toMatchObject({ findings: [], problems: [], stats: { hidden: { baselined: 3 } } });
  run(folder, 'src/admin', '--write-baseline', 'phaint-baseline.json');
  expect(stored(folder, 'phaint-baseline.json')).toMatchObject({
    version: 2,
    findings: [{ inputs: ["$_POST['name']"] }, {}, {}],
  });
  for (const file of ['src/page.php', 'src/admin/users.php'])
    write(folder, { [file]: readFileSync(path.join(folder, file), 'utf8').replace("'];", "'] . $_GET['more'];") });
  expect(shown(folder)).toEqual(['src/admin/users.php:5']);
});
