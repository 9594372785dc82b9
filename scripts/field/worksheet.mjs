// What someone needs in order to label a sample: each project's code, and its findings with labels to fill in.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { traceDigest } from './sampling.mjs';

/**
 * It shows neither severity nor confidence, which might sway a label.
 * @param {import('./clones.mjs').Clones} clones
 * @param {string} folder
 * @param {import('./data.mjs').Project} project
 * @param {import('./data.mjs').Finding[]} findings
 */
export async function writeWorksheet(clones, folder, { repo, commit }, findings) {
  const own = path.join(folder, repo.replace('/', '+'));
  mkdirSync(own, { recursive: true });
  rmSync(path.join(own, 'code'), { recursive: true, force: true });
  await clones.export(repo, commit, path.join(own, 'code'));
  const entries = findings.map((finding) => ({
    message: finding.message,
    steps: finding.trace.map(({ file, line, message }) => `${file}:${line} ${message}`),
    otherInputs: finding.otherInputs?.map(({ file, line, name }) => `${file}:${line} ${name}`),
    label: {
      repo,
      fingerprint: finding.fingerprint,
      at: `${finding.file}:${finding.line}`,
      rule: finding.rule,
      trace: traceDigest(finding),
      verdict: null,
      cause: null,
      canHappen: null,
      note: null,
    },
  }));
  writeFileSync(path.join(own, 'findings.json'), `${JSON.stringify(entries, null, 2)}\n`);
}
