import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { Project } from '../../server/src/workspace/project';
import { folderWith, write } from '../support/folders';

const XSS = "<?php\necho $_GET['a'];\n";
const SETTINGS = [
  'user.name=Test',
  'user.email=test@example.com',
  'commit.gpgsign=false',
  'protocol.file.allow=always',
];

const git = (folder, ...args) =>
  execFileSync('git', [...SETTINGS.flatMap((each) => ['-c', each]), ...args], {
    cwd: folder,
    encoding: 'utf8',
    stdio: 'pipe',
  });

function commit(folder) {
  git(folder, 'add', '-A');
  git(folder, 'commit', '-qm', 'Change');
  return folder;
}

function repositoryWith(files, folder = folderWith({})) {
  write(folder, files);
  git(folder, 'init', '-q');
  return commit(folder);
}

const run = (folder, ...args) => runScan({ args, folder, usesColour: false });

function report(folder, ...args) {
  const { output, errors } = run(folder, '--format=json', '--diff=HEAD', ...args);
  expect(output, errors).not.toBe('');
  return JSON.parse(output);
}

const added = (folder, ...args) => report(folder, ...args).findings.map(({ file, line }) => `${file}:${line}`);

/** A file that becomes `null` is deleted. */
function addedBy(before, changes, ...args) {
  const folder = repositoryWith(before);
  for (const [name, text] of Object.entries(changes))
    if (text === null) rmSync(path.join(folder, name));
    else write(folder, { [name]: text });
  return added(folder, ...args);
}

describe('what a change adds', () => {
  const SHOW = "<?php\nrequire 'lib.php';\necho clean($_GET['a']);\n";
  const CLEAN = '<?php function clean($text) { return htmlspecialchars($text); }';
  const page = (name) =>
    `<?php\nclass ${name} {\n  function show() {\n    echo '<h1>A page with a long title</h1>';\n    echo $_GET['a'];\n  }\n}\n`;
  const fn = (name, body = "echo $_GET['a'];") => `function ${name}() {\n  ${body}\n}\n`;

  test.each([
    ['an untracked file', { 'a.php': XSS }, { 'b.php': XSS }, ['b.php:2']],
    [
      'an untouched file',
      { 'a.php': SHOW, 'lib.php': CLEAN },
      { 'lib.php': CLEAN.replace('htmlspecialchars', 'trim') },
      ['a.php:3'],
    ],
    [
      'a deleted escaper',
      { 'a.php': SHOW, 'lib.php': CLEAN },
      { 'lib.php': '<?php function clean($a) { return $a; }' },
      ['a.php:3'],
    ],
    ['moved and reformatted lines', { 'a.php': XSS }, { 'a.php': "<?php\r\n\r\n// Hello\r\n  echo $_GET[ 'a' ];" }, []],
    ['a deleted file', { 'a.php': XSS, 'b.php': XSS }, { 'b.php': null }, []],
    ['a renamed file', { 'a.php': XSS }, { 'a.php': null, 'src/ü b.php': `${XSS}echo $_GET['b'];` }, ['src/ü b.php:3']],
    [
      'a file that is renamed with its class',
      { 'Old.php': page('Old') },
      { 'Old.php': null, 'Fresh.php': page('Fresh') },
      [],
    ],
    ['a renamed and copied file', { 'a.php': XSS }, { 'a.php': null, 'x/a.php': XSS, 'b.php': XSS }, ['b.php:2']],
    [
      'another file with the flaw of a deleted one',
      { 'a.php': page('A') },
      { 'a.php': null, 'b.php': XSS },
      ['b.php:2'],
    ],
    ['a renamed function', { 'a.php': `<?php\n${fn('f')}` }, { 'a.php': `<?php\n${fn('g')}` }, []],
    ['a moved function', { 'a.php': `<?php\n${fn('f')}` }, { 'a.php': '<?php', 'b.php': `<?php\n${fn('f')}` }, []],
    [
      'a flaw that is mended, and made again elsewhere',
      { 'a.php': `<?php\n${fn('f')}` },
      { 'a.php': `<?php\n${fn('f', '')}${fn('g')}` },
      ['a.php:6'],
    ],
    [
      'an equal line above',
      { 'a.php': "<?php\nf();\necho $_GET['a'];\ng();" },
      { 'a.php': `${XSS}f();\necho $_GET['a'];\ng();` },
      ['a.php:2'],
    ],
    [
      'a further input',
      { 'a.php': "<?php\n$a = $_GET['a'];\necho $a;" },
      { 'a.php': "<?php\n$a = $_GET['a'] . $_GET['b'];\necho $a;" },
      ['a.php:3'],
    ],
    [
      'an input less',
      { 'a.php': "<?php\n$a = $_GET['a'] . $_GET['b'];\necho $a;" },
      { 'a.php': "<?php\n$a = $_GET['a'];\necho $a;" },
      [],
    ],
    [
      'a removed suppression',
      { 'a.php': "<?php\necho $_GET['a']; // phaint-ignore XSS: meant" },
      { 'a.php': XSS },
      ['a.php:2'],
    ],
    [
      'a changed configuration',
      { 'a.php': XSS, 'b.php': XSS, 'phaint.json': '{ "exclude": ["b.php"] }' },
      { 'phaint.json': '{}' },
      ['b.php:2'],
    ],
  ])('%s', (_, before, changes, expected) => expect(addedBy(before, changes)).toEqual(expected));

  test('flags hold for both sides', () => {
    expect(
      addedBy(
        { 'a.php': "<?php echo getenv('A');" },
        { 'b.php': "<?php echo getenv('B');" },
        '--sources=all',
        '--confidence=low',
      ),
    ).toEqual(['b.php:1']);
  });

  test('the exit status, the summary and the counts are about what is new', () => {
    const ignored = "<?php echo $_GET['a']; // phaint-ignore XSS: meant";
    const folder = repositoryWith({ 'a.php': XSS, 'old.php': ignored });
    const id = git(folder, 'rev-parse', 'HEAD').trim();
    write(folder, { 'new.php': ignored });
    expect(run(folder, '--diff', 'HEAD')).toMatchObject({
      status: 0,
      output: expect.stringContaining('No new findings'),
    });
    expect(report(folder).stats).toMatchObject({
      diff: { ref: 'HEAD', commit: id, existing: 1 },
      hidden: { suppressed: 1 },
    });
    write(folder, { 'b.php': XSS });
    commit(folder);
    expect(['HEAD', 'HEAD~1'].map((ref) => run(folder, '--diff', ref).status)).toEqual([0, 1]);
    expect(run(folder, '--diff', id).output).toContain(`Compared with commit ${id.slice(0, 7)}, which has 1 finding`);
  });

  test("a commit's configuration that is invalid gets a warning", () => {
    const folder = repositoryWith({ 'a.php': XSS, 'phaint.json': '{ "exclud": [] }' });
    write(folder, { 'phaint.json': '{}' });
    expect(run(folder, '--diff=HEAD')).toMatchObject({
      status: 0,
      errors: expect.stringContaining('phaint.json: unknown key'),
    });
  });
});

