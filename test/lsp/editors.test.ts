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

/** Runs Lua in Neovim with the manual's set-up, once `a.php` has a diagnostic, and returns what it writes. */
function inNeovim(files, lua) {
  const folder = folderWith({
    ...files,
    'composer.json': '{}',
    'init.lua': /```lua\n([^]*?)```/.exec(readFileSync('docs/other-editors.md', 'utf8'))[1],
    'test.lua': `vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)\n${lua}`,
  });
  write(folder, { 'bin/phaint': `#!/bin/sh\nexec "${process.execPath}" "${path.resolve('dist/phaint.js')}" "$@"` });
  spawnSync('chmod', ['+x', path.join(folder, 'bin/phaint')]);
  const env = { ...process.env, PATH: `${folder}/bin:${process.env.PATH}`, XDG_STATE_HOME: folder };
  return spawnSync(
    'nvim',
    ['--headless', '-i', 'NONE', '-n', '-u', 'init.lua', 'a.php', '-c', 'luafile test.lua', '-c', 'qall!'],
    { cwd: folder, env, encoding: 'utf8' },
  ).stdout;
}

test.runIf(hasNeovim || process.env.CI)("the manual's set-up works in Neovim", () => {
  const report = 'local d = vim.diagnostic.get(0)[1]; io.write(d.lnum, " ", d.code)';
  expect(inNeovim({ 'a.php': XSS }, report)).toBe('2 SecurityCheck-XSS');
});

test.runIf(hasNeovim || process.env.CI)('in Neovim, a declaration goes into the unsaved text of phaint.json', () => {
  const files = {
    'vendor/text.php': '<?php function clean($text) { return trim($text); }',
    'a.php': '<?php echo clean($_GET[0]);',
    'phaint.json': '{}',
  };
  const declare = `local page, at = vim.api.nvim_get_current_buf(), { line = 0, character = 12 }
    vim.cmd('split phaint.json')
    vim.api.nvim_buf_set_lines(0, 0, -1, false, { '{ "exclude": ["unsaved"] }' })
    local params = { textDocument = { uri = vim.uri_from_bufnr(page) }, range = { start = at, ['end'] = at }, context = { diagnostics = {} } }
    vim.lsp.buf_request_sync(0, 'phaint/findings', nil, 60000)
    for _, action in ipairs(vim.lsp.buf_request_sync(page, 'textDocument/codeAction', params, 60000)[1].result) do
      if action.title:find('phaint.json') then vim.lsp.util.apply_workspace_edit(action.edit, 'utf-16') end
    end
    io.write(table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false)))`;
  expect(JSON.parse(inNeovim(files, declare))).toEqual({
    exclude: ['unsaved'],
    functions: { clean: { $text: 'escapes_html' } },
  });
});
