/* SARIF 2.1.0, with the properties that GitHub's code scanning reads. */
import { version } from '../../../package.json';
import { messageWithConfidence, type Confidence } from '../../../shared/confidence';
import type { Severity } from '../../../shared/rules';
import { explanationOf } from '../workspace/explanations';
import type { Scan } from './scan';

const LEVELS: Record<Severity, { level: string; score: string; rank: number }> = {
  critical: { level: 'error', score: '9.0', rank: 20 },
  normal: { level: 'warning', score: '6.5', rank: 10 },
  low: { level: 'note', score: '3.0', rank: 0 },
};

/**
 * A result's `rank` is its priority, from 0 to 100: this, plus its severity's. GitHub's `precision` is of no use here,
 * since it belongs to a rule, and one rule has results of every grade.
 */
const RANKS: Record<Confidence, number> = { high: 70, medium: 40, low: 10 };

/** In a message, `[text](1)` would be a link. */
function message(text: string): { text: string } {
  return { text: text.replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]') };
}

function location(file: string, region: Record<string, number>): { physicalLocation: object } {
  const uri = file
    .split('/')
    .map((name) => encodeURIComponent(name.replace(/\p{Cs}/gu, '\ufffd')))
    .join('/');
  return { physicalLocation: { artifactLocation: { uri, uriBaseId: '%SRCROOT%' }, region } };
}

export function sarifReport({ report: { findings, problems, stats }, rules }: Scan): string {
  const severities = new Map(findings.map(({ rule, severity }) => [rule, severity]));
  const ids = [...severities.keys()].sort();
  const descriptors = ids.map((id) => {
    const { title = id, cwe } = rules.get(id) ?? {};
    const { level, score } = LEVELS[severities.get(id) ?? 'normal'];
    const explanation = explanationOf(id);
    return {
      id,
      name: id,
      shortDescription: { text: title },
      fullDescription: { text: explanation?.split('\n\n')[1]?.replaceAll('\n', ' ') ?? title },
      help: { text: explanation ?? title, markdown: explanation },
      defaultConfiguration: { level },
      properties: {
        tags: ['security', ...(cwe === undefined ? [] : [`external/cwe/cwe-${cwe}`])],
        'security-severity': score,
      },
    };
  });
  const results = findings.map((finding) => {
    const { rule, severity, confidence, guesses, file, line, column, endLine, endColumn, fingerprint, trace } = finding;
    const locations = trace.map((step) => ({
      location: {
        ...location(step.file, { startLine: step.line, startColumn: step.column }),
        message: message(step.message),
      },
    }));
    return {
      ruleId: rule,
      ruleIndex: ids.indexOf(rule),
      level: LEVELS[severity].level,
      rank: RANKS[confidence] + LEVELS[severity].rank,
      message: message(messageWithConfidence(finding)),
      locations: [location(file, { startLine: line, startColumn: column, endLine, endColumn })],
      partialFingerprints: { 'phaint/v1': fingerprint },
      codeFlows: locations.length > 0 ? [{ threadFlows: [{ locations }] }] : undefined,
      properties: { confidence, guesses },
    };
  });
  const toolExecutionNotifications = problems.map(({ file, line, message: text }) => ({
    level: 'warning',
    message: message(text),
    locations: [location(file, { startLine: line })],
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
