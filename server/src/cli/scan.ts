/* Runs a scan and gathers its report. */
import { groupByCause, type Cause } from '../../../shared/causes';
import type { Position, Report, ReportedCause, ReportedFinding } from '../../../shared/report';
import type { Rule, RuleInfo } from '../../../shared/rules';
import { compareTexts } from '../features/report';
import type { Located, LocatedFinding, Results } from '../results/results';
import type { Project } from '../workspace/project';
import { Baselines } from './baselines';
import type { Comparison } from './diff/comparison';
import { EarlierVersion } from './diff/earlier-version';
import type { ScanOptions } from './options';
import { nothingToScan, projectsOf, resultsFor, shownPath, type Setting } from './projects';
import { scopeWarnings } from './scope-warning';

export interface Scan {
  readonly report: Report;
  /** The findings that would be shown but for a comment, in the report's order. A comment of Phan's may give no reason. */
  readonly suppressed: { readonly finding: ReportedFinding; readonly reason: string }[];
  /** The first line of each finding's code. */
  readonly lines: Map<ReportedFinding, string>;
  readonly possibleCauses: Map<ReportedFinding, readonly (Cause & Position)[]>;
  readonly rules: Map<Rule, RuleInfo>;
  /** The problems that are about the whole scan. */
  readonly warnings: string[];
  /** Doubts about where a project begins, and about its declarations. They are no problems, since the user may have meant it so. */
  readonly doubts: string[];
}

export function scan(options: ScanOptions, setting: Setting): Scan {
  const report: Report = {
    findings: [],
    causes: [],
    problems: [],
    stats: { files: 0, lines: 0, hidden: { lowConfidence: 0, suppressed: 0, baselined: 0 }, staleBaselineEntries: 0 },
  };
  const result: Scan = {
    report,
    suppressed: [],
    lines: new Map(),
    possibleCauses: new Map(),
    rules: new Map(),
    warnings: [],
    doubts: [],
  };
  const baselines = new Baselines(options, setting.folder);
  for (const project of projectsOf({ ...options, baseline: options.newBaseline ?? options.baseline }, setting)) {
    const isHidden = baselines.filterFor(project);
    result.doubts.push(...scopeWarnings(project, setting.folder));
    const { diff: ref } = options;
    const earlier = ref === undefined ? undefined : new EarlierVersion(ref, project, options, setting);
    if (ref !== undefined && earlier) report.stats.diff ??= { ref, commit: earlier.commit, existing: 0 };
    const results = resultsFor(project, setting, options.usesCache);
    const comparison = earlier?.compareWith(results) ?? { existing: new Set(), hidden: results.hidden };
    result.doubts.push(...results.idleDeclarations, ...(earlier?.warnings ?? []));
    addTo(result, project, results, comparison, isHidden, setting);
    baselines.keep(project, results.hidden);
  }
  if (report.stats.files === 0) throw nothingToScan(options.paths, report.problems);
  for (const list of [report.findings, report.problems])
    list.sort((a, b) => compareTexts(a.file, b.file) || a.line - b.line);
  result.suppressed.sort(({ finding: a }, { finding: b }) => compareTexts(a.file, b.file) || a.line - b.line);
  report.causes = causesIn(result);
  report.stats.staleBaselineEntries = baselines.countStale();
  if (options.newBaseline !== undefined) baselines.write(options.newBaseline);
  return result;
}

function causesIn({ report: { findings }, possibleCauses }: Scan): ReportedCause[] {
  const places = findings.map((finding) => possibleCauses.get(finding) ?? []);
  const keyOf = ({ kind, file, line, column }: Cause & Position): string => `${kind} ${line} ${column} ${file}`;
  return groupByCause([...findings.keys()], (at) => places[at] ?? [], keyOf).map((group) => ({
    ...group.cause,
    findings: group.findings,
  }));
}

export function positionOf(project: Project, { path: file, range: { start } }: Located, setting: Setting): Position {
  return { file: shownPath(project, file, setting), line: start.line + 1, column: start.character + 1 };
}

function reportedFrom(
  finding: LocatedFinding,
  project: Project,
  rules: Scan['rules'],
  setting: Setting,
): ReportedFinding {
  const { rule, severity, confidence, guesses, message, fingerprint, steps, range } = finding;
  const otherInputs = finding.otherInputs.map((read) => ({
    ...positionOf(project, read, setting),
    name: read.message,
  }));
  return {
    rule,
    severity,
    confidence,
    message,
    guesses,
    fingerprint,
    ...positionOf(project, finding, setting),
    endLine: range.end.line + 1,
    endColumn: range.end.character + 1,
    cwe: rules.get(rule)?.cwe,
    trace: steps.map((step) => ({ ...positionOf(project, step, setting), message: step.message })),
    ...(otherInputs.length > 0 && { otherInputs }),
  };
}

function addTo(
  result: Scan,
  project: Project,
  results: Results,
  { existing, hidden }: Comparison,
  isHidden: (finding: LocatedFinding) => boolean,
  setting: Setting,
): void {
  const { report, lines, rules, warnings } = result;
  for (const [rule, info] of results.rules) rules.set(rule, info);
  for (const { path: file, cause } of hidden) if (project.isSelected(file)) report.stats.hidden[cause]++;
  if (results.hasUncountedLow) report.stats.hasUncountedLowConfidence = true;
  for (const { path: folder, kind } of results.setAside.filter(({ path: each }) => project.isSelected(each)))
    (report.stats.dependencies ??= []).push({ path: shownPath(project, folder, setting), kind });
  for (const finding of results.suppressed.filter((each) => project.isSelected(each.path) && !existing.has(each))) {
    const reported = reportedFrom(finding, project, rules, setting);
    result.suppressed.push({ finding: reported, reason: finding.reason });
    lines.set(reported, finding.code);
  }
  for (const finding of results.findings.filter(({ path: file }) => project.isSelected(file))) {
    if (isHidden(finding)) {
      report.stats.hidden.baselined++;
      continue;
    }
    if (report.stats.diff && existing.has(finding)) {
      report.stats.diff.existing++;
      continue;
    }
    const reported = reportedFrom(finding, project, rules, setting);
    report.findings.push(reported);
    lines.set(reported, finding.code);
    result.possibleCauses.set(
      reported,
      finding.possibleCauses.map((cause) => ({
        kind: cause.kind,
        name: cause.name,
        ...positionOf(project, cause, setting),
      })),
    );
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
