import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { runFix, runInputs, runScan } from '../../server/src/cli/command';
import { graded, INPUT, page, SETUP } from '../support/confidence';
import { folderWith, write } from '../support/folders';

const ALL = graded('low', 'medium', 'high');
const LOW = '--confidence=low';
const run = (folder, ...args) => runScan({ args, folder, usesColour: false });
const report = (folder, ...args) => JSON.parse(run(folder, '--format=json', ...args).output);
const grades = (folder, ...args) => report(folder, ...args).findings.map(({ confidence }) => confidence);
/** Findings that differ in nothing but their place and confidence. */
const equal = (...names) => ({ ...SETUP, 'a.php': page(...names.map((name) => `$v = ${INPUT[name]}; echo $v;`)) });

test('the flag chooses what is shown and what is counted, whatever the cache holds', () => {
  const folder = folderWith(ALL);
  for (const [args, shown] of [
    [[], ['medium', 'high']],
    [[], ['medium', 'high']],
    [[LOW], ['low', 'medium', 'high']],
    [['--confidence', 'HIGH'], ['high']],
    [['--confidence=medium'], ['medium', 'high']],
  ]) {
    const { findings, stats } = report(folder, ...args);
    expect(findings.map(({ confidence }) => confidence)).toEqual(shown);
    expect(stats.hidden).toEqual({ lowConfidence: 3 - shown.length, suppressed: 0, baselined: 0 });
  }
});

test('phaint.json sets it, the flag overrides that, and a wrong name is refused', () => {
  const folder = folderWith({ ...ALL, 'phaint.json': '{ "confidence": "high" }' });
  expect([grades(folder), grades(folder, LOW)]).toEqual([['high'], ['low', 'medium', 'high']]);
  expect(run(folder, '--confidence=sure')).toMatchObject({
    status: 2,
    errors: expect.stringContaining('low, medium, high'),
  });
  write(folder, { 'phaint.json': '{ "confidence": "sure" }' });
  expect(run(folder)).toMatchObject({ status: 2, errors: expect.stringContaining('"low", "medium", "high"') });
});

test('a hidden finding is in the summary, and not in the exit status', () => {
  const folder = folderWith(graded('low'));
  expect(run(folder)).toMatchObject({
    status: 0,
    output: expect.stringMatching(
      /^No findings .* 1 finding of lower confidence is hidden: --confidence low shows it\.\n$/,
    ),
  });
  expect(run(folder, LOW)).toMatchObject({ status: 1, output: expect.not.stringContaining('hidden') });
});

test('only what a lower confidence would show is counted', () => {
  const folder = folderWith({ ...graded('low'), 'phaint.json': '{}' });
  const counts = [[], ['setup.php'], ['-y', 'critical']].map(
    (args) => report(folder, ...args).stats.hidden.lowConfidence,
  );
  expect(counts).toEqual([1, 0, 0]);
});

test.each(['// @phan-suppress-next-line SecurityCheck-XSS', '/** @psalm-suppress TaintedHtml */'])(
  '%s on a hidden finding is in use',
  (comment) => {
    const lines = ['low', 'high'].flatMap((grade) => [comment, `echo ${INPUT[grade]};`]);
    expect(report(folderWith({ ...SETUP, 'a.php': page(...lines) }), '--unused-suppressions')).toMatchObject({
      findings: [],
      stats: { hidden: { lowConfidence: 0, suppressed: 2 } },
    });
  },
);

test('a fingerprint depends neither on the setting nor on low findings', () => {
  const fingerprints = (files, ...args) => report(folderWith(files), ...args).findings.map((each) => each.fingerprint);
  const [low, medium, high] = fingerprints(equal('low', 'medium', 'high'), LOW);
  expect(new Set([low, medium, high]).size).toBe(3);
  expect(fingerprints(equal('low', 'medium', 'high'))).toEqual([medium, high]);
  expect(fingerprints(equal('low', 'medium', 'high'), '--confidence=high')).toEqual([high]);
  expect(fingerprints(equal('medium', 'high'))).toEqual([medium, high]);
});

describe('a baseline', () => {
  const [WRITE, READ] = ['--write-baseline=old.json', '--baseline=old.json'];

  test('has no stale entry for a hidden finding, and keeps it until the finding is gone', () => {
    const folder = folderWith(equal('low', 'medium', 'high'));
    run(folder, WRITE, LOW);
    const written = readFileSync(path.join(folder, 'old.json'), 'utf8');
    for (const least of ['low', 'medium', 'high']) {
      const flag = `--confidence=${least}`;
      expect(report(folder, READ, flag)).toMatchObject({ findings: [], stats: { staleBaselineEntries: 0 } });
      run(folder, WRITE, flag);
      expect(readFileSync(path.join(folder, 'old.json'), 'utf8')).toBe(written);
    }
    write(folder, equal('medium', 'high'));
    expect(report(folder, READ).stats.staleBaselineEntries).toBe(1);
    run(folder, WRITE);
    expect(report(folder, READ).stats.staleBaselineEntries).toBe(0);
  });

  test('records only what is shown', () => {
    const folder = folderWith(equal('low', 'medium', 'high'));
    run(folder, WRITE);
    expect([grades(folder, READ), grades(folder, READ, LOW)]).toEqual([[], ['low']]);
  });
});

