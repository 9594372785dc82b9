/* One finding of the HTML report, folded to two lines. */
import type { Position, ReportedCause, ReportedFinding } from '../../../../../shared/report';
import { shortRuleName } from '../../../../../shared/rules';
import type { Checkout } from '../checkout';
import { codeAt, offendingCode, stopsOf, type Stop } from '../digest';
import { markup, type Markup } from './markup';

export interface Entry {
  readonly finding: ReportedFinding;
  readonly id: string;
  readonly cause: ReportedCause | undefined;
  /** What the filter of causes knows it by. */
  readonly causeKey: string;
}

export function place({ file, line }: Pick<Position, 'file' | 'line'>): Markup {
  return markup`<code>${file}:${line}</code>`;
}

function markedCode(finding: ReportedFinding, checkout: Checkout): Markup {
  const lines = offendingCode(finding, checkout).map(
    ([before, marked, after]) => markup`${before}<mark>${marked}</mark>${after}`,
  );
  return markup`<pre>${lines.map((line, at) => (at === 0 ? line : markup`\n${line}`))}</pre>`;
}

function stepsAt(stop: Stop, checkout: Checkout): Markup {
  return markup`<div class="stop">${place(stop)}
    <ol start="${stop.number}">${stop.messages.map((message) => markup`<li>${message}</li>`)}</ol>
    <pre>${codeAt(stop, checkout)}</pre>
  </div>`;
}

function list(title: string, items: readonly (Markup | string)[]): Markup | false {
  return items.length > 0 && markup`<h3>${title}</h3><ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
}

export function findingEntry({ finding, id, cause, causeKey }: Entry, checkout: Checkout): Markup {
  const { rule, severity, confidence, message, guesses, trace, otherInputs = [] } = finding;
  const otherReads = otherInputs.map((input) => markup`<code>${input.name}</code> in ${place(input)}`);
  const behind =
    cause &&
    markup`Its cause, <code>${cause.name}</code>, is behind
      <a href="#findings" data-cause="${causeKey}">${cause.findings.length} findings</a>.`;
  return markup`<details class="finding" id="${id}" data-severity="${severity}" data-confidence="${confidence}"
    data-rule="${rule}" data-cause="${causeKey}">
    <summary>
      <b class="${severity}">${severity}</b> ${place(finding)} <span>${shortRuleName(rule)}</span>
      ${confidence !== 'high' && markup`<span class="dim">${confidence} confidence</span>`}
      <span class="message">${message}</span>
    </summary>
    <div>
      ${markedCode(finding, checkout)}
      ${trace.length > 0 && markup`<h3>Trace</h3>${stopsOf(finding).map((stop) => stepsAt(stop, checkout))}`}
      ${list('Other input that arrives', otherReads)}
      ${list('Guesses', guesses)}
      <p class="dim">${behind} <a href="#rule-${encodeURIComponent(rule)}">About this rule</a> · <a href="#${id}">Link</a></p>
    </div>
  </details>`;
}