describe('what both sides see', () => {
  const QUERY = '<?php function query($sql) { mysql_query($sql); }';
  const CALL = "<?php\nquery($_GET['a']);\n";

  test.each([['vendor/\n'], ['']])('installed dependencies, with %j in .gitignore', (ignored) => {
    const folder = repositoryWith({ 'a.php': CALL, '.gitignore': ignored });
    write(folder, { 'vendor/acme/db/db.php': QUERY, 'b.php': CALL });
    expect([added(folder), report(folder).stats.diff.existing]).toEqual([['b.php:2'], 1]);
  });

  test('an ignored file is shared, but its own findings are not in the commit', () => {
    const folder = repositoryWith({ 'a.php': `${CALL}require 'local.php';`, '.gitignore': 'local.php' });
    write(folder, { 'local.php': `${QUERY}\necho $_GET['a'];` });
    expect([added(folder), added(folder, '.', 'local.php')]).toEqual([[], ['local.php:2']]);
  });

  test("a package that is linked into vendor has the commit's code", () => {
    const folder = repositoryWith({
      'app/composer.json': '{}',
      'app/a.php': CALL,
      'packages/db/db.php': '<?php function query($sql) {}',
      '.gitignore': 'vendor',
    });
    write(folder, { 'app/vendor/acme/README': '', 'packages/db/db.php': QUERY });
    symlinkSync('../../../packages/db', path.join(folder, 'app/vendor/acme/db'));
    expect(added(folder, 'app')).toEqual(['app/a.php:2']);
  });

  test('a project in a subfolder includes from the repository, and from outside it', () => {
    const outer = folderWith({ 'site.php': QUERY });
    const folder = repositoryWith(
      {
        'app/phaint.json': '{}',
        'app/a.php': `${CALL}require '../../site.php';\nrequire '../lib.php';\nshow($_GET['a']);`,
        'lib.php': '<?php function show($a) {}',
      },
      path.join(outer, 'repository'),
    );
    write(folder, { 'lib.php': '<?php function show($a) { echo $a; }' });
    expect([added(folder, 'app'), added(path.join(folder, 'app'))]).toEqual([['app/a.php:5'], ['a.php:5']]);
  });

  test('a path selects what is reported, and a file may have come from outside it', () => {
    const folder = repositoryWith({ 'old/a.php': XSS, 'src/b.php': '<?php' });
    renameSync(path.join(folder, 'old/a.php'), path.join(folder, 'src/a.php'));
    write(folder, { 'c.php': "<?php system($_GET['c']);", 'src/b.php': "<?php eval($_GET['b']);" });
    expect(added(folder, 'src')).toEqual(['src/b.php:1']);
  });

  test('a submodule is as the commit has it', () => {
    const folder = repositoryWith({ 'a.php': '<?php' });
    git(folder, 'submodule', 'add', repositoryWith({ 'a.php': XSS }), 'inner');
    write(commit(folder), { 'inner/b.php': XSS });
    commit(path.join(folder, 'inner'));
    expect(added(folder)).toEqual(['inner/b.php:2']);
  });

  test("the commit's results come from the cache", () => {
    const folder = repositoryWith({ 'a.php': XSS });
    const work = vi.spyOn(Project.prototype, 'work');
    onTestFinished(() => work.mockRestore());
    const counts = [[], [], ['--no-cache']].map((args, at) => {
      write(folder, { [`${at}.php`]: XSS });
      work.mockClear();
      expect(added(folder, ...args)).toHaveLength(at + 1);
      return work.mock.calls.length;
    });
    expect(counts).toEqual([2, 1, 2]);
  });
});

