/* The end of the text report: where to start, and how many findings there are of each kind. */
import type pc from 'picocolors';
import { causeAdvice, causeText } from '../../../shared/causes';
import { CONFIDENCES } from '../../../shared/confidence';
import type { Report, ReportedFinding } from '../../../shared/report';
import { SEVERITIES, shortRuleName } from '../../../shared/rules';
import { compareTexts } from '../features/report';

type Colours = ReturnType<typeof pc.createColors>;

const MAX_CAUSES = 5;

/** Paragraphs. One finding needs none. `printable` makes the project's text safe for a terminal. */
export function overview(report: Report, colours: Colours, printable: (text: string) => string): string[] {
  if (report.findings.length < 2) return [];
  const [heading = '', ...rows] = ruleTable(report.findings).map(printable);
  const causes = causeLines(report).map(printable);
  return [
    ...(causes.length > 0 ? [[colours.bold('Largest causes'), ...causes].join('\n')] : []),
    [colours.bold(heading), ...rows].join('\n'),
  ];
}

function causeLines({ causes }: Report): string[] {
  const rest = causes.slice(MAX_CAUSES);
  const behind = rest.reduce((sum, { findings }) => sum + findings.length, 0);
  return [
    ...causes
      .slice(0, MAX_CAUSES)
      .flatMap((cause, at) => [
        `  ${causeText(cause, cause.findings.length)}, at ${cause.file}:${cause.line}`,
        ...(causes.findIndex(({ kind }) => kind === cause.kind) === at ? [`    ${causeAdvice(cause)}`] : []),
      ]),
    ...(rest.length > 0
      ? [`  ${rest.length} more ${rest.length === 1 ? 'is' : 'are'} behind ${behind} findings.`]
      : []),
  ];
}

/** The most severe rule comes first, and of equals the most frequent. */
function ruleTable(findings: readonly ReportedFinding[]): string[] {
  const hasLow = findings.some(({ confidence }) => confidence === 'low');
  const grades = CONFIDENCES.toReversed().filter((grade) => hasLow || grade !== 'low');
  const rules = [...new Map(findings.map(({ rule, severity }) => [rule, severity]))]
    .map(([rule, severity]) => ({ rule, severity, own: findings.filter((each) => each.rule === rule) }))
    .sort(
      (a, b) =>
        SEVERITIES.indexOf(b.severity) - SEVERITIES.indexOf(a.severity) ||
        b.own.length - a.own.length ||
        compareTexts(a.rule, b.rule),
    );
  const counts = (some: readonly ReportedFinding[]): string[] =>
    [some, ...grades.map((grade) => some.filter(({ confidence }) => confidence === grade))].map(({ length }) =>
      String(length),
    );
  const rows = [
    ['By rule and confidence', '', 'all', ...grades],
    ...rules.map(({ rule, severity, own }) => [`  ${shortRuleName(rule)}`, severity, ...counts(own)]),
    ...(rules.length > 1 ? [['  Total', '', ...counts(findings)]] : []),
  ];
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row.map((cell, column) => (column < 2 ? cell.padEnd(widthOf(column)) : cell.padStart(widthOf(column)))).join('  '),
  );
}
