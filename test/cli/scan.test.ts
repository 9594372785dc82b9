import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { RULES } from '../../shared/rules';
import { folderWith } from '../support/folders';

const XSS = '<?php echo $_GET[0];';
const run = (folder, ...args) => runScan({ args, folder, usesColour: false });
const report = (folder, ...args) => JSON.parse(run(folder, '--format', 'json', ...args).output);
const reported = (files, ...args) => report(folderWith(files), ...args).findings.map(({ file }) => file);

describe('the built command', () => {
  const phaint = (...args) => spawnSync(process.execPath, ['dist/phaint.js', ...args], { encoding: 'utf8' });

  test('finds the three flaws of the example', () => {
    const { status, stdout } = phaint('scan', 'example', '--format=json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout).findings.map(({ file, line, rule }) => `${file}:${line} ${rule}`)).toEqual([
      'example/public/cover.php:7 SecurityCheck-ShellInjection',
      'example/public/search.php:12 SecurityCheck-SQLInjection',
      'example/templates/results.phtml:4 SecurityCheck-XSS',
    ]);
  });

  test.each([
    [{ CI: 'true' }, false],
    [{ FORCE_COLOR: '1' }, true],
    [{ FORCE_COLOR: '1', NO_COLOR: '1' }, false],
  ])('colours what goes to a pipe only on request: %j', (variables, isColoured) => {
    const env = { ...process.env, FORCE_COLOR: '', NO_COLOR: '', ...variables };
    for (const command of ['scan', 'inputs']) {
      const { stdout } = spawnSync(process.execPath, ['dist/phaint.js', command, 'example'], { encoding: 'utf8', env });
      expect([stdout.includes('cover.php'), stdout.includes('\x1b[')]).toEqual([true, isColoured]);
    }
  });

  test('exits with 0 for no finding and 2 for a mistake', () => {
    expect(phaint('scan', 'example/src').status).toBe(0);
    expect(phaint('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('phaint scan') });
    expect(phaint('scna')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('"scna"') });
  });
});

test('the JSON report', () => {
  const position = { file: 'src/a.php', line: 2, column: 12 };
  expect(report(folderWith({ 'src/a.php': '<?php\necho "😀", $_GET[0];\n$a = ;\n' }))).toEqual({
    findings: [
      {
        rule: 'SecurityCheck-XSS',
        cwe: 79,
        severity: 'normal',
        confidence: 'high',
        guesses: [],
        message: 'Untrusted input from $_GET[0] reaches echo as HTML. Escape it with htmlspecialchars().',
        fingerprint: expect.stringMatching(/^\w{16}$/),
        ...position,
        endLine: 2,
        endColumn: 20,
        trace: [
          { ...position, message: 'Untrusted input comes from $_GET[0]' },
          { ...position, message: 'Reaches echo' },
        ],
      },
    ],
    causes: [],
    problems: [{ file: 'src/a.php', line: 3, message: expect.stringContaining('Syntax error: unexpected ";"') }],
    stats: { files: 1, lines: 3, hidden: { lowConfidence: 0, suppressed: 0, baselined: 0 }, staleBaselineEntries: 0 },
  });
});

test('the text report shows the code, and lets none of it act on the terminal', () => {
  const folder = folderWith({ 'a.php': '<?php\n\techo "\x1b[2J", $_GET[0];' });
  expect(run(folder).output).toContain(
    '  2 | echo "\ufffd[2J", $_GET[0];\n    |              ^^^^^^^^\n  1. Untrusted input comes from',
  );
  expect(runScan({ args: [], folder, usesColour: true }).output).toContain('\x1b[33mnormal');
});

describe('the same findings as from a clean file', () => {
  const CODE = '<?php\n// café\n$a = <<<X\n  é $_GET[a]\n  X;\necho "é", $a;\n';
  const places = (files) =>
    report(folderWith(files)).findings.map(({ line, column, endColumn }) => [line, column, endColumn]);

  test.each([
    ['a byte order mark', 'a.php', `\ufeff${CODE}`],
    ['CRLF', 'a.php', CODE.replaceAll('\n', '\r\n')],
    ['CR', 'a.php', CODE.replaceAll('\n', '\r')],
    ['Latin-1', 'a.php', Buffer.from(CODE, 'latin1')],
    ['UTF-16', 'a.php', Buffer.from(`\ufeff${CODE}`, 'utf16le')],
    ['UTF-16 without a mark, big-endian', 'a.php', Buffer.from(CODE, 'utf16le').swap16()],
    ['upper case', 'A.PHP', CODE.replace('php', 'PHP')],
    ['an odd path', 'my [old] café/(a) #1.inc', CODE],
  ])('with %s', (_, name, contents) => expect(places({ [name]: contents })).toEqual([[6, 11, 13]]));
});

