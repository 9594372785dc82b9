import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { runScan } from '../../server/src/cli/command';
import { shortRuleName } from '../../shared/rules';

export function write(folder, files) {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), contents);
  }
}

/** Removed when the test ends. */
export function folderWith(files) {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'phaint-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  write(folder, files);
  return folder;
}

/** Scans files whose lines are marked as in the fixtures, and expects exactly those findings. */
export function checkProject(files, ...args) {
  const expected = [];
  const plain = Object.entries(files).map(([name, contents]) => {
    const text = typeof contents === 'string' ? contents : JSON.stringify(contents);
    text
      .split('\n')
      .forEach((line, at) =>
        expected.push(...(/#! (.*)/.exec(line)?.[1].split(' ') ?? []).map((rule) => `${name}:${at + 1} ${rule}`)),
      );
    return [name, text.replace(/ *#! .*/g, '')];
  });
  const { output, errors } = runScan({
    args: ['--format=json', ...args],
    folder: folderWith(Object.fromEntries(plain)),
  });
  expect(output, errors).not.toBe('');
  const report = JSON.parse(output);
  expect(report.findings.map(({ file, line, rule }) => `${file}:${line} ${shortRuleName(rule)}`)).toEqual(expected);
  return report;
}
