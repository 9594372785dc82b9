/* From the paths and flags of a command to analysed projects. */
import { appendFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { UNUSED_SUPPRESSION } from '../../../shared/rules';
import { ProgressMeter, type Progress } from '../results/progress';
import { DEFAULTS, findConfiguration, findRoot, readConfiguration } from '../workspace/configuration';
import { reasonOf, UserError } from '../workspace/errors';
import { isWithin, relativePath } from '../workspace/file-finder';
import { withPhanDefaults } from '../workspace/phan-config';
import type { PluginHost } from '../workspace/plugins';
import { Project } from '../workspace/project';
import type { ProjectFlags } from './options';

/** Where a command runs. */
export interface Setting {
  readonly folder: string;
  readonly host?: PluginHost;
  /** Of a `WriteLock`. */
  readonly writeLock?: SharedArrayBuffer;
  readonly onProgress?: (progress: Progress) => void;
}

const STEPS_BETWEEN_UPDATES = 32;

/** The projects around the paths, one at a time. None of their files is read yet. */
export function* projectsOf(
  options: ProjectFlags & { readonly baseline?: string },
  { folder, host }: Setting,
): Generator<Project> {
  for (const [root, selection] of selectionsByRoot(options.paths, folder)) {
    const file = options.config === undefined ? findConfiguration(root) : path.resolve(folder, options.config);
    const own = file === undefined ? {} : readConfiguration(file, options.config ?? relativePath(folder, file));
    // A configuration from elsewhere can only mean the project that it is used on.
    const isAbove = file !== undefined && !relativePath(path.dirname(file), root).startsWith('..');
    const configurationFolder = isAbove ? path.dirname(file) : root;
    const stated = { ...DEFAULTS, ...withPhanDefaults(own, root, configurationFolder) };
    const configuration = {
      ...stated,
      minimumSeverity: options.minimumSeverity ?? stated.minimumSeverity,
      confidence: options.confidence ?? stated.confidence,
      frameworks: options.frameworks ?? stated.frameworks,
      baseline: options.baseline === undefined ? stated.baseline : path.resolve(folder, options.baseline),
      sources: options.sources ?? stated.sources,
      rules: options.reportsUnusedSuppressions ? { ...stated.rules, [UNUSED_SUPPRESSION]: true } : stated.rules,
    };
    const project = new Project(
      { root, selection, configuration, configurationFolder, allowsPlugins: options.allowsPlugins },
      host,
    );
    writeDebugLine(project);
    yield project;
  }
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
    'Check the path, and "paths", "exclude" and "extensions" in phaint.json. Files that git ignores are left out.';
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