describe('mistakes', () => {
  const failure = (text) => ({ status: 2, output: '', errors: expect.stringContaining(text) });

  test('in the flag', () => {
    const folder = repositoryWith({ 'a.php': XSS });
    for (const [args, text] of [
      [['--diff=nowhere'], '"nowhere" is no commit'],
      [['--diff=HEAD:a.php'], 'is no commit'],
      [['--diff=HEAD...HEAD'], 'git merge-base'],
      [['--diff', '-p'], '"-p" is none'],
      [['--diff=--output=x'], '"--output=x" is none'],
      [['--diff='], 'needs a branch'],
      [['--diff=HEAD', '--write-baseline=b.json'], 'cannot be used with --diff'],
    ])
      expect(run(folder, ...args)).toEqual(failure(text));
    expect(run(folderWith({ 'a.php': XSS }), '--diff=HEAD')).toEqual(failure('needs a git repository'));
  });

  test.each([
    ['--depth=1', 'shallow clone'],
    ['--filter=blob:none', 'partial clone'],
  ])('a clone with %s lacks the commit, and nothing is fetched', (flag, text) => {
    const origin = repositoryWith({ 'a.php': XSS });
    write(origin, { 'a.php': `${XSS}f();` });
    git(commit(origin), 'config', 'uploadpack.allowFilter', 'true');
    const folder = folderWith({});
    git(folder, 'clone', '-q', flag, `file://${origin}`, '.');
    expect([run(folder, '--diff=HEAD~1'), added(folder)]).toEqual([failure(text), []]);
  });
});

test('nothing that the repository configures runs, and nothing is changed or left behind', () => {
  const [marks, temporary] = [folderWith({}), folderWith({})];
  const plugin = (name) =>
    `require('fs').writeFileSync(${JSON.stringify(path.join(marks, name))}, ''); module.exports = () => ({});`;
  const folder = repositoryWith({
    'a.php': XSS,
    'gone.php': XSS,
    '.gitattributes': '* filter=own diff=own\ngone.php export-ignore',
    'phaint.json': '{ "plugins": ["plugin.cjs"] }',
    'plugin.cjs': plugin('old'),
  });
  const script = `#!/bin/sh\ntouch ${marks}/git\ncat`;
  const hooks = ['post-checkout', 'post-index-change', 'reference-transaction', 'own'].map(
    (name) => `.git/hooks/${name}`,
  );
  write(folder, {
    'a.php': `${XSS}echo $_GET['b'];`,
    'plugin.cjs': plugin('new'),
    ...Object.fromEntries(hooks.map((hook) => [hook, script])),
  });
  for (const hook of hooks) chmodSync(path.join(folder, hook), 0o755);
  for (const key of [
    'core.fsmonitor',
    'core.pager',
    'filter.own.clean',
    'filter.own.smudge',
    'diff.own.textconv',
    'diff.external',
  ])
    git(folder, 'config', key, path.join(folder, '.git/hooks/own'));
  const state = () => [readdirSync(folder, { recursive: true }).sort(), readFileSync(path.join(folder, '.git/index'))];
  const before = state();
  const phaint = (...args) =>
    spawnSync(process.execPath, [path.resolve('dist/phaint.js'), 'scan', '--diff', 'HEAD', '--format=json', ...args], {
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, TMPDIR: temporary },
    });
  expect(JSON.parse(phaint().stdout).findings).toMatchObject([{ file: 'a.php', line: 3 }]);
  expect([readdirSync(marks), readdirSync(temporary), state()]).toEqual([[], [], before]);
  phaint('--allow-plugins');
  expect(['new', 'old', 'git'].filter((name) => existsSync(path.join(marks, name)))).toEqual(['new']);
});
