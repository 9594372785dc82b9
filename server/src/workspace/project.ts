/* One project on disk, kept in step with a codebase. */
import { createHash } from 'node:crypto';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { SetAsidePath } from '../../../shared/set-aside';
import { advanceSteps, type Steps } from '../symbols/steps';
import type { Role } from '../taint/codebase';
import { Codebase } from '../taint/codebase';
import type { Survey } from './blind-spots';
import { COMPOSER_FILE } from './composer';
import { DEFAULTS, type Configuration } from './configuration';
import { FileFinder, isOutside, isWithin, relativePath } from './file-finder';
import { extensionsOf } from './framework-models';
import { createCodebase, environmentOf, type Environment } from './frameworks';
import { IncludedFiles } from './included-files';
import { signsInFile } from './other-files';
import { PluginHost } from './plugins';
import { readSource } from './source-file';

export interface ProjectOptions {
  readonly root: string;
  readonly configuration: Configuration;
  /** The folder that the configuration's paths are relative to. */
  readonly configurationFolder: string;
  /** What is reported on, relative to the root. */
  readonly selection: readonly string[];
  /** Plugins are code, so this never comes from the project's own files. */
  readonly allowsPlugins?: boolean;
}

export class Project {
  /** Replaced when the frameworks, or what their files say, change. */
  codebase = createCodebase();
  environment: Environment = { ...DEFAULTS, manifests: [] };
  /** Files and folders that could not be read, with the reason. */
  readonly unread = new Map<string, string>();
  /** What the files that are not analysed show of frameworks, templates and unread PHP. */
  readonly signs = new Map<string, readonly string[]>();
  readonly included = new IncludedFiles(() => ({
    root: this.options.root,
    mayRead: (file) => this.finder.mayInclude(file),
    unsavedText: (file) => this.unsaved.get(file),
  }));
  /** Undefined once the codebase has just those unlisted files that are included. */
  private following: Steps<void> | undefined;
  private finder: FileFinder;
  private readonly queued = new Map<string, Role | undefined>();
  /** The texts of open documents, which win over the disk. */
  private readonly unsaved = new Map<string, string>();

  /** Texts that have been read ahead, and are not in the codebase yet. */
  private readonly texts = new Map<string, string | undefined>();
  /** Files that are queued only because the whole project is being read again. */
  private readonly rereads = new Set<string>();

  /** Queues the project's files. `work` reads and analyses them. */
  constructor(
    public options: ProjectOptions,
    private readonly host = new PluginHost(),
  ) {
    this.finder = this.createFinder();
    this.refresh();
  }

  reconfigure(options: ProjectOptions): void {
    this.options = options;
    this.refresh();
  }

  /** As it is for a file that is open in an editor. */
  roleOf(file: string): Role | undefined {
    return this.finder.roleOf(file, false, true);
  }

  hasPhpExtension(file: string): boolean {
    return this.finder.hasPhpExtension(file);
  }

  selectedFiles(): string[] {
    return this.codebase.ownPaths().filter((file) => this.isSelected(file));
  }

  /** Gives up reading again what is known already. */
  dropRereads(): void {
    for (const file of this.rereads) if (this.queued.get(file) === this.codebase.roleOf(file)) this.queued.delete(file);
  }

  private createFinder(): FileFinder {
    const { root, configurationFolder, configuration, selection } = this.options;
    const extensions = [...configuration.extensions, ...extensionsOf(this.environment.frameworks)];
    return new FileFinder(root, configurationFolder, { ...configuration, extensions }, selection);
  }

  isSelected(file: string): boolean {
    return this.options.selection.some((each) => isWithin(file, each));
  }

  /**
   * Queues all that is, or was, at or below a path, and returns whether there is any. The root is the empty string.
   * The path of an included file may start with `../`.
   */
  refresh(start = ''): boolean {
    if (start !== '' && !isOutside(start) && this.finder.aside.review(start)) return this.refresh();
    const wasSought = this.included.forget(start);
    const hasChanged = (isOutside(start) ? this.refreshOutside(start) : this.refreshInside(start)) || wasSought;
    if (hasChanged) this.following = this.included.follow(this.codebase);
    return hasChanged;
  }

