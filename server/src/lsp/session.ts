/* All that the analysis thread knows: the projects of an editor's folders, and its open documents. */
import path from 'node:path';
import type { Diagnostic } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { readSettings } from '../../../shared/settings';
import { sameData } from '../symbols/same-data';
import type { Codebase } from '../taint/codebase';
import { CONFIGURATION_FILE } from '../workspace/configuration';
import { IGNORE_FILE, relativePath } from '../workspace/file-finder';
import { createCodebase, ENVIRONMENT_FILES } from '../workspace/frameworks';
import { PHAN_CONFIGURATION } from '../workspace/phan-config';
import { Project } from '../workspace/project';
import { filePathOf, projectsFor, withSettings } from './folders';
import type { Change, Publication, Results } from './messages';
import { ProjectView } from './project-view';

type Document = Change & { type: 'document' };

export class Session {
  private folders: readonly string[] = [];
  private settings = readSettings(undefined);
  private projects: Project[] = [];
  /** For documents outside every folder. Their paths are their URIs. */
  private readonly loose = createCodebase();
  private readonly documents = new Map<string, Document>();
  private readonly views = new Map<Codebase, ProjectView>();
  /** What the client was last told of each file that has diagnostics or is open. */
  private published = new Map<string, Publication>();

  constructor(private readonly reportMistake: (message: string) => void) {}

  apply(change: Change): void {
    switch (change.type) {
      case 'configure':
        ({ folders: this.folders, settings: this.settings } = change);
        return this.configure();
      case 'document': {
        const key = normalised(change.uri);
        if (change.text === undefined) this.documents.delete(key);
        else this.documents.set(key, change);
        return this.place(change);
      }
      case 'files':
        return this.followDisk(change.uris.flatMap((uri) => filePathOf(uri) ?? []));
      case 'rescan':
        this.configure();
        for (const project of this.projects) project.refresh();
        return;
      case 'cancel':
        for (const project of this.projects) project.dropRereads();
    }
  }

  private configure(): void {
    const previous = this.projects;
    this.projects = projectsFor(this.folders, this.settings, this.reportMistake).map((options) => {
      const known = previous.find((project) => project.options.root === options.root);
      if (!known) return new Project(options);
      if (!sameData(known.options, options)) known.reconfigure(options);
      return known;
    });
    for (const uri of this.loose.paths()) this.loose.setFile(uri, undefined);
    for (const document of this.documents.values()) this.place(document);
  }

  private place({ uri, text, languageId }: Document): void {
    const home = this.homeOf(uri);
    const isPhp =
      languageId === 'php' || (home?.project.hasPhpExtension(home.path) ?? /\.(?:php|phtml|inc|twig)$/i.test(uri));
    // Other schemes show old versions and previews of files, which are no part of the project.
    if (home) home.project.setUnsaved(home.path, isPhp ? text : undefined);
    else if (/^(?:file|untitled):/.test(uri)) this.loose.setFile(uri, isPhp ? text : undefined);
  }

  /** The innermost project that holds a document. */
  private homeOf(uri: string): { project: Project; path: string } | undefined {
    const file = filePathOf(uri);
    const homes = file === undefined ? [] : this.projectsHolding(file);
    return homes.sort((a, b) => a.path.length - b.path.length)[0];
  }

  private projectsHolding(file: string): { project: Project; path: string }[] {
    const all = this.projects.map((project) => ({ project, path: relativePath(project.options.root, file) }));
    return all.filter((home) => !/^\.\.(?:\/|$)/.test(home.path) && !path.isAbsolute(home.path));
  }

  private followDisk(files: readonly string[]): void {
    const configures = (file: string): boolean =>
      path.basename(file) === CONFIGURATION_FILE || file.endsWith(path.normalize(PHAN_CONFIGURATION));
    if (files.some(configures)) this.configure();
    for (const file of new Set(files)) {
      for (const home of this.projectsHolding(file))
        home.project.refresh([IGNORE_FILE, ...ENVIRONMENT_FILES].includes(path.basename(file)) ? '' : home.path);
    }
  }

  get queuedFiles(): number {
    return this.projects.reduce((sum, project) => sum + project.queuedFiles, 0);
  }

  get pendingFunctions(): number {
    return this.projects.reduce((sum, project) => sum + project.codebase.solver.scheduler.pending, 0);
  }

  /** Returns whether all is done. */
  work(shouldPause: () => boolean): boolean {
    this.views.clear();
    return this.loose.settle(shouldPause) && this.projects.every((project) => project.work(shouldPause));
  }

  /** Call once the work is done. Lists only what the client has not been told. */
  results(sequence: number): Results {
    const views = [undefined, ...this.projects].map((project) => this.viewOf(project));
    const current = new Map<string, Publication>();
    for (const [key, { uri, version }] of this.documents)
      if (this.locate(uri)) current.set(key, { uri, version, diagnostics: [] });
    for (const [uri, diagnostic] of views.flatMap((view) => view.diagnostics()))
      addDiagnostic(current, uri, diagnostic);
    const cleared = [...this.published]
      .filter(([key]) => !current.has(key))
      .map(([, { uri }]) => ({ uri, diagnostics: [] }));
    const changed = [...current].filter(([key, publication]) => !sameData(this.published.get(key), publication));
    this.published = current;
    const codebases = [this.loose, ...this.projects.map(({ codebase }) => codebase)];
    const sum = (counts: number[]): number => counts.reduce((a, b) => a + b, 0);
    const status = {
      state: 'idle',
      files: sum([this.loose.ownPaths().length, ...this.projects.map((project) => project.selectedFiles().length)]),
      findings: sum(views.map((view) => view.findings.length)),
      problems: sum(views.map((view) => view.problems.length)),
      analysed: sum(codebases.map(({ solver }) => solver.takeAnalysed().size)),
    } as const;
    return { sequence, publications: [...cleared, ...changed.map(([, publication]) => publication)], status };
  }

  /** The results for a document, and its path among them. */
  locate(uri: string): { view: ProjectView; path: string } | undefined {
    const home = this.homeOf(uri);
    const file = home?.path ?? uri;
    return (home?.project.codebase ?? this.loose).roleOf(file)
      ? { view: this.viewOf(home?.project), path: file }
      : undefined;
  }

  private viewOf(project: Project | undefined): ProjectView {
    const codebase = project?.codebase ?? this.loose;
    let view = this.views.get(codebase);
    if (!view) {
      // The client's own spelling of a URI is the one that it is sure to recognise.
      const uriOf = (file: string): string => {
        const uri = project ? URI.file(path.join(project.options.root, file)).toString() : file;
        return this.documents.get(uri)?.uri ?? uri;
      };
      const isSelected = (file: string): boolean =>
        !project ||
        ((project.isSelected(file) || this.documents.has(normalised(uriOf(file)))) &&
          (this.projects.length === 1 || this.homeOf(uriOf(file))?.project === project));
      const settings = project?.options.configuration ?? withSettings({}, this.settings);
      this.views.set(
        codebase,
        (view = new ProjectView({
          codebase,
          settings,
          unread: project?.unread ?? new Map<string, string>(),
          isSelected,
          uriOf,
        })),
      );
    }
    return view;
  }
}

function normalised(uri: string): string {
  return URI.parse(uri).toString();
}

function addDiagnostic(publications: Map<string, Publication>, uri: string, diagnostic: Diagnostic): void {
  const publication = publications.get(normalised(uri)) ?? { uri, diagnostics: [] };
  publication.diagnostics.push(diagnostic);
  publications.set(normalised(uri), publication);
}
