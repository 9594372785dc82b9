// Repositories, and their files at a commit. Nothing in them is ever run.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';

/** A scan reads none of these, and they are most of a repository's bytes. */
const NOT_EXPORTED = /\.(?:png|jpe?g|gif|webp|ico|svg|woff2?|ttf|otf|eot|mp[34]|pdf|zip|gz|[mp]o|map|psd)$/i;
const REGULAR_FILE = /^100\d{3} blob (\w+)\t(.+)$/s;

/**
 * @param {string} folder
 * @param {string[]} args
 * @param {string} [input]
 */
async function git(folder, args, input) {
  const env = { ...process.env, GIT_TERMINAL_PROMPT: '0' };
  const running = promisify(execFile)('git', ['-C', folder, ...args], { encoding: 'buffer', maxBuffer: 2 ** 31, env });
  running.child.stdin?.on('error', () => {}).end(input);
  try {
    return (await running).stdout;
  } catch (cause) {
    const reason = /** @type {{ stderr?: Buffer }} */ (cause).stderr?.toString().trim();
    throw new Error(`git ${args[0]} failed in ${folder}: ${reason || cause}`, { cause });
  }
}

/** @param {string} folder */
const isRepository = (folder) => ['.git', 'objects'].some((name) => existsSync(path.join(folder, name)));

export class Clones {
  /** @type {Map<string, Promise<string>>} */
  #found = new Map();

  /**
   * @param {string} folder
   * @param {boolean} mayClone
   */
  constructor(folder, mayClone) {
    this.folder = folder;
    this.mayClone = mayClone;
  }

  /** @param {string} repo */
  #of(repo) {
    const found = this.#found.get(repo) ?? this.#find(repo);
    this.#found.set(repo, found);
    return found;
  }

  /** @param {string} repo */
  async #find(repo) {
    const named = [repo, `${repo}.git`, repo.replace('/', '+')].map((name) => path.join(this.folder, name));
    const inside = named.filter(existsSync).flatMap((each) => readdirSync(each).map((name) => path.join(each, name)));
    const existing = [...named, ...inside].find(isRepository);
    if (existing) return existing;
    if (!this.mayClone) throw new Error(`${this.folder} has no clone of ${repo}`);
    const target = path.join(this.folder, `${repo}.git`);
    // An interrupted clone must not pass for a whole one.
    const partial = `${target}.partial`;
    rmSync(partial, { recursive: true, force: true });
    mkdirSync(path.dirname(target), { recursive: true });
    // Some fixes are left only in the history of a pull request.
    await git(this.folder, ['clone', '--quiet', '--mirror', `https://github.com/${repo}.git`, partial]);
    renameSync(partial, target);
    return target;
  }

  /**
   * Writes a commit's regular files to a new folder. Links are left out, since they may point anywhere.
   * @param {string} repo
   * @param {string} revision
   * @param {string} target
   */
  async export(repo, revision, target) {
    const clone = await this.#of(repo);
    const files = (await git(clone, ['ls-tree', '-r', '-z', revision]))
      .toString()
      .split('\0')
      .flatMap((line) => {
        const [, blob, name = ''] = REGULAR_FILE.exec(line) ?? [];
        const isSafe = !name.split('/').some((part) => part === '..' || part.toLowerCase() === '.git');
        return blob && isSafe && !NOT_EXPORTED.test(name) ? [{ blob, name }] : [];
      });
    const contents = await git(clone, ['cat-file', '--batch'], files.map(({ blob }) => `${blob}\n`).join(''));
    // It marks the project's root, as in a real clone.
    mkdirSync(path.join(target, '.git'), { recursive: true });
    let offset = 0;
    for (const { name } of files) {
      const start = contents.indexOf('\n', offset) + 1;
      const size = Number(contents.toString('latin1', offset, start).split(' ')[2]);
      // A clone may lack its largest files.
      offset = Number.isNaN(size) ? start : start + size + 1;
      if (Number.isNaN(size)) continue;
      mkdirSync(path.dirname(path.join(target, name)), { recursive: true });
      writeFileSync(path.join(target, name), contents.subarray(start, start + size));
    }
  }

  /**
   * What a commit does to some files, without context.
   * @param {string} repo
   * @param {string} commit
   * @param {string} file
   */
  async diff(repo, commit, file) {
    const args = [
      'diff',
      '--no-ext-diff',
      '--no-textconv',
      '--text',
      '-U0',
      `${commit}^`,
      commit,
      '--',
      `:(literal)${file}`,
    ];
    return (await git(await this.#of(repo), args)).toString('latin1');
  }
}
