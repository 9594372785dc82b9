/* Runs a scan and gathers its report. */
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Position, Report, ReportedFinding } from '../../../shared/report';
import type { Rule, RuleInfo } from '../../../shared/rules';
import { compareTexts } from '../features/report';
import { CacheEntry } from '../results/cache';
import { resultsOf, type Located, type Results } from '../results/results';
import { toEnd } from '../symbols/steps';
import { readBaseline, writeBaseline } from '../workspace/baseline';
import { relativePath } from '../workspace/file-finder';
import type { Project } from '../workspace/project';
import type { ScanOptions } from './options';
import { analyseFor, nothingToScan, projectsOf, shownPath, type Setting } from './projects';

export interface Scan {
  readonly report: Report;
  /** The first line of each finding's code. */
  readonly lines: Map<ReportedFinding, string>;
  readonly rules: Map<Rule, RuleInfo>;
  /** The problems that are about the whole scan. */
  readonly warnings: string[];
  /** How many findings a baseline hides. */
  hidden: number;
}

export function scan(options: ScanOptions, setting: Setting): Scan {
  const report: Report = { findings: [], problems: [], stats: { files: 0, lines: 0 } };
  const result: Scan = { report, lines: new Map(), rules: new Map(), warnings: [], hidden: 0 };
  for (const project of projectsOf(options, setting)) {
    const accepted = acceptedIn(project, options, setting);
    const entry = options.usesCache ? toEnd(CacheEntry.for(project)) : undefined;
    const cached = entry?.read();
    const results = cached ?? analyseFor(project, setting, () => resultsOf(project.analysed));
    if (!cached) entry?.write(results);
    addTo(result, project, results, accepted, setting);
  }
  if (report.stats.files === 0) throw nothingToScan(options.paths, report.problems);
  for (const list of [report.findings, report.problems])
    list.sort((a, b) => compareTexts(a.file, b.file) || a.line - b.line);
  return result;
}

function acceptedIn(project: Project, { baseline, newBaseline }: ScanOptions, { folder }: Setting): Set<string> {
  const file = baseline === undefined ? project.options.configuration.baseline : path.resolve(folder, baseline);
  const entries = file === undefined || newBaseline !== undefined ? [] : readBaseline(file, relativePath(folder, file));
  return new Set(entries.map(({ fingerprint }) => fingerprint));
}

/** What the baseline holds for files outside the scanned paths stays in it. */
export function recordBaseline(
  name: string,
  { findings }: Report,
  paths: readonly string[],
  { folder }: Setting,
): void {
  const file = path.resolve(folder, name);
  const fromBaseline = (given: string): string => relativePath(path.dirname(file), path.resolve(folder, given));
  const isScanned = (entry: string): boolean =>
    paths.some(
      (each) => !relativePath(path.resolve(folder, each), path.resolve(path.dirname(file), entry)).startsWith('..'),
    );
  const isEmpty = !existsSync(file) || statSync(file).size === 0;
  const kept = isEmpty ? [] : readBaseline(file, name).filter((entry) => !isScanned(entry.file));
  writeBaseline(file, name, [
    ...kept,
    ...findings.map((finding) => ({ ...finding, file: fromBaseline(finding.file) })),
  ]);
}

export function positionOf(project: Project, { path: file, range: { start } }: Located, setting: Setting): Position {
  return { file: shownPath(project, file, setting), line: start.line + 1, column: start.character + 1 };
}

function addTo(
  result: Scan,
  project: Project,
  results: Results,
  accepted: ReadonlySet<string>,
  setting: Setting,
): void {
  const { report, lines, rules, warnings } = result;
  for (const [rule, info] of results.rules) rules.set(rule, info);
  for (const finding of results.findings.filter(({ path: file }) => project.isSelected(file))) {
    const {
      rule,
      severity,
      message,
      fingerprint,
      steps,
      range: { end },
    } = finding;
    if (accepted.has(fingerprint)) {
      result.hidden++;
      continue;
    }
    const trace = steps.map((step) => ({ ...positionOf(project, step, setting), message: step.message }));
    const otherInputs = finding.otherInputs.map((read) => ({
      ...positionOf(project, read, setting),
      name: read.message,
    }));
    const reported = {
      rule,
      severity,
      message,
      fingerprint,
      ...positionOf(project, finding, setting),
      endLine: end.line + 1,
      endColumn: end.character + 1,
      cwe: rules.get(rule)?.cwe,
      trace,
      ...(otherInputs.length > 0 && { otherInputs }),
    };
    report.findings.push(reported);
    lines.set(reported, finding.code);
  }
  for (const problem of results.problems.filter(({ path: file, isGeneral }) => isGeneral || project.isSelected(file))) {
    const { file, line } = positionOf(project, problem, setting);
    report.problems.push({ file, line, message: problem.message });
    if (problem.isGeneral) warnings.push(problem.message);
  }
  for (const [, lineCount] of results.files.filter(([file]) => project.isSelected(file))) {
    report.stats.files++;
    report.stats.lines += lineCount;
  }
}
