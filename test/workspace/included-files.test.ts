import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { rmSync, symlinkSync, truncateSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { resultsOf } from '../../server/src/results/results';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { Project } from '../../server/src/workspace/project';
import { folderWith, write } from '../support/folders';

const SHOW = '<?php function show($v) { echo $v; }';
const QUIET = '<?php function show($v) {}';
const page = (include) => `<?php ${include}; show($_GET['a']);`;
const run = (folder, ...args) => runScan({ args: ['--format=json', ...args], folder, usesColour: false });
const shown = (folder, ...args) => JSON.parse(run(folder, ...args).output).findings.map(({ file }) => file);

test.each([
  `require __DIR__ . '/../lib/f.php'`,
  `include '../lib/f.php'`,
  `require_once dirname(__FILE__) . '/../lib/f.php'`,
  `require dirname(__FILE__, 2) . DIRECTORY_SEPARATOR . 'lib/f.php'`,
  `define('TOP', realpath(dirname(__DIR__))); require TOP . '/lib/f.php'`,
  `$lib = __DIR__ . '/../lib'; $file = "$lib/f.php"; require $file`,
  `function boot() { require '..\\\\lib\\\\f.php'; }`,
  `require '../lib/all.inc.txt'`,
  `require '../lib/paths.php'; require LIB . 'f.php'`,
])('a file outside the root is read after %s', (include) => {
  const folder = folderWith({
    'mod/composer.json': '{}',
    'mod/a.php': page(include),
    'lib/f.php': `${SHOW} echo $_GET[0]; require 'all.inc.txt';`,
    'lib/all.inc.txt': `<?php require __DIR__ . '/f.php';`,
    'lib/paths.php': `<?php const LIB = __DIR__ . '/';`,
  });
  expect(JSON.parse(run(folder, 'mod').output)).toMatchObject({
    findings: [{ file: 'mod/a.php' }],
    stats: { files: 1 },
  });
});

test.each([
  `require 'local/f.php'`,
  `require $_SERVER['DOCUMENT_ROOT'] . '/local/f.php'`,
  `require '../vendor/boot.php'`,
])('a file that git ignores is read after %s, unless it is excluded', (include) => {
  const folder = folderWith({
    '.gitignore': 'local',
    'local/f.php': SHOW,
    'web/a.php': page(include),
    'vendor/boot.php': `<?php require __DIR__ . '/../local/f.php';`,
  });
  expect(shown(folder)).toEqual(['web/a.php']);
  write(folder, { 'phaint.json': '{ "exclude": ["local"] }' });
  expect(shown(folder)).toEqual([]);
});

test("an included file's variables reach its includer", () => {
  const files = {
    'head.php': '<?php $title = $_GET[0];',
    'mod/a.php': `<?php require __DIR__ . '/../head.php'; echo $title;`,
  };
  expect(shown(folderWith(files), 'mod/a.php')).toEqual(['mod/a.php']);
});

test("a link to one of the project's files is no second copy of it", () => {
  const folder = folderWith({
    'views/v.php': '<?php echo $v;',
    'a.php': `<?php $v = $_GET[0]; include $top . '/v.php'; include 'link/v.php';`,
  });
  symlinkSync('views', path.join(folder, 'link'), 'junction');
  const project = new Project({ root: folder, configurationFolder: folder, selection: [''], configuration: DEFAULTS });
  project.work();
  expect(project.codebase.paths().sort()).toEqual(['a.php', 'views/v.php']);
});

test.skipIf(process.platform === 'win32')('only regular files of bounded size are read', () => {
  const includes = `include '../pipe.php'; include '../large.php'; include '../mod'; include "a\\0.php"; include 'phar://a/b.php';`;
  const folder = folderWith({ 'mod/phaint.json': '{}', 'mod/a.php': `<?php ${includes}`, 'large.php': '<?php' });
  execFileSync('mkfifo', [path.join(folder, 'pipe.php')]);
  truncateSync(path.join(folder, 'large.php'), 21_000_000);
  expect(JSON.parse(run(folder, 'mod').output).problems).toMatchObject([
    { file: 'large.php', message: expect.stringContaining('larger than') },
  ]);
});

test('the cache notices an included file that appears, changes and goes', () => {
  const folder = folderWith({ 'mod/phaint.json': '{}', 'mod/a.php': page(`require '../f.php'`) });
  const counts = [undefined, SHOW, SHOW, QUIET, SHOW, undefined].map((text) => {
    if (text === undefined) rmSync(path.join(folder, 'f.php'), { force: true });
    else write(folder, { 'f.php': text });
    return shown(folder, 'mod').length;
  });
  expect(counts).toEqual([0, 1, 1, 0, 1, 0]);
});

test("after any changes to included files, the results are a new scan's", () => {
  const versions = {
    'a.php': [
      page(`require '../f.php'`),
      page(`require 'local.php'`),
      page(`require NEXT`),
      `${page(`require __DIR__ . '/../f.php'`)} echo $t;`,
    ],
    'local.php': [
      SHOW,
      QUIET,
      `<?php require '../g.php';`,
      `<?php const NEXT = __DIR__ . '/local.php'; require '../f.php';`,
    ],
    '../f.php': [
      SHOW,
      '<?php $t = $_GET[0];',
      `<?php require __DIR__ . '/g.php';`,
      `<?php const NEXT = __FILE__; function show($v) { echo $v; }`,
    ],
    '../g.php': [SHOW, QUIET, `<?php require 'f.php';`],
    '.gitignore': ['local.php', 'local.php', ''],
  };
  const change = fc.tuple(fc.constantFrom(...Object.keys(versions)), fc.nat(4), fc.option(fc.nat(6), { freq: 2 }));
  let findingCount = 0;
  const property = fc.property(fc.array(change, { minLength: 20, maxLength: 30 }), (changes) => {
    const root = path.join(folderWith({ 'mod/a.php': versions['a.php'][0], 'mod/.gitignore': 'local.php' }), 'mod');
    const options = { root, configurationFolder: root, selection: [''], configuration: DEFAULTS };
    const project = new Project(options);
    for (const [file, version, pauseAfter] of changes) {
      const text = versions[file][version];
      if (text === undefined) rmSync(path.join(root, file), { force: true });
      else write(root, { [file]: text });
      project.refresh(file === '.gitignore' ? '' : file);
      let steps = 0;
      if (!project.work(() => pauseAfter !== null && steps++ >= pauseAfter)) continue;
      const fresh = new Project(options);
      fresh.work();
      const [results, expected] = [project, fresh].map((each) => [
        resultsOf(each.analysed),
        each.codebase.paths().sort(),
      ]);
      expect(results).toEqual(expected);
      findingCount += results[0].findings.length;
    }
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 40) });
  expect(findingCount).toBeGreaterThan(30);
});

