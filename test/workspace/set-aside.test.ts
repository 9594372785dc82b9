import { expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { folderWith } from '../support/folders';

const FLAW = '<?php echo $_GET["a"];';
const FILES = {
  'composer.json': '{ "name": "acme/shop" }',
  'index.php': FLAW,
  'lib/own/page.php': FLAW,
  'lib/charts/LICENSE': '',
  'lib/charts/demo.php': FLAW,
  'tests/PageTest.php': FLAW,
};

function scanned(files, ...args) {
  const { findings, stats } = JSON.parse(
    runScan({ args: ['--format=json', ...args], folder: folderWith(files) }).output,
  );
  return { files: findings.map(({ file }) => file), dependencies: stats.dependencies };
}

test('copied libraries and tests get no findings, and the report names them', () =>
  expect(scanned(FILES)).toEqual({
    files: ['index.php', 'lib/own/page.php'],
    dependencies: [
      { path: 'lib/charts', kind: 'library' },
      { path: 'tests', kind: 'tests' },
    ],
  }));

test('the configuration claims such a folder with "!"', () =>
  expect(scanned({ ...FILES, 'phaint.json': '{ "dependencies": ["!lib/charts"] }' }).files).toContain(
    'lib/charts/demo.php',
  ));

test('so does a path on the command line', () => expect(scanned(FILES, 'tests').files).toEqual(['tests/PageTest.php']));
