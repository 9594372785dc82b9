/*
 * Reads a repository. Only commands that hand out stored data are used, so no hook, filter, textconv or external diff
 * runs, and neither the index nor the working tree changes.
 */
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { UserError } from '../../workspace/errors';

/** A hook sets these for its own folder, which need not be the one that is scanned. */
const LOCAL_VARIABLES = /^GIT_(?:DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|OBJECT_DIRECTORY)$/;
/** A partial clone would fetch what it lacks. An older git does not know the first of these. */
const OFFLINE = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: ':' };
const BLOBS_AT_ONCE = 1000;
const KINDS: Record<string, TreeEntry['kind'] | undefined> = { 120000: 'link', 160000: 'submodule' };

export interface TreeEntry {
  readonly kind: 'file' | 'link' | 'submodule';
  readonly id: string;
  /** From the repository's top folder. */
  readonly file: string;
}

function git(folder: string, args: readonly string[], input = ''): { output?: Buffer; complaint: string } {
  const inherited = Object.entries(process.env).filter(([name]) => !LOCAL_VARIABLES.test(name));
  const { error, status, stdout, stderr } = spawnSync(
    'git',
    // Reading the index would start the file monitor.
    ['-C', folder, '--no-pager', '--no-optional-locks', '-c', 'core.fsmonitor=', ...args],
    {
      // Windows looks for a program in the current folder first.
      cwd: path.dirname(process.execPath),
      env: { ...Object.fromEntries(inherited), ...OFFLINE, LC_ALL: 'C' },
      input,
      maxBuffer: Infinity,
      windowsHide: true,
    },
  );
  const { code }: Partial<NodeJS.ErrnoException> = error ?? {};
  // It may give up before it has read its input.
  if (error && code !== 'EPIPE')
    throw new UserError(
      `--diff needs git, which ${code === 'ENOENT' ? 'is not on the PATH' : `failed: ${error.message}`}.`,
    );
  const complaint = /^(?:fatal|error): (.*)/m.exec(stderr.toString())?.[1] ?? `it ended with status ${status}`;
  return { output: status === 0 ? stdout : undefined, complaint };
}

export class Repository {
  private constructor(
    /** Its top folder, with links resolved. */
    readonly top: string,
  ) {}

  /** `shownName` is what messages call the folder. */
  static around(folder: string, shownName: string): Repository {
    const { output, complaint } = git(folder, ['rev-parse', '--show-toplevel']);
    if (output) return new Repository(path.resolve(output.toString().replace(/\n$/, '')));
    throw new UserError(
      complaint.startsWith('not a git repository')
        ? `--diff needs a git repository, and "${shownName}" is in none.`
        : `--diff cannot read the git repository around "${shownName}": ${complaint}.`,
    );
  }

  /** Undefined unless the submodule is checked out and has the commit. */
  submodule({ file, id }: TreeEntry): Repository | undefined {
    const inner = new Repository(path.join(this.top, file));
    const isTop = inner.ask('rev-parse', '--show-prefix') === '';
    return isTop && inner.idOf(`${id}^{commit}`) !== undefined ? inner : undefined;
  }

  commitOf(ref: string): string {
    const id = this.idOf(ref);
    const commit = id && this.idOf(`${id}^{commit}`);
    if (commit !== undefined) return commit;
    const hint = ref.includes('..')
      ? 'Name one commit, and no range. "git merge-base A B" prints the one at which two branches part.'
      : this.ask('rev-parse', '--is-shallow-repository') === 'true'
        ? 'This is a shallow clone: fetch that commit first, as with "git fetch --unshallow", or "fetch-depth: 0" in GitHub\'s checkout.'
        : 'Name a branch, tag or commit that has been fetched, such as origin/main.';
    throw new UserError(`--diff: ${JSON.stringify(ref)} is no commit of this repository. ${hint}`);
  }

  filesAt(commit: string): TreeEntry[] {
    return this.list('ls-tree', '-z', '-r', '--full-tree', commit).map((line) => {
      const tab = line.indexOf('\t');
      const [mode = '', , id = ''] = line.slice(0, tab).split(' ');
      return { kind: KINDS[mode] ?? 'file', id, file: line.slice(tab + 1) };
    });
  }

  *contentsOf(entries: readonly TreeEntry[]): Generator<[TreeEntry, Buffer]> {
    for (let first = 0; first < entries.length; first += BLOBS_AT_ONCE) {
      const some = entries.slice(first, first + BLOBS_AT_ONCE);
      const output = this.read(['cat-file', '--batch'], some.map(({ id }) => `${id}\n`).join(''));
      let at = 0;
      for (const entry of some) {
        const start = output.indexOf('\n', at) + 1;
        const [, type, size] = output.toString('latin1', at, start - 1).split(' ');
        if (type !== 'blob') throw this.unreadable(`its version of ${entry.file} is missing`);
        at = start + Number(size) + 1;
        yield [entry, output.subarray(start, at - 1)];
      }
    }
  }

  /** The files of the working tree that are not in the index. A folder stands for all in it, and ends in `/`. */
  untracked(which: 'ignored' | 'not ignored'): string[] {
    const only = which === 'ignored' ? ['--ignored'] : [];
    return this.list('ls-files', '-z', '--others', '--exclude-standard', '--directory', ...only);
  }

  private idOf(name: string): string | undefined {
    // An option would be taken for one, and a range gives several lines.
    const id = name.startsWith('-') ? undefined : this.ask('rev-parse', '--verify', '--quiet', name);
    return id !== undefined && /^[\da-f]+$/.test(id) ? id : undefined;
  }

  private ask(...args: string[]): string | undefined {
    return git(this.top, args).output?.toString().trim();
  }

  private list(...args: string[]): string[] {
    return this.read(args).toString().split('\0').slice(0, -1);
  }

  private read(args: readonly string[], input?: string): Buffer {
    const { output, complaint } = git(this.top, args, input);
    if (!output) throw this.unreadable(complaint);
    return output;
  }

  private unreadable(reason: string): UserError {
    const isPartial = this.ask('config', '--get-regexp', String.raw`^(remote\..*\.promisor|extensions\.partialclone)$`);
    const hint = isPartial ? ' This is a partial clone, and Phaint fetches nothing: clone without --filter.' : '';
    return new UserError(`--diff cannot read the commit: ${reason}.${hint}`);
  }
}
