// What action.yml runs. Each report takes a scan of its own, which all but the first get from the cache.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const COMMAND = fileURLToPath(new URL('phaint.mjs', import.meta.url));

/** The lines of an input that are not empty. */
function input(/** @type {string} */ name) {
  const value = process.env[`INPUT_${name.toUpperCase().replaceAll('-', '_')}`] ?? '';
  return value.split('\n').flatMap((line) => line.trim() || []);
}

function flags(/** @type {string[]} */ ...names) {
  return names.flatMap((name) => input(name).map((value) => `--${name}=${value}`));
}

/** @type {(format: string, own: string[]) => { report: string, warnings: string, fails: boolean }} */
function scan(format, own) {
  const shared = flags('confidence', 'exclude', 'baseline', 'config');
  const paths = input('path').map((each) => (each.startsWith('-') ? `./${each}` : each));
  const args = [COMMAND, 'scan', `--format=${format}`, ...shared, ...own, ...paths];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: Infinity });
  // A crash of Node's also ends with 1, but leaves no report.
  if (status === 0 || (status === 1 && stdout !== '')) return { report: stdout, warnings: stderr, fails: status === 1 };
  throw new Error(stderr || 'The scan was ended from outside. It may have run out of memory.');
}

/** @type {(name: string, report: () => string) => void} */
function save(name, report) {
  for (const file of input(name)) {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, report());
  }
}

/** Code scanning ignores SARIF's suppressions, and would open an alert for each. */
function withoutSuppressed(/** @type {string} */ sarif) {
  /** @type {{ runs: { results: { suppressions?: object[] }[] }[] }} */
  const log = JSON.parse(sarif);
  for (const run of log.runs) run.results = run.results.filter(({ suppressions }) => !suppressions?.length);
  return JSON.stringify(log);
}

try {
  const neverFails = input('fail-on').includes('never');
  const { report, warnings, fails } = scan('github', neverFails ? flags('diff') : flags('diff', 'fail-on'));
  process.stderr.write(warnings);
  process.stdout.write(report);

  const summary = scan('markdown', flags('diff')).report;
  if (process.env.GITHUB_STEP_SUMMARY) appendFileSync(process.env.GITHUB_STEP_SUMMARY, summary);
  save('markdown-file', () => summary);
  save('html-file', () => scan('html', flags('diff')).report);
  // Code scanning compares commits by itself, and takes a finding that is left out for fixed.
  save('sarif-file', () => withoutSuppressed(scan('sarif', []).report));
  process.exitCode = fails && !neverFails ? 1 : 0;
} catch (error) {
  const reason = error instanceof Error ? error.message.trim() : String(error);
  console.log(`::error title=Phaint could not run::${reason.replace(/[%\r\n]/g, encodeURIComponent)}`);
  process.exitCode = 2;
}
