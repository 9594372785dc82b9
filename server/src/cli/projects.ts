/* From the paths and flags of a command to analysed projects. */
import { appendFileSync, existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { UNUSED_SUPPRESSION } from '../../../shared/rules';
import { CacheEntry } from '../results/cache';
import { ProgressMeter, type Progress } from '../results/progress';
import { resultsOf, type Results } from '../results/results';
import { toEnd } from '../symbols/steps';
import { DEFAULTS, findConfiguration, findRoot, readConfiguration } from '../workspace/configuration';
import { reasonOf, UserError } from '../workspace/errors';
import { isOutside, isWithin, relativePath } from '../workspace/file-finder';
import { withPhanDefaults } from '../workspace/phan-config';
import type { PluginHost } from '../workspace/plugins';
import { Project, type ProjectOptions } from '../workspace/project';
import type { ProjectFlags, ScanOptions } from './options';

/** Where a command runs. */
export interface Setting {
  readonly folder: string;
  readonly host?: PluginHost;
  /** Of a `WriteLock`. */
  readonly writeLock?: SharedArrayBuffer;
  /** Where temporary files go, if not to the system's folder for them. */
  readonly scratch?: string;
  readonly onProgress?: (progress: Progress) => void;
}

const STEPS_BETWEEN_UPDATES = 32;

type Flags = ProjectFlags & Partial<Pick<ScanOptions, 'baseline' | 'diff'>>;

/** The projects around the paths, one at a time. None of their files is read yet. */
export function* projectsOf(options: Flags, { folder, host }: Setting): Generator<Project> {
  for (const [root, selection] of selectionsByRoot(options.paths, folder)) {
    const file = options.config === undefined ? findConfiguration(root) : path.resolve(folder, options.config);
    const project = new Project(
      { root, selection, ...configuredAt(root, file, options, folder), allowsPlugins: options.allowsPlugins },
      host,
    );
    writeDebugLine(project);
    yield project;
  }
}

/** What a configuration file, if there is one, and the flags say together. `folder` is where the command runs. */
export function configuredAt(
  root: string,
  file: string | undefined,
  options: Flags,
  folder: string,
): Pick<ProjectOptions, 'configuration' | 'configurationFolder'> {
  const own = file === undefined ? {} : readConfiguration(file, options.config ?? relativePath(folder, file));
  // A configuration from elsewhere can only mean the project that it is used on.
  const isAbove = file !== undefined && !relativePath(path.dirname(file), root).startsWith('..');
  const configurationFolder = isAbove ? path.dirname(file) : root;
  const stated = { ...DEFAULTS, ...withPhanDefaults(own, root, configurationFolder) };
  const configuration = {
    ...stated,
    exclude: [
      ...stated.exclude,
      ...(options.exclude ?? []).map((each) => asPattern(each, configurationFolder, folder)),
    ],
    minimumSeverity: options.minimumSeverity ?? stated.minimumSeverity,
    confidence: options.confidence ?? stated.confidence,
    frameworks: options.frameworks ?? stated.frameworks,
    baseline: options.baseline === undefined ? stated.baseline : path.resolve(folder, options.baseline),
    sources: options.sources ?? stated.sources,
    rules: options.reportsUnusedSuppressions ? { ...stated.rules, [UNUSED_SUPPRESSION]: true } : stated.rules,
    ...(options.diff !== undefined && { namesInputs: true }),
  };
  return { configuration, configurationFolder };
}

/** Patterns start at `base`. But a shell completes paths from the current folder, so one that exists only there is meant so. */
function asPattern(given: string, base: string, folder: string): string {
  const absolute = path.resolve(folder, given);
  const fromBase = relativePath(base, absolute);
  const isPath = /[/\\]./.test(given) && existsSync(absolute) && !existsSync(path.join(base, given));
  return isPath && fromBase !== '' && !isOutside(fromBase) ? `/${fromBase}` : given;
}

/** From the cache, if it has them under `name`. */
export function resultsFor(project: Project, setting: Setting, usesCache: boolean, name?: string): Results {
  const entry = usesCache ? toEnd(CacheEntry.for(project, name)) : undefined;
  const cached = entry?.read();
  const results = cached ?? analyseFor(project, setting, () => resultsOf(project.analysed));
  if (!cached) entry?.write(results);
  return results;
}

/** Analyses a project and asks it something: once more, if a plugin has failed on the way. */
export function analyseFor<Answer>(project: Project, setting: Setting, ask: () => Answer): Answer {
  const meter = setting.onProgress && new ProgressMeter(setting.onProgress);
  let steps = 0;
  project.work(() => {
    if (steps++ % STEPS_BETWEEN_UPDATES === 0) meter?.update([project]);
    return false;
  });
  const answer = ask();
  return project.dropFailedPlugins() ? analyseFor(project, setting, ask) : answer;
}

/** A path of a project, as a command shows it. */
export function shownPath({ options }: Project, file: string, { folder }: Setting): string {
  return relativePath(folder, path.join(options.root, file));
}

/** For finding out why a project gets the results that it does. */
function writeDebugLine({ options, environment, queuedFiles }: Project): void {
  const file = process.env.SECCHECK_DEBUG;
  if (!file) return;
  try {
    appendFileSync(file, `${JSON.stringify({ ...options, environment, files: queuedFiles })}\n`);
  } catch (error) {
    throw new UserError(`Cannot write to ${file}, which SECCHECK_DEBUG names: ${reasonOf(error)}.`);
  }
}

export function nothingToScan(
  paths: readonly string[],
  problems: readonly { file: string; message: string }[],
): UserError {
  const hint =
    'Check the path, --exclude, and "paths", "exclude" and "extensions" in phaint.json. Files that git ignores are left out.';
  const reasons = problems.map(({ file, message }) => `\n${file}: ${message}`).join('');
  return new UserError(`No PHP file to analyse in ${paths.join(', ')}.${reasons || ` ${hint}`}`);
}

function selectionsByRoot(paths: readonly string[], folder: string): Map<string, string[]> {
  const targets = paths.map((given) => {
    const absolute = path.resolve(folder, given);
    try {
      return { absolute, root: findRoot(statSync(absolute).isDirectory() ? absolute : path.dirname(absolute)) };
    } catch (error) {
      throw new UserError(`Cannot scan ${given}: ${reasonOf(error)}.`);
    }
  });
  const selections = new Map<string, string[]>();
  // Outer roots first: a path that one of them covers must not be reported a second time.
  for (const { absolute, root } of targets.sort((a, b) => a.root.length - b.root.length)) {
    const covering = [...selections].find(([other, list]) =>
      list.some((each) => {
        const inner = relativePath(other, absolute);
        return !inner.startsWith('..') && isWithin(inner, each);
      }),
    );
    const owner = covering?.[0] ?? root;
    selections.set(owner, [...(selections.get(owner) ?? []), relativePath(owner, absolute)]);
  }
  return selections;
}
