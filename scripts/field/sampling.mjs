// The findings that are to be labelled.
import { digest } from './data.mjs';

const MAX_FOR_EACH_PROJECT = 10;

/**
 * Each finding draws its own lot, so a finding that comes or goes does not reshuffle the others.
 * @param {import('./data.mjs').Finding[]} findings of one project
 * @param {string} repo
 * @param {number} seed
 */
export function sampleOf(findings, repo, seed) {
  return findings
    .map((finding) => ({ finding, lot: digest(`${seed} ${repo} ${finding.fingerprint}`) }))
    .sort((a, b) => (a.lot < b.lot ? -1 : 1))
    .slice(0, MAX_FOR_EACH_PROJECT)
    .map(({ finding }) => finding);
}

/**
 * A label says whether one trace can happen. This tells when the finding has got another.
 * @param {import('./data.mjs').Finding} finding
 */
export function traceDigest({ trace }) {
  return digest([...new Set(trace.map(({ file, line }) => `${file}:${line}`))].join()).slice(0, 8);
}
