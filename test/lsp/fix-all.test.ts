import { expect, test } from 'vitest';
import { write } from '../support/folders';
import { startServer } from '../support/lsp-client';
import { connect } from '../support/lsp-connection';
import { actionsAt, FULL_EDITOR, textsAfter } from '../support/lsp-edits';

const FILES = {
  'lib.php': '<?php\nfunction pack_up(string $name) {\n  exec("gzip " . $name);\n}\n',
  'a.php': '<?php\npack_up($_GET["name"]);\n',
  'b.php': '<?php\necho $_GET["b"];\n',
  'c.php': '<?php\neval($_GET["c"]);\n',
};
const fixAllIn = (server, name, triggerKind = 1) =>
  actionsAt(server, name, 0, 0, { only: ['source.fixAll'], triggerKind });

test('the workspace is fixed in one edit, which the user is asked about', async () => {
  const server = await startServer(FILES, FULL_EDITOR);
  const { edit, ...counts } = await server.request('phaint/fixAll');
  expect(counts).toEqual({ fixed: 2, left: 1 });
  for (const { annotationId } of edit.documentChanges.flatMap(({ edits }) => edits))
    expect(edit.changeAnnotations[annotationId]).toMatchObject({ needsConfirmation: true });
  const texts = textsAfter(server, edit);
  expect(Object.keys(texts).sort()).toEqual(['b.php', 'lib.php']);
  write(server.folder, texts);
  expect(await server.changedOnDisk('b.php', 'lib.php')).toMatchObject({ findings: 1 });
  expect(await server.request('phaint/fixAll')).toEqual({ edit: { documentChanges: [] }, fixed: 0, left: 1 });
});

test('a client without change annotations gets plain edits, and is told why nothing is fixed', async () => {
  const server = await startServer(FILES);
  const { edit } = await server.request('phaint/fixAll');
  expect(Object.keys(edit)).toEqual(['changes']);
  expect(textsAfter(server, edit)['lib.php']).toContain('escapeshellarg($name)');
  expect([await fixAllIn(server, 'c.php', 2), server.messages]).toEqual([[], []]);
  expect([await fixAllIn(server, 'c.php'), server.messages]).toEqual([[], [expect.stringContaining('Fix All leaves')]]);
  expect(await server.open('b.php', FILES['b.php'])).toMatchObject({ findings: 3 });
});

test("a file's findings are fixed in another file, which is shown, but not when the file is saved", async () => {
  const server = connect(FILES);
  await server.start(FULL_EDITOR);
  await server.request('phaint/findings');
  const [{ edit, command }] = await fixAllIn(server, 'a.php');
  expect(Object.keys(textsAfter(server, edit))).toEqual(['lib.php']);
  await server.request('workspace/executeCommand', command);
  expect(server.heard('window/showDocument')).toMatchObject([
    { uri: server.uri('lib.php'), selection: { start: { line: 2 } } },
  ]);
  expect(await fixAllIn(server, 'a.php', 2)).toEqual([]);
  const [atSink] = await fixAllIn(server, 'lib.php');
  expect([atSink.edit, atSink.command]).toEqual([edit, undefined]);
  expect(await fixAllIn(server, 'c.php')).toMatchObject([
    { disabled: { reason: expect.stringContaining('no place') } },
  ]);
  await expect(server.request('workspace/executeCommand', { ...command, arguments: [1] })).rejects.toMatchObject({
    code: -32602,
  });
});
