/* All that the analysis thread knows: the projects of an editor's folders, and its open documents. */
import path from 'node:path';
import { readSettings, type Settings } from '../../../shared/settings';
import { relativePath } from '../workspace/file-finder';
import type { PluginHost } from '../workspace/plugins';
import { DiskFollower, type DiskListener } from './disk-follower';
import { Documents, type Held } from './documents';
import type { Overrides } from './folder-settings';
import { filePathOf, projectsFor, withSettings, type Mistake } from './folders';
import type { Home } from './home';
import { Links } from './links';
import { LooseDocuments } from './loose-documents';
import type { Change } from './messages';
import { OpenProject } from './open-project';
import { contains, entryOf, realPathOf } from './real-paths';

export interface SessionListener extends DiskListener {
  onMistake(message: string): void;
  /** Node.js cannot unload a module, so only a new thread can run a plugin that has changed. */
  onPluginChange(): void;
}

export class Session {
  settings: Settings = readSettings(undefined);
  projects: OpenProject[] = [];
  private readonly loose = new LooseDocuments();
  readonly documents = new Documents(this.loose, (uri) => this.projectOf(uri));
  private readonly disk: DiskFollower;
  private folders: readonly string[] = [];
  private overrides: Overrides = {};
  private allowsPlugins = false;
  private clientWatches = false;
  private mistakes: readonly Mistake[] = [];
  /** When the work that is under way began. */
  private busySince: number | undefined;

  constructor(
    private readonly host: PluginHost,
    private readonly listener: SessionListener,
  ) {
    this.disk = new DiskFollower(listener);
  }

  get homes(): Home[] {
    return [this.loose, ...this.projects];
  }

  apply(change: Change): void {
    this.busySince ??= Date.now();
    switch (change.type) {
      case 'configure':
        ({ folders: this.folders, settings: this.settings, allowsPlugins: this.allowsPlugins } = change);
        ({ clientWatches: this.clientWatches, overrides: this.overrides } = change);
        return this.configure();
      case 'document':
        return this.documents.set(change);
      case 'files':
        return this.followDisk(change.uris.flatMap((uri) => filePathOf(uri) ?? []));
      case 'rescan':
        this.configure();
        for (const open of this.projects) open.refresh();
        return;
      case 'cancel':
        for (const open of this.projects) open.cancel();
    }
  }

  private configure(): void {
    const { folders, settings, allowsPlugins, clientWatches, host, projects: previous } = this;
    const consulted = new Set<string>();
    const mistakes: Mistake[] = [];
    const settingsOf = (folder: string): Settings => ({ ...settings, ...this.overrides[folder] });
    const found = projectsFor(folders, settingsOf, consulted, (mistake) => mistakes.push(mistake));
    for (const { message } of mistakes)
      if (!this.mistakes.some((known) => known.message === message)) this.listener.onMistake(message);
    this.mistakes = mistakes;
    const linked = found.map((options) => ({ ...options, links: new Links(options) }));
    this.disk.watch({
      folders: folders.flatMap((uri) => filePathOf(uri) ?? []).map((folder) => path.resolve(folder)),
      links: linked.map(({ links }) => links),
      consulted,
      clientWatches,
    });
    this.projects = linked.map(({ accepted, thresholds, links, ...stated }) => {
      const options = { ...stated, allowsPlugins };
      const open =
        previous.find(({ project }) => project.options.root === options.root) ?? new OpenProject(options, links, host);
      open.reconfigure(options, links);
      open.mistakes = mistakes.filter(({ root }) => root === options.root);
      return Object.assign(open, { accepted, thresholds });
    });
    this.loose.configure(withSettings({}, settings));
    this.documents.placeAgain();
  }

  /** What a document is analysed in, and its path there. */
  homeOf(uri: string): { home: Home; path: string } {
    return this.documents.heldAs(uri) ?? { home: this.loose, path: uri };
  }

  /** The innermost project that holds a document under the name that it has or, failing that, under another. */
  private projectOf(uri: string): Held | undefined {
    const file = filePathOf(uri);
    if (file === undefined) return undefined;
    const real = realPathOf(file);
    const home = this.projectAround(file);
    if (home) return { home, path: home.links.pathOf(real) ?? relativePath(home.project.options.root, file) };
    return this.projects
      .flatMap((each) => [each.links.pathOf(real) ?? []].flat().map((name) => ({ home: each, path: name })))
      .sort((a, b) => a.path.length - b.path.length)[0];
  }

  private projectAround(file: string): OpenProject | undefined {
    const rootOf = ({ project }: OpenProject): string => project.options.root;
    return this.projects
      .filter((open) => contains(rootOf(open), file))
      .sort((a, b) => rootOf(b).length - rootOf(a).length)[0];
  }

  /** The client's own name for a file is the one that it is sure to recognise. */
  uriOf(home: Home, file: string): string {
    return this.documents.showing(home, file).at(-1)?.uri ?? home.uriOf(file);
  }

  /** Whether it is this home's results that the client is to see for a file. */
  shows(home: Home, file: string): boolean {
    if (!(home instanceof OpenProject) || this.documents.showing(home, file).length > 0) return true;
    const isInnermost = (): boolean => this.projectAround(path.join(home.project.options.root, file)) === home;
    return home.isSelected(file) && (this.projects.length < 2 || isInnermost());
  }

  private followDisk(files: readonly string[]): void {
    const { host, disk } = this;
    const entries = [...new Set(files.map((file) => entryOf(file)))];
    const names = [...files, ...entries, ...entries.flatMap((entry) => disk.consultedAt(entry))];
    if (names.some((file) => host.hasLoaded(file) || host.failures.has(file))) return this.listener.onPluginChange();
    disk.follow(
      entries,
      () => this.projects,
      () => this.configure(),
    );
  }

  /** Returns whether all is done. A project that has no results yet goes before one that has them from the cache. */
  work(shouldPause: () => boolean): boolean {
    const { homes, busySince = Date.now() } = this;
    if (![...homes.filter(({ results }) => !results), ...homes].every((home) => home.work(shouldPause))) return false;
    this.busySince = undefined;
    this.disk.watchUnlisted(
      this.projects.flatMap((open) => open.unlistedFiles()),
      busySince,
    );
    return true;
  }
}
