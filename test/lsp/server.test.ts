import { renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { folderWith, write } from '../support/folders';
import { startServer } from '../support/lsp-client';

const LIBRARY = '<?php\nfunction show($a) { echo $a; }\nfunction other() {}';
const PAGE = '<?php\n/* 😀 */ show($_GET["a"]);';
const FILES = { 'lib/show.php': LIBRARY, 'my page [é].php': PAGE };
const XSS = '<?php echo $_GET[0];';

test('scans at start with progress, and reports on closed files', async () => {
  const server = await startServer(FILES);
  expect(server.statuses).toMatchObject([{ state: 'busy' }, { state: 'idle', files: 2, findings: 1 }]);
  expect([server.progress[0].kind, server.progress.at(-1).kind]).toEqual(['begin', 'end']);
  const [diagnostic] = server.published('my page [é].php').diagnostics;
  expect(diagnostic).toMatchObject({
    source: 'phaint',
    code: 'SecurityCheck-XSS',
    severity: 2,
    range: { start: { line: 1, character: 14 }, end: { line: 1, character: 24 } },
  });
  expect(diagnostic.relatedInformation.at(-1).location.uri).toBe(server.uri('lib/show.php'));
});

test('analyses unsaved text, and only what an edit can change', async () => {
  const server = await startServer(FILES);
  expect(await server.open('lib/show.php', LIBRARY)).toMatchObject({ analysed: 0 });
  expect(await server.edit('lib/show.php', 2, LIBRARY.replace('echo $a', 'echo (int) $a'))).toMatchObject({
    findings: 0,
    analysed: 1,
  });
  expect(server.published('lib/show.php')).toMatchObject({ version: 2, diagnostics: [] });
  expect(server.rules('my page [é].php')).toEqual([]);
  await server.notify('textDocument/didClose', { textDocument: { uri: server.uri('lib/show.php') } });
  expect(server.rules('my page [é].php')).toEqual(['XSS']);
});

test('a function that is being typed in keeps its effect', async () => {
  const server = await startServer(FILES);
  await server.open('lib/show.php', LIBRARY.replace('echo', '\n$b = strtoupper("\necho'));
  expect(server.rules('my page [é].php')).toEqual(['XSS']);
  expect(server.rules('lib/show.php')).toEqual([]);
});

test('follows files and folders that are created, changed, renamed and deleted', async () => {
  const server = await startServer(FILES);
  write(server.folder, { 'new/a.php': XSS });
  await server.changedOnDisk('new');
  expect(server.rules('new/a.php')).toEqual(['XSS']);
  write(server.folder, { 'new/a.php': '<?php system($_GET[0]);' });
  await server.changedOnDisk('new/a.php');
  renameSync(path.join(server.folder, 'new'), path.join(server.folder, 'moved'));
  await server.changedOnDisk('new', 'moved');
  expect([server.rules('new/a.php'), server.rules('moved/a.php')]).toEqual([[], ['ShellInjection']]);
  rmSync(path.join(server.folder, 'lib/show.php'));
  await server.changedOnDisk('lib/show.php');
  expect(server.rules('my page [é].php')).toEqual([]);
});

test('watches the disk itself for a client that cannot', async () => {
  const server = await startServer(FILES, {});
  const expectRules = (name, rules) => server.until(() => expect(server.rules(name)).toEqual(rules));
  write(server.folder, { 'new/deep/a.php': XSS });
  await expectRules('new/deep/a.php', ['XSS']);
  renameSync(path.join(server.folder, 'new'), path.join(server.folder, 'moved'));
  await expectRules('new/deep/a.php', []);
  write(server.folder, { 'moved/deep/a.php': '<?php system($_GET[0]);', 'new/deep/a.php': '<?php' });
  await expectRules('moved/deep/a.php', ['ShellInjection']);
  write(server.folder, { 'new/deep/a.php': XSS });
  await expectRules('new/deep/a.php', ['XSS']);
});

test('rescans on command', async () => {
  const server = await startServer(FILES);
  write(server.folder, { 'a.php': XSS });
  await server.request('workspace/executeCommand', { command: 'phaint.scanWorkspace', workDoneToken: 'mine' });
  expect(server.rules('a.php')).toEqual(['XSS']);
  expect(server.progress.filter(({ kind }) => kind === 'begin')).toMatchObject([{}, { cancellable: true }]);
});

test('follows phaint.json and the settings, and says what is wrong with them', async () => {
  const server = await startServer({ 'a.php': XSS, 'b.tpl': XSS, 'phaint.json': '{ "exclud": [] }' });
  expect(server.messages).toEqual([
    expect.stringContaining('Did you mean "exclude"'),
    expect.stringContaining('end in .tpl'),
  ]);
  write(server.folder, { 'phaint.json': '{ "exclude": ["a.php"] }' });
  await server.changedOnDisk('phaint.json');
  await server.notify('workspace/didChangeConfiguration', { settings: { phaint: { extensions: ['tpl'] } } });
  expect([server.rules('a.php'), server.rules('b.tpl')]).toEqual([[], ['XSS']]);
});

test('analyses a buffer that has no file', async () => {
  const server = await startServer(FILES);
  await server.open('untitled:Untitled-1', XSS);
  expect(server.rules('untitled:Untitled-1')).toEqual(['XSS']);
});

test('answers hovers and offers fixes with their edits', async () => {
  const server = await startServer(FILES);
  const textDocument = { uri: server.uri('my page [é].php') };
  const position = { line: 1, character: 16 };
  await server.open('my page [é].php', PAGE);
  expect((await server.request('textDocument/hover', { textDocument, position })).contents.value).toContain(
    'Dangerous for: HTML',
  );
  const actions = (only) =>
    server.request('textDocument/codeAction', {
      textDocument,
      range: { start: position, end: position },
      context: { diagnostics: [], only },
    });
  expect((await actions(['quickfix'])).map(({ kind }) => kind.replace('quickfix.phaint.', ''))).toEqual([
    'escape',
    'annotate',
    ...Array(4).fill('suppress'),
  ]);
  const [annotate, ...others] = await actions(['quickfix.phaint.annotate']);
  expect([Object.keys(annotate.edit.changes), others]).toEqual([[server.uri('lib/show.php')], []]);
  expect(await actions(['source.organizeImports'])).toEqual([]);
});

test('fixes a whole file on request, and trying fixes leaves the results as they were', async () => {
  const page = '<?php\necho $_GET[0];\neval($_GET[1]);\n';
  const server = await startServer({ 'a.php': page, 'b.php': XSS });
  await server.open('a.php', page);
  const start = { line: 1, character: 6 };
  const actions = (only) =>
    server.request('textDocument/codeAction', {
      textDocument: { uri: server.uri('a.php') },
      range: { start, end: start },
      context: { diagnostics: [], only },
    });
  const [{ kind, edit }, ...others] = await actions(['source.fixAll']);
  expect([kind, others]).toEqual(['source.fixAll.phaint', []]);
  const range = { start: { line: 1, character: 0 }, end: { line: 2, character: 0 } };
  expect(edit.changes).toEqual({
    [server.uri('a.php')]: [{ range, newText: 'echo htmlspecialchars((string) $_GET[0], ENT_QUOTES);\n' }],
  });
  expect(await actions(['quickfix.phaint.escape'])).toHaveLength(1);
  expect(await server.open('b.php', XSS)).toMatchObject({ findings: 3, analysed: 0 });
});

test('Fix All leaves a baselined finding and a doubtful one, whose own fix is not preferred', async () => {
  const known = '<?php\necho $_GET[0];\n';
  const folder = folderWith({ 'phaint.json': '{ "baseline": "known.json" }', 'a.php': known });
  runScan({ args: ['--write-baseline', 'known.json', '--no-cache'], folder, usesColour: false });
  const server = await startServer(folder);
  await server.open('a.php', `${known}readfile("files/$_GET[1]");\n`);
  const start = { line: 2, character: 12 };
  const actions = (only) =>
    server.request('textDocument/codeAction', {
      textDocument: { uri: server.uri('a.php') },
      range: { start, end: start },
      context: { diagnostics: [], only },
    });
  expect(await actions(['source.fixAll'])).toEqual([]);
  expect(await actions(['quickfix.phaint.escape'])).toMatchObject([
    { title: 'Escape with basename() (check first: a path with folders loses them)', isPreferred: false },
  ]);
});
