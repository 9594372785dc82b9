// The text that a run prints. Of the testing third it gives figures, and names no miss and no finding.
import { isForTesting } from './data.mjs';
import { seconds } from './measure.mjs';
import { allowedTime } from './scanner.mjs';

/**
 * @typedef {import('./measure.mjs').Run} Run
 * @typedef {import('./measure.mjs').ProjectResult} ProjectResult
 * @typedef {import('./measure.mjs').VulnerabilityResult} VulnerabilityResult
 */

/** @type {(part: number, whole: number) => string} */
const share = (part, whole) => (whole === 0 ? '-' : `${part} of ${whole}, ${Math.round((100 * part) / whole)}%`);
/** @type {(...cells: (string | number)[]) => string} */
const row = (label, ...cells) =>
  (String(label).padEnd(40) + cells.map((cell) => String(cell).padStart(20)).join('')).trimEnd();
/** @type {(title: string) => string} */
const heading = (title) => `\n${row(title, 'Testing third', 'Tuning', 'All')}`;
/** @type {(numbers: number[]) => number} */
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
/** @type {(numbers: number[]) => number} */
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1] ?? 0;
/** @type {(project: ProjectResult) => number} */
const findingsIn = ({ findings }) => Object.keys(findings).length;
/** @type {(item: { repo: string }) => boolean} */
const isForTuning = ({ repo }) => !isForTesting(repo);

/** @type {<Item extends { repo: string }>(label: string, items: Item[], cell: (items: Item[]) => string | number) => string} */
const byThird = (label, items, cell) =>
  row(`  ${label}`, ...[items.filter((each) => !isForTuning(each)), items.filter(isForTuning), items].map(cell));

/** @type {<Item>(items: Item[], keyOf: (item: Item) => string) => [string, Item[]][]} */
const groups = (items, keyOf) =>
  [...new Set(items.map(keyOf))]
    .map((key) => /** @type {[string, typeof items]} */ ([key, items.filter((each) => keyOf(each) === key)]))
    .sort(([a, first], [b, second]) => second.length - first.length || (a < b ? -1 : 1));

/** @param {VulnerabilityResult[]} all */
function recall(all) {
  /** @param {VulnerabilityResult[]} some */
  const found = (some) => share(some.filter(({ isFound }) => isFound).length, some.length);
  /** @param {'stack' | 'kind' | 'rule'} key */
  const by = (key) => [
    `  By ${key}`,
    ...groups(all, (each) => each[key]).map(([name, some]) => byThird(`  ${name}`, some, found)),
  ];
  return [
    heading('Vulnerabilities'),
    byThird('Found', all, found),
    byThird(
      'Of those, gone with the fix',
      all.filter(({ isFound }) => isFound),
      (some) => share(some.filter(({ goesWithFix }) => goesWithFix).length, some.length),
    ),
    ...by('stack'),
    ...by('kind'),
    ...by('rule'),
  ];
}

/** @param {Run} run */
function precision({ projects, seed }) {
  const sample = projects.flatMap(({ repo, stack, sample: own }) => own.map((each) => ({ ...each, repo, stack })));
  const low = projects.flatMap(({ repo, stack, lowSample = [] }) =>
    lowSample.map((each) => ({ ...each, repo, stack })),
  );
  /** @param {typeof sample[number]} each */
  const isJudged = ({ verdict }) => verdict !== undefined && verdict !== 'double-escape';
  const judged = sample.filter(isJudged);
  /** @type {(verdict: string | undefined) => (some: typeof sample) => number} */
  const number = (verdict) => (some) => some.filter((each) => each.verdict === verdict).length;
  /** @param {typeof sample} some */
  const real = (some) => share(number('real')(some), some.length);
  const causes = groups(
    judged.filter(isForTuning).filter(({ verdict }) => verdict === 'false'),
    ({ cause }) => cause ?? '',
  );
  const byConfidence = [
    '  Real, by confidence',
    ...['high', 'medium'].map((grade) =>
      byThird(
        `  ${grade}`,
        judged.filter(({ confidence }) => confidence === grade),
        real,
      ),
    ),
    byThird('  low, sampled apart with --low', low.filter(isJudged), real),
    ...(low.length > 0 ? [byThird('  low, not labelled', low, number(undefined))] : []),
  ];
  return [
    heading(`Sampled findings (seed ${seed})`),
    byThird('Projects', projects, (some) => some.filter((each) => each.sample.length > 0).length),
    byThird('Real', judged, real),
    ...groups(judged, ({ stack }) => stack).map(([name, some]) => byThird(`  ${name}`, some, real)),
    ...([...sample, ...low].some(({ confidence }) => confidence) ? byConfidence : []),
    byThird('False', sample, number('false')),
    byThird('Unsure', sample, number('unsure')),
    byThird('Apart: true double escapes', sample, number('double-escape')),
    byThird('Apart: not labelled', sample, number(undefined)),
    byThird(
      'Traces that can happen',
      sample.filter(({ canHappen }) => canHappen !== undefined),
      (some) => share(some.filter(({ canHappen }) => canHappen).length, some.length),
    ),
    byThird('Labelled real, and now gone', projects, (some) => sum(some.map(({ lost }) => lost.length))),
    ...(causes.length > 0 ? ['  Causes of false findings'] : []),
    ...causes.map(([cause, some]) => row(`    ${cause}`, '', some.length)),
  ];
}

