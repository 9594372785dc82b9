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

test.each([
  ['a framework', 'system', { 'system/core/CodeIgniter.php': FLAW }],
  ['a framework under another name', 'codeigniter', { 'codeigniter/core/CodeIgniter.php': FLAW }],
  ['a library for the browser', 'assets/grid-2.1.0', { 'assets/grid-2.1.0/demo/rows.php': FLAW }],
  ['an editor', 'admin/ckeditor', { 'admin/ckeditor/ckeditor.js': '', 'admin/ckeditor/samples/post.php': FLAW }],
  ["Bower's packages", 'web/bower_components', { 'web/bower_components/grid/rows.php': FLAW }],
])('a copy of %s is set aside', (_, path, files) =>
  expect(scanned({ ...files, 'assets/own/page.php': FLAW, 'app/system/page.php': FLAW })).toEqual({
    files: ['app/system/page.php', 'assets/own/page.php'],
    dependencies: [{ path, kind: 'library' }],
  }),
);

test.each([
  ['e2e', { 'e2e/login.spec.js': '', 'e2e/plugins/reset.php': FLAW }],
  ['qa', { 'qa/tests/login.js': '', 'qa/plugins/reset.php': FLAW }],
])('the pages that serve browser tests in %s are set aside', (path, files) =>
  expect(scanned({ ...files, 'help/qa/ask.php': FLAW, 'test/page.php': FLAW })).toEqual({
    files: ['help/qa/ask.php', 'test/page.php'],
    dependencies: [{ path, kind: 'tests' }],
  }),
);

test("a package's examples are set aside, and an application's are not", () => {
  const withType = (type) => ({
    'composer.json': JSON.stringify({ name: 'acme/grid', type, autoload: {} }),
    'src/Grid.php': '<?php',
    'examples/rows.php': FLAW,
  });
  expect(scanned(withType('library'))).toEqual({ files: [], dependencies: [{ path: 'examples', kind: 'examples' }] });
  expect(scanned(withType('project')).files).toEqual(['examples/rows.php']);
});

test('a folder of tests is told by its base class too', () => {
  expect(scanned({ 'tests/TestCase.php': '<?php', 'tests/TestLinks.php': FLAW, 'page.php': FLAW })).toEqual({
    files: ['page.php'],
    dependencies: [{ path: 'tests', kind: 'tests' }],
  });
});
