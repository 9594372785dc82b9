import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync, watch, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runFix, runScan } from '../../server/src/cli/command';
import { changedBytes } from '../../server/src/workspace/rewrite-file';
import { folderWith } from '../support/folders';

const BEFORE = '<?php // café\r\necho $_GET[0];\r\n';
const AFTER = '<?php // café\r\necho htmlspecialchars((string) $_GET[0], ENT_QUOTES);\r\n';
const PHAINT = path.resolve('dist/phaint.js');
function run(folder, ...args) {
  const outcome = runFix({ args, folder, usesColour: false });
  return { ...outcome, output: Buffer.from(outcome.output).toString() };
}
const read = (folder, name) => readFileSync(path.join(folder, name), 'utf8');

const ENCODINGS = [
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(text, 'utf16le').swap16()],
];

test.each(ENCODINGS)('keeps %s, the line ends and the mode, and a second run changes nothing', (_, encode) => {
  const folder = folderWith({ 'a.php': encode(BEFORE) });
  const file = path.join(folder, 'a.php');
  chmodSync(file, 0o751);
  expect(run(folder)).toMatchObject({ status: 0, output: 'Fixed a.php\n' });
  expect(run(folder)).toMatchObject({ status: 0, output: '' });
  expect([readFileSync(file), statSync(file).mode & 0o777, readdirSync(folder)]).toEqual([
    encode(AFTER),
    0o751,
    ['a.php'],
  ]);
});

test('--dry-run prints a diff and changes nothing', () => {
  const folder = folderWith({ 'a.php': BEFORE });
  const { status, stdout } = spawnSync(process.execPath, [PHAINT, 'fix', '--dry-run'], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect([status, read(folder, 'a.php')]).toEqual([1, BEFORE]);
  expect(stdout).toMatch(/^--- a\/a.php\n\+\+\+ b\/a.php\n@@[^]*\n-echo \$_GET.*\r\n\+echo html/);
});

test.each(ENCODINGS)('git applies the diff of a file in %s', (_, encode) => {
  const files = { 'a.php': BEFORE, 'two words/é "1".php': BEFORE.trimEnd(), 'b c.php': BEFORE };
  const folder = folderWith(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, encode(text)])));
  const input = spawnSync(process.execPath, [PHAINT, 'fix', '--dry-run'], { cwd: folder }).stdout;
  expect(spawnSync('git', ['apply'], { cwd: folder, input }).status).toBe(0);
  expect(Object.keys(files).map((name) => readFileSync(path.join(folder, name)))).toEqual(
    [AFTER, AFTER.trimEnd(), AFTER].map(encode),
  );
});

test('knows what an included file that git ignores does to the request', () => {
  const page = `<?php require __DIR__ . '/config.php'; echo $_GET['a'];`;
  const folder = folderWith({
    '.gitignore': 'config.php',
    'config.php': `<?php $_GET['a'] ??= '<hr>';`,
    'a.php': page,
  });
  expect([run(folder).status, read(folder, 'a.php')]).toEqual([1, page]);
});

test('says why each finding is left', () => {
  const { errors } = run(
    folderWith({ 'a.php': `<?php\necho $_GET[0] . $_SESSION[0];\n$t = $_GET[0] ?? $_SESSION[0];\necho $t;` }),
  );
  expect(errors).toContain('a.php:4 SecurityCheck-XSS is left: $_SESSION may hold markup or encoded text.');
});

test.each([
  ['folder', (outside) => outside, 'linked'],
  ['file', (outside) => path.join(outside, 'a.php'), 'linked.php'],
])('does not write outside the project, through a link to a %s', (_, target, name) => {
  const [outside, folder] = [folderWith({ 'a.php': BEFORE }), folderWith({ 'phaint.json': '{}', 'b.php': BEFORE })];
  symlinkSync(target(outside), path.join(folder, name));
  expect(run(folder)).toMatchObject({ status: 1, errors: expect.stringContaining('outside the project') });
  expect([read(outside, 'a.php'), read(folder, 'b.php')]).toEqual([BEFORE, AFTER]);
});

test.each([
  ['the flag', ['--baseline', 'known.json'], '{}'],
  ['phaint.json', [], '{ "baseline": "known.json" }'],
])('leaves the findings of a baseline that %s names', (_, args, configuration) => {
  const known = `<?php function show($t) {\necho $t;\n}\nshow($_GET[0]);\necho $_GET[0];\n`;
  const folder = folderWith({ 'phaint.json': configuration, 'a.php': known });
  runScan({ args: ['--write-baseline', 'known.json', '--no-cache'], folder, usesColour: false });
  writeFileSync(path.join(folder, 'a.php'), `${known}show($_GET[1]);\necho $_GET[2];\n`);
  expect(run(folder, ...args)).toMatchObject({ status: 0, errors: expect.stringContaining('Fixed 2 of 2') });
  expect(read(folder, 'a.php')).toBe(
    `${known}show(htmlspecialchars((string) $_GET[1], ENT_QUOTES));\necho htmlspecialchars((string) $_GET[2], ENT_QUOTES);\n`,
  );
});

test.each(['SIGINT', 'SIGTERM'])('%s leaves whole files, and no temporary one', async (signal) => {
  const names = Array.from({ length: 300 }, (_, number) => `${number}.php`).sort();
  const folder = folderWith(Object.fromEntries(names.map((name) => [name, BEFORE])));
  const child = spawn(process.execPath, [PHAINT, 'fix'], { cwd: folder, stdio: 'ignore' });
  const watcher = watch(folder, () => (watcher.close(), child.kill(signal)));
  await once(child, 'exit');
  expect(readdirSync(folder).sort()).toEqual(names);
  expect(names.filter((name) => ![BEFORE, AFTER].includes(read(folder, name)))).toEqual([]);
});

test('changes only the paths that are named, and counts what is left', () => {
  const folder = folderWith({ 'phaint.json': '{}', 'a.php': `${BEFORE}eval($_GET[1]);`, 'b.php': BEFORE });
  expect(run(folder, 'a.php')).toMatchObject({ status: 1, errors: expect.stringContaining('Fixed 1 of 2 findings') });
  expect(read(folder, 'b.php')).toBe(BEFORE);
});

test('leaves out a fix that adds a finding, and keeps the others of its batch', () => {
  const harmful = `<?php $h = '<b>' . $_GET[0]; echo $h; echo htmlspecialchars($h);\n`;
  const folder = folderWith({ 'a.php': `${harmful}echo '>', $_GET[1];`, 'b.php': BEFORE });
  run(folder);
  expect([read(folder, 'a.php').startsWith(harmful), read(folder, 'b.php')]).toEqual([true, AFTER]);
});

test('does not overwrite a file that has changed meanwhile', () => {
  const folder = folderWith({ 'a.php': 'newer' });
  expect(() => changedBytes(path.join(folder, 'a.php'), BEFORE, AFTER)).toThrow('changed since');
  expect(read(folder, 'a.php')).toBe('newer');
});

test.each([
  ['--dryrun', '--dry-run'],
  ['missing', 'does not exist'],
  ['.', 'No PHP file'],
])('names the mistake in %s', (argument, message) =>
  expect(run(folderWith({}), argument)).toMatchObject({ status: 2, errors: expect.stringContaining(message) }),
);
