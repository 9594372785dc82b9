import { expect, test } from 'vitest';
import { write } from '../support/folders';
import { startServer } from '../support/lsp-client';

const PAGE = `<?php $s = new Smarty(); $s->assign('a', $_GET['a']); $s->display('a.tpl');`;

test('a template has diagnostics, a hover and a quick fix', async () => {
  const server = await startServer({ 'index.php': PAGE, 'a.tpl': '<b>{$a}</b>' });
  await server.open('a.tpl', '<b>{$a}</b>', 'smarty');
  const { diagnostics } = server.published('a.tpl');
  const [{ range }] = diagnostics;
  expect(range).toEqual({ start: { line: 0, character: 4 }, end: { line: 0, character: 6 } });
  const textDocument = { uri: server.uri('a.tpl') };
  const hover = await server.request('textDocument/hover', { textDocument, position: range.start });
  expect(hover.contents.value).toContain('$_GET');
  const actions = await server.request('textDocument/codeAction', { textDocument, range, context: { diagnostics } });
  expect(actions.map(({ title }) => title)).toContain('Escape with the escape modifier');
  await server.edit('a.tpl', 2, '<b>{$a|escape}</b>');
  expect(server.rules('a.tpl')).toEqual([]);
});

test('a file is read from when it has a tag, on disk or in the editor', async () => {
  const server = await startServer({ 'index.php': PAGE, 'a.tpl': '<b></b>', 'b.html': '<b></b>' });
  write(server.folder, { 'a.tpl': '<b>{$a}</b>' });
  await server.changedOnDisk('a.tpl');
  expect(server.rules('a.tpl')).toEqual(['XSS']);
  await server.open('b.html', '<b></b>', 'html');
  await server.edit('b.html', 2, '<b>{$smarty.get.b}</b>');
  expect(server.rules('b.html')).toEqual(['XSS']);
});
