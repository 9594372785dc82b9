import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { EDITOR, startServer } from '../support/lsp-client';

const XSS = '<?php echo $_GET[0];';
const BOTH = `${XSS} system($_GET[1]);`;
const ASKED = { workspace: { ...EDITOR.workspace, configuration: true } };
const FILES = { 'a/x.php': BOTH, 'a/sub/old/x.php': BOTH, 'b/x.php': BOTH, 'b/old/x.php': BOTH };

test.each([
  ['are two projects', { 'a/composer.json': '{}', 'b/composer.json': '{}' }],
  ['share a project', { 'composer.json': '{}' }],
])('each folder has its own settings, if they %s', async (_, roots) => {
  const settings = { a: { exclude: ['old'] }, b: { minimumSeverity: 'critical' } };
  const server = await startServer({ ...FILES, ...roots }, ASKED, {}, settings);
  const counts = () => Object.keys(FILES).map((name) => server.rules(name).length);
  expect(counts()).toEqual([2, 0, 1, 1]);
  Object.assign(settings, { a: { minimumSeverity: 'critical' }, b: {} });
  await server.notify('workspace/didChangeConfiguration', { settings: { phaint: {} } });
  expect(counts()).toEqual([1, 1, 2, 2]);
});

test('the client is told of the extensions that phaint.json and frameworks add', async () => {
  const server = await startServer({ 'phaint.json': '{ "extensions": [".view", "bin/tool"] }', 'a.view': XSS });
  expect(server.extensions).toEqual([['bin/tool', 'view']]);
  writeFileSync(path.join(server.folder, 'phaint.json'), '{ "frameworks": ["drupal"] }');
  await server.changedOnDisk('phaint.json');
  expect(server.extensions.at(-1)).toContain('module');
});

test('the log says what is analysed and how it went, and nothing for an edit', async () => {
  const server = await startServer({ 'phaint.json': '{ "exclude": ["old"] }', 'a.php': XSS, 'b.php': '<?php if (' });
  expect(server.log).toEqual([
    expect.stringMatching(/^Phaint \d/),
    expect.stringMatching(/^Project .*\n {2}configuration: .*phaint\.json\n {2}frameworks: none\n {2}excluded: old\n/),
    expect.stringMatching(/^Scanned in [\d.]+ s.* Files: 2, findings: 1, .* not fully analysed: 1\.$/),
    expect.stringMatching(/^b\.php:1: /),
  ]);
  await server.open('a.php', BOTH);
  expect(server.log).toHaveLength(4);
  writeFileSync(path.join(server.folder, 'phaint.json'), '{');
  await server.changedOnDisk('phaint.json');
  expect(server.log[4]).toContain('not valid JSON');
});

test('an open file is analysed only while its extension is named', async () => {
  const server = await startServer({
    'composer.json': '{}',
    'phaint.json': '{ "extensions": ["view"] }',
    'a.view': XSS,
  });
  await server.open('a.view', BOTH, 'plaintext');
  expect(server.rules('a.view')).toHaveLength(2);
  rmSync(path.join(server.folder, 'phaint.json'));
  await server.changedOnDisk('phaint.json');
  expect(server.published('a.view').diagnostics).toMatchObject([{ message: expect.stringContaining('extensions') }]);
});