  /** Only MediaWiki's core is listed there. */
  private refreshOutside(start: string): boolean {
    const listed = this.listedPaths().filter((file) => isWithin(file, start));
    for (const file of listed) {
      this.texts.delete(file);
      this.queued.set(file, 'dependency');
    }
    return listed.length > 0;
  }

  private listedPaths(): string[] {
    return this.codebase.paths().filter((file) => !this.codebase.isIncluded(file));
  }

  private refreshInside(start: string): boolean {
    const unreadBefore = this.unread.size;
    for (const file of this.texts.keys()) if (isWithin(file, start)) this.texts.delete(file);
    for (const file of this.unread.keys()) if (isWithin(file, start)) this.unread.delete(file);
    if (start === '') {
      this.followEnvironment();
      this.finder = this.createFinder();
    }
    const known =
      this.codebase.roleOf(start) && !this.codebase.isIncluded(start)
        ? [start]
        : [...this.listedPaths(), ...this.queued.keys()].filter((file) => isWithin(file, start));
    for (const file of known) {
      if (start === '' && !this.queued.has(file)) this.rereads.add(file);
      else this.rereads.delete(file);
      this.queued.set(file, undefined);
    }
    const { files, failures, others } = this.finder.list(start);
    const hasNewSigns = this.survey(start, others);
    for (const [file, role] of files) this.queued.set(file, role);
    for (const [file, reason] of failures) this.unread.set(file, reason);
    if (start === '' && this.environment.frameworks.includes('mediawiki')) this.queueMediaWikiCore();
    return (
      start === '' || known.length + files.size + failures.size > 0 || this.unread.size !== unreadBefore || hasNewSigns
    );
  }

  /** Returns whether the signs at or below `start` have changed. */
  private survey(start: string, others: readonly string[]): boolean {
    const before = new Map(this.signs);
    for (const file of before.keys()) if (isWithin(file, start)) this.signs.delete(file);
    for (const file of others) {
      const signs = signsInFile(this.options.root, file);
      // The root's composer.json speaks for the project even if `paths` leaves it out.
      if (signs.length > 0 && (file === COMPOSER_FILE || this.finder.roleOf(file, false) === 'own'))
        this.signs.set(file, signs);
    }
    return !isDeepStrictEqual(before, this.signs);
  }

  /** An extension is understood better with core's code at hand. */
  private queueMediaWikiCore(): void {
    const { root } = this.options;
    const named = process.env.MW_INSTALL_PATH;
    if (!named) return;
    const core = path.resolve(root, named);
    const { files } = new FileFinder(core, core, DEFAULTS, []).list('includes');
    if (files.size === 0) this.unread.set(named, 'MW_INSTALL_PATH names it, but it has no PHP in a folder "includes"');
    for (const inCore of files.keys()) {
      const file = relativePath(root, path.join(core, inCore));
      if (!this.queued.get(file)) this.queued.set(file, 'dependency');
    }
  }

  private followEnvironment(): void {
    const { root, configuration, allowsPlugins } = this.options;
    const plugins = allowsPlugins ? configuration.plugins.filter((file) => !this.host.failures.has(file)) : [];
    const environment = environmentOf(root, { ...configuration, plugins }, this.unread);
    if (isDeepStrictEqual(environment, this.environment)) return;
    this.environment = environment;
    this.codebase = createCodebase(environment, this.host);
    for (const file of this.unsaved.keys()) this.queued.set(file, undefined);
  }

  /** What a plugin has done before it failed must not count. Returns whether all is to be analysed again for that. */
  dropFailedPlugins(): boolean {
    const hasFailed = this.environment.plugins.some((file) => this.host.failures.has(file));
    if (hasFailed) this.refresh();
    return hasFailed;
  }

  /** By file, relative to the root: why a plugin that the configuration names has no effect. */
  private pluginNotes(): [file: string, message: string][] {
    const { root, configuration, allowsPlugins } = this.options;
    return configuration.plugins.flatMap((file): [string, string][] => {
      const [shown, reason] = [relativePath(root, file), this.host.failures.get(file)];
      if (!allowsPlugins)
        return [
          [
            shown,
            `The plugin ${shown} was skipped. Plugins run only with --allow-plugins, in a trusted VS Code workspace, or with the initialization option allowPlugins.`,
          ],
        ];
      return reason === undefined ? [] : [[shown, `The plugin ${shown} was switched off: ${reason}.`]];
    });
  }

