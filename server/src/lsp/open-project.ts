/* A project in an editor: its results come from the cache at first, and follow the edits. */
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { URI } from 'vscode-uri';
import { CacheEntry } from '../results/cache';
import type { Analysed, Results } from '../results/results';
import type { FunctionSymbol } from '../symbols/declarations';
import { sameData } from '../symbols/same-data';
import { advanceSteps, type Steps } from '../symbols/steps';
import type { Codebase } from '../taint/codebase';
import { Baseline } from '../workspace/baseline';
import { CONFIGURATION_FILE } from '../workspace/configuration';
import { isOutside, isWithin } from '../workspace/file-finder';
import { environmentOf } from '../workspace/frameworks';
import { whyUntouchable } from '../workspace/own-files';
import type { PluginHost } from '../workspace/plugins';
import { Project, type ProjectOptions } from '../workspace/project';
import type { Thresholds } from './folder-settings';
import type { Mistake } from './folders';
import type { Home } from './home';
import type { Links } from './links';
import { contains, entryOf, realPathOf } from './real-paths';
import { Reporter, type Snapshot } from './reporter';

/** With fewer files, the whole answer comes about as soon as a first one would. */
const LARGE_PROJECT_FILES = 100;

export class OpenProject implements Home {
  readonly project: Project;
  accepted = new Baseline();
  thresholds: Thresholds = new Map();
  private readonly reporter = new Reporter();
  private cached: Results | undefined;
  private lookup: Steps<CacheEntry | undefined> | undefined;
  private storing: Steps<CacheEntry | undefined> | undefined;
  private isStored = false;
  /** The codebase that has settled once, if it is still the project's. */
  private warm: Codebase | undefined;
  /** Until then: the open documents by themselves. */
  private draft: Codebase | undefined;
  /** The codebase that has had a snapshot. */
  private reported: Codebase | undefined;
  mistakes: readonly Mistake[] = [];
  private isPartlyReread = false;
  /** By dependency: where it is on disk, if it is one that no scan lists. It stays when the file goes, which may return. */
  private readonly unlisted = new Map<string, readonly string[]>();
  private readonly listed = new Set<string>();

  constructor(
    options: ProjectOptions,
    public links: Links,
    host: PluginHost,
  ) {
    this.project = new Project(options, host);
    this.lookup = CacheEntry.for(this.project);
  }

  get analysed(): Analysed {
    return this.project.analysed;
  }

  get snapshot(): Snapshot | undefined {
    return this.reporter.snapshot;
  }

  get results(): Results | undefined {
    return this.snapshot?.results ?? this.cached;
  }

  get isInFirstScan(): boolean {
    return this.reported !== this.project.codebase;
  }

  get isLarge(): boolean {
    return this.project.codebase.fileCount + this.project.queuedFiles >= LARGE_PROJECT_FILES;
  }

  get configurationFile(): string {
    return path.join(this.project.options.configurationFolder, CONFIGURATION_FILE);
  }

  get doubts(): Home['doubts'] {
    const [file = ''] = this.results?.files[0] ?? [];
    const message = 'The scan was cancelled before all files were read again. Scan the workspace to be sure of them.';
    return [...this.mistakes, ...(this.isPartlyReread ? [{ path: file, message }] : [])];
  }

  whyUntouchable(file: string): string | undefined {
    return whyUntouchable(this.project, file);
  }

  /** The paths that a change on disk is about. `entry` has its folders' links resolved. */
  pathsAt(entry: string): string[] {
    const unlisted = [...this.unlisted].filter(([, places]) => places.some((place) => contains(entry, place)));
    return [this.links.pathOf(entry) ?? [], unlisted.map(([file]) => file)].flat();
  }

