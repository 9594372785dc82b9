/* A project in an editor: its results come from the cache at first, and follow the edits. */
import path from 'node:path';
import { URI } from 'vscode-uri';
import { CacheEntry } from '../results/cache';
import type { Analysed, Results } from '../results/results';
import type { FunctionSymbol } from '../symbols/declarations';
import { sameData } from '../symbols/same-data';
import { advanceSteps, type Steps } from '../symbols/steps';
import type { Codebase } from '../taint/codebase';
import { Baseline } from '../workspace/baseline';
import { CONFIGURATION_FILE } from '../workspace/configuration';
import type { PluginHost } from '../workspace/plugins';
import { Project, type ProjectOptions } from '../workspace/project';
import type { Home } from './home';
import { Reporter, type Snapshot } from './reporter';

/** With fewer files, the whole answer comes about as soon as a first one would. */
const LARGE_PROJECT_FILES = 100;

export class OpenProject implements Home {
  readonly project: Project;
  accepted = new Baseline();
  private readonly reporter = new Reporter();
  private cached: Results | undefined;
  private lookup: Steps<CacheEntry | undefined> | undefined;
  private storing: Steps<CacheEntry | undefined> | undefined;
  private isStored = false;
  /** The codebase that has settled once, if it is still the project's. */
  private warm: Codebase | undefined;
  /** Until then: the open documents by themselves. */
  private draft: Codebase | undefined;

  constructor(options: ProjectOptions, host: PluginHost) {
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

  get configurationFile(): string {
    return path.join(this.project.options.configurationFolder, CONFIGURATION_FILE);
  }

  uriOf(file: string): string {
    return URI.file(path.join(this.project.options.root, file)).toString();
  }

  isSelected(file: string): boolean {
    return this.project.isSelected(file);
  }

  private outdate(): void {
    this.reporter.outdate();
    this.cached = this.storing = undefined;
    this.isStored = false;
    this.lookup &&= CacheEntry.for(this.project);
  }

  reconfigure(options: ProjectOptions): void {
    if (sameData(this.project.options, options)) return;
    this.project.reconfigure(options);
    this.draft = undefined;
    this.outdate();
  }

  refresh(start?: string): void {
    if (this.project.refresh(start)) this.outdate();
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
    if (codebase.fileCount + project.queuedFiles < LARGE_PROJECT_FILES) return undefined;
    if (this.warm === codebase) {
      project.load(file);
      return {
        answer: codebase.isSettled ? look(analysed, new Set()) : codebase.preview((edited) => look(analysed, edited)),
      };
    }
    const draft = (this.draft ??= project.emptyCodebase());
    const role = project.roleOf(file);
    draft.setFile(file, role && project.textOf(file), role);
    draft.settle();
    return { answer: look({ ...analysed, codebase: draft }, new Set()) };
  }
}
