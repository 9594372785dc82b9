/* Follows the disk for clients that cannot do so for us. */
import { watch, type FSWatcher } from 'chokidar';
import { setTimeout as sleep } from 'node:timers/promises';
import { URI } from 'vscode-uri';

const NEVER_WATCHED = /[/\\](?:\.git|\.hg|\.svn|node_modules)(?:[/\\]|$)/;

const MAX_WAIT_MS = 50;
/** Files get their times from a coarser clock. */
const CLOCK_MARGIN_MS = 20;

export class DiskWatcher {
  private watcher: FSWatcher | undefined;

  constructor(
    private readonly onChange: (uri: string) => void,
    private readonly onFailure: (message: string) => void,
  ) {}

  /** In a large project it resolves before all is watched. What is written until then is told by its time. */
  async follow(folders: readonly string[]): Promise<void> {
    await this.watcher?.close();
    const paths = folders
      .map((uri) => URI.parse(uri))
      .filter(({ scheme }) => scheme === 'file')
      .map(({ fsPath }) => fsPath);
    if (paths.length === 0) return;
    const ignored = (file: string): boolean =>
      paths.every((root) => !file.startsWith(root) || NEVER_WATCHED.test(file.slice(root.length)));
    const watcher = watch(paths, { ignored, followSymlinks: false, ignorePermissionErrors: true });
    this.watcher = watcher;
    let hasFailed = false;
    let scannedFrom = Infinity;
    let isReady = false;
    watcher.on('all', (event, file, stats) => {
      const isOld = event === 'addDir' || (event === 'add' && (stats?.ctimeMs ?? Infinity) < scannedFrom);
      if (isReady || !isOld) this.onChange(URI.file(file).toString());
    });
    watcher.on('error', (error) => {
      if (!hasFailed) this.onFailure(`Some changes on disk will be missed until the next scan: ${String(error)}`);
      hasFailed = true;
    });
    const ready = new Promise<void>((resolve) => watcher.once('ready', resolve)).then(() => (isReady = true));
    await Promise.race([ready, sleep(MAX_WAIT_MS)]);
    scannedFrom = Date.now() - CLOCK_MARGIN_MS;
  }
}
