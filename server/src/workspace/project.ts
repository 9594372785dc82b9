/* One project on disk, kept in step with a codebase. */
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Role } from '../taint/codebase';
import { DEFAULTS, type Configuration } from './configuration';
import { decode } from './decode';
import { reasonOf } from './errors';
import { FileFinder, isWithin, relativePath } from './file-finder';
import { createCodebase, environmentOf, type Environment } from './frameworks';

const MAX_FILE_BYTES = 20_000_000;

export interface ProjectOptions {
  readonly root: string;
  readonly configuration: Configuration;
  /** The folder that the configuration's paths are relative to. */
  readonly configurationFolder: string;
  /** What is reported on, relative to the root. */
  readonly selection: readonly string[];
}

export class Project {
  /** Replaced when the frameworks, or what their files say, change. */
  codebase = createCodebase();
  environment: Environment = { frameworks: [], manifests: [], sources: [] };
  /** Files and folders that could not be read, with the reason. */
  readonly unread = new Map<string, string>();
  private finder: FileFinder;
  private readonly queued = new Map<string, Role | undefined>();
  /** The texts of open documents, which win over the disk. */
  private readonly unsaved = new Map<string, string>();

  /** Files that are queued only because the whole project is being read again. */
  private readonly rereads = new Set<string>();

  /** Queues the project's files. `work` reads and analyses them. */
  constructor(public options: ProjectOptions) {
    this.finder = this.createFinder();
    this.refresh();
  }

  reconfigure(options: ProjectOptions): void {
    this.options = options;
    this.refresh();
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
    return new FileFinder(root, configurationFolder, configuration, selection);
  }

  isSelected(file: string): boolean {
    return this.options.selection.some((each) => isWithin(file, each));
  }

  /** Queues all that is, or was, at or below a path. The root is the empty string. */
  refresh(start = ''): void {
    if (start === '') this.finder = this.createFinder();
    for (const file of this.unread.keys()) if (isWithin(file, start)) this.unread.delete(file);
    if (start === '') this.followEnvironment();
    const known = this.codebase.roleOf(start) ? [start] : this.codebase.paths().filter((file) => isWithin(file, start));
    for (const file of known) {
      if (start === '' && !this.queued.has(file)) this.rereads.add(file);
      else this.rereads.delete(file);
      this.queued.set(file, undefined);
    }
    const { files, failures } = this.finder.list(start);
    for (const [file, role] of files) this.queued.set(file, role);
    for (const [file, reason] of failures) this.unread.set(file, reason);
    if (start === '' && this.environment.frameworks.includes('mediawiki')) this.queueMediaWikiCore();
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
    const environment = environmentOf(this.options.root, this.options.configuration, this.unread);
    if (isDeepStrictEqual(environment, this.environment)) return;
    this.environment = environment;
    this.codebase = createCodebase(environment);
    for (const file of this.unsaved.keys()) this.queued.set(file, undefined);
  }

  /** Given no text, the file is read from disk again. */
  setUnsaved(file: string, text: string | undefined): void {
    if (text === undefined) {
      this.unsaved.delete(file);
      this.refresh(file);
    } else {
      this.unsaved.set(file, text);
      this.queued.set(file, undefined);
    }
  }

  get queuedFiles(): number {
    return this.queued.size;
  }

  /** Reads and analyses until all results are current, or `shouldPause` says so. Returns whether they are. */
  work(shouldPause: () => boolean = () => false): boolean {
    for (const [file, role] of this.queued) {
      if (shouldPause()) return false;
      this.queued.delete(file);
      this.rereads.delete(file);
      this.load(file, role);
    }
    return this.codebase.settle(shouldPause);
  }

  private load(file: string, listedRole: Role | undefined): void {
    const unsaved = this.unsaved.get(file);
    const role = unsaved === undefined ? listedRole : this.finder.roleOf(file, false, true);
    this.codebase.setFile(file, role && (unsaved ?? this.read(file, role)), role);
  }

  private read(file: string, role: Role): string | undefined {
    const absolute = path.join(this.options.root, file);
    let reason: string;
    try {
      const isTooLarge = statSync(absolute).size > MAX_FILE_BYTES;
      const text = isTooLarge ? undefined : decode(readFileSync(absolute));
      if (text !== undefined) return text;
      reason = isTooLarge
        ? `it is larger than ${MAX_FILE_BYTES / 1e6} MB`
        : 'it is not text in UTF-8, UTF-16 or a single-byte code page';
    } catch (error) {
      reason = reasonOf(error);
    }
    if (role === 'own') this.unread.set(file, reason);
    return undefined;
  }
}
