import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, write } from '../support/folders';
import { startServer } from '../support/lsp-client';

const XSS = '<?php\n$a = $_GET[0];\necho $a;';
const WATCHING = { didChangeWatchedFiles: { dynamicRegistration: true } };

test('a client that pulls is pushed nothing', async () => {
  const server = await startServer(
    { 'a.php': XSS, 'b.php': XSS },
    { textDocument: { diagnostic: {} }, workspace: WATCHING },
  );
  const textDocument = { uri: server.uri('a.php') };
  const first = await server.request('textDocument/diagnostic', { textDocument });
  expect(first).toMatchObject({ kind: 'full', items: [{ code: 'SecurityCheck-XSS' }] });
  expect(
    await server.request('textDocument/diagnostic', { textDocument, previousResultId: first.resultId }),
  ).toMatchObject({ kind: 'unchanged' });
  await server.send('textDocument/didOpen', {
    textDocument: { ...textDocument, languageId: 'php', version: 1, text: '<?php' },
  });
  expect(await server.request('textDocument/diagnostic', { textDocument })).toMatchObject({ kind: 'full', items: [] });
  const { items } = await server.request('workspace/diagnostic', { previousResultIds: [] });
  expect(Object.fromEntries(items.map(({ uri, items: own }) => [path.basename(uri), own.length]))).toEqual({
    'a.php': 0,
    'b.php': 1,
  });
  expect(server.history).toEqual([]);
});

test('a diagnostic leads to a page on disk', async () => {
  const [{ codeDescription }] = (await startServer({ 'a.php': XSS })).published('a.php').diagnostics;
  expect(readFileSync(new URL(codeDescription.href), 'utf8')).toContain('CWE-79');
});

test('folders come and go, and one does not see into another', async () => {
  const server = await startServer(
    { 'a.php': '<?php function show($a) { echo $a; }' },
    { workspace: { ...WATCHING, workspaceFolders: true } },
  );
  const other = { uri: `file://${folderWith({ 'b.php': '<?php show($_GET[0]); system($_GET[0]);' })}`, name: 'other' };
  await server.notify('workspace/didChangeWorkspaceFolders', { event: { added: [other], removed: [] } });
  expect(server.rules(`${other.uri}/b.php`)).toEqual(['ShellInjection']);
  await server.notify('workspace/didChangeWorkspaceFolders', { event: { added: [], removed: [other] } });
  expect(server.rules(`${other.uri}/b.php`)).toEqual([]);
});

test("a file of Windows is answered under the client's own spelling", async () => {
  const server = await startServer({ 'a.php': '<?php' });
  await server.open('file:///C:/My%20Site/a.php', XSS);
  expect(server.history.at(-1)).toMatchObject({
    uri: 'file:///C:/My%20Site/a.php',
    diagnostics: [{ code: 'SecurityCheck-XSS' }],
  });
});

test('annotations are completed and explained', async () => {
  const server = await startServer({ 'a.php': '<?php' });
  await server.open(
    'a.php',
    '<?php\n/**\n * @param-taint \n * @return-taint onlysafefor_html\n */\nfunction f($a = "$x", &...$b) { $c = @d(); }',
  );
  const ask = (method, line, character) =>
    server.request(`textDocument/${method}`, {
      textDocument: { uri: server.uri('a.php') },
      position: { line, character },
    });
  const labels = async (line, character) => (await ask('completion', line, character)).map(({ label }) => label);
  expect(await labels(2, 16)).toEqual(['$a', '&...$b']);
  expect(await labels(2, 5)).toContain('@phan-suppress-next-line');
  expect(await labels(3, 19)).toEqual(expect.arrayContaining(['none', 'onlysafefor_sql']));
  expect([await labels(3, 19).then((all) => all.includes('exec_html')), await labels(5, 38)]).toEqual([false, []]);
  expect((await ask('hover', 3, 20)).contents.value).toContain('safe for `html`');
});

test('hints, and hovers on clean values, are there only when asked for', async () => {
  const server = await startServer({ 'a.php': `${XSS}\n$b = 1;` });
  const textDocument = { uri: server.uri('a.php') };
  const answers = async () => [
    await server.request('textDocument/inlayHint', {
      textDocument,
      range: { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } },
    }),
    await server.request('textDocument/hover', { textDocument, position: { line: 3, character: 1 } }),
  ];
  expect(await answers()).toEqual([[], null]);
  await server.notify('workspace/didChangeConfiguration', {
    settings: { phaint: { inlayHints: true, hoverOnCleanValues: true } },
  });
  expect(await answers()).toMatchObject([
    [{ label: 'tainted', position: { line: 1, character: 2 } }],
    { contents: { value: expect.stringContaining('no untrusted input') } },
  ]);
});

const hasNeovim = spawnSync('nvim', ['--version']).status === 0;

test.runIf(hasNeovim || process.env.CI)("the manual's set-up works in Neovim", () => {
  const folder = folderWith({
    'a.php': XSS,
    'composer.json': '{}',
    'init.lua': /```lua\n([^]*?)```/.exec(readFileSync('docs/other-editors.md', 'utf8'))[1],
  });
  write(folder, { 'bin/phaint': `#!/bin/sh\nexec "${process.execPath}" "${path.resolve('dist/phaint.js')}" "$@"` });
  spawnSync('chmod', ['+x', path.join(folder, 'bin/phaint')]);
  const report =
    'lua vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end); local d = vim.diagnostic.get(0)[1]; io.write(d.lnum, " ", d.code)';
  const env = { ...process.env, PATH: `${folder}/bin:${process.env.PATH}`, XDG_STATE_HOME: folder };
  const { stdout } = spawnSync(
    'nvim',
    ['--headless', '-i', 'NONE', '-n', '-u', 'init.lua', 'a.php', '-c', report, '-c', 'qall!'],
    { cwd: folder, env, encoding: 'utf8' },
  );
  expect(stdout).toBe('2 SecurityCheck-XSS');
});
