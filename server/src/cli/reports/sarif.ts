/* SARIF 2.1.0, with the properties that GitHub's code scanning reads. */
import { version } from '../../../../package.json';
import { messageWithConfidence, type Confidence } from '../../../../shared/confidence';
import type { ReportedFinding } from '../../../../shared/report';
import { ruleInfo, type Rule, type RuleInfo, type Severity } from '../../../../shared/rules';
import { ruleHelp } from '../../workspace/explanations';
import type { Scan } from '../scan';
import type { Checkout } from './checkout';
import { LineHashes } from './line-hash';

/** GitHub calls a `score` critical if it is over 9. It takes `problem` in its place for a rule that is no flaw. */
const LEVELS: Record<Severity, { level: string; score: string; problem: string; rank: number }> = {
  critical: { level: 'error', score: '9.1', problem: 'error', rank: 20 },
  normal: { level: 'warning', score: '6.5', problem: 'warning', rank: 10 },
  low: { level: 'note', score: '3.0', problem: 'recommendation', rank: 0 },
};

/**
 * A result's `rank` is its priority, from 0 to 100: this, plus its severity's. GitHub's `precision` is of no use here,
 * since it belongs to a rule, and one rule has results of every grade.
 */
const RANKS: Record<Confidence, number> = { high: 70, medium: 40, low: 10 };

/** In a message, `[text](1)` would be a link, and `{0}` a placeholder. */
function message(text: string): { text: string } {
  return { text: text.replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]').replace(/[{}]/g, '$&$&') };
}

function location(path: string, region: Record<string, number>): { physicalLocation: object } {
  const uri = path
    .split('/')
    .map((name) => encodeURIComponent(name.replace(/\p{Cs}/gu, '\ufffd')))
    .join('/');
  return { physicalLocation: { artifactLocation: { uri, uriBaseId: '%SRCROOT%' }, region } };
}

/** Text that is escaped twice looks wrong, but lets no attack in. A project's own rules are taken to be flaws. */
function isFlaw(rule: Rule): boolean {
  const builtIn = ruleInfo(rule);
  return !builtIn || (builtIn.cwe !== undefined && rule !== 'SecurityCheck-DoubleEscaped');
}

function descriptorOf(id: Rule, severity: Severity, { title, cwe }: RuleInfo): object {
  const { level, score, problem } = LEVELS[severity];
  const { summary = title, text = title, markdown } = ruleHelp(id) ?? {};
  const weakness = cwe === undefined ? [] : [`external/cwe/cwe-${cwe}`];
  return {
    id,
    name: id,
    shortDescription: { text: title },
    fullDescription: { text: summary },
    help: { text, markdown },
    defaultConfiguration: { level },
    properties: isFlaw(id)
      ? { tags: ['security', ...weakness], 'security-severity': score }
      : { tags: ['maintainability', ...weakness], 'problem.severity': problem },
  };
}

function resultOf(finding: ReportedFinding, ruleIndex: number, checkout: Checkout, hashes: LineHashes): object {
  const { rule, severity, confidence, guesses, file, line, column, endLine, endColumn, fingerprint, trace } = finding;
  const locations = trace.map((step) => ({
    location: {
      ...location(checkout.pathOf(step.file), { startLine: step.line, startColumn: step.column }),
      message: message(step.message),
    },
  }));
  return {
    ruleId: rule,
    ruleIndex,
    level: LEVELS[severity].level,
    rank: RANKS[confidence] + LEVELS[severity].rank,
    message: message(messageWithConfidence(finding)),
    locations: [location(checkout.pathOf(file), { startLine: line, startColumn: column, endLine, endColumn })],
    partialFingerprints: {
      primaryLocationLineHash: hashes.at(checkout.absolute(file), line),
      'phaint/v1': fingerprint,
    },
    codeFlows: locations.length > 0 ? [{ threadFlows: [{ locations }] }] : undefined,
    properties: { confidence, guesses },
  };
}

export function sarifReport({ report, suppressed, rules }: Scan, checkout: Checkout): string {
  const { findings, problems, stats } = report;
  const all = [...findings, ...suppressed.map(({ finding }) => finding)];
  const severities = new Map(all.map(({ rule, severity }) => [rule, severity]));
  const ids = [...severities.keys()].sort();
  const descriptors = ids.map((id) => descriptorOf(id, severities.get(id) ?? 'normal', rules.get(id) ?? { title: id }));
  const hashes = new LineHashes();
  const result = (finding: ReportedFinding, suppressions: object[]): object => ({
    ...resultOf(finding, ids.indexOf(finding.rule), checkout, hashes),
    // Either every result of a run has this property, or none.
    ...(suppressed.length > 0 && { suppressions }),
  });
  const results = [
    ...findings.map((finding) => result(finding, [])),
    ...suppressed.map(({ finding, reason }) =>
      result(finding, [{ kind: 'inSource', justification: reason || undefined }]),
    ),
  ];
  const toolExecutionNotifications = problems.map(({ file, line, message: text }) => ({
    level: 'warning',
    message: message(text),
    locations: [location(checkout.pathOf(file), { startLine: line })],
  }));
  const run = {
    tool: { driver: { name: 'Phaint', version, semanticVersion: version, rules: descriptors } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
    columnKind: 'utf16CodeUnits',
    results,
    properties: { hidden: stats.hidden },
  };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, null, 2)}\n`;
}
