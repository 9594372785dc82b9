import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { reasonMistake } from '../../shared/triage';
import { EDITOR, startServer } from '../support/lsp-client';

const EDITING = {
  workspace: { ...EDITOR.workspace, workspaceEdit: { documentChanges: true, resourceOperations: ['create'] } },
};
const SHOW = '<?php\nfunction show($text) {\n    echo $text;\n}\n';

const list = (server) => server.request('phaint/findings');
const nameOf = ({ uri, fingerprint }) => ({ uri, fingerprint });
const read = (server, name) => readFileSync(path.join(server.folder, name), 'utf8');
const codes = (findings) => findings.map(({ code }) => code);

/** As an editor would, which then saves the file. */
async function apply(server, { documentChanges }) {
  const { textDocument, edits } = documentChanges.at(-1);
  const file = fileURLToPath(textDocument.uri);
  const before = existsSync(file) ? readFileSync(file, 'utf8') : '';
  const after = TextDocument.applyEdits(TextDocument.create(textDocument.uri, '', 1, before), edits);
  writeFileSync(file, after);
  await server.changedOnDisk(textDocument.uri);
  return after;
}

test('a listed finding has the places that may be its cause', async () => {
  const server = await startServer({ 'show.php': SHOW, 'a.php': '<?php show($_GET[0]);' });
  const [{ possibleCauses }] = (await list(server)).findings;
  expect(possibleCauses).toMatchObject([
    { kind: 'sink', uri: server.uri('show.php'), range: { start: { line: 2 } } },
    { kind: 'input', name: '$_GET[0]', uri: server.uri('a.php') },
  ]);
});

test('the repairs are those of one finding, in a file that is closed', async () => {
  const server = await startServer(
    { 'a.php': '<?php\necho "<b>" . $_GET[0] . shell_exec("ls " . $_GET[1]);' },
    EDITING,
  );
  const shell = (await list(server)).findings.find(({ rule }) => rule.endsWith('ShellInjection'));
  const repairs = await server.request('phaint/repairs', nameOf(shell));
  expect(repairs.length).toBeGreaterThan(0);
  for (const { diagnostics, kind } of repairs)
    expect([diagnostics[0].code, kind]).toEqual([shell.rule, 'quickfix.phaint.escape']);
  await expect(server.request('phaint/repairs', { ...nameOf(shell), fingerprint: '0' })).rejects.toThrow('is gone');
  await expect(server.request('phaint/repairs', {})).rejects.toThrow('"uri" must be a text');
});

test.each([
  ['a.php', '<?php\r\n\techo $_GET[0];', '<?php\r\n\t// phaint-ignore XSS: for admins\r\n\techo $_GET[0];'],
  ['a.php', '<p><?= $_GET[0] ?></p>', '<p><?= /* phaint-ignore XSS: for admins */ $_GET[0] ?></p>'],
  ['a.php', '<?php echo $_GET[0];', '<?php echo /* phaint-ignore XSS: for admins */ $_GET[0];'],
  ['a.blade.php', '<p>{!! $_GET[0] !!}</p>', '{{-- phaint-ignore XSS: for admins --}}\n<p>{!! $_GET[0] !!}</p>'],
])('a reason suppresses the finding of %s: %j', async (name, before, after) => {
  const server = await startServer({ [name]: before }, EDITING);
  const [finding] = (await list(server)).findings;
  const actions = await server.request('phaint/suppress', { ...nameOf(finding), reason: ' for admins ' });
  expect(actions).toHaveLength(1);
  expect(await apply(server, actions[0].edit)).toBe(after);
  expect(server.rules(name)).toEqual([]);
});

test('a reason at the sink suppresses the findings of all its callers', async () => {
  const server = await startServer({ 'show.php': SHOW, 'a.php': '<?php\nshow($_GET[0]);\nshow($_GET[1]);' }, EDITING);
  const [finding] = (await list(server)).findings;
  const [, atSink] = await server.request('phaint/suppress', { ...nameOf(finding), reason: 'plain text' });
  expect(atSink.title).toContain('show.php:3');
  await apply(server, atSink.edit);
  expect((await list(server)).findings).toEqual([]);
});

test('a reason cannot leave its comment', async () => {
  for (const reason of ['', ' - ', 'a\nb', 'a ?> b', 'a */ b', 'a #} b', 'a --}} b', 'a *} b', '@php a'])
    expect(reasonMistake(reason), reason).toBeDefined();
  for (const reason of ['$id is a number > 0', 'see #12, and lib/*.php']) expect(reasonMistake(reason)).toBeUndefined();
  const server = await startServer({ 'a.php': '<?php\necho $_GET[0];' });
  const [finding] = (await list(server)).findings;
  await expect(server.request('phaint/suppress', { ...nameOf(finding), reason: 'a ?>' })).rejects.toThrow('"?>"');
});

test('the first accepted finding makes a baseline, which later ones join and leave', async () => {
  const server = await startServer({ 'a.php': '<?php\necho $_GET[0];\necho $_GET[1];' }, EDITING);
  const [first, second] = (await list(server)).findings.map(nameOf);
  const [change] = await server.request('phaint/baseline', { findings: [first] });
  expect(change).toMatchObject({ uri: server.uri('phaint-baseline.json'), findings: 1 });
  expect(JSON.parse(await apply(server, change.naming.edit))).toEqual({ baseline: 'phaint-baseline.json' });
  expect(JSON.parse(read(server, 'phaint-baseline.json')).findings).toMatchObject([
    { file: 'a.php', fingerprint: first.fingerprint, inputs: [expect.any(String)] },
  ]);
  expect(await list(server)).toMatchObject({ findings: [second], accepted: [first] });

  expect(await server.request('phaint/baseline', { findings: [second, first] })).toEqual([
    { uri: change.uri, findings: 2 },
  ]);
  expect(await list(server)).toMatchObject({ findings: [], accepted: [first, second] });
  expect(JSON.parse(read(server, 'phaint-baseline.json')).findings).toHaveLength(2);
  await server.request('phaint/baseline', { findings: [first], remove: true });
  expect(codes((await list(server)).findings)).toEqual(['$_GET[0]']);
});

test.each([
  [{ 'phaint.json': '{ "baseline": "old.json" }', 'old.json': '{' }, 'old.json', 'not valid JSON'],
  [{ 'phaint.json': '{ "baseline": ' }, 'phaint.json', 'not valid JSON'],
  [{ 'phaint-baseline.json': '[1]' }, 'phaint-baseline.json', 'is not a baseline'],
])('a file that cannot be read is left as it is: %j', async (files, name, message) => {
  const server = await startServer({ ...files, 'a.php': '<?php echo $_GET[0];' }, EDITING);
  const findings = (await list(server)).findings.map(nameOf);
  await expect(server.request('phaint/baseline', { findings })).rejects.toThrow(message);
  expect(read(server, name)).toBe(files[name]);
});
