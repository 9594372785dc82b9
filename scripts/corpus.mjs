// Real applications to measure on, unpacked from Debian's packages. They are only read.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/**
 * @param {string} name a Debian package
 * @returns {string} its folder
 */
export function corpus(name) {
  const folder = path.join(tmpdir(), 'phaint-corpus', name);
  if (existsSync(folder)) return folder;
  const scratch = mkdtempSync(path.join(tmpdir(), 'phaint-deb-'));
  /** @type {(command: string, ...args: string[]) => unknown} */
  const run = (command, ...args) => execFileSync(command, args, { cwd: scratch, stdio: ['ignore', 2, 2] });
  try {
    run('apt-get', 'download', name, ...(name === 'mediawiki' ? ['mediawiki-classes'] : []));
    for (const archive of readdirSync(scratch)) run('dpkg', '-x', archive, 'tree');
    // They point into the machine's own folders.
    run('find', 'tree', '-type', 'l', '-delete');
    mkdirSync(path.dirname(folder), { recursive: true });
    renameSync(path.join(scratch, 'tree/usr/share', name), folder);
    return folder;
  } catch (cause) {
    throw new Error(`Cannot unpack ${name}. Run "apt-get update" first, or give folders: npm run bench -- FOLDER...`, {
      cause,
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
