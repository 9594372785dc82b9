/* Follows the disk for clients that cannot do so for us. */
import { watch, type FSWatcher } from 'chokidar';
import { URI } from 'vscode-uri';

const NEVER_WATCHED = /[/\\](?:\.git|\.hg|\.svn|node_modules)(?:[/\\]|$)/;

export class DiskWatcher {
  private watcher: FSWatcher | undefined;

  constructor(
    private readonly onChange: (uri: string) => void,
    private readonly onFailure: (message: string) => void,
  ) {}

  /** Resolves once changes are seen, so that none falls between a scan and the watch. */
  async follow(folders: readonly string[]): Promise<void> {
    await this.watcher?.close();
    const paths = folders
      .map((uri) => URI.parse(uri))
      .filter(({ scheme }) => scheme === 'file')
      .map(({ fsPath }) => fsPath);
    if (paths.length === 0) return;
    const ignored = (file: string): boolean =>
      paths.every((root) => !file.startsWith(root) || NEVER_WATCHED.test(file.slice(root.length)));
    const watcher = watch(paths, { ignoreInitial: true, ignored, followSymlinks: false, ignorePermissionErrors: true });
    this.watcher = watcher;
    let hasFailed = false;
    watcher.on('all', (_, file) => this.onChange(URI.file(file).toString()));
    watcher.on('error', (error) => {
      if (!hasFailed) this.onFailure(`Some changes on disk will be missed until the next scan: ${String(error)}`);
      hasFailed = true;
    });
    await new Promise<void>((resolve) => watcher.once('ready', resolve));
  }
}
