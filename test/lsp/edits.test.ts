import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { folderWith } from '../support/folders';
import { EDITOR, startServer } from '../support/lsp-client';

const editor = (workspaceEdit) => ({ workspace: { ...EDITOR.workspace, workspaceEdit } });
const VERSIONED = editor({ documentChanges: true, resourceOperations: ['create'] });
const DEPENDENCY = {
  'vendor/text.php': '<?php function clean($text) { return trim($text); }',
  'a.php': '<?php echo clean($_GET[0]);',
};
const applied = (text, edits) => TextDocument.applyEdits(TextDocument.create('', '', 0, text), edits);

const actionsIn = (server, only) =>
  server.request('textDocument/codeAction', {
    textDocument: { uri: server.uri('a.php') },
    range: server.published('a.php').diagnostics[0].range,
    context: { diagnostics: [], only },
  });
const declaration = async (server) => (await actionsIn(server)).find(({ title }) => /phaint\.json/.test(title))?.edit;

test('each edit names the version of the text that it was computed from, for a client that takes versions', async () => {
  const page = '<?php\necho tidy($_GET[0]);\n';
  const files = { 'a.php': page, 'lib.php': '<?php\nfunction tidy($a) { return trim($a); }' };
  const [server, plain] = await Promise.all([startServer(files, VERSIONED), startServer(files)]);
  const kinds = ['quickfix', 'source.fixAll'];
  const targets = async () =>
    (await actionsIn(server, kinds)).map(({ kind, edit: { changes, documentChanges } }) => {
      const [{ textDocument }] = documentChanges;
      expect(changes).toBeUndefined();
      return `${kind} ${path.basename(textDocument.uri)} ${textDocument.version}`;
    });
  await server.open('a.php', page);
  await server.edit('a.php', 7, `${page}\n`);
  expect(new Set(await targets())).toEqual(
    new Set([
      'quickfix.phaint.escape a.php 7',
      'quickfix.phaint.annotate lib.php null',
      'quickfix.phaint.suppress a.php 7',
      'source.fixAll.phaint a.php 7',
    ]),
  );
  await server.open('lib.php', files['lib.php']);
  expect(await targets()).toContain('quickfix.phaint.annotate lib.php 1');
  expect((await actionsIn(plain, kinds)).map(({ edit }) => Object.keys(edit))).toEqual(
    (await targets()).map(() => ['changes']),
  );
});

test('a client that can be asked is asked for the text of phaint.json', async () => {
  const server = await startServer(DEPENDENCY, { textDocument: { synchronization: { dynamicRegistration: true } } });
  const registerOptions = { documentSelector: [{ pattern: '**/phaint.json' }] };
  expect(server.registrations).toMatchObject(
    ['didOpen', 'didChange', 'didClose'].map((name) => ({ method: `textDocument/${name}`, registerOptions })),
  );
});

test.each([
  ['a file', { 'phaint.json': '{}' }, 'site'],
  ['a file that has never been saved', {}, 'site'],
  ['a file that is open through a link', { 'phaint.json': '{}' }, 'linked'],
])('a declaration goes into the unsaved text of %s', async (_, files, folder) => {
  const inSite = Object.entries({ ...DEPENDENCY, ...files }).map(([name, text]) => [`site/${name}`, text]);
  const top = folderWith(Object.fromEntries(inSite));
  symlinkSync('site', path.join(top, 'linked'));
  const server = await startServer(path.join(top, 'site'), VERSIONED);
  const uri = server.uri(`../${folder}/phaint.json`);
  const unsaved = '{\r\n  "exclude": ["😀", "tests"]\r\n}';
  await server.open(uri, '{}', 'jsonc');
  await server.edit(uri, 4, unsaved);
  const { documentChanges } = await declaration(server);
  expect(documentChanges).toMatchObject([{ textDocument: { uri, version: 4 } }]);
  expect(JSON.parse(applied(unsaved, documentChanges[0].edits))).toEqual({
    exclude: ['😀', 'tests'],
    functions: { clean: { $text: 'escapes_html' } },
  });
  await server.close(uri);
  expect((await declaration(server)).documentChanges.at(-1).textDocument.version).toBeNull();
});

test('no declaration is offered while phaint.json has no place for it, and the other fixes stay', async () => {
  const server = await startServer({ ...DEPENDENCY, 'phaint.json': '{}' }, VERSIONED);
  await server.open('phaint.json', '{}', 'json');
  const others = (await actionsIn(server)).length - 1;
  for (const [at, text] of [
    '{ "exclude": [',
    '[]',
    '{ "functions": [] }',
    '{ "functions": { "clean": 1 } }',
  ].entries()) {
    await server.edit('phaint.json', at + 2, text);
    expect([await declaration(server), (await actionsIn(server)).length]).toEqual([undefined, others]);
  }
});

test('phaint.json is created by a client that can do that', async () => {
  const server = await startServer(DEPENDENCY, VERSIONED);
  const uri = server.uri('phaint.json');
  expect((await declaration(server)).documentChanges).toMatchObject([
    { kind: 'create', uri },
    { textDocument: { uri, version: null } },
  ]);
});

test('only PHP documents are analysed', async () => {
  const server = await startServer(DEPENDENCY);
  const text = '{ "exclude": ["<?php echo $_GET[0]; ?>"] }';
  await server.open('phaint.json', text, 'php');
  await server.open('../phaint.json', text, 'json');
  expect(await server.open('notes.md', text, 'markdown')).toMatchObject({ files: 1, findings: 1, analysed: 0 });
});
