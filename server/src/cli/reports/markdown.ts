/*
 * The report for a pull request's comment. Code hosts turn even escaped text into mentions, links and formulas, and
 * leave only code alone. So all but plain words is written as code. There are no tables, whose cells a `|` can end.
 */
import { causeAdvice } from '../../../../shared/causes';
import { confidenceNotes } from '../../../../shared/confidence';
import type { Report, ReportedFinding } from '../../../../shared/report';
import { shortRuleName } from '../../../../shared/rules';
import { count, dependencyNotice, headline, printable } from '../text-report';
import type { Checkout } from './checkout';
import { codeAt, offendingCode, stopsOf, totals, worstFirst } from './digest';

/** GitHub refuses a comment of more than 65,536 characters. The rest is left for what a workflow adds. */
const MAX_BYTES = 60_000;
const MAX_TEXT = 1000;
const MAX_IN_FULL = 10;
const MAX_CAUSES = 5;
const MAX_PROBLEMS = 5;
const MAX_STOPS = 20;

function clipped(text: string): string {
  return printable(text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text);
}

function fenceFor(text: string, least: number): string {
  return '`'.repeat(Math.max(least, ...(text.match(/`+/g) ?? []).map((run) => run.length + 1)));
}

function code(text: string): string {
  const shown = clipped(text);
  const [fence, gap] = [fenceFor(shown, 1), /^[` ]|[` ]$/.test(shown) ? ' ' : ''];
  return fence + gap + shown + gap + fence;
}

function codeBlock(lines: readonly string[]): string {
  const text = lines.map(clipped).join('\n');
  return `${fenceFor(text, 3)}text\n${text}\n${fenceFor(text, 3)}`;
}

function prose(text: string): string {
  const runs: { isPlain: boolean; words: string[] }[] = [];
  for (const word of clipped(text).match(/\S+/g) ?? []) {
    const isPlain = /^(?:\p{L}+(?:['-]\p{L}+)*|\d+)[.,:;]?$/u.test(word);
    const last = runs.at(-1);
    if (last?.isPlain === isPlain) last.words.push(word);
    else runs.push({ isPlain, words: [word] });
  }
  const asCode = (run: string): string => (/.[.,:]$/.test(run) ? code(run.slice(0, -1)) + run.slice(-1) : code(run));
  return runs.map(({ isPlain, words }) => (isPlain ? words.join(' ') : asCode(words.join(' ')))).join(' ');
}

function folded(summary: string, body: string): string {
  return `<details><summary>${summary}</summary>\n\n${body}\n\n</details>`;
}

function titleOf(finding: ReportedFinding, checkout: Checkout): string {
  return `**${prose(shortRuleName(finding.rule))}** (${finding.severity}) in ${code(checkout.placeOf(finding))}`;
}

function inBrief(finding: ReportedFinding, checkout: Checkout): string {
  const doubt = finding.confidence === 'high' ? '' : ` Confidence: ${finding.confidence}.`;
  return `- ${titleOf(finding, checkout)}: ${prose(finding.message)}${doubt}`;
}

function inFull(finding: ReportedFinding, checkout: Checkout): string {
  const stops = stopsOf(finding).map((stop) => [
    `${checkout.placeOf(stop)}  ${codeAt(stop, checkout)}`,
    ...stop.messages.map((message, at) => `  ${stop.number + at}. ${message}`),
  ]);
  if (stops.length > MAX_STOPS) stops.splice(MAX_STOPS / 2, stops.length - MAX_STOPS, ['…']);
  return [
    `#### ${titleOf(finding, checkout)}`,
    [finding.message, ...confidenceNotes(finding)].map(prose).join(' '),
    codeBlock(offendingCode(finding, checkout).map((parts, at) => `${finding.line + at} | ${parts.join('')}`)),
    ...(stops.length > 0 ? [folded(`Trace, ${count(finding.trace.length, 'step')}`, codeBlock(stops.flat()))] : []),
  ].join('\n\n');
}

function section<Item>(title: string, items: readonly Item[], most: number, row: (item: Item) => string): string[] {
  const rows = [...items.slice(0, most).map(row), ...(items.length > most ? [`And ${items.length - most} more.`] : [])];
  return items.length === 0 ? [] : [`### ${title}`, rows.map((each) => `- ${each}`).join('\n')];
}

function overview(report: Report, checkout: Checkout): string[] {
  return [
    `## Phaint: ${headline(report)}`,
    totals(report).join(' '),
    ...dependencyNotice(report.stats).map(prose),
    ...section(
      'Not fully analysed',
      report.problems,
      MAX_PROBLEMS,
      (problem) => `${code(checkout.placeOf(problem))} ${prose(problem.message)}`,
    ),
    ...section(
      'Causes',
      report.causes,
      MAX_CAUSES,
      (cause) =>
        `${code(cause.name)} in ${code(checkout.placeOf(cause))} is behind **${cause.findings.length} findings**. ${causeAdvice(cause)}`,
    ),
    ...(report.findings.length > 0 ? ['### Findings'] : []),
  ];
}

export function markdownReport(report: Report, checkout: Checkout): string {
  const blocks = overview(report, checkout);
  let room = MAX_BYTES - Buffer.byteLength(blocks.join('\n\n'));
  const left = worstFirst(report.findings);
  const take = (most: number, write: typeof inFull): string[] => {
    const taken: string[] = [];
    for (const finding of left.slice(0, most)) {
      const text = write(finding, checkout);
      const size = Buffer.byteLength(`${text}\n\n`);
      if (size > room) break;
      room -= size;
      taken.push(text);
    }
    left.splice(0, taken.length);
    return taken;
  };
  blocks.push(...take(MAX_IN_FULL, inFull));
  const brief = take(Infinity, inBrief);
  if (brief.length > 0) blocks.push(folded(count(brief.length, 'more finding'), brief.join('\n')));
  if (left.length > 0)
    blocks.push(`There is no room here for ${count(left.length, 'more finding')}. \`--format html\` shows all.`);
  return `${blocks.join('\n\n')}\n`;
}