describe('a root that may cut off callers', () => {
  const FILES = { 'lib/f.php': SHOW, 'pages/a.php': page('') };
  const warning = (extra, cwd, ...args) => run(path.join(folderWith({ ...FILES, ...extra }), cwd), ...args).errors;

  test.each([
    [
      'a phaint.json above it',
      { 'phaint.json': '{}', 'lib/composer.json': '{}' },
      '.',
      'lib/f.php',
      'phaint.json above it: scan "."',
    ],
    ['a repository around it', { '.git/HEAD': '', 'lib/composer.json': '{}' }, 'lib', '.', 'Scan ".."'],
    ['no marker, from the top', {}, '.', 'lib/f.php', 'Scan "."'],
    ['no marker, from its folder', {}, 'lib', 'f.php', 'more PHP in ".."'],
    ['no marker, and pages above', { 'index.php': '<?php' }, 'lib', '.', 'more PHP in ".."'],
  ])('gets a warning with %s', (_, extra, cwd, target, expected) => {
    expect(warning(extra, cwd, target)).toContain(expected);
    expect(warning(extra, cwd, target, '--format=phan')).toContain(expected);
  });

  test.each([
    ['the whole', {}, '.', '.'],
    ['a marker at the top', { 'composer.json': '{}' }, '.', 'lib/f.php'],
    ['a phaint.json of its own', { 'phaint.json': '{}', 'lib/phaint.json': '{}' }, '.', 'lib/f.php'],
    ['a repository of its own', { 'lib/.git/HEAD': '' }, '.', 'lib'],
    ['a folder beside others', {}, 'lib', '.'],
  ])('gets none with %s', (_, extra, cwd, target) => expect(warning(extra, cwd, target)).toBe(''));
});