/** @param {ProjectResult[]} all */
function sweep(all) {
  /** @param {ProjectResult[]} some */
  const density = (some) =>
    ((1000 * sum(some.map(findingsIn))) / (sum(some.map(({ lines }) => lines)) || 1)).toFixed(2);
  return [
    heading('Sweep'),
    byThird('Projects', all, (some) => some.length),
    byThird('Thousand lines', all, (some) => Math.round(sum(some.map(({ lines }) => lines)) / 1000)),
    byThird('Findings', all, (some) => sum(some.map(findingsIn))),
    byThird('For each thousand lines', all, density),
    byThird('  in the median project', all, (some) => median(some.map((each) => Number(density([each])))).toFixed(2)),
    ...groups(all, ({ stack }) => stack).map(([name, some]) => byThird(`  ${name}`, some, density)),
    ...(all.some(({ lowConfidence }) => lowConfidence !== undefined)
      ? [byThird('Hidden for low confidence', all, (some) => sum(some.map(({ lowConfidence = 0 }) => lowConfidence)))]
      : []),
    byThird('Time of all scans', all, (some) => seconds(sum(some.map(({ time }) => time)))),
    byThird(
      'Most of its allowed time',
      all,
      (some) =>
        `${Math.round(100 * Math.max(0, ...some.map(({ time, parseTime }) => time / allowedTime(parseTime))))}%`,
    ),
    byThird('Most memory', all, (some) => `${Math.max(0, ...some.map(({ peak }) => peak))} MB`),
    byThird('Failed', all, (some) => some.filter(({ failure }) => failure).length),
  ];
}

/** @type {(title: string, lines: string[]) => string[]} */
const listed = (title, lines) => (lines.length > 0 ? [`\n${title}`, ...lines.map((line) => `  ${line}`)] : []);

/** @param {Run} run */
export function failuresOf({ vulnerabilities, projects }) {
  return [...vulnerabilities, ...projects].flatMap((each) =>
    each.failure ? [`${'id' in each ? each.id : each.repo}: ${each.failure}`] : [],
  );
}

/** @param {Run} run */
export function summaryOf(run) {
  const { vulnerabilities, projects } = run;
  const open = vulnerabilities.filter(isForTuning);
  /** @param {VulnerabilityResult} each */
  const named = ({ id, stack, kind, rule }) => `${id} ${stack} ${kind} ${rule}`;
  return [
    ...listed('Missed, outside the testing third', open.filter(({ isFound }) => !isFound).map(named)),
    ...listed(
      'Still reported after the fix, outside the testing third',
      open.filter((each) => each.isFound && !each.goesWithFix).map(named),
    ),
    ...listed(
      'Labelled real and now gone, outside the testing third',
      projects.filter(isForTuning).flatMap(({ repo, lost }) => lost.map((at) => `${repo} ${at}`)),
    ),
    ...(vulnerabilities.length > 0 ? recall(vulnerabilities) : []),
    ...(projects.length > 0 ? [...precision(run), ...sweep(projects)] : []),
    ...listed('Scans that failed', failuresOf(run)),
  ].join('\n');
}

/**
 * What only one of the two runs has measured is left out.
 * @param {Run} before
 * @param {Run} now
 */
export function changesSince(before, now) {
  const flipped = now.vulnerabilities.filter(({ id, isFound }) =>
    before.vulnerabilities.some((each) => each.id === id && each.isFound !== isFound),
  );
  /** @type {(from: Run, other: Run) => { repo: string, id: string }[]} */
  const onlyIn = (from, other) =>
    from.projects.flatMap(({ repo, findings }) => {
      const known = other.projects.find((each) => each.repo === repo)?.findings;
      return Object.entries(findings).flatMap(([fingerprint, at]) =>
        known && !known[fingerprint] ? [{ repo, id: `${repo} ${at}` }] : [],
      );
    });
  const changes = Object.entries({
    'Vulnerabilities newly found': flipped.filter(({ isFound }) => isFound),
    'Vulnerabilities lost': flipped.filter(({ isFound }) => !isFound),
    'New findings': onlyIn(now, before),
    'Findings gone': onlyIn(before, now),
  });
  return [
    ...changes.flatMap(([title, items]) =>
      listed(
        `${title}, outside the testing third`,
        items.filter(isForTuning).map(({ id }) => id),
      ),
    ),
    heading('Since the saved run'),
    ...changes.map(([title, items]) => byThird(title, items, (some) => some.length)),
  ].join('\n');
}
