// The field benchmark's lists. docs/accuracy.md describes their fields.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';

/**
 * @typedef {import('../../shared/report').ReportedFinding} Finding
 * @typedef {{ repo: string, commit: string, stack: string, quick?: boolean }} Project
 * @typedef {object} Vulnerability
 * @property {string} repo
 * @property {string} fix the commit, whose first parent is vulnerable
 * @property {string} rule
 * @property {string} stack
 * @property {'direct' | 'stored' | 'shortcode' | 'block'} kind
 * @property {string} summary
 * @property {string[]} inputs each is `file:line` or `file:first-last`
 * @property {string[]} lines
 * @typedef {object} Label
 * @property {string} repo
 * @property {string} fingerprint
 * @property {string} at
 * @property {'real' | 'false' | 'unsure' | 'double-escape'} verdict
 * @property {string} [cause]
 * @property {string} trace the digest of the trace that was judged
 * @property {boolean} canHappen
 */

/** @param {string} name */
const read = (name) => JSON.parse(readFileSync(new URL(`../../test/field/${name}.json`, import.meta.url), 'utf8'));

/** @returns {{ projects: Project[], vulnerabilities: Vulnerability[], seed: number, labels: Label[] }} */
export function readLists() {
  return { projects: read('projects'), vulnerabilities: read('vulnerabilities'), ...read('labels') };
}

/** @param {string} text */
export function digest(text) {
  return createHash('sha256').update(text).digest('hex');
}

/**
 * A third of the repositories are only measured: nobody reads their misses or false findings to change the product.
 * @param {string} repo
 */
export function isForTesting(repo) {
  return parseInt(digest(repo.toLowerCase()).slice(0, 8), 16) % 3 === 0;
}
