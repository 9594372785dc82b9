// Turns scans into the plain results of a run, which can be saved and compared.
import { matches, placeAfter, placeOf } from './matching.mjs';
import { sampleOf, traceDigest } from './sampling.mjs';
import { allowedTime } from './scanner.mjs';

/**
 * @typedef {import('./data.mjs').Label} Label
 * @typedef {object} VulnerabilityResult
 * @property {string} repo
 * @property {string} id
 * @property {string} stack
 * @property {string} kind
 * @property {string} rule
 * @property {boolean} isFound
 * @property {boolean} goesWithFix
 * @property {string} [failure]
 * @typedef {object} Sampled
 * @property {Label['verdict']} [verdict]
 * @property {string} [cause]
 * @property {boolean} [canHappen]
 * @property {import('../../shared/confidence').Confidence} [confidence] absent if the build does not grade
 * @typedef {object} ProjectResult
 * @property {string} repo
 * @property {string} stack
 * @property {number} lines
 * @property {number} time
 * @property {number} parseTime
 * @property {number} peak
 * @property {string} [failure]
 * @property {Record<string, string>} findings by fingerprint: the place and the rule
 * @property {Sampled[]} sample of the findings that are shown by default
 * @property {Sampled[]} [lowSample] of those of low confidence, if they were asked for
 * @property {number} [lowConfidence] how many findings are hidden for their confidence
 * @property {string[]} lost the findings that are labelled real, and are not reported
 * @typedef {{ seed: number, vulnerabilities: VulnerabilityResult[], projects: ProjectResult[] }} Run
 */

/**
 * @param {import('./scanner.mjs').Scanner} scanner
 * @param {import('./data.mjs').Vulnerability} vulnerability
 * @returns {Promise<VulnerabilityResult>}
 */
export async function measureVulnerability(scanner, { repo, fix, rule, stack, kind, inputs, lines }) {
  const result = { repo, id: `${repo}@${fix.slice(0, 10)}`, stack, kind, rule, isFound: false, goesWithFix: false };
  const flow = { rule, inputs: inputs.map(placeOf), lines: lines.map(placeOf) };
  const before = await scanner.scan(repo, `${fix}^`);
  if (!before.report?.findings.some((each) => matches(each, flow))) return { ...result, failure: before.failure };
  /** @param {import('./matching.mjs').Place[]} places */
  const moved = (places) =>
    Promise.all(places.map(async (each) => placeAfter(each, await scanner.clones.diff(repo, fix, each.file))));
  const fixed = { rule, inputs: await moved(flow.inputs), lines: await moved(flow.lines) };
  const { report, failure } = await scanner.scan(repo, fix);
  return {
    ...result,
    isFound: true,
    goesWithFix: report?.findings.every((each) => !matches(each, fixed)) ?? false,
    failure,
  };
}

/**
 * @param {import('./scanner.mjs').Scanner} scanner
 * @param {import('./data.mjs').Project} project
 * @param {{ seed: number, labels: Label[], samplesLow?: boolean } | undefined} labelling undefined for a project that is only swept
 * @returns {Promise<ProjectResult & { unlabelled: import('./data.mjs').Finding[] }>}
 */
export async function measureProject(scanner, { repo, commit, stack }, labelling) {
  const { report, failure, time, peak, parseTime = 0 } = await scanner.scan(repo, commit, { isTimed: true });
  const all = report?.findings ?? [];
  const labels = labelling?.labels.filter((label) => label.repo === repo) ?? [];
  /** @param {import('./data.mjs').Finding[]} some */
  const drawn = (some) =>
    (labelling ? sampleOf(some, repo, labelling.seed) : []).map((finding) => {
      const label = labels.find(({ fingerprint }) => fingerprint === finding.fingerprint);
      return { finding, label, canHappen: label?.trace === traceDigest(finding) ? label.canHappen : undefined };
    });
  /** @type {(each: ReturnType<typeof drawn>[number]) => Sampled} */
  const plain = ({ finding: { confidence }, label, canHappen }) => ({
    verdict: label?.verdict,
    cause: label?.cause,
    canHappen,
    confidence,
  });
  // A build that does not grade has no such count, and would reject the flag.
  const lowConfidence = report?.stats.hidden?.lowConfidence;
  const wider =
    labelling?.samplesLow && lowConfidence ? await scanner.scan(repo, commit, { showsLow: true }) : undefined;
  const sample = drawn(all);
  const lowSample = drawn(wider?.report?.findings.filter(({ confidence }) => confidence === 'low') ?? []);
  const findings = Object.fromEntries(
    all.map(({ fingerprint, file, line, rule }) => [fingerprint, `${file}:${line} ${rule}`]),
  );
  const overrun =
    time > allowedTime(parseTime)
      ? `it took ${seconds(time)}, and may take ${seconds(allowedTime(parseTime))}`
      : undefined;
  return {
    repo,
    stack,
    lines: report?.stats.lines ?? 0,
    time,
    parseTime,
    peak,
    failure: failure ?? overrun ?? wider?.failure,
    findings,
    lowConfidence,
    sample: sample.map(plain),
    lowSample: lowSample.map(plain),
    lost: labels.filter(({ verdict, fingerprint }) => verdict === 'real' && !findings[fingerprint]).map(({ at }) => at),
    unlabelled: [...sample, ...lowSample]
      .filter(({ canHappen }) => canHappen === undefined)
      .map(({ finding }) => finding),
  };
}

/** @param {number} milliseconds */
export const seconds = (milliseconds) => `${(milliseconds / 1000).toFixed(1)} s`;
