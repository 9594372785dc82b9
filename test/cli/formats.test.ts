import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { folderWith, write } from '../support/folders';
import { startServer } from '../support/lsp-client';

const ODD_NAME = 'a, b: <c> & 50%\n::error::x.php';
const FILES = { [ODD_NAME]: `<?php\n$a = $_GET['"]]>%'];\nsystem($a);\n$b = ;` };
const run = (folder, ...args) => runScan({ args, folder, usesColour: false });

test('SARIF has the rule, the flow, the fingerprint and the problems', () => {
  const [{ tool, results, invocations }] = JSON.parse(run(folderWith(FILES), '--format=sarif').output).runs;
  expect(tool.driver.rules).toMatchObject([
    {
      id: 'SecurityCheck-ShellInjection',
      properties: { tags: ['security', 'external/cwe/cwe-78'], 'security-severity': '9.1' },
    },
  ]);
  const [{ locations, codeFlows, partialFingerprints, level }] = results;
  expect(decodeURIComponent(locations[0].physicalLocation.artifactLocation.uri)).toBe(ODD_NAME);
  expect(
    codeFlows[0].threadFlows[0].locations.map(({ location }) => location.physicalLocation.region.startLine),
  ).toEqual([2, 2, 3]);
  expect([level, partialFingerprints]).toEqual([
    'error',
    { primaryLocationLineHash: expect.stringMatching(/^\w+:1$/), 'phaint/v1': expect.stringMatching(/^\w{16}$/) },
  ]);
  expect(invocations[0].toolExecutionNotifications).toHaveLength(1);
});

test("no name or code makes a command of GitHub's", () => {
  expect(run(folderWith(FILES), '--format=github').output.split('\n')).toEqual([
    expect.stringMatching(
      /^::error file=a%2C b%3A <c> & 50%25%0A%3A%3Aerror%3A%3Ax.php,line=3,endLine=3,col=8,endColumn=10,title=SecurityCheck-ShellInjection::Untrusted.*>%25'\]/,
    ),
    expect.stringMatching(/^::notice file=.*,line=4,title=Not fully analysed::Syntax error/),
    '',
  ]);
});

test("no name or code makes an element of Checkstyle's", () => {
  const { output, errors } = run(folderWith(FILES), '--format=checkstyle');
  expect(output.match(/<[?/]?\w+/g)).toEqual(['<?xml', '<checkstyle', '<file', '<error', '</file', '</checkstyle']);
  expect(output).toMatch(
    /<error line="3" column="8" severity="error" message="[^"]*" source="SecurityCheck-ShellInjection"\/>/,
  );
  expect(errors).toContain('Syntax error');
});

test('--fail-on-problems', () => {
  expect([FILES, { 'a.php': '<?php' }].map((files) => run(folderWith(files), '--fail-on-problems').status)).toEqual([
    2, 0,
  ]);
});

describe('a baseline', () => {
  const OLD = '<?php\nfunction f() { echo $_GET[0]; }';
  const lines = (folder, ...args) =>
    JSON.parse(run(folder, '--format=json', ...args).output).findings.map(({ file, line }) => `${file}:${line}`);

  test('hides old findings after lines have moved, in the editor too', async () => {
    const folder = folderWith({ 'a.php': OLD, 'phaint.json': '{ "baseline": "old.json" }' });
    expect(run(folder)).toMatchObject({ status: 2, errors: expect.stringContaining('--write-baseline old.json') });
    expect(run(folder, '--write-baseline', 'old.json').status).toBe(0);
    expect(run(folder)).toMatchObject({ status: 0, output: expect.stringContaining('The baseline hides 1.') });
    write(folder, { 'a.php': OLD.replace('\n', '\n\necho $_GET[0];\n') });
    expect(lines(folder, '--baseline', 'old.json')).toEqual(['a.php:3']);
    const server = await startServer(folder);
    expect(server.published('a.php').diagnostics.map(({ range }) => range.start.line)).toEqual([2]);
    run(folder, '--write-baseline', 'old.json');
    expect(await server.changedOnDisk('old.json')).toMatchObject({ findings: 0 });
  });

  test('keeps what it has for other paths, and never replaces another kind of file', () => {
    const folder = folderWith({ 'a.php': OLD, 'b.php': OLD, 'composer.json': '{}' });
    for (const file of ['a.php', 'b.php']) run(folder, file, '--write-baseline', 'old.json');
    expect(lines(folder, '--baseline=old.json')).toEqual([]);
    expect(run(folder, '--write-baseline', 'composer.json').status).toBe(2);
    expect(readFileSync(path.join(folder, 'composer.json'), 'utf8')).toBe('{}');
  });

  test('of version 1 still opens', () => {
    const stored =
      '{ "version": 1, "findings": [{ "file": "a.php", "rule": "SecurityCheck-XSS", "fingerprint": "272df165e0bef26a" }] }';
    expect(lines(folderWith({ 'a.php': OLD, 'old.json': stored }), '--baseline=old.json')).toEqual([]);
  });
});
