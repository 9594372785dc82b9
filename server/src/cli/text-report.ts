/* The report for people: each finding with its code and its trace. */
import stringWidth from 'fast-string-width';
import pc from 'picocolors';
import { confidenceNotes, hiddenText } from '../../../shared/confidence';
import type { Position, Report, ReportedFinding } from '../../../shared/report';
import { setAsideText } from '../../../shared/set-aside';
import type { Severity } from '../../../shared/rules';
import type { Scan } from './scan';
import { overview } from './text-summary';

type Colours = ReturnType<typeof pc.createColors>;

const MAX_CODE_WIDTH = 140;
const CODE_BEFORE_MARK = 40;

/** Control characters in names and code could move a terminal's cursor or forge a line. */
export function printable(text: string): string {
  return text.replaceAll('\t', '    ').replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

export function placeName({ file, line, column }: Position): string {
  return `${printable(file)}:${line}:${column}`;
}

/** Lines for standard error. */
export function notices(lines: readonly string[]): string {
  return lines.map((line) => `phaint: ${printable(line)}\n`).join('');
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

function width(text: string): number {
  return stringWidth(printable(text));
}

function codeExcerpt(
  { line, column, endLine, endColumn }: ReportedFinding,
  code: string,
  paint: (text: string) => string,
  colours: Colours,
): string[] {
  const start = column - 1;
  const indentation = Math.min(start, code.length - code.trimStart().length);
  const from =
    code.length - indentation > MAX_CODE_WIDTH ? Math.max(indentation, start - CODE_BEFORE_MARK) : indentation;
  const to = Math.min(code.length, from + MAX_CODE_WIDTH);
  const marked = code.slice(start, Math.min(to, endLine === line ? endColumn - 1 : code.length));
  const gutter = (label: string): string => colours.dim(`  ${label.padStart(String(line).length)} |`);
  const marks = ' '.repeat(width(code.slice(from, start))) + paint('^'.repeat(Math.max(1, width(marked))));
  return [`${gutter(String(line))} ${printable(code.slice(from, to))}`, `${gutter('')} ${marks}`];
}

export function textReport({ report, lines }: Scan, usesColour: boolean): string {
  const colours = pc.createColors(usesColour);
  const paints: Record<Severity, (text: string) => string> = {
    critical: colours.red,
    normal: colours.yellow,
    low: colours.blue,
  };
  const blocks = report.findings.map((finding) => {
    const paint = paints[finding.severity];
    return [
      `${colours.bold(placeName(finding))} ${paint(finding.severity)} ${finding.rule}`,
      `  ${printable(finding.message)}`,
      ...codeExcerpt(finding, lines.get(finding) ?? '', paint, colours),
      ...finding.trace.map(
        (step, index) => `  ${index + 1}. ${printable(step.message)} ${colours.dim(placeName(step))}`,
      ),
      ...(finding.otherInputs ?? []).map(
        (input) => `  Also from ${printable(input.name)} ${colours.dim(placeName(input))}`,
      ),
      ...confidenceNotes(finding).map((note, index) => (index === 0 ? `  ${note}` : `  - ${printable(note)}`)),
    ].join('\n');
  });
  const { problems, stats } = report;
  if (problems.length > 0) {
    const rows = problems.map(({ file, line, message }) => `  ${printable(file)}:${line} ${printable(message)}`);
    blocks.push([colours.yellow('Not fully analysed:'), ...rows].join('\n'));
  }
  const unread = problems.length === 0 ? '' : `, and ${count(problems.length, 'problem')}`;
  const totals = `${headline(report)} in ${count(stats.files, 'file')} (${count(stats.lines, 'line')})${unread}.`;
  const summary = [
    totals + baselineSummary(stats),
    ...existingNotice(stats),
    ...(stats.hidden.suppressed > 0 ? [`Suppressions hide ${stats.hidden.suppressed}.`] : []),
    ...hiddenNotice(stats.hidden.lowConfidence, stats.hasUncountedLowConfidence),
  ].join(' ');
  blocks.push(
    ...dependencyNotice(stats).map(printable),
    ...overview(report, colours, printable),
    colours.bold(summary),
  );
  return `${blocks.join('\n\n')}\n`;
}

export function headline({ findings, stats }: Report): string {
  const noun = stats.diff ? 'new finding' : 'finding';
  return findings.length === 0 ? `No ${noun}s` : count(findings.length, noun);
}

/** One sentence, or none if no finding is hidden for its confidence. */
export function hiddenNotice(amount: number, mayBeMore = false): string[] {
  const more = mayBeMore ? ', and there may be more' : '';
  return amount === 0 ? [] : [`${hiddenText(amount)}${more}: --confidence low shows ${amount === 1 ? 'it' : 'them'}.`];
}

/** One sentence, or none without `--diff`. It has the commit's id, since a branch's name may hold anything. */
export function existingNotice({ diff }: Report['stats']): string[] {
  if (!diff) return [];
  const existing =
    diff.existing === 0
      ? ''
      : `, which has ${count(diff.existing, 'finding')} that ${diff.existing === 1 ? 'is' : 'are'} not shown`;
  return [`Compared with commit ${diff.commit.slice(0, 7)}${existing}.`];
}

/** One paragraph, or none if nothing was taken as a dependency unasked. */
export function dependencyNotice({ dependencies = [] }: Report['stats']): string[] {
  return dependencies.length === 0 ? [] : [setAsideText(dependencies)];
}

function baselineSummary({ hidden: { baselined }, staleBaselineEntries: stale }: Report['stats']): string {
  const entries = stale === 1 ? '1 baseline entry no longer matches' : `${stale} baseline entries no longer match`;
  return (
    (baselined > 0 ? ` The baseline hides ${baselined}.` : '') +
    (stale > 0 ? ` ${entries}: --write-baseline removes ${stale === 1 ? 'it' : 'them'}.` : '')
  );
}
