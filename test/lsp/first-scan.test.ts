import { expect, test } from 'vitest';
import { connect } from '../support/lsp-connection';
import { actionsAt, FULL_EDITOR } from '../support/lsp-edits';

const PAGE = '<?php\necho $_GET["a"];\n';
const filler = (at) => [
  `src/f${at}.php`,
  `<?php function f${at}($a) { ${'$a = trim($a . "x");'.repeat(20)} return $a; }`,
];

test('code actions are answered during the first scan, and claim no more than is known then', async () => {
  const server = connect({ 'a.php': PAGE, ...Object.fromEntries(Array.from({ length: 400 }, (_, at) => filler(at))) });
  await server.start(FULL_EDITOR);
  await server.open('a.php', PAGE);
  const ask = () => actionsAt(server, 'a.php', 1, 6, { only: ['quickfix', 'source.fixAll'] });
  const early = await ask();
  expect(server.heard('phaint/status').map(({ state }) => state)).not.toContain('idle');
  expect(early[0]).toMatchObject({
    title: expect.stringContaining('the first scan has not ended'),
    isPreferred: false,
  });
  expect(early.map(({ kind }) => kind)).toContain('quickfix.phaint.suppress');
  expect(early.at(-1).disabled.reason).toContain('first scan');
  await server.request('phaint/findings');
  const late = await ask();
  expect([late[0].isPreferred, late.at(-1).disabled]).toEqual([true, undefined]);
});
