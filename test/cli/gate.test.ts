import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { runInit, runScan } from '../../server/src/cli/command';
import { folderWith } from '../support/folders';

const XSS = "<?php echo $_GET['a'];";
const run = (folder, ...args) => runScan({ args, folder, usesColour: false });
const report = (folder, ...args) => JSON.parse(run(folder, '--format=json', ...args).output);
const reported = (folder, ...args) => report(folder, ...args).findings.map(({ file }) => file);
const failure = (text) => ({ status: 2, output: '', errors: expect.stringContaining(text) });

test('--fail-on changes the exit status, and not the report', () => {
  const folder = folderWith({ 'xss/a.php': XSS, 'sql/a.php': "<?php mysql_query($_GET['a']);" });
  const statuses = (scanned) =>
    ['low', 'normal', 'critical', '10'].map((name) => run(folder, scanned, '--fail-on', name).status);
  expect([statuses('xss'), statuses('sql')]).toEqual([
    [1, 1, 0, 0],
    [1, 1, 1, 1],
  ]);
  expect(reported(folder, 'xss', '--fail-on=critical')).toEqual(['xss/a.php']);
  expect(run(folder, '--fail-on=high')).toEqual(failure('Unknown --fail-on "high"'));
});

test('--exclude adds to the configuration', () => {
  const names = ['a.php', 'b.gen.php', 'cache/c.php', 'src/old/d.php'].map((name) => `app/${name}`);
  const folder = folderWith({
    'app/phaint.json': '{ "exclude": ["cache"] }',
    ...Object.fromEntries(names.map((name) => [name, XSS])),
  });
  for (const old of ['old', 'src/old/', '/src/*', 'app/src/old', path.join(folder, 'app/src')])
    expect(reported(folder, 'app', '--exclude', '*.gen.php', '--exclude', old)).toEqual(['app/a.php']);
  expect(run(folder, 'app', '--exclude=*.php')).toEqual(failure('--exclude'));
  expect(run(folder, 'app', '--exclude=')).toEqual(failure('needs a pattern'));
});

test('the summary leads with the causes, and counts by rule and confidence', () => {
  const code = `<?php
function param($name) { return $_GET[$name]; }
echo param('a');
echo unknown(param('b'));
system(param('c'));
echo param('d'); // phaint-ignore XSS: meant`;
  const paragraphs = run(folderWith({ 'a.php': code })).output.split('\n\n');
  expect(paragraphs.slice(-3)).toEqual([
    expect.stringMatching(/^Largest causes\n {2}param\(\) is behind 3 findings, at a\.php:2\n {4}Make its result safe/),
    [
      'By rule and confidence            all  high  medium',
      '  ShellInjection        critical    1     1       0',
      '  XSS                   normal      2     1       1',
      '  Total                             3     2       1',
    ].join('\n'),
    '3 findings in 1 file (6 lines). Suppressions hide 1.\n',
  ]);
});

describe('phaint-ignore', () => {
  const findings = (code, ...args) => report(folderWith({ 'a.php': `<?php\n${code}` }), ...args).findings;

  test.each([
    ['XSS', 'it gives no reason'],
    ['XSS:', 'it gives no reason'],
    ['XSS because', 'it gives no reason'],
    [': meant', 'it names no rule'],
    ['XS: meant', 'there is no rule XS. Did you mean XSS?'],
  ])('with %j hides nothing, and says why', (rest, text) => {
    expect(findings(`/* phaint-ignore ${rest} */\necho $_GET['a'];`)).toMatchObject([
      { rule: 'SecurityCheckInvalidAnnotation', line: 2, message: expect.stringContaining(text) },
      { rule: 'SecurityCheck-XSS', line: 3 },
    ]);
  });

  test('a sentence about it is no mistake, nor is a rule that a skipped plugin may have', () => {
    expect(findings('// Do not use phaint-ignore here.\nf();')).toEqual([]);
    const files = {
      'a.php': '<?php // phaint-ignore Own: meant',
      'phaint.json': '{ "plugins": ["a.cjs"] }',
      'a.cjs': '',
    };
    expect(reported(folderWith(files))).toEqual([]);
  });

  test('an unused one is reported on request, and those at sinks are used', () => {
    const code = `function show($a) {
  echo $a; // phaint-ignore XSS, RCE: meant
  echo "$a"; // phaint-ignore XSS: meant
}
show($_GET['a']);`;
    expect(findings(code)).toEqual([]);
    expect(findings(code, '--unused-suppressions')).toMatchObject([
      { rule: 'SecurityCheckUnusedSuppression', line: 3, column: 34 },
    ]);
  });

  test('past an ignored sink, the trace leads to the one that is left', () => {
    const code = `function show($a) {
  echo $a; // phaint-ignore XSS: meant
  inner(trim($a));
}
function inner($b) { print $b; }
show($_GET['a']);`;
    expect(findings(code).map(({ trace }) => [...new Set(trace.map(({ line }) => line))])).toEqual([[7, 2, 4, 6]]);
  });

  test('SARIF lists what is hidden, with the reason', () => {
    const folder = folderWith({ 'a.php': `${XSS} /* phaint-ignore XSS: it's a test (see #3) */` });
    const { status, output } = run(folder, '--format=sarif');
    expect([status, JSON.parse(output).runs[0].results]).toMatchObject([
      0,
      [{ ruleId: 'SecurityCheck-XSS', suppressions: [{ kind: 'inSource', justification: "it's a test (see #3)" }] }],
    ]);
  });
});

describe('phaint init', () => {
  const init = (folder, ...args) => runInit({ args, folder });
  const written = (folder) => JSON.parse(readFileSync(path.join(folder, 'phaint.json'), 'utf8'));

  test('writes what the project shows, and a scan can use it', () => {
    const folder = folderWith({
      'composer.json': '{ "require": { "laravel/framework": "^11" } }',
      'app/a.php': XSS,
      'old/b.php5': XSS,
      'bin/import': `#!/usr/bin/env php\n${XSS}`,
      'docs/c.phpx': XSS,
      'storage/framework/views/1.php': XSS,
      'tests/ATest.php': XSS,
      'phaint-baseline.json': '{ "version": 2, "findings": [] }',
    });
    expect(init(folder)).toMatchObject({
      status: 0,
      output: expect.stringContaining('Wrote phaint.json, for 3 files'),
    });
    expect(written(folder)).toEqual({
      frameworks: ['laravel'],
      extensions: ['./bin/import', 'php5'],
      exclude: ['/storage/framework'],
      dependencies: ['/tests'],
      baseline: 'phaint-baseline.json',
    });
    expect(report(folder)).toMatchObject({
      findings: [{ file: 'app/a.php' }, { file: 'old/b.php5' }],
      problems: [],
      stats: { files: 3 },
    });
  });

  test('for a plain project, only marks its top', () => {
    const folder = folderWith({ 'site/a.php': XSS });
    expect([init(folder, 'site').status, written(path.join(folder, 'site'))]).toEqual([0, {}]);
  });

  test('overwrites nothing', () => {
    const folder = folderWith({ 'phaint.json': '{ "sources": ["all"] }', 'site/a.php': XSS });
    symlinkSync('elsewhere.json', path.join(folder, 'site/phaint.json'));
    expect([init(folder), init(folder, 'site')]).toEqual([failure('exists already'), failure('exists already')]);
    expect(written(folder)).toEqual({ sources: ['all'] });
    expect([init(folder, 'nowhere'), init(folder, '--force')]).toEqual([failure('no folder'), failure('--force')]);
  });
});
