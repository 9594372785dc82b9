/* Real PHP is the judge: a generated program that prints its input raw must have a finding. */
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { analyse } from '../support/check';
import { generatePrograms } from '../support/programs';

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 600);

test('a program that prints its input raw is reported', () => {
  const programs = generatePrograms(SEED, RUNS);
  const args = ['-d', 'error_reporting=0', path.resolve('test/support/run-programs.php')];
  const leaks = JSON.parse(execFileSync('php', args, { input: JSON.stringify(programs), encoding: 'utf8' }));
  const leaking = programs.filter((_, at) => leaks[at]);
  expect(leaking.length).toBeGreaterThan(RUNS / 2);
  const isReported = (code) =>
    analyse({ 'a.php': `<?php ${code}` }, { confidence: 'low' }).findings.some(
      ({ rule }) => rule === 'SecurityCheck-XSS',
    );
  const missed = leaking.filter((code) => !isReported(code));
  // A known limit: an object within an object, whose class is lost on the way.
  const nestsObjects = (code) => code.match(/new (Box|SubBox|Bag|Thrown)\(/g)?.length > 1;
  expect(missed.filter((code) => !nestsObjects(code))).toEqual([]);
  expect(missed.length).toBeLessThan(leaking.length / 100);
});
