// Scans a repository at a commit, with default settings. Results are kept for each build, so a run can be taken up again.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { launch } from '../bench/processes.mjs';
import { digest } from './data.mjs';

/**
 * @typedef {object} Scan Times are in milliseconds.
 * @property {import('../../shared/report').Report} [report]
 * @property {string} [failure] why there is no report
 * @property {number} time
 * @property {number} peak in megabytes
 * @property {number} [parseTime]
 */

const MAX_TIME = 600_000;

/** @param {number} parseTime */
export const allowedTime = (parseTime) => 10 * parseTime + 5000;

export class Scanner {
  /** @type {Map<string, Promise<Scan>>} */
  #started = new Map();

  /**
   * @param {import('./clones.mjs').Clones} clones
   * @param {string} command the built script
   * @param {string} keptIn
   * @param {boolean} isFresh whether kept results are passed over
   */
  constructor(clones, command, keptIn, isFresh) {
    const folder = path.dirname(command);
    const bundles = readdirSync(folder).filter((name) => name.endsWith('.js'));
    const build = digest(bundles.map((name) => readFileSync(path.join(folder, name), 'latin1')).join()).slice(0, 12);
    this.clones = clones;
    this.command = command;
    this.folder = path.join(keptIn, build);
    this.isFresh = isFresh;
    mkdirSync(this.folder, { recursive: true });
  }

  /**
   * @param {string} repo
   * @param {string} revision
   * @param {{ isTimed?: boolean, showsLow?: boolean }} options with `isTimed`, the parser is timed too
   */
  scan(repo, revision, { isTimed = false, showsLow = false } = {}) {
    const name = `${repo.replace('/', '+')}@${revision.replace('^', '-parent')}${isTimed ? '-timed' : ''}${showsLow ? '-low' : ''}.json`;
    const started =
      this.#started.get(name) ??
      this.#kept(path.join(this.folder, name), () => this.#run(repo, revision, isTimed, showsLow));
    this.#started.set(name, started);
    return started;
  }

  /**
   * @param {string} file
   * @param {() => Promise<Scan>} run
   * @returns {Promise<Scan>}
   */
  async #kept(file, run) {
    if (!this.isFresh && existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
    const scan = await run();
    writeFileSync(`${file}.partial`, JSON.stringify(scan));
    renameSync(`${file}.partial`, file);
    return scan;
  }

  /**
   * @param {string} repo
   * @param {string} revision
   * @param {boolean} isTimed
   * @param {boolean} showsLow
   * @returns {Promise<Scan>}
   */
  async #run(repo, revision, isTimed, showsLow) {
    const scratch = mkdtempSync(path.join(tmpdir(), 'phaint-field-'));
    try {
      const folder = path.join(scratch, 'project');
      await this.clones.export(repo, revision, folder);
      const parseTime = isTimed ? await parseTimeOf(folder) : undefined;
      const args = ['scan', '--format', 'json', '--no-cache', ...(showsLow ? ['--confidence', 'low'] : [])];
      const { child, megabytes, errors, elapsed } = launch(folder, path.join(scratch, 'cache'), args, this.command);
      // Twice the allowance, to show how far over it a scan is.
      const timer = setTimeout(
        () => child.kill('SIGKILL'),
        parseTime === undefined ? MAX_TIME : 2 * allowedTime(parseTime),
      );
      const [output, [status, signal]] = await Promise.all([text(child.stdout), once(child, 'close')]);
      clearTimeout(timer);
      const measured = { time: elapsed(), peak: megabytes.peak, parseTime };
      if ((status === 0 || status === 1) && output !== '') return { ...measured, report: JSON.parse(output) };
      return {
        ...measured,
        failure: child.killed ? 'it did not end' : (errors[0] ?? `it ended with ${signal ?? status}`),
      };
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
}

/** @param {string} folder */
async function parseTimeOf(folder) {
  const script = fileURLToPath(new URL('parse-time.mjs', import.meta.url));
  return Number((await promisify(execFile)(process.execPath, [script, folder])).stdout);
}
