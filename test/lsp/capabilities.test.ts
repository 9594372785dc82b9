import { once } from 'node:events';
import { expect, test } from 'vitest';
import { write } from '../support/folders';
import { EDITOR, startServer } from '../support/lsp-client';
import { connect } from '../support/lsp-connection';
import { actionsAt, textsAfter } from '../support/lsp-edits';

const XSS = '<?php echo $_GET[0];';

test('requests are refused, and notifications dropped, before initialize and after shutdown', async () => {
  const server = connect({ 'a.php': '<?php' });
  const codeOf = (...args) => server.request(...args).catch(({ code }) => code);
  expect([await codeOf('phaint/findings'), await codeOf('shutdown'), await codeOf('no/such')]).toEqual([
    -32002, -32002, -32002,
  ]);
  await server.open('a.php', XSS);
  await server.start(EDITOR);
  expect(await server.request('phaint/findings')).toMatchObject({ findings: [] });
  expect([await codeOf('initialize', { capabilities: {} }), await codeOf('no/such')]).toEqual([-32600, -32601]);
  await server.request('shutdown');
  expect([await codeOf('phaint/findings'), await codeOf('shutdown')]).toEqual([-32600, -32600]);
  const [[status]] = await Promise.all([once(server.child, 'exit'), server.send('exit')]);
  expect(status).toBe(0);
});

test('a client without code action literals gets commands, which apply the edit', async () => {
  const server = connect({ 'a.php': XSS });
  const offered = await server.start({ workspace: { applyEdit: true }, textDocument: { codeAction: {} } });
  await server.request('phaint/findings');
  const commands = await actionsAt(server, 'a.php', 0, 12);
  expect(offered.codeActionProvider).toBe(true);
  for (const { command } of commands) expect(offered.executeCommandProvider.commands).toContain(command);
  await server.request('workspace/executeCommand', commands[0]);
  const [{ edit }] = server.heard('workspace/applyEdit');
  expect(textsAfter(server, edit)['a.php']).toContain('htmlspecialchars');
});

test('a client that cannot create files is offered no edit of one that does not exist', async () => {
  const server = await startServer(
    {
      'vendor/text.php': '<?php function clean($text) { return trim($text); }',
      'a.php': '<?php echo clean($_GET[0]);',
    },
    { workspace: { ...EDITOR.workspace, workspaceEdit: { documentChanges: true } } },
  );
  const declarations = () => actionsAt(server, 'a.php', 0, 12, { only: ['quickfix.phaint.annotate'] });
  expect(await declarations()).toEqual([]);
  write(server.folder, { 'phaint.json': '{}' });
  await server.changedOnDisk('phaint.json');
  expect(await declarations()).toHaveLength(1);
});
