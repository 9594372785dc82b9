/* For harmless input, a page does exactly what it did before Fix All. The pages are generated, and run in real PHP. */
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { fixAll } from '../../server/src/features/fixes/fix-all';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { analyse } from '../support/check';
import { folderWith } from '../support/folders';
import { generatePages } from '../support/pages';

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 800);

function fixed(code) {
  const { codebase, findings, problems } = analyse({ 'a.php': code });
  expect(problems, code).toEqual([]);
  const { files } = fixAll(codebase, { settings: DEFAULTS, findings, isSelected: () => true, isThorough: true });
  return files.get('a.php')?.after;
}

function run(pairs) {
  const args = ['-d', 'error_reporting=-1', path.resolve('test/support/run-pages.php')];
  return JSON.parse(
    execFileSync('php', args, {
      input: JSON.stringify(pairs),
      cwd: folderWith({}),
      stdio: 'pipe',
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    }),
  );
}

test('generated pages do the same after their fixes', () => {
  const changed = generatePages(SEED, RUNS).flatMap((page) => {
    const after = fixed(page.code);
    return after === undefined ? [] : [{ ...page, after }];
  });
  expect(changed.length).toBeGreaterThan(RUNS / 50);
  const trials = changed.flatMap((page) => page.inputs.map((input) => ({ ...page, input })));
  const [before, after] = ['code', 'after'].map((key) => run(trials.map((trial) => [trial[key], trial.input ?? null])));
  expect(before.filter(({ errors }) => errors.includes('ParseError'))).toEqual([]);
  trials.forEach(({ read, input, after: code }, at) => {
    const seen = ({ output, errors }) => ({ output: read(output), errors });
    // A page that failed on this input has nothing to keep.
    const hasFailed = /failed/.test(before[at].output) || before[at].errors.some((each) => /Error$/.test(each));
    if (!hasFailed) expect.soft(seen(after[at]), `${JSON.stringify(input)} in\n${code}`).toEqual(seen(before[at]));
  });
});
