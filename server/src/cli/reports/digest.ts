/* What the reports for people share: the order of findings, the totals, and excerpts of code. */
import { CONFIDENCES } from '../../../../shared/confidence';
import type { Position, Report, ReportedFinding } from '../../../../shared/report';
import { SEVERITIES } from '../../../../shared/rules';
import { count, existingNotice, hiddenNotice } from '../text-report';
import type { Checkout } from './checkout';

const MAX_EXCERPT = 160;
const BEFORE_COLUMN = 50;
const MAX_LINES = 8;

/** Equally bad ones keep their order. */
export function worstFirst(findings: readonly ReportedFinding[]): ReportedFinding[] {
  return findings.toSorted(
    (a, b) =>
      SEVERITIES.indexOf(b.severity) - SEVERITIES.indexOf(a.severity) ||
      CONFIDENCES.indexOf(b.confidence) - CONFIDENCES.indexOf(a.confidence),
  );
}

/** Sentences on what was read, found and hidden. They hold no text of the project's. */
export function totals({ findings, stats }: Report): string[] {
  const bySeverity = SEVERITIES.toReversed().flatMap((severity) => {
    const amount = findings.filter((each) => each.severity === severity).length;
    return amount > 0 ? `${amount} ${severity}` : [];
  });
  const { lowConfidence, suppressed, baselined } = stats.hidden;
  return [
    ...(bySeverity.length > 0 ? [`${bySeverity.join(', ')}.`] : []),
    `Scanned ${count(stats.files, 'file')} (${count(stats.lines, 'line')}).`,
    ...existingNotice(stats),
    ...(baselined > 0 ? [`The baseline hides ${baselined}.`] : []),
    ...(suppressed > 0 ? [`Suppressions hide ${suppressed}.`] : []),
    ...hiddenNotice(lowConfidence, stats.hasUncountedLowConfidence),
  ];
}

/** Steps of a trace that follow each other on one line, and so share their code. */
export interface Stop extends Position {
  /** The number of the first, from 1. */
  readonly number: number;
  readonly messages: string[];
}

export function stopsOf({ trace }: ReportedFinding): Stop[] {
  const stops: Stop[] = [];
  for (const [at, { file, line, column, message }] of trace.entries()) {
    const last = stops.at(-1);
    // On a long line, one excerpt may not show both.
    if (last?.file === file && last.line === line && Math.abs(last.column - column) <= BEFORE_COLUMN)
      last.messages.push(message);
    else stops.push({ file, line, column, number: at + 1, messages: [message] });
  }
  return stops;
}

export function codeAt(position: Position, checkout: Checkout): string {
  const code = checkout.lineAt(position);
  return excerptOf(code, indentationOf(code), position.column, position.column).join('');
}

/** The first lines of a finding. */
export function offendingCode(finding: ReportedFinding, checkout: Checkout): Excerpt[] {
  const { line, column, endLine, endColumn } = finding;
  const lines = Array.from({ length: Math.min(MAX_LINES, endLine - line + 1) }, (_, at) =>
    checkout.lineAt({ ...finding, line: line + at }),
  );
  const shared = Math.min(...lines.filter((code) => code.trim() !== '').map(indentationOf));
  return lines.map((code, at) =>
    excerptOf(code, shared, at === 0 ? column : indentationOf(code) + 1, line + at === endLine ? endColumn : Infinity),
  );
}

type Excerpt = readonly [before: string, marked: string, after: string];

function indentationOf(code: string): number {
  return code.length - code.trimStart().length;
}

/** Of a long line, only the part around `column` is kept. */
function excerptOf(code: string, unindent: number, column: number, endColumn: number): Excerpt {
  const [start, length] = [column - 1, code.trimEnd().length];
  const indentation = Math.min(start, unindent);
  const from = length - indentation > MAX_EXCERPT ? Math.max(indentation, start - BEFORE_COLUMN) : indentation;
  const to = Math.min(length, from + MAX_EXCERPT);
  const end = Math.min(to, endColumn - 1);
  return [
    (from > indentation ? '…' : '') + code.slice(from, start),
    code.slice(start, end),
    code.slice(Math.max(start, end), to) + (to < length ? '…' : ''),
  ];
}
