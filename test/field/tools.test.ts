/* The benchmark's own parts, and the form of its lists. Nothing here scans a project. */
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { Clones } from '../../scripts/field/clones.mjs';
import { isForTesting, readLists } from '../../scripts/field/data.mjs';
import { matches, placeAfter, placeOf } from '../../scripts/field/matching.mjs';
import { measureProject } from '../../scripts/field/measure.mjs';
import { sampleOf } from '../../scripts/field/sampling.mjs';
import { changesSince, summaryOf } from '../../scripts/field/summary.mjs';
import { folderWith } from '../support/folders';

const { projects, vulnerabilities, labels } = readLists();

describe('a finding', () => {
  const flow = { rule: 'XSS', inputs: [placeOf('a.php:2')], lines: [placeOf('a.php:8-9')] };
  const at = (line) => ({ file: 'a.php', line });
  const finding = (lines, changes = {}) => ({ rule: 'XSS', ...at(lines.at(-1)), trace: lines.map(at), ...changes });

  test.each([
    ['with the input and the sink', finding([2, 5, 9]), true],
    ['whose getter is called on the line of the input', finding([30, 2, 8]), true],
    ['at a call that leads to the sink', finding([2, 5, 9], at(5)), true],
    ['that has the input among its others', finding([3, 9], { otherInputs: [at(2)] }), true],
    ['on the right line for another input', finding([3, 9]), false],
    ['of the input at another sink', finding([2, 10]), false],
    ['of another rule', finding([2, 9], { rule: 'SQLInjection' }), false],
  ])('%s', (_, given, expected) => expect(matches(given, flow)).toBe(expected));
});

test.each([
  ['1', 1, 1],
  ['3', 5, 5],
  ['5', 7, 9],
  ['6-7', 10, 11],
  ['9', 12, 12],
])('line %s moves with a fix', (lines, first, last) => {
  const diff = '@@ -2,0 +3,2 @@\n+a\n+b\n@@ -5 +7,3 @@\n-c\n+d\n+e\n+f\n@@ -8 +11,0 @@\n-g\n';
  expect(placeAfter(placeOf(`a.php:${lines}`), diff)).toEqual({ file: 'a.php', first, last });
});

test('a sample has at most ten findings, and keeps the others when one goes', () => {
  const findings = Array.from({ length: 50 }, (_, number) => ({ fingerprint: String(number) }));
  const [gone, ...kept] = sampleOf(findings, 'a/b', 1);
  expect(kept).toHaveLength(9);
  expect(
    sampleOf(
      findings.filter((each) => each !== gone),
      'a/b',
      1,
    ).slice(0, 9),
  ).toEqual(kept);
  expect(sampleOf(findings, 'a/b', 2)).not.toEqual([gone, ...kept]);
});

test('a summary counts the misses of the testing third, and names only the others', () => {
  const [testing, tuning] = [true, false].map(
    (third) => projects.find(({ repo }) => isForTesting(repo) === third).repo,
  );
  const run = (isFound) => ({
    projects: [],
    vulnerabilities: [testing, tuning].map((repo) => ({
      repo,
      id: repo,
      stack: 'plain',
      kind: 'direct',
      rule: 'XSS',
      isFound,
    })),
  });
  for (const text of [summaryOf(run(false)), changesSince(run(true), run(false))])
    expect([text.includes(testing), text.includes(tuning)]).toEqual([false, true]);
  expect(summaryOf(run(false))).toMatch(/Found +0 of 1, 0% +0 of 1, 0% +0 of 2, 0%/);
});

describe('precision by confidence', () => {
  const { repo } = projects.find((each) => !isForTesting(each.repo));
  const verdicts = { h1: 'real', h2: 'real', m1: 'real', m2: 'false', l1: 'false' };
  const known = Object.entries(verdicts).map(([fingerprint, verdict]) => ({
    repo,
    fingerprint,
    verdict,
    cause: 'check',
  }));
  const summary = async (isGraded, samplesLow) => {
    const all = Object.keys(verdicts).map((fingerprint) => ({
      fingerprint,
      trace: [],
      confidence: isGraded ? { h: 'high', m: 'medium', l: 'low' }[fingerprint[0]] : undefined,
    }));
    const scan = (_repo, _commit, { showsLow }) => {
      if (showsLow && !isGraded) return { failure: 'Unknown option --confidence' };
      const findings = all.filter(({ confidence }) => showsLow || confidence !== 'low');
      const hidden = isGraded ? { lowConfidence: all.length - findings.length } : undefined;
      return { time: 1, peak: 1, report: { findings, stats: { lines: 10, hidden } } };
    };
    const project = await measureProject({ scan }, { repo, stack: 'plain' }, { seed: 1, labels: known, samplesLow });
    return summaryOf({ seed: 1, vulnerabilities: [], projects: [project] });
  };

  test('has a row for each grade, and keeps the low ones out of the total', async () => {
    const text = await summary(true, true);
    for (const row of [/Real +- +3 of 4/, /high +- +2 of 2/, /medium +- +1 of 2/, /--low +- +0 of 1/])
      expect(text).toMatch(row);
    expect(await summary(true, false)).toMatch(/--low +- +- +-\n[^]*Hidden for low confidence +0 +1 +1/);
  });

  test('is left out for a build that does not grade', async () => {
    const text = await summary(false, true);
    expect(text).toMatch(/Real +- +3 of 5/);
    expect(text).not.toMatch(/confidence/);
  });
});

test('a commit is exported without its links', async () => {
  const top = folderWith({ 'a/b/x.php': 'one', 'a/b/é/y z.php': 'two\n' });
  symlinkSync('x.php', path.join(top, 'a/b/link.php'));
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.org', ...args], {
      cwd: path.join(top, 'a/b'),
      stdio: 'ignore',
    });
  [['init'], ['add', '.'], ['commit', '-m', 'Start']].forEach((args) => git(...args));
  const [clones, target] = [new Clones(top, false), path.join(top, 'out')];
  await clones.export('a/b', 'HEAD', target);
  expect(readdirSync(target).sort()).toEqual(['.git', 'x.php', 'é']);
  expect(['x.php', 'é/y z.php'].map((name) => readFileSync(path.join(target, name), 'utf8'))).toEqual(['one', 'two\n']);
  await expect(clones.export('a/c', 'HEAD', target)).rejects.toThrow('has no clone of a/c');
});

test('the lists are whole', () => {
  const repos = new Set(projects.map(({ repo }) => repo));
  expect([...vulnerabilities, ...labels].filter(({ repo }) => !repos.has(repo))).toEqual([]);
  expect([...vulnerabilities, ...projects].filter(({ fix, commit = fix }) => !/^[\da-f]{40}$/.test(commit))).toEqual(
    [],
  );
  for (const { inputs, lines } of vulnerabilities)
    expect([inputs, lines].map((places) => places.map(placeOf).length > 0)).toEqual([true, true]);
  expect(labels.filter(({ verdict, cause }) => verdict === 'false' && !cause)).toEqual([]);
  expect(projects.filter(({ repo, quick }) => quick && isForTesting(repo))).toEqual([]);
});
