import { renameSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, write } from '../support/folders';
import { EDITOR, startServer } from '../support/lsp-client';

const XSS = '<?php echo $_GET[0];';
const SHELL = '<?php system($_GET[0]);';
const CLEAN = '<?php echo 1;';
const LARAVEL = "<?php echo request('a');";
const WORDPRESS = '<?php echo absint($_GET[0]);';

const remove = (folder, name = '') => rmSync(path.join(folder, name), { recursive: true });
const link = (target, folder, name) => symlinkSync(target, path.join(folder, name));
const untilRules = (server, name, rules) => server.until(() => expect(server.rules(name)).toEqual(rules));

describe.each([
  ['the client watches', EDITOR],
  ['the server watches', {}],
])('when %s', (_, capabilities) => {
  /** A client reports what lies in its folder, and nothing behind a link. */
  const report = (server, ...names) => (capabilities === EDITOR ? server.changedOnDisk(...names) : undefined);

  test.each([
    [{ artisan: '' }, LARAVEL, [], ['XSS']],
    [{ 'wp-config.php': '<?php' }, WORDPRESS, ['XSS'], []],
    [{ 'wp-content/notes.txt': '' }, WORDPRESS, ['XSS'], []],
    [{ 'wp-includes/version.php': '<?php' }, WORDPRESS, ['XSS'], []],
    [{ 'shop/shop.php': '<?php /* Plugin Name: Shop */' }, WORDPRESS, ['XSS'], []],
    [
      { 'includes/WebStart.php': '<?php', 'includes/Setup.php': '<?php' },
      '<?php echo wfMessage("a")->text();',
      [],
      ['XSS'],
    ],
  ])('the sign %j comes and goes', async (sign, page, without, withSign) => {
    const server = await startServer({ 'phaint.json': '{}', 'a.php': page }, capabilities);
    expect(server.rules('a.php')).toEqual(without);
    write(server.folder, sign);
    await report(server, ...Object.keys(sign));
    await untilRules(server, 'a.php', withSign);
    const [top] = Object.keys(sign)[0].split('/');
    remove(server.folder, top);
    await report(server, top);
    await untilRules(server, 'a.php', without);
  });

  test('a sign appears in a root above the folder', async () => {
    const root = folderWith({ 'phaint.json': '{}', 'app/a.php': LARAVEL });
    const server = await startServer(path.join(root, 'app'), capabilities);
    write(root, { artisan: '' });
    await untilRules(server, 'a.php', ['XSS']);
  });

  test('a new link adds no second copy of a file', async () => {
    const server = await startServer({ 'src/a.php': XSS }, capabilities);
    await server.untilIdle(() => (link('src', server.folder, 'current'), report(server, 'current')));
    expect(server.statuses.at(-1)).toMatchObject({ files: 1, findings: 1 });
    write(server.folder, { 'current/a.php': SHELL });
    await report(server, 'current/a.php');
    await untilRules(server, 'src/a.php', ['ShellInjection']);
    expect(server.statuses.at(-1)).toMatchObject({ files: 1, findings: 1 });
  });

  test('a linked folder changes, is made again, and is unlinked', async () => {
    const outside = folderWith({ 'a.php': CLEAN });
    const server = await startServer({ 'x.php': CLEAN }, capabilities);
    await server.untilIdle(() => (link(outside, server.folder, 'plugin'), report(server, 'plugin')));
    write(outside, { 'deep/b.php': XSS });
    await untilRules(server, 'plugin/deep/b.php', ['XSS']);
    remove(outside);
    await untilRules(server, 'plugin/deep/b.php', []);
    write(outside, { 'a.php': SHELL });
    await untilRules(server, 'plugin/a.php', ['ShellInjection']);
    rmSync(path.join(server.folder, 'plugin'));
    await report(server, 'plugin');
    await untilRules(server, 'plugin/a.php', []);
  });

  test('a linked file changes, beside a cycle of links', async () => {
    const [folder, outside] = [folderWith({}), folderWith({ 'real.php': CLEAN })];
    link(path.join(outside, 'real.php'), folder, 'a.php');
    link('.', folder, 'self');
    link('loop', folder, 'loop');
    const server = await startServer(folder, capabilities);
    write(outside, { 'real.php': XSS });
    await untilRules(server, 'a.php', ['XSS']);
  });

  test('a link leads into a folder that is otherwise not watched', async () => {
    const folder = folderWith({ 'node_modules/theme/a.php': CLEAN });
    link('node_modules/theme', folder, 'theme');
    const server = await startServer(folder, capabilities);
    write(folder, { 'theme/a.php': XSS });
    await untilRules(server, 'theme/a.php', ['XSS']);
  });

  test('the root is made again, with the folder above it, and is still followed', async () => {
    const top = folderWith({ 'sites/shop/a.php': XSS });
    const server = await startServer(path.join(top, 'sites/shop'), capabilities);
    remove(top, 'sites');
    await untilRules(server, 'a.php', []);
    write(server.folder, { 'phaint.json': '{ "exclude": ["c.php"] }', 'b.php': XSS, 'c.php': XSS });
    await untilRules(server, 'b.php', ['XSS']);
    write(server.folder, { 'b.php': SHELL });
    await untilRules(server, 'b.php', ['ShellInjection']);
    expect(server.rules('c.php')).toEqual([]);
  });

  test('a linked root is pointed at another release', async () => {
    const top = folderWith({ 'one/a.php': CLEAN, 'two/a.php': XSS });
    link('one', top, 'current');
    const server = await startServer(path.join(top, 'current'), capabilities);
    link('two', top, 'next');
    renameSync(path.join(top, 'next'), path.join(top, 'current'));
    await untilRules(server, 'a.php', ['XSS']);
    write(top, { 'two/a.php': SHELL });
    await untilRules(server, 'a.php', ['ShellInjection']);
  });

  test.each([
    ['lies outside the root', '../lib/show.php'],
    ['git ignores', 'ignored/show.php'],
  ])('an included file that %s changes, goes and returns', async (_, name) => {
    const top = folderWith({
      'site/phaint.json': '{}',
      'site/.gitignore': 'ignored',
      'site/a.php': `<?php require __DIR__ . '/${name}'; show($_GET[0]);`,
      [path.join('site', name)]: '<?php function show($a) {}',
    });
    const server = await startServer(path.join(top, 'site'), capabilities);
    const change = async (text, rules) => {
      if (text === undefined) remove(server.folder, name);
      else write(server.folder, { [name]: text });
      if (!name.startsWith('..')) await report(server, name);
      await untilRules(server, 'a.php', rules);
    };
    await change('<?php function show($a) { system($a); }', ['ShellInjection']);
    await change(undefined, []);
    await change('<?php function show($a) { echo $a; }', ['XSS']);
  });

  test('an included file outside the root appears', async () => {
    const top = folderWith({
      'site/phaint.json': '{}',
      'site/a.php': `<?php require __DIR__ . '/../lib/show.php'; show($_GET[0]);`,
      'lib/notes.txt': '',
    });
    const server = await startServer(path.join(top, 'site'), capabilities);
    write(top, { 'lib/show.php': '<?php function show($a) { system($a); }' });
    await untilRules(server, 'a.php', ['ShellInjection']);
  });

  test('a dependency outside the root changes', async () => {
    const core = folderWith({ 'includes/show.php': '<?php function show($a) {}' });
    vi.stubEnv('MW_INSTALL_PATH', core);
    onTestFinished(() => void vi.unstubAllEnvs());
    const files = { 'phaint.json': '{ "frameworks": ["mediawiki"] }', 'a.php': '<?php show($_GET[0]);' };
    const server = await startServer(files, capabilities);
    write(core, { 'includes/show.php': '<?php function show($a) { system($a); }' });
    await untilRules(server, 'a.php', ['ShellInjection']);
    await server.until(() => expect(server.statuses.at(-1)).toMatchObject({ state: 'idle', files: 1, findings: 1 }));
  });
});

