import { expect, test } from 'vitest';
import { startServer } from '../support/lsp-client';
import { actionsAt, FULL_EDITOR, textsAfter } from '../support/lsp-edits';

const CALLER = '<?php\npack_up($_GET["name"]);\n';
const FILES = {
  'lib.php':
    '<?php\nfunction pack_up(string $name) {\n  exec("gzip " . $name);\n}\nfunction idle($a) {\n  exec($a);\n}\n',
  'a.php': CALLER,
  'b.php': `${CALLER}echo $_GET["b"];\n`,
};
const lensesIn = (server, name) => server.request('textDocument/codeLens', { textDocument: { uri: server.uri(name) } });

test('a sink is marked while a tainted caller is known, and is no further diagnostic', async () => {
  const server = await startServer(FILES, FULL_EDITOR);
  expect(await server.open('lib.php', FILES['lib.php'])).toMatchObject({ findings: 3 });
  const lenses = await lensesIn(server, 'lib.php');
  expect(lenses).toMatchObject([
    { range: { start: { line: 2 } }, command: { arguments: [{ uri: server.uri('a.php') }] } },
  ]);
  expect(lenses[0].command.title).toMatch(/: input arrives here from a\.php:2 and 1 more place$/);
  const hover = await server.request('textDocument/hover', {
    textDocument: { uri: server.uri('lib.php') },
    position: lenses[0].range.start,
  });
  expect(hover.contents.value.split('\n')[0]).toContain('input arrives here');
  expect([server.rules('lib.php'), await lensesIn(server, 'b.php')]).toEqual([[], []]);
  await server.open('a.php', '<?php pack_up("logs");');
  await server.open('b.php', '<?php');
  expect(await lensesIn(server, 'lib.php')).toEqual([]);
});

test("the sink's line offers its callers' fix once", async () => {
  const server = await startServer(FILES, FULL_EDITOR);
  const [fix, ...others] = await actionsAt(server, 'lib.php', 2, 0, { only: ['quickfix.phaint.escape'] });
  expect([fix, others]).toMatchObject([{ title: 'Escape with escapeshellarg()', isPreferred: true }, []]);
  expect(textsAfter(server, fix.edit)['lib.php']).toMatch(/exec\("gzip " \. .*escapeshellarg\(\$name\)/);
  expect(await actionsAt(server, 'lib.php', 2, 0, { only: ['quickfix.phaint.suppress'] })).toMatchObject([
    { title: expect.stringContaining('ends at the sink') },
  ]);
  expect(await actionsAt(server, 'lib.php', 5, 4)).toEqual([]);
});
