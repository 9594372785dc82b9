/* The HTML report: one file that loads nothing. */
import { createHash } from 'node:crypto';
import { version } from '../../../../../package.json';
import { causeAdvice } from '../../../../../shared/causes';
import { CONFIDENCES } from '../../../../../shared/confidence';
import type { Report, ReportedCause } from '../../../../../shared/report';
import { SEVERITIES, shortRuleName, type Rule } from '../../../../../shared/rules';
import { ruleHelp } from '../../../workspace/explanations';
import type { Scan } from '../../scan';
import { count, dependencyNotice, headline } from '../../text-report';
import type { Checkout } from '../checkout';
import { totals, worstFirst } from '../digest';
import { findingEntry, place, type Entry } from './finding';
import { markup, Markup } from './markup';
import { SCRIPT } from './script';
import { STYLE } from './style';

const CAUSES_IN_SIGHT = 5;
const NO_CAUSE = 'none';

/** Should any markup get through, the browser still neither runs it nor loads anything. */
function policy(): Markup {
  const hash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  return new Markup(
    `default-src 'none'; style-src ${hash(STYLE)}; script-src ${hash(SCRIPT)}; base-uri 'none'; form-action 'none'`,
  );
}

function entriesOf({ findings, causes }: Report): Entry[] {
  const causeAt = new Map(causes.flatMap((cause, at) => cause.findings.map((each) => [findings[each], at] as const)));
  const seen = new Set<string>();
  return worstFirst(findings).map((finding, position) => {
    const [at, { fingerprint }] = [causeAt.get(finding), finding];
    // Two projects of one scan can have the same fingerprint.
    const id = seen.has(fingerprint) ? `f-${fingerprint}-${position}` : `f-${fingerprint}`;
    seen.add(fingerprint);
    return { finding, id, cause: at === undefined ? undefined : causes[at], causeKey: String(at ?? NO_CAUSE) };
  });
}

function causesSection({ causes, findings }: Report): Markup | false {
  const row = (cause: ReportedCause, at: number): Markup => markup`<li>
    <a href="#findings" data-cause="${at}">${cause.findings.length} findings</a>
    <div><b><code>${cause.name}</code></b> in ${place(cause)}<div class="dim">${causeAdvice(cause)}</div></div>
  </li>`;
  const rows = causes.map(row);
  const rest = rows.splice(CAUSES_IN_SIGHT);
  const covered = causes.reduce((sum, cause) => sum + cause.findings.length, 0);
  return (
    causes.length > 0 &&
    markup`<h2>Causes</h2>
      <p>${count(causes.length, 'place')} ${causes.length === 1 ? 'is' : 'are'} behind ${covered} of the ${findings.length} findings.</p>
      <ol class="causes">${rows}</ol>
      ${rest.length > 0 && markup`<details><summary>${count(rest.length, 'more cause')}</summary><ol class="causes">${rest}</ol></details>`}`
  );
}

function filters(entries: readonly Entry[], rules: readonly Rule[], causes: readonly ReportedCause[]): Markup {
  const select = (name: string, keyOf: (entry: Entry) => string, labels: (readonly [string, string])[]): Markup => {
    const options = labels.map(([key, label]) => {
      const amount = entries.filter((entry) => keyOf(entry) === key).length;
      return amount > 0 && markup`<option value="${key}">${label} (${amount})</option>`;
    });
    return markup`<select name="${name}" aria-label="${name}"><option value="">Any ${name}</option>${options}</select>`;
  };
  const highestFirst = (names: readonly string[]): [string, string][] => names.toReversed().map((each) => [each, each]);
  const ruleLabels = rules.map((rule) => [rule, shortRuleName(rule)] as const);
  const causeLabels = causes.map(({ name }, at) => [String(at), name] as const);
  return markup`<form hidden autocomplete="off">
    <input type="search" name="text" aria-label="Search" placeholder="Search files, messages and code">
    ${select('severity', ({ finding }) => finding.severity, highestFirst(SEVERITIES))}
    ${select('confidence', ({ finding }) => finding.confidence, highestFirst(CONFIDENCES))}
    ${select('rule', ({ finding }) => finding.rule, ruleLabels)}
    ${select('cause', ({ causeKey }) => causeKey, [...causeLabels, [NO_CAUSE, 'No shared cause']])}
    <button type="button" name="clear">Clear</button>
    <button type="button" name="unfold">Open all</button>
    <output name="shown" class="dim"></output>
  </form>`;
}

function findingsSection({ report, rules }: Scan, checkout: Checkout): Markup {
  const entries = entriesOf(report);
  const used = [...new Set(report.findings.map(({ rule }) => rule))].sort();
  const explained = used.map((rule) => {
    const { title = rule, cwe } = rules.get(rule) ?? {};
    return markup`<h3 id="rule-${rule}">${title}</h3>
      <p>${ruleHelp(rule)?.summary} <span class="dim">${rule}${cwe !== undefined && `, CWE-${cwe}`}</span></p>`;
  });
  return markup`<section>
      <h2 id="findings">Findings</h2>
      ${filters(entries, used, report.causes)}
      ${entries.map((entry) => findingEntry(entry, checkout))}
      <p id="no-match" hidden>No finding matches these filters.</p>
    </section>
    <h2>Rules</h2>
    ${explained}
    <script>${new Markup(SCRIPT)}</script>`;
}

function suppressedSection({ suppressed }: Scan): Markup | false {
  const rows = suppressed.map(
    ({ finding, reason }) =>
      markup`<li>${place(finding)} ${shortRuleName(finding.rule)}: ${reason || markup`<i>no reason is given</i>`}</li>`,
  );
  return (
    rows.length > 0 &&
    markup`<h2>Suppressed</h2><details><summary>${count(rows.length, 'finding')}</summary><ul>${rows}</ul></details>`
  );
}

function unreadSection({ problems, stats }: Report): Markup | false {
  const rows = [
    ...problems.map((problem) => markup`<li>${place(problem)} ${problem.message}</li>`),
    ...dependencyNotice(stats).map((notice) => markup`<li>${notice}</li>`),
  ];
  return rows.length > 0 && markup`<h2 id="problems">Not fully analysed</h2><ul>${rows}</ul>`;
}

export function htmlReport(scan: Scan, checkout: Checkout): string {
  const { report } = scan;
  const { problems, findings } = report;
  const title = `Phaint: ${headline(report)}`;
  return markup`<!DOCTYPE html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${policy()}">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta name="generator" content="Phaint ${version}">
      <title>${title}</title>
      <style>${new Markup(STYLE)}</style>
    </head>
    <body>
      <h1>${title}</h1>
      <p class="dim">${totals(report).join(' ')}</p>
      ${problems.length > 0 && markup`<p class="notice">Not all code was analysed: <a href="#problems">${count(problems.length, 'problem')}</a>.</p>`}
      ${causesSection(report)}
      ${findings.length > 0 && findingsSection(scan, checkout)}
      ${suppressedSection(scan)}
      ${unreadSection(report)}
    </body>
    </html>
  `.source;
}