  /** The real paths of the files that are read although no scan lists them, such as an include from outside. */
  unlistedFiles(): string[] {
    const { codebase, options } = this.project;
    // An include from outside may name a file that is yet to be made.
    for (const file of [...codebase.paths(), ...this.project.included.paths.filter(isOutside)]) {
      if (codebase.roleOf(file) === 'own' || this.listed.has(file) || this.unlisted.has(file)) continue;
      const absolute = path.resolve(options.root, file);
      if (this.links.isListed(file)) this.listed.add(file);
      else this.unlisted.set(file, [entryOf(absolute), realPathOf(absolute)]);
    }
    return [...this.unlisted.values()].flat();
  }

  uriOf(file: string): string {
    return URI.file(path.join(this.project.options.root, file)).toString();
  }

  isSelected(file: string): boolean {
    return this.project.isSelected(file) || this.links.selection.some((each) => isWithin(file, each));
  }

  private outdate(): void {
    this.reporter.outdate();
    this.cached = this.storing = undefined;
    this.isStored = false;
    this.lookup &&= CacheEntry.for(this.project);
  }

  reconfigure(options: ProjectOptions, links: Links): void {
    this.links = links;
    this.listed.clear();
    if (sameData(this.project.options, options)) return;
    this.project.reconfigure(options);
    this.draft = undefined;
    this.isPartlyReread = false;
    this.outdate();
  }

  refresh(start = ''): void {
    const { project } = this;
    const { codebase } = project;
    if (start === '') this.isPartlyReread = false;
    if (project.refresh(start)) this.outdate();
    if (project.codebase !== codebase) this.draft = undefined;
  }

  /** Any file or folder may be the sign of a framework, so it is the outcome of the detection that is compared. */
  followSigns(): void {
    const { options, environment } = this.project;
    const now = environmentOf(options.root, { ...options.configuration, plugins: environment.plugins }, new Map());
    if (!isDeepStrictEqual(now, environment)) this.refresh();
  }

  cancel(): void {
    const { project } = this;
    const before = project.queuedFiles;
    project.dropRereads();
    this.isPartlyReread ||= project.queuedFiles < before;
  }

  /** Given no text, the file is read from disk again. */
  setText(file: string, text: string | undefined): void {
    const before = this.project.textOf(file);
    this.project.setUnsaved(file, text);
    if (text !== before) this.outdate();
  }

  work(shouldPause: () => boolean): boolean {
    const { project } = this;
    if (this.lookup) {
      const entry = advanceSteps(this.lookup, shouldPause);
      if (!entry) return false;
      this.lookup = undefined;
      this.cached = entry.value?.read();
      this.isStored = this.cached !== undefined;
      if (this.cached) return false;
    }
    if (!project.work(shouldPause)) return false;
    [this.warm, this.draft] = [project.codebase, undefined];
    if (!this.reporter.work(project.analysed, shouldPause)) return false;
    this.reported = project.codebase;
    if (!project.dropFailedPlugins()) return true;
    this.outdate();
    return false;
  }

  /** For a quiet moment. Returns whether the cache is up to date. */
  store(shouldPause: () => boolean): boolean {
    const { snapshot } = this;
    if (this.isStored || !snapshot) return true;
    const entry = advanceSteps((this.storing ??= CacheEntry.for(this.project)), shouldPause);
    entry?.value?.write(snapshot.results);
    return (this.isStored = entry !== undefined);
  }

  firstLook<Answer>(
    file: string,
    look: (analysed: Analysed, edited: ReadonlySet<FunctionSymbol>) => Answer,
  ): { answer: Answer } | undefined {
    const { project, analysed } = this;
    const { codebase } = project;
    if (!this.isLarge) return undefined;
    if (this.warm === codebase) {
      project.load(file);
      return {
        answer: codebase.isSettled
          ? look(analysed, new Set())
          : codebase.preview(file, (edited) => look(analysed, edited)),
      };
    }
    return { answer: look(this.draftWith(file), new Set()) };
  }

  /** The open documents by themselves, with the latest text of this one. */
  draftWith(file: string): Analysed {
    const { project, analysed } = this;
    const draft = (this.draft ??= project.emptyCodebase());
    const role = project.roleOf(file);
    draft.setFile(file, role && project.textOf(file), role);
    draft.settle();
    return { ...analysed, codebase: draft };
  }
}