describe('which files are reported', () => {
  test('a path selects, and the project around it is still analysed', () => {
    const folder = folderWith({
      'composer.json': '{}',
      'lib/f.php': `${XSS} function f($a) { echo $a; }`,
      'web/a.php': '<?php f($_GET[0]);',
    });
    const { findings, stats } = report(path.join(folder, 'web'), 'a.php');
    expect(findings.map(({ file, trace }) => [file, trace.at(-1).file])).toEqual([['a.php', '../lib/f.php']]);
    expect(stats.files).toBe(1);
  });

  test('.gitignore is honoured, but not for vendor or a path that is asked for', () => {
    const files = {
      'composer.json': '{}',
      '.gitignore': 'cache/\nvendor\n*.tmp.php\n',
      'src/.gitignore': '!kept.tmp.php',
      'src/kept.tmp.php': '<?php f($_GET[0]);',
      'src/other.tmp.php': XSS,
      'cache/a.php': XSS,
      'node_modules/a.php': XSS,
      'vendor/f.php': `${XSS} function f($a) { echo $a; }`,
    };
    expect(reported(files)).toEqual(['src/kept.tmp.php']);
    expect(reported(files, 'cache', 'src/other.tmp.php')).toEqual(['cache/a.php', 'src/other.tmp.php']);
  });

  test('the templates in views/vendor are no dependency', () => {
    const files = { 'resources/views/vendor/blog/a.php': XSS, 'resources/vendor/a.php': XSS };
    expect(reported(files)).toEqual(['resources/views/vendor/blog/a.php']);
  });

  test('block.json says which attributes of a block are no text', () => {
    const block = (name, attribute) => ({
      [`build/${name}/block.json`]: '{ "attributes": { "n": { "type": "number" }, "t": { "type": "string" } } }',
      [`build/${name}/render.php`]: `<b title="<?= $attributes['${attribute}'] ?>">`,
    });
    const files = {
      'plugin.php': `<?php /* Plugin Name: P */ ${['a', 'b', 'c'].map((name) => `register_block_type(__DIR__ . '/build/${name}');`).join('')}`,
      ...block('a', 'n'),
      ...block('b', 't'),
      ...block('c', 'n'),
      'build/c/block.json': '{ "attributes": ',
    };
    expect(reported(files)).toEqual(['build/b/render.php', 'build/c/render.php']);
  });

  test('phaint.json sets paths, excludes, dependencies and extensions', () => {
    const configuration = {
      paths: ['./src'],
      exclude: ['*.test.php'],
      dependencies: ['src/lib'],
      extensions: ['.module'],
    };
    const files = Object.fromEntries(
      ['src/a.module', 'src/a.test.php', 'src/lib/a.php', 'other/a.php', 'src/a.txt'].map((name) => [name, XSS]),
    );
    expect(
      reported({ ...files, 'phaint.json': `\ufeff// Comments are allowed.\n${JSON.stringify(configuration)}` }),
    ).toEqual(['src/a.module']);
  });

  test('flags set the severity and the configuration', () => {
    const files = { 'a.php': XSS, 'other.json': '{ "rules": { "SecurityCheck-XSS": "critical" } }' };
    expect(reported(files, '-y', '10')).toEqual([]);
    expect(reported(files, '--minimum-severity', 'critical', '--config', 'other.json', '--no-cache')).toEqual([
      'a.php',
    ]);
  });

  test('a link cycle ends, and what cannot be read is a problem', () => {
    const folder = folderWith({ 'src/a.php': XSS, 'binary.php': Buffer.from([0x89, 0x50, 0, 0, 1]) });
    symlinkSync(folder, path.join(folder, 'src/loop'));
    symlinkSync('nowhere', path.join(folder, 'broken.php'));
    const { findings, problems } = report(folder);
    expect(findings.map(({ file }) => file)).toEqual(['src/a.php']);
    expect(problems.map(({ file }) => file)).toEqual(['binary.php', 'broken.php']);
  });
});

describe('a mistake gets its cause and its cure', () => {
  test.each([
    [['--fromat', 'json'], '{}', /--fromat.*--format/],
    [['--format'], '{}', /--format needs a value/],
    [['--format', 'xml'], '{}', /"xml".*text, json/],
    [['-y', 'high'], '{}', /"high".*low, normal, critical/],
    [['nowhere'], '{}', /nowhere: it does not exist/],
    [['--config', 'none.json'], '{}', /none\.json: it does not exist/],
    [[], '{ "exclude": ["*.php"] }', /No PHP file/],
    [[], '{ "exlcude": [] }', /"exlcude".*Did you mean "exclude"/],
    [[], '{ "exclude": "tests" }', /"exclude" must be of type array, as in/],
    [[], '{ "rules": { "XSS": "off" } }', /"rules.XSS".*Did you mean "SecurityCheck-XSS"/],
    [[], '{ "rules": { "SecurityCheck-XSS": "loud" } }', /"rules.SecurityCheck-XSS" is "loud".*"critical"/],
    [[], '{ "paths": ["gone"] }', /"paths" names "gone"/],
    [[], '{\n "paths": [ }', /phaint\.json:2:\d+: not valid JSON/],
    [[], '[]', /must hold an object/],
  ])('%j with %s', (args, configuration, message) => {
    expect(run(folderWith({ 'a.php': XSS, 'phaint.json': configuration }), ...args)).toEqual({
      status: 2,
      output: '',
      errors: expect.stringMatching(message),
    });
  });
});

test('the schema lists every rule', () => {
  const schema = JSON.parse(readFileSync('shared/phaint.schema.json', 'utf8'));
  expect(Object.keys(schema.properties.rules.properties)).toEqual(Object.keys(RULES));
});