test('a client is asked to watch every file, and a change that is no sign analyses nothing', async () => {
  const server = await startServer({ 'a.php': XSS });
  expect(server.registrations).toMatchObject([{ registerOptions: { watchers: [{ globPattern: '**/*' }] } }]);
  write(server.folder, { 'notes.txt': '' });
  expect(await server.changedOnDisk('notes.txt')).toMatchObject({ findings: 1, analysed: 0 });
});

describe('a file that is opened under another name', () => {
  const PAGE = '<?php show($_GET[0]);';
  function linkedSite() {
    const top = folderWith({
      'site/phaint.json': '{}',
      'site/lib.php': '<?php function show($a) { echo $a; }',
      'site/src/a.php': PAGE,
      'shared/b.php': CLEAN,
    });
    link('site', top, 'linked');
    link('src', top, 'site/current');
    link('../shared', top, 'site/plugin');
    return top;
  }

  test.each([
    ['linked', 'site/src/a.php'],
    ['site', 'linked/src/a.php'],
    ['site', 'site/current/a.php'],
    ['site/current', 'site/src/a.php'],
  ])('in the folder %s, as %s', async (folder, name) => {
    const top = linkedSite();
    const server = await startServer(path.join(top, folder));
    const uri = server.uri(path.relative(folder, name));
    expect(server.statuses.at(-1).findings).toBe(1);
    expect(await server.open(uri, PAGE)).toMatchObject({ findings: 1 });
    expect(server.published(uri)).toMatchObject({ version: 1, diagnostics: [{ code: 'SecurityCheck-XSS' }] });
    expect(await server.edit(uri, 2, CLEAN)).toMatchObject({ findings: 0 });
    expect(await server.close(uri)).toMatchObject({ findings: 1 });
  });

  test('by its real path, which lies outside the project', async () => {
    const server = await startServer(path.join(linkedSite(), 'site'));
    expect(await server.open('../shared/b.php', PAGE)).toMatchObject({ files: 3, findings: 2 });
    expect([server.rules('../shared/b.php'), server.rules('plugin/b.php')]).toEqual([['XSS'], []]);
  });

  test('and under its own too: each has the findings of its own text', async () => {
    const server = await startServer(path.join(linkedSite(), 'site'));
    const both = () => [server.rules('src/a.php'), server.rules('current/a.php')];
    await server.open('src/a.php', XSS);
    expect(await server.open('current/a.php', XSS)).toMatchObject({ findings: 1 });
    expect(both()).toEqual([['XSS'], ['XSS']]);
    await server.edit('current/a.php', 2, SHELL);
    expect(both()).toEqual([['XSS'], ['ShellInjection']]);
    expect(await server.close('current/a.php')).toMatchObject({ files: 3, findings: 1 });
    expect(both()).toEqual([['XSS'], []]);
  });
});