  /** Given no text, the file is read from disk again. */
  setUnsaved(file: string, text: string | undefined): void {
    if (text === undefined) {
      this.unsaved.delete(file);
      this.refresh(file);
    } else {
      this.unsaved.set(file, text);
      this.included.forget(file);
      this.queued.set(file, undefined);
    }
  }

  /** Of the names, roles and texts of all listed files. The queued ones are read for it. */
  *digest(): Steps<string> {
    const whole = createHash('sha256');
    for (const file of [...new Set([...this.listedPaths(), ...this.queued.keys()])].sort()) {
      const isQueued = this.queued.has(file);
      const [text, role] = isQueued
        ? this.contentOf(file, this.queued.get(file))
        : [this.textOf(file), this.codebase.roleOf(file)];
      if (isQueued && !this.unsaved.has(file)) this.texts.set(file, text);
      if (text !== undefined) whole.update(`${file}\0${role}\0${text.length}\0`).update(text);
      yield;
    }
    return whole.digest('hex');
  }

  /** Of a file that has been read, or read ahead. */
  textOf(file: string): string | undefined {
    return (
      this.unsaved.get(file) ?? this.texts.get(file) ?? (this.codebase.roleOf(file) && this.codebase.source(file).text)
    );
  }

  get analysed(): {
    codebase: Codebase;
    configuration: Configuration;
    unread: ReadonlyMap<string, string>;
    notes: [string, string][];
    survey: Survey;
    setAside: () => SetAsidePath[];
  } {
    return {
      codebase: this.codebase,
      configuration: this.options.configuration,
      unread: new Map([...this.included.unread, ...this.unread]),
      survey: { signs: this.signs, selection: this.options.selection, modelled: this.environment.frameworks },
      notes: this.pluginNotes(),
      setAside: () => this.setAside(),
    };
  }

  /** The folders and files that are dependencies although nobody has said so. */
  private setAside(): SetAsidePath[] {
    const { codebase, finder } = this;
    const others = this.listedPaths().filter((file) => codebase.roleOf(file) !== 'own');
    const found = others.sort().flatMap((file) => finder.asideAround(file) ?? []);
    return [...new Map(found.map((each) => [each.path, each])).values()];
  }

  /** One with the same models and no files. */
  emptyCodebase(): Codebase {
    return createCodebase(this.environment, this.host);
  }

  /** The files outside the root that it lists, or has looked for. */
  get outsidePaths(): string[] {
    return [...this.listedPaths(), ...this.queued.keys(), ...this.included.paths].filter(isOutside);
  }

  get queuedFiles(): number {
    return this.queued.size;
  }

  /** Reads and analyses until all results are current, or `shouldPause` says so. Returns whether they are. */
  work(shouldPause: () => boolean = () => false): boolean {
    for (const file of this.queued.keys()) {
      if (shouldPause()) return false;
      this.load(file);
    }
    if (this.following && !advanceSteps(this.following, shouldPause)) return false;
    this.following = undefined;
    return this.codebase.settle(shouldPause);
  }

  /** Puts a file into the codebase now, if it is queued. */
  load(file: string): void {
    if (this.queued.has(file)) {
      this.codebase.setFile(file, ...this.contentOf(file, this.queued.get(file)));
      this.following = this.included.follow(this.codebase);
    }
    for (const pending of [this.queued, this.rereads, this.texts]) pending.delete(file);
  }

  private contentOf(file: string, listedRole: Role | undefined): [string | undefined, Role | undefined] {
    const unsaved = this.unsaved.get(file);
    const role = unsaved === undefined ? listedRole : this.roleOf(file);
    return [role && (unsaved ?? this.texts.get(file) ?? this.read(file, role)), role];
  }

  private read(file: string, role: Role): string | undefined {
    const { text, failure } = readSource(path.join(this.options.root, file));
    if (failure !== undefined && role === 'own') this.unread.set(file, failure);
    return text;
  }
}