describe('the format', () => {
  const outputs = (format) => {
    const folder = folderWith(ALL);
    const [, { guesses }] = report(folder, LOW).findings;
    return { guess: guesses[0], ...run(folder, `--format=${format}`) };
  };

  test('json always has both fields', () => {
    const some = expect.arrayContaining([expect.stringMatching(/^\S.*\.$/)]);
    expect(report(folderWith(ALL), LOW).findings.map(({ confidence, guesses }) => [confidence, guesses])).toEqual([
      ['low', some],
      ['medium', some],
      ['high', []],
    ]);
  });

  test.each([
    ['text', '\n\n', /^a\.php:\d+:\d+ normal SecurityCheck-XSS\n/],
    ['github', '\n', /^::warning file=a\.php,line=\d,endLine=\d,col=6,endColumn=\d+,title=SecurityCheck-XSS::/],
    ['phan', '\n', /^a\.php:\d SecurityCheck-XSS Untrusted/],
    [
      'checkstyle',
      '\n',
      /^ +<error line="\d" column="6" severity="warning" message="[^"]*" source="SecurityCheck-XSS"\/>$/,
    ],
  ])('%s keeps its form, and says nothing of high', (format, separator, form) => {
    const { output, errors, guess } = outputs(format);
    const parts = output.split(separator).filter((part) => form.test(part));
    // GitHub's annotations have the surest first.
    const [medium, high] = format === 'github' ? parts.toReversed() : parts;
    expect(medium).toContain('Confidence: medium.');
    expect(medium.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))).toContain(guess);
    expect(high).not.toMatch(/confidence/i);
    expect(format === 'text' ? output : errors).toContain('1 finding of lower confidence is hidden');
  });

  test('sarif has properties and a rank', () => {
    const { output, guess } = outputs('sarif');
    const [{ results, properties }] = JSON.parse(output).runs;
    expect(results).toMatchObject([
      { rank: 50, properties: { confidence: 'medium' }, message: { text: expect.stringContaining(guess) } },
      { rank: 80, properties: { confidence: 'high', guesses: [] } },
    ]);
    expect([results[0].properties.guesses[0], properties.hidden.lowConfidence]).toEqual([guess, 1]);
  });
});

test('an input reaches a sink only through a finding that is shown', () => {
  const folder = folderWith(ALL);
  const reaching = (...args) =>
    JSON.parse(runInputs({ args: ['--format=json', ...args], folder }).output).inputs.filter(
      ({ status }) => status === 'reaches a sink',
    ).length;
  expect([reaching(LOW), reaching(), reaching('--confidence=high')]).toEqual([3, 2, 1]);
});

test('fix tries a low finding only for the flag', () => {
  const folder = folderWith(graded('low'));
  const fix = (...args) => runFix({ args: ['--dry-run', ...args], folder });
  expect(fix()).toMatchObject({
    status: 0,
    errors: expect.stringContaining('1 finding of lower confidence is hidden'),
  });
  write(folder, { 'phaint.json': '{ "confidence": "low" }' });
  expect(fix()).toMatchObject({ status: 1, errors: expect.stringContaining('is left: its confidence is low') });
  expect(fix(LOW)).toMatchObject({ status: 1, errors: expect.not.stringContaining('its confidence is low') });
});

test('an object of a class that is made in many places is seldom the one that was written', () => {
  const confidenceWith = (makers) => {
    const others = Array.from(
      { length: makers },
      (_, at) => `function use${at}() { $s = new Status(); $s->set(${at}); }`,
    );
    const code = `<?php class Status { public $value; function set($v) { $this->value = $v; } }
      function keep() { $s = new Status(); $s->set($_GET['a']); $GLOBALS['last'] = $s; }
      function current_status(): Status { return lookup(); }
      function page() { echo current_status()->value; }
      ${others.join('\n')}`;
    const args = ['--format=json', '--confidence=low'];
    const { findings } = JSON.parse(runScan({ args, folder: folderWith({ 'a.php': code }) }).output);
    return findings.find(({ line }) => line === 4)?.confidence;
  };
  expect([1, 8].map(confidenceWith)).toEqual(['medium', 'low']);
});
