/*
 * Follows the disk where the client does not. On Linux it watches each folder: the usual libraries, and Node's own
 * recursive watch, also watch each file, which keeps a large project's server from answering for seconds.
 */
import { lstatSync, readdirSync, watch, type FSWatcher } from 'node:fs';
import path from 'node:path';
import { ancestorsOf, contains } from './real-paths';

export const NEVER_WATCHED = /(?:^|[/\\])(?:\.git|\.hg|\.svn|node_modules)(?:[/\\]|$)/;
const IS_RECURSIVE = process.platform === 'darwin' || process.platform === 'win32';
/** Saving a file is several events, and switching branches thousands. */
const BATCH_MS = 30;

/** All are real paths, and need not exist. */
export interface Watched {
  /** Folders, with all that is in them. */
  readonly trees: readonly string[];
  /** Single files, and folders or links of which it only matters that they come or go. */
  readonly entries: readonly string[];
  /** The trees whose contents the client reports on. */
  readonly leftToClient: readonly string[];
}

export function isInTree(trees: readonly string[], file: string): boolean {
  return trees.some((tree) => contains(tree, file) && !NEVER_WATCHED.test(file.slice(tree.length)));
}

export class DiskWatcher {
  private watched: Watched = { trees: [], entries: [], leftToClient: [] };
  /** By folder in a tree. */
  private readonly inside = new Map<string, FSWatcher>();
  /** By folder above a tree or an entry. A watcher dies with its folder, so only these see one come back. */
  private readonly above = new Map<string, FSWatcher>();
  /** The trees and entries, and the folders that lead to them. */
  private awaited = new Set<string>();
  private readonly changed = new Set<string>();
  private hasFailed = false;

  constructor(
    private readonly onChange: (files: string[]) => void,
    private readonly onFailure: (message: string) => void,
  ) {}

  follow(watched: Watched): void {
    const isSame = (key: keyof Watched): boolean => String(watched[key]) === String(this.watched[key]);
    const keepsTrees = isSame('trees') && isSame('leftToClient');
    this.watched = watched;
    const ends = [...watched.trees, ...watched.entries.filter((entry) => !this.isClients(entry))];
    this.awaited = new Set(ends.flatMap((end) => [end, ...ancestorsOf(end)]));
    // The old watchers are closed last, so that no change falls between the two.
    const old = keepsTrees ? [] : [...this.inside.values()];
    if (!keepsTrees) this.inside.clear();
    this.addMissing();
    for (const watcher of old) watcher.close();
    close(this.above, (folder) => !this.awaited.has(folder));
  }

  private isClients(file: string): boolean {
    return isInTree(this.watched.leftToClient, path.dirname(file));
  }

  private addMissing(): void {
    const { trees, entries } = this.watched;
    for (const end of [...trees, ...entries].filter((each) => this.awaited.has(each))) {
      const folders = ancestorsOf(end);
      // Elsewhere, watching the top of a disk is costly, or locks its folders.
      if (IS_RECURSIVE) folders.some((folder) => this.addAbove(folder));
      else for (const folder of folders.reverse()) this.addAbove(folder);
    }
    for (const tree of trees) this.addInside(tree);
  }

  /** Returns whether the folder is watched. */
  private addAbove(folder: string): boolean {
    if (!this.above.has(folder))
      this.open(this.above, folder, false, (file, event) => {
        if (this.awaited.has(file) && (event === 'rename' || !this.isFolder(file))) this.note(file);
      });
    return this.above.has(folder);
  }

  private addInside(folder: string): void {
    if (this.inside.has(folder) || isInTree(this.watched.leftToClient, folder) || !this.isFolder(folder)) return;
    this.open(this.inside, folder, IS_RECURSIVE, (file) => {
      if (isInTree([folder], file) && !this.isClients(file)) this.note(file);
    });
    this.attempt(() => {
      for (const entry of IS_RECURSIVE ? [] : readdirSync(folder, { withFileTypes: true }))
        if (entry.isDirectory() && !NEVER_WATCHED.test(entry.name)) this.addInside(path.join(folder, entry.name));
    });
  }

  private open(
    watchers: Map<string, FSWatcher>,
    folder: string,
    recursive: boolean,
    listener: (file: string, event: 'rename' | 'change') => void,
  ): void {
    this.attempt(() => {
      const watcher = watch(folder, { recursive }, (event, name) => listener(path.join(folder, name ?? ''), event));
      watchers.set(
        folder,
        watcher.on('error', (error) => this.fail(error)),
      );
    });
  }

  private note(file: string): void {
    if (this.changed.size === 0) setTimeout(() => this.flush(), BATCH_MS);
    this.changed.add(file);
  }

  /** A new folder is watched before it is reported, so that nothing in it falls between the two. */
  private flush(): void {
    const files = [...this.changed];
    this.changed.clear();
    for (const file of files) {
      if (this.inside.has(file) || this.awaited.has(file))
        for (const watchers of [this.inside, this.above]) close(watchers, (folder) => contains(file, folder));
      if (!IS_RECURSIVE && isInTree(this.watched.trees, file)) this.addInside(file);
    }
    if (files.some((file) => this.awaited.has(file))) this.addMissing();
    this.onChange(files);
  }

  private isFolder(file: string): boolean {
    return this.attempt(() => lstatSync(file).isDirectory()) ?? false;
  }

  private attempt<Result>(use: () => Result): Result | undefined {
    try {
      return use();
    } catch (error) {
      this.fail(error);
      return undefined;
    }
  }

  /** What has gone, or cannot be read, is the scan's to report. */
  private fail(error: unknown): void {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (this.hasFailed || /^(?:ENOENT|ENOTDIR|EACCES|EPERM|ELOOP)$/.test(code)) return;
    this.hasFailed = true;
    this.onFailure(`Some changes on disk will be missed until the next scan: ${String(error)}`);
  }
}

function close(watchers: Map<string, FSWatcher>, isOutdated: (folder: string) => boolean): void {
  for (const [folder, watcher] of watchers) {
    if (!isOutdated(folder)) continue;
    watcher.close();
    watchers.delete(folder);
  }
}
