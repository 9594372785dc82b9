/*
 * Follows the disk for clients that cannot do so for us. On Linux it watches each folder: the usual libraries, and
 * Node's own recursive watch, also watch each file, which keeps a large project's server from answering for seconds.
 */
import { lstatSync, readdirSync, watch, type FSWatcher } from 'node:fs';
import path from 'node:path';
import { URI } from 'vscode-uri';

const NEVER_WATCHED = /(?:^|[/\\])(?:\.git|\.hg|\.svn|node_modules)(?:[/\\]|$)/;
const IS_RECURSIVE = process.platform === 'darwin' || process.platform === 'win32';
/** Saving a file is several events, and switching branches thousands. */
const BATCH_MS = 30;

export class DiskWatcher {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly changed = new Set<string>();
  private hasFailed = false;

  constructor(
    private readonly onChange: (uris: string[]) => void,
    private readonly onFailure: (message: string) => void,
  ) {}

  follow(folders: readonly string[]): void {
    for (const watcher of this.watchers.values()) watcher.close();
    this.watchers.clear();
    for (const { scheme, fsPath } of folders.map((uri) => URI.parse(uri)))
      if (scheme === 'file') this.add(path.resolve(fsPath));
  }

  private add(folder: string): void {
    if (this.watchers.has(folder)) return;
    this.attempt(() => {
      const watcher = watch(folder, { recursive: IS_RECURSIVE }, (_, name) => {
        if (!NEVER_WATCHED.test(name ?? '')) this.note(path.join(folder, name ?? ''));
      });
      this.watchers.set(
        folder,
        watcher.on('error', (error) => this.fail(error)),
      );
      for (const entry of IS_RECURSIVE ? [] : readdirSync(folder, { withFileTypes: true }))
        if (entry.isDirectory() && !NEVER_WATCHED.test(entry.name)) this.add(path.join(folder, entry.name));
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
    for (const file of IS_RECURSIVE ? [] : files) {
      for (const [folder, watcher] of this.watchers.has(file) ? this.watchers : []) {
        if (folder !== file && !folder.startsWith(file + path.sep)) continue;
        watcher.close();
        this.watchers.delete(folder);
      }
      this.attempt(() => lstatSync(file).isDirectory() && this.add(file));
    }
    this.onChange(files.map((file) => URI.file(file).toString()));
  }

  private attempt(use: () => unknown): void {
    try {
      use();
    } catch (error) {
      this.fail(error);
    }
  }

  /** What has gone, or cannot be read, is the scan's to report. */
  private fail(error: unknown): void {
    if (this.hasFailed || /^(?:ENOENT|ENOTDIR|EACCES|EPERM)$/.test((error as NodeJS.ErrnoException).code ?? '')) return;
    this.hasFailed = true;
    this.onFailure(`Some changes on disk will be missed until the next scan: ${String(error)}`);
  }
}
