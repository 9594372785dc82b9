import { readFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { folderWith } from '../support/folders';

const MESSAGE = '<?php echo wfMessage("a")->text();';
const XSS = '<?php echo $_GET[0];';
const MANIFEST = '{ "manifest_version": 2 }';
const run = (folder, ...args) => runScan({ args, folder, usesColour: false });
const report = (folder, ...args) => JSON.parse(run(folder, '--format', 'json', ...args).output);
const reported = (files, ...args) => report(folderWith(files), ...args).findings.map(({ file }) => file);

afterEach(() => vi.unstubAllEnvs());

test('MediaWiki is detected from a manifest or from core, unless the user says otherwise', () => {
  expect(reported({ 'a.php': MESSAGE })).toEqual([]);
  expect(reported({ 'a.php': MESSAGE, 'extension.json': '{ "name": "for a browser" }' })).toEqual([]);
  expect(reported({ 'a.php': MESSAGE, 'skin.json': MANIFEST })).toEqual(['a.php']);
  expect(reported({ 'a.php': MESSAGE, 'includes/WebStart.php': '', 'includes/Setup.php': '' })).toEqual(['a.php']);
  expect(reported({ 'a.php': MESSAGE }, '--framework', 'mediawiki')).toEqual(['a.php']);
  expect(reported({ 'a.php': MESSAGE, 'skin.json': MANIFEST }, '--framework=none')).toEqual([]);
  expect(reported({ 'a.php': MESSAGE, 'phaint.json': '{ "frameworks": ["mediawiki"] }' })).toEqual(['a.php']);
});

test('a broken manifest is a problem', () => {
  const { problems } = report(folderWith({ 'a.php': MESSAGE, 'extension.json': '{' }));
  expect(problems).toEqual([{ file: 'extension.json', line: 1, message: 'Not analysed: it is not valid JSON.' }]);
});

test('the environment names the manifest, core, and a file for debugging', () => {
  const core = folderWith({ 'includes/a.php': '<?php function wfShow($a) { echo $a, $_GET[0]; }' });
  vi.stubEnv('SECURITY_CHECK_EXT_PATH', 'meta');
  vi.stubEnv('MW_INSTALL_PATH', core);
  vi.stubEnv('SECCHECK_DEBUG', path.join(core, 'debug.txt'));
  expect(reported({ 'a.php': '<?php wfShow(wfMessage("a")->text());', 'meta/extension.json': MANIFEST })).toEqual([
    'a.php',
  ]);
  expect(readFileSync(path.join(core, 'debug.txt'), 'utf8')).toContain('"frameworks":["mediawiki"]');
});

test("Phan's format has a line for each finding, and tells of unread code apart", () => {
  const { output, errors } = run(folderWith({ 'a.php': XSS, 'b.php': '<?php )' }), '--format', 'phan');
  expect(output).toMatch(/^a\.php:1 SecurityCheck-XSS Untrusted input .*\n$/);
  expect(errors).toMatch(/^phaint: b\.php:1 Syntax/);
});

test('older issue names suppress what they stood for', () => {
  const suppressed = (name) => `<?php // @phan-file-suppress ${name}\necho $_GET[0];\neval($_GET[0]);`;
  expect(reported({ 'a.php': suppressed('SecurityCheckMulti'), 'b.php': suppressed('SecurityCheck-OTHER') })).toEqual([
    'b.php',
  ]);
});

test("the literals of Phan's configuration are defaults", () => {
  const files = { 'src/a.php': XSS, 'lib/b.php': XSS, 'c.php': XSS };
  const withPhan = (code, more = {}) => reported({ ...files, ...more, '.phan/config.php': `<?php ${code}` });
  expect(withPhan("return ['directory_list' => ['src', 'gone', '../other']];")).toEqual(['src/a.php']);
  expect(withPhan("$c = require 'x'; $c['directory_list'] = array_merge($c['directory_list'], ['src']);")).toHaveLength(
    3,
  );
  expect(withPhan("$c['exclude_analysis_directory_list'][] = 'lib/';")).toEqual(['c.php', 'src/a.php']);
  const quiet =
    "$c['suppress_issue_types'] = array_merge($c['suppress_issue_types'], ['SecurityCheck-XSS', 'PhanOther']);";
  expect(withPhan(quiet)).toEqual([]);
  expect(withPhan(quiet, { 'phaint.json': '{ "rules": { "SecurityCheck-XSS": true } }' })).toHaveLength(3);
});
