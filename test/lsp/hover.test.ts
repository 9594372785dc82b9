import { expect, test } from 'vitest';
import { EDITOR, startServer } from '../support/lsp-client';

const hoverIn = async (server, line, character) =>
  (
    await server.request('textDocument/hover', {
      textDocument: { uri: server.uri('a.php') },
      position: { line, character },
    })
  ).contents;

test('a hover leads with one sentence, and folds a long trace', async () => {
  const steps = Array.from({ length: 10 }, (_, at) => `$v${at + 1} = $v${at};`);
  const server = await startServer({
    'a.php': ['<?php $v0 = $_GET[0];', ...steps, '$w = htmlspecialchars($v0);'].join('\n'),
  });
  const { value } = await hoverIn(server, 10, 8);
  expect(value.split('\n')[0]).toBe('**Phaint**: this holds untrusted input that is not escaped.');
  expect(value.match(/^- \S+( \d+)?/gm)).toEqual(['- `$v0`', '- `$v1`', '- … 6', '- `$v8`', '- `$v9`']);
  expect((await hoverIn(server, 3, 7)).value).not.toContain('more steps');
  expect((await hoverIn(server, 11, 1)).value).toMatch(/^.* is escaped for HTML only\.\n/);
});

test('a client that wants plain text gets no Markdown, and its code as it is', async () => {
  const text = '<?php\n$a = $_GET["**`\\*"];\n/** @param-taint $b none */\nfunction f($b) {}';
  const server = await startServer(
    { 'a.php': text },
    { ...EDITOR, textDocument: { hover: { contentFormat: ['plaintext'] } } },
  );
  await server.open('a.php', text);
  const [value, tag, fn] = await Promise.all([hoverIn(server, 1, 1), hoverIn(server, 2, 6), hoverIn(server, 3, 9)]);
  expect([value.kind, tag.kind, fn.kind]).toEqual(['plaintext', 'plaintext', 'plaintext']);
  expect(value.value).toMatch(/^Phaint: this holds/);
  expect(value.value).toContain('Comes from $_GET["**`\\*"] at a.php:2');
  expect(tag.value + fn.value).not.toMatch(/[`*]/);
  expect(fn.value).toContain('\n@param-taint $b none\n');
});
