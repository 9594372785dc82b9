/* All that the analysis thread knows: the projects of an editor's folders, and its open documents. */
import path from 'node:path';
import { URI } from 'vscode-uri';
import { readSettings, type Settings } from '../../../shared/settings';
import { CONFIGURATION_FILE } from '../workspace/configuration';
import { IGNORE_FILE, relativePath } from '../workspace/file-finder';
import { ENVIRONMENT_FILES } from '../workspace/frameworks';
import { PHAN_CONFIGURATION } from '../workspace/phan-config';
import type { PluginHost } from '../workspace/plugins';
import { filePathOf, projectsFor, withSettings } from './folders';
import type { Home } from './home';
import { LooseDocuments } from './loose-documents';
import type { Change } from './messages';
import { OpenProject } from './open-project';

export type OpenDocument = Change & { type: 'document' };

export interface SessionListener {
  onMistake(message: string): void;
  /** Node.js cannot unload a module, so only a new thread can run a plugin that has changed. */
  onPluginChange(): void;
}

export function normalised(uri: string): string {
  return URI.parse(uri).toString();
}

export class Session {
  settings: Settings = readSettings(undefined);
  projects: OpenProject[] = [];
  /** By normalised URI. */
  readonly documents = new Map<string, OpenDocument>();
  private readonly loose = new LooseDocuments();
  private folders: readonly string[] = [];
  private allowsPlugins = false;
  /** The files that the configurations name. */
  private consulted = new Set<string>();

  constructor(
    private readonly host: PluginHost,
    private readonly listener: SessionListener,
  ) {}

  get homes(): Home[] {
    return [this.loose, ...this.projects];
  }

  apply(change: Change): void {
    switch (change.type) {
      case 'configure':
        ({ folders: this.folders, settings: this.settings, allowsPlugins: this.allowsPlugins } = change);
        return this.configure();
      case 'document':
        if (change.text === undefined) this.documents.delete(normalised(change.uri));
        else this.documents.set(normalised(change.uri), change);
        return this.place(change);
      case 'files':
        return this.followDisk(change.uris.flatMap((uri) => filePathOf(uri) ?? []));
      case 'rescan':
        this.configure();
        for (const open of this.projects) open.refresh();
        return;
      case 'cancel':
        for (const { project } of this.projects) project.dropRereads();
    }
  }

  private configure(): void {
    const { folders, settings, allowsPlugins, host, projects: previous } = this;
    this.consulted = new Set();
    const found = projectsFor(folders, settings, this.consulted, (message) => this.listener.onMistake(message));
    this.projects = found.map(({ accepted, ...stated }) => {
      const options = { ...stated, allowsPlugins };
      const open =
        previous.find(({ project }) => project.options.root === options.root) ?? new OpenProject(options, host);
      open.reconfigure(options);
      return Object.assign(open, { accepted });
    });
    this.loose.configure(withSettings({}, settings));
    for (const document of this.documents.values()) this.place(document);
  }

  private place({ uri, text, languageId }: OpenDocument): void {
    const held = this.projectOf(uri);
    const isPhp =
      languageId === 'php' || (held?.home.project.hasPhpExtension(held.path) ?? /\.(?:php|phtml|inc|twig)$/i.test(uri));
    // Other schemes show old versions and previews of files, which are no part of the project.
    if (held) held.home.setText(held.path, isPhp ? text : undefined);
    else if (/^(?:file|untitled):/.test(uri)) this.loose.setText(uri, isPhp ? text : undefined);
  }

  /** What a document is analysed in, and its path there. */
  homeOf(uri: string): { home: Home; path: string } {
    return this.projectOf(uri) ?? { home: this.loose, path: uri };
  }

  /** The innermost project that holds a document. */
  private projectOf(uri: string): { home: OpenProject; path: string } | undefined {
    const file = filePathOf(uri);
    return (file === undefined ? [] : this.projectsHolding(file)).sort((a, b) => a.path.length - b.path.length)[0];
  }

  private projectsHolding(file: string): { home: OpenProject; path: string }[] {
    const all = this.projects.map((home) => ({ home, path: relativePath(home.project.options.root, file) }));
    return all.filter((held) => !/^\.\.(?:\/|$)/.test(held.path) && !path.isAbsolute(held.path));
  }

  /** The client's own spelling of a URI is the one that it is sure to recognise. */
  uriOf(home: Home, file: string): string {
    const uri = home.uriOf(file);
    return this.documents.get(uri)?.uri ?? uri;
  }

  /** Whether it is this home's results that the client is to see for a file. */
  shows(home: Home, file: string): boolean {
    const isWanted = home.isSelected(file) || this.documents.has(home.uriOf(file));
    return isWanted && (this.projects.length < 2 || this.homeOf(home.uriOf(file)).home === home);
  }

  private followDisk(files: readonly string[]): void {
    const configures = (file: string): boolean =>
      path.basename(file) === CONFIGURATION_FILE ||
      file.endsWith(path.normalize(PHAN_CONFIGURATION)) ||
      this.consulted.has(file);
    if (files.some((file) => this.host.hasLoaded(file) || this.host.failures.has(file)))
      return this.listener.onPluginChange();
    if (files.some(configures)) this.configure();
    for (const file of new Set(files)) {
      const isAboutAll = [IGNORE_FILE, ...ENVIRONMENT_FILES].includes(path.basename(file));
      for (const held of this.projectsHolding(file)) held.home.refresh(isAboutAll ? '' : held.path);
    }
  }

  /** Returns whether all is done. A project that has no results yet goes before one that has them from the cache. */
  work(shouldPause: () => boolean): boolean {
    const { homes } = this;
    return [...homes.filter(({ results }) => !results), ...homes].every((home) => home.work(shouldPause));
  }
}
