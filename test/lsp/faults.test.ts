import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import { write } from '../support/folders';
import { startServer } from '../support/lsp-client';

const many = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`src/f${at}.php`, text(at)]));
const page = (at) => `<?php show($_GET[${at}]);`;
const LIBRARY = '<?php function show($a) { echo $a; }';

test('a switch of branches that changes thousands of files', async () => {
  const server = await startServer({ ...many(2000, page), 'lib.php': LIBRARY });
  const changed = many(1500, (at) => (at % 3 === 0 ? page(at) : '<?php show(1);'));
  rmSync(path.join(server.folder, 'src'), { recursive: true });
  write(server.folder, changed);
  expect(await server.changedOnDisk(...Object.keys(many(2000, page)))).toMatchObject({ files: 1501, findings: 500 });
  expect([0, 1, 1999].map((at) => server.rules(`src/f${at}.php`))).toEqual([['XSS'], [], []]);
});

test('a burst of keystrokes ends at the last text, and no version follows a newer one', async () => {
  const server = await startServer({ ...many(150, page), 'lib.php': LIBRARY });
  const typed = '<?php function show($a) { system($a); } echo $_GET[0];';
  await server.open('lib.php', LIBRARY);
  for (let version = 2; version <= typed.length; version++)
    await server.send('textDocument/didChange', {
      textDocument: { uri: server.uri('lib.php'), version },
      contentChanges: [{ text: typed.slice(0, version) }],
    });
  await server.until(() =>
    expect([server.published('lib.php').version, server.statuses.at(-1).state]).toEqual([typed.length, 'idle']),
  );
  const versions = server.history.flatMap(({ version }) => version ?? []);
  expect(versions).toEqual(versions.toSorted((a, b) => a - b));
  expect([server.rules('lib.php'), server.rules('src/f7.php')]).toEqual([['XSS'], ['ShellInjection']]);
});

test('in a large project, the edited file is answered first, and marked as provisional', async () => {
  const server = await startServer({ ...many(150, page), 'lib.php': LIBRARY });
  const before = server.history.length;
  await server.open('lib.php', '<?php function show($a) {} system($_GET[0]);');
  expect(server.history[before]).toMatchObject({ version: 1, diagnostics: [{ code: 'SecurityCheck-ShellInjection' }] });
  expect(server.statuses.slice(-2)).toMatchObject([
    { state: 'busy', provisional: true },
    { state: 'idle', findings: 1 },
  ]);
});

test('a scan that is cancelled leaves whole results', async () => {
  const server = await startServer({ ...many(300, page), 'lib.php': LIBRARY });
  write(server.folder, { 'new.php': page(0) });
  const cancellation = new CancellationTokenSource();
  const status = await server.untilIdle(() => {
    const scan = server.request('workspace/executeCommand', { command: 'phaint.scanWorkspace' }, cancellation.token);
    setTimeout(() => cancellation.cancel(), 5);
    return scan;
  });
  expect(status).toMatchObject({ findings: 301 });
});

test('a worker that dies in a scan is replaced', async () => {
  // It ends the thread between two hooks, where nothing can be blamed on it.
  const plugin = `const fs = require('fs'), mark = __dirname + '/died';
    if (!fs.existsSync(mark)) fs.writeFileSync(mark, ''), setImmediate(() => process.exit(1));
    module.exports = () => ({});`;
  const server = await startServer(
    { ...many(300, page), 'lib.php': LIBRARY, 'p.cjs': plugin, 'phaint.json': '{ "plugins": ["p.cjs"] }' },
    undefined,
    { allowPlugins: true },
  );
  expect(server.messages).toEqual([expect.stringContaining('It is starting again')]);
  expect(server.statuses.at(-1)).toMatchObject({ findings: 300, problems: 0 });
});

test('the server ends with its client', async () => {
  const child = spawn(process.execPath, ['dist/phaint.js', 'lsp', '--stdio']);
  child.stdin.end();
  expect(await once(child, 'exit')).toEqual([1, null]);
});
