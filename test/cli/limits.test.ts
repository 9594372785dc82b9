import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/folders';

test('hostile files cost an entry each, under a cap on memory and time, and the rest is analysed', () => {
  const calls = `$a = [${'f($a), '.repeat(400)}];`;
  const folder = folderWith({
    'binary.php': Buffer.from([0, 1, 2, 0, 255, 0, 0, 7]),
    'huge.php': `<?php /*${' '.repeat(21_000_000)}*/`,
    'nested.php': `<?php $a = ${'['.repeat(200_000)}$a${']'.repeat(200_000)};`,
    'table.php': `<?php return [\n${"'key' => 'text',\n".repeat(170_000)}];`,
    'work.php': `<?php function w($a) { ${calls.repeat(20)} }`,
    'cycles.php': `<?php include 'cycles.php'; include 'page.php'; class A extends B {} class B extends A { use T; } trait T { use T; } (new A())->run();`,
    'page.php': `<?php include 'cycles.php'; echo $_GET[0];`,
  });
  symlinkSync('gone.php', path.join(folder, 'link.php'));
  symlinkSync('.', path.join(folder, 'loop'));
  const args = [
    '--max-old-space-size=1024',
    path.resolve('dist/phaint.js'),
    'scan',
    '--format=json',
    '--fail-on-problems',
  ];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', timeout: 100_000 });
  const { findings, problems } = JSON.parse(stdout);
  expect(findings.map(({ file }) => file)).toEqual(['page.php']);
  expect(problems.map(({ file }) => file)).toEqual(['binary.php', 'huge.php', 'link.php', 'nested.php']);
  expect(status).toBe(2);
});
