import { rmSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { emptyText, statusText } from '../../client/wording';
import { Publisher } from '../../server/src/lsp/publisher';
import { Session } from '../../server/src/lsp/session';
import { PluginHost } from '../../server/src/workspace/plugins';
import { readSettings } from '../../shared/settings';
import { folderWith, write } from '../support/folders';
import { startServer } from '../support/lsp-client';

const CLEAN = '<?php echo 1;';
const said = (status) => [emptyText(status, 'No findings'), statusText(status).text];
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test.each([
  ['a clean project', { 'a.php': CLEAN }, /^No findings in 1 file\.$/, /^0 findings$/],
  ['no PHP file', { 'a.txt': '' }, /^No PHP file was analysed/, /^no file analysed$/],
  ['all excluded', { 'a.php': CLEAN, 'phaint.json': '{ "exclude": ["*"] }' }, /^No PHP file/, /^no file analysed$/],
  ['unread code', { 'a.php': '<?php if (' }, /^The result is incomplete/, /not fully analysed$/],
  ['a bad configuration', { 'a.php': CLEAN, 'phaint.json': '{' }, /^The result is incomplete/, /1 not fully/],
  [
    'a general problem',
    { 'a.php': CLEAN, 'p.js': '', 'phaint.json': '{ "plugins": ["p.js"] }' },
    /^The result is incomplete/,
    /1 not fully/,
  ],
])('what the editor says of %s', async (_, files, view, item) => {
  const { statuses } = await startServer(files);
  expect(statuses.map(said)).toEqual([['Scanning…', 'scanning'], matching(view, item)]);
});

test('a clean buffer outside the project does not hide that all of the project is excluded', async () => {
  const server = await startServer({ 'a.php': CLEAN, 'phaint.json': '{ "exclude": ["*"] }' });
  expect(said(await server.open('untitled:1', CLEAN))).toEqual(matching(/^No PHP file/, /^no file analysed$/));
});

test('what the editor says without a server', () => {
  expect(said('starting')).toEqual(['Scanning…', 'starting']);
  expect(said('stopped')).toEqual(matching(/^Phaint is not running/, /^stopped$/));
});

test('a bad configuration is said once, and is a problem until it is put right', async () => {
  const server = await startServer({ 'a.php': CLEAN, 'phaint.json': '{ "exclud": [] }' });
  await server.open('phaint.json', '{ "exclud": [] }', 'jsonc');
  await server.notify('workspace/didChangeConfiguration', { settings: { phaint: { inlayHints: true } } });
  const message = expect.stringContaining('Did you mean "exclude"');
  expect(server.messages).toEqual([message]);
  expect((await server.request('phaint/findings')).problems).toMatchObject([
    { uri: server.uri('phaint.json'), message },
  ]);
  expect(server.published('phaint.json')).toMatchObject({ version: 1, diagnostics: [{ message }] });
  write(server.folder, { 'phaint.json': '{}' });
  expect(await server.changedOnDisk('phaint.json')).toMatchObject({ problems: 0 });
  expect(server.published('phaint.json')).toMatchObject({ version: 1, diagnostics: [] });
});

test('a general problem is said once, also if it comes and goes with edits, and counts from outside the folder', async () => {
  const declared = '<?php function go($text) {}';
  const root = folderWith({
    'phaint.json': '{ "functions": { "go": { "$text": "exec_html" } } }',
    'app/a.php': CLEAN,
  });
  const server = await startServer(`${root}/app`);
  await server.open('a.php', CLEAN);
  const problems = [];
  for (const [at, text] of [declared, CLEAN, `${CLEAN} `].entries())
    problems.push((await server.edit('a.php', at + 2, text)).problems);
  expect(problems).toEqual([0, 1, 1]);
  expect(server.messages).toEqual([expect.stringContaining('$text'), expect.stringContaining('matches nothing')]);
});

test('templates that are not followed are said once, and count for as long as there are any', async () => {
  const server = await startServer({ 'a.php': CLEAN });
  for (const name of ['b.latte', 'a.latte']) {
    write(server.folder, { [name]: '{$a}' });
    expect(said(await server.changedOnDisk(name))).toEqual(matching(/^The result is incomplete/, /1 not fully/));
  }
  await server.open('a.php', `${CLEAN} `);
  expect(server.messages).toEqual([expect.stringContaining('Latte')]);
  for (const name of ['b.latte', 'a.latte']) rmSync(`${server.folder}/${name}`);
  expect(await server.changedOnDisk('a.latte', 'b.latte')).toMatchObject({ problems: 0 });
});

test('an analysis that keeps dying says so, and gives no empty lists', async () => {
  const plugin = 'setImmediate(() => process.exit(1)); module.exports = () => ({});';
  const files = Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`f${at}.php`, `<?php echo $_GET[${at}];`]));
  const server = await startServer(
    { ...files, 'p.cjs': plugin, 'phaint.json': '{ "plugins": ["p.cjs"] }' },
    undefined,
    {
      allowPlugins: true,
    },
  );
  const status = server.statuses.at(-1);
  expect(status).toMatchObject({ problems: 1, failure: expect.stringContaining('Restart the server') });
  expect(said(status)).toEqual([status.failure, 'stopped']);
  for (const method of ['phaint/findings', 'phaint/inputs'])
    await expect(server.request(method)).rejects.toThrow('The analysis stopped');
  expect(await server.request('workspace/executeCommand', { command: 'phaint.scanWorkspace' })).toBeNull();
});

test('a scan that is cancelled before it has read all again is a problem until the next', () => {
  const folder = folderWith({ 'a.php': CLEAN });
  const ignore = () => undefined;
  const listener = { watch: ignore, onDiskChange: ignore, onMistake: ignore, onPluginChange: ignore };
  const session = new Session(new PluginHost(), listener);
  const publisher = new Publisher(session);
  const statusAfter = (...changes) => {
    for (const change of changes) session.apply(change);
    while (!session.work(() => false));
    return publisher.final().status;
  };
  const folders = [pathToFileURL(folder).href];
  const configure = {
    type: 'configure',
    overrides: {},
    folders,
    settings: readSettings({}),
    allowsPlugins: false,
    clientWatches: true,
  };
  expect(statusAfter(configure, { type: 'cancel' })).toMatchObject({ files: 1, problems: 0 });
  write(folder, { 'a.php': '<?php echo $_GET[0];' });
  expect(statusAfter({ type: 'rescan' }, { type: 'cancel' })).toMatchObject({ findings: 0, problems: 1 });
  expect(statusAfter({ type: 'rescan' })).toMatchObject({ findings: 1, problems: 0 });
});
