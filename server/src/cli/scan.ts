/* Runs a scan and gathers its report. */
import { appendFileSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Rule, Severity } from '../../../shared/rules';
import { findingsOf, problemsOf } from '../features/findings';
import type { Place } from '../features/report';
import { DEFAULTS, findConfiguration, findRoot, readConfiguration } from '../workspace/configuration';
import { reasonOf, UserError } from '../workspace/errors';
import { isWithin, relativePath } from '../workspace/file-finder';
import { withPhanDefaults } from '../workspace/phan-config';
import { Project } from '../workspace/project';
import type { ProjectFlags, ScanOptions } from './options';

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface ReportedFinding extends Position {
  readonly rule: Rule;
  readonly severity: Severity;
  readonly message: string;
  readonly fingerprint: string;
  readonly endLine: number;
  readonly endColumn: number;
  readonly trace: readonly (Position & { readonly message: string })[];
}

export interface Report {
  readonly findings: ReportedFinding[];
  readonly problems: { readonly file: string; readonly line: number; readonly message: string }[];
  readonly stats: { files: number; lines: number };
}

export interface Scan {
  readonly report: Report;
  /** The first line of each finding's code. */
  readonly lines: Map<ReportedFinding, string>;
}

export function scan(options: ScanOptions, folder: string): Scan {
  const result: Scan = { report: { findings: [], problems: [], stats: { files: 0, lines: 0 } }, lines: new Map() };
  for (const project of projectsOf(options, folder)) addTo(result, project, folder);
  if (result.report.stats.files === 0) throw nothingToScan(options.paths, result.report.problems);
  const byPlace = (a: { file: string; line: number }, b: { file: string; line: number }): number =>
    a.file < b.file ? -1 : a.file > b.file ? 1 : a.line - b.line;
  result.report.findings.sort(byPlace);
  result.report.problems.sort(byPlace);
  return result;
}

/** The analysed projects around the paths, one at a time. */
export function* projectsOf(options: ProjectFlags, folder: string): Generator<Project> {
  for (const [root, selection] of selectionsByRoot(options.paths, folder)) {
    const file = options.config === undefined ? findConfiguration(root) : path.resolve(folder, options.config);
    const own = file === undefined ? {} : readConfiguration(file, options.config ?? relativePath(folder, file));
    // A configuration from elsewhere can only mean the project that it is used on.
    const isAbove = file !== undefined && !relativePath(path.dirname(file), root).startsWith('..');
    const configurationFolder = isAbove ? path.dirname(file) : root;
    const stated = withPhanDefaults(own, root, configurationFolder);
    const minimumSeverity = options.minimumSeverity ?? stated.minimumSeverity ?? DEFAULTS.minimumSeverity;
    const frameworks = options.frameworks ?? stated.frameworks ?? DEFAULTS.frameworks;
    const sources = options.sources ?? stated.sources ?? DEFAULTS.sources;
    const configuration = { ...DEFAULTS, ...stated, minimumSeverity, frameworks, sources };
    const project = new Project({ root, selection, configuration, configurationFolder });
    project.work();
    writeDebugLine(project);
    yield project;
  }
}

/** For finding out why a project gets the results that it does. */
function writeDebugLine({ options, environment, codebase }: Project): void {
  const file = process.env.SECCHECK_DEBUG;
  if (!file) return;
  try {
    appendFileSync(file, `${JSON.stringify({ ...options, environment, files: codebase.paths().length })}\n`);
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

function addTo({ report, lines }: Scan, project: Project, folder: string): void {
  const { codebase, options } = project;
  const shown = (file: string): string => relativePath(folder, path.join(options.root, file));
  const positionOf = (file: string, offset: number): Position => {
    const { line, character } = codebase.source(file).positionAt(offset);
    return { file: shown(file), line: line + 1, column: character + 1 };
  };
  const startOf = ({ path: file, span }: Place): Position => positionOf(file, span.start);
  for (const finding of findingsOf(codebase, options.configuration)) {
    if (!project.isSelected(finding.path)) continue;
    const { rule, severity, message, fingerprint, steps } = finding;
    const end = positionOf(finding.path, finding.span.end);
    const trace = steps.map((step) => ({ ...startOf(step), message: step.message }));
    const reported = {
      rule,
      severity,
      message,
      fingerprint,
      ...startOf(finding),
      endLine: end.line,
      endColumn: end.column,
      trace,
    };
    const source = codebase.source(finding.path);
    report.findings.push(reported);
    lines.set(reported, source.slice(source.lineSpan(reported.line - 1)));
  }
  for (const { path: file, offset, message } of problemsOf(codebase)) {
    if (project.isSelected(file))
      report.problems.push({ file: shown(file), line: positionOf(file, offset).line, message });
  }
  for (const [file, reason] of project.unread) {
    if (project.isSelected(file))
      report.problems.push({ file: shown(file), line: 1, message: `Not analysed: ${reason}.` });
  }
  for (const file of project.selectedFiles()) {
    report.stats.files++;
    report.stats.lines += codebase.source(file).lineCount;
  }
}
