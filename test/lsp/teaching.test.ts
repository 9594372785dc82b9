import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { runScan } from '../../server/src/cli/command';
import { checkProject, folderWith, write } from '../support/folders';
import { startServer } from '../support/lsp-client';

const applied = (text, edits) => TextDocument.applyEdits(TextDocument.create('', '', 0, text), edits);

async function actionFor(server, name, title) {
  const [{ range }] = server.published(name).diagnostics;
  const actions = await server.request('textDocument/codeAction', {
    textDocument: { uri: server.uri(name) },
    range,
    context: { diagnostics: [] },
  });
  return actions.find((action) => title.test(action.title));
}

test.each([undefined, '{\n\t// Kept.\n\t"exclude": []\n}\n'])(
  'a fix declares a function of a dependency in %j',
  async (before) => {
    const server = await startServer({
      'vendor/acme/Text.php':
        '<?php namespace Acme; class Text { static function clean($text) { return trim($text); } }',
      'a.php': '<?php echo Acme\\Text::clean($_GET[0]);',
      ...(before && { 'phaint.json': before }),
    });
    const { edit } = await actionFor(server, 'a.php', /phaint\.json/);
    const text = applied(before ?? '', edit.changes[server.uri('phaint.json')]);
    expect(text).toContain(before ? '// Kept.' : '"$text": "escapes_html"');
    write(server.folder, { 'phaint.json': text });
    expect(await server.changedOnDisk('phaint.json')).toMatchObject({ findings: 0, problems: 0 });
  },
);

test('a specification reloads, also after a mistake', async () => {
  const server = await startServer({
    'phaint.json': '{ "specifications": ["s.json"] }',
    's.json': '{ "sinks": [{}] }',
    'a.php': '<?php go($_GET[0]);',
  });
  expect(server.messages).toEqual([expect.stringContaining('s.json: sinks[0]')]);
  write(server.folder, { 's.json': '{ "sinks": [{ "name": "go", "attack": "xss" }] }' });
  await server.changedOnDisk('s.json');
  expect(server.rules('a.php')).toEqual(['XSS']);
});

test('a declaration that cannot apply is said so', () => {
  const { problems } = checkProject({
    'phaint.json': { functions: { go: { $text: 'exec_html' } } },
    'a.php': '<?php go($_GET[0]);',
  });
  expect(problems).toMatchObject([
    { file: 'phaint.json', message: expect.stringContaining('give the position of $text') },
  ]);
  const folder = folderWith({ 'phaint.json': '{ "functions": { "go": { "1": "exec_htm" } } }', 'a.php': '' });
  expect(runScan({ args: [], folder })).toMatchObject({
    status: 2,
    errors: expect.stringContaining('"functions.go.1": "exec_htm" is not a taint type'),
  });
});

test.each([
  ['  // @phan-suppress-next-line SecurityCheck-XSS It is a number.\n  echo 1;', '  echo 1;'],
  ['echo 1; /* @phan-suppress-current-line SecurityCheck-XSS */\n', 'echo 1;\n'],
  ['/**\n * Text.\n * @suppress SecurityCheck-XSS\n */\nfunction f() {}', '/**\n * Text.\n */\nfunction f() {}'],
  [
    '// @phan-suppress-next-line SecurityCheck-XSS, SecurityCheck-RCE\necho $_GET[0];',
    '// @phan-suppress-next-line SecurityCheck-XSS\necho $_GET[0];',
  ],
  [
    '// @phan-suppress-next-line SecurityCheck-XSS, PhanOther\necho 1;',
    '// @phan-suppress-next-line PhanOther\necho 1;',
  ],
])('an unused suppression is a hint, with a fix: %j', async (code, expected) => {
  const server = await startServer({ 'a.php': `<?php\n${code}` });
  expect(server.published('a.php').diagnostics).toMatchObject([{ severity: 4, tags: [1] }]);
  expect(server.statuses.at(-1).findings).toBe(0);
  const { edit } = await actionFor(server, 'a.php', /^Remove/);
  expect(applied(readFileSync(path.join(server.folder, 'a.php'), 'utf8'), edit.changes[server.uri('a.php')])).toBe(
    `<?php\n${expected}`,
  );
  expect([[], ['--unused-suppressions']].map((args) => runScan({ args, folder: server.folder }).status)).toEqual([
    0, 1,
  ]);
});
