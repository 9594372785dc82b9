import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runFix } from '../../server/src/cli/command';
import { rewriteFile } from '../../server/src/workspace/rewrite-file';
import { folderWith } from '../support/folders';

const BEFORE = '<?php // café\r\necho $_GET[0];\r\n';
const AFTER = '<?php // café\r\necho htmlspecialchars($_GET[0], ENT_QUOTES);\r\n';
const run = (folder, ...args) => runFix({ args, folder, usesColour: false });
const read = (folder, name) => readFileSync(path.join(folder, name), 'utf8');

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(text, 'utf16le').swap16()],
])('keeps %s, the line ends and the mode, and a second run changes nothing', (_, encode) => {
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
  const { status, stdout } = spawnSync(process.execPath, [path.resolve('dist/phaint.js'), 'fix', '--dry-run'], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect([status, read(folder, 'a.php')]).toEqual([1, BEFORE]);
  expect(stdout).toMatch(/^--- a\/a.php\n\+\+\+ b\/a.php\n@@[^]*\n-echo \$_GET.*\r\n\+echo html/);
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
  expect(() => rewriteFile(path.join(folder, 'a.php'), BEFORE, AFTER)).toThrow('changed since');
  expect(read(folder, 'a.php')).toBe('newer');
});

test.each([
  ['--dryrun', '--dry-run'],
  ['missing', 'does not exist'],
  ['.', 'No PHP file'],
])('names the mistake in %s', (argument, message) =>
  expect(run(folderWith({}), argument)).toMatchObject({ status: 2, errors: expect.stringContaining(message) }),
);
