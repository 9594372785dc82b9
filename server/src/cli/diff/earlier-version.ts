/* The commit that `--diff` names: analyses a project as it was there, and compares the findings. */
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Results } from '../../results/results';
import { findConfiguration } from '../../workspace/configuration';
import { reasonOf, UserError } from '../../workspace/errors';
import { isOutside, relativePath } from '../../workspace/file-finder';
import { Project, type ProjectOptions } from '../../workspace/project';
import { readSource } from '../../workspace/source-file';
import type { ScanOptions } from '../options';
import { configuredAt, resultsFor, type Setting } from '../projects';
import { compare, type Comparison, type Side } from './comparison';
import { Repository } from './git';
import { Snapshot } from './snapshot';

export class EarlierVersion {
  readonly commit: string;
  readonly warnings: string[] = [];
  private readonly repository: Repository;
  /** The project's, with links resolved. */
  private readonly root: string;

  /** Make it before the analysis, so that a wrong `ref` is named at once. */
  constructor(
    private readonly ref: string,
    private readonly project: Project,
    private readonly options: ScanOptions,
    private readonly setting: Setting,
  ) {
    this.root = realpathSync.native(project.options.root);
    this.repository = Repository.around(this.root, relativePath(setting.folder, project.options.root) || '.');
    this.commit = this.repository.commitOf(ref);
  }

  /** `results` are the working tree's. */
  compareWith(results: Results): Comparison {
    if (![...results.findings, ...results.hidden].some((each) => this.project.isSelected(each.path)))
      return { existing: new Set(), hidden: [] };
    const scratch = this.setting.scratch ?? tmpdir();
    const folder = writingTo(scratch, () => realpathSync.native(mkdtempSync(path.join(scratch, 'phaint-'))));
    try {
      const snapshot = writingTo(scratch, () => this.snapshotIn(folder));
      return compare(this.analyse(snapshot), { results, textOf: textsIn(this.root) });
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  private snapshotIn(folder: string): Snapshot {
    const { root, project } = this;
    const around = new Set(project.outsidePaths.map((file) => path.resolve(root, file)));
    // Beside the project, only what it may include or be configured by.
    const isWanted = (file: string): boolean =>
      !isOutside(relativePath(root, file)) ||
      around.has(file) ||
      project.hasPhpExtension(file) ||
      file.endsWith('.json');
    const snapshot = new Snapshot(folder, this.repository, isWanted);
    mkdirSync(snapshot.pathOf(root), { recursive: true });
    snapshot.write(this.commit, [...around]);
    for (const submodule of snapshot.missing.filter((each) => !isOutside(relativePath(root, each))))
      this.warnings.push(
        `The submodule ${relativePath(this.setting.folder, submodule)} lacks the commit that ${this.ref} has for it, so all its findings count as new.`,
      );
    return snapshot;
  }

  private analyse(snapshot: Snapshot): Side {
    const options = this.optionsIn(snapshot);
    const project = new Project(options, this.setting.host);
    const results = resultsFor(project, this.setting, this.options.usesCache, `${this.root} at a commit`);
    // A file that git ignores is there for its code. If it has been asked for by name, the commit lacks its findings.
    const isCommitted = ({ path: file }: { path: string }): boolean =>
      !snapshot.isShared(path.join(options.root, file));
    const { findings, suppressed, hidden, files } = results;
    return {
      results: {
        files,
        findings: findings.filter(isCommitted),
        suppressed: suppressed.filter(isCommitted),
        hidden: hidden.filter(isCommitted),
      },
      textOf: textsIn(options.root),
    };
  }

  /** The commit's own configuration, but for what is shown and for plugins, since no code of the commit's is to run. */
  private optionsIn(snapshot: Snapshot): ProjectOptions {
    const current = this.project.options;
    const { confidence, minimumSeverity, plugins, namesInputs } = current.configuration;
    const root = snapshot.pathOf(this.root);
    const folder = path.resolve(this.root, relativePath(current.root, current.configurationFolder));
    const isVersioned = this.options.config === undefined && snapshot.isInRepository(folder);
    const { configuration, configurationFolder } = (isVersioned ? this.ownConfiguration(snapshot) : undefined) ?? {
      configuration: current.configuration,
      configurationFolder: snapshot.pathOf(folder),
    };
    return {
      ...current,
      root,
      configurationFolder,
      configuration: { ...configuration, confidence, minimumSeverity, plugins, namesInputs, baseline: undefined },
    };
  }

  private ownConfiguration(snapshot: Snapshot): ReturnType<typeof configuredAt> | undefined {
    const [root, top] = [snapshot.pathOf(this.root), snapshot.pathOf(this.repository.top)];
    const found = findConfiguration(root);
    const file = found !== undefined && !isOutside(relativePath(top, found)) ? found : undefined;
    const { folder } = this.setting;
    const here = snapshot.pathOf(path.resolve(this.root, relativePath(this.project.options.root, folder)));
    try {
      return configuredAt(root, file, this.options, here);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.warnings.push(
        `The configuration at ${this.ref} cannot be used, so the working tree's stands in for it. ${error.message.split('\n')[0]}`,
      );
      return undefined;
    }
  }
}

function textsIn(root: string): Side['textOf'] {
  const texts = new Map<string, string>();
  return (file) => {
    if (!texts.has(file)) texts.set(file, readSource(path.join(root, file)).text ?? '');
    return texts.get(file) ?? '';
  };
}

function writingTo<Result>(scratch: string, write: () => Result): Result {
  try {
    return write();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new UserError(
      `--diff cannot copy the commit to ${scratch}: ${reasonOf(error)}. TMPDIR names another folder.`,
    );
  }
}
