/* SARIF 2.1.0, with the properties that GitHub's code scanning reads. */
import { version } from '../../../package.json';
import type { Severity } from '../../../shared/rules';
import { explanationOf } from '../workspace/explanations';
import type { Scan } from './scan';

const LEVELS: Record<Severity, { level: string; score: string }> = {
  critical: { level: 'error', score: '9.0' },
  normal: { level: 'warning', score: '6.5' },
  low: { level: 'note', score: '3.0' },
};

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

export function sarifReport({ report: { findings, problems }, rules }: Scan): string {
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
  const results = findings.map(
    ({ rule, severity, file, line, column, endLine, endColumn, fingerprint, trace, message: text }) => {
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
        message: message(text),
        locations: [location(file, { startLine: line, startColumn: column, endLine, endColumn })],
        partialFingerprints: { 'phaint/v1': fingerprint },
        codeFlows: locations.length > 0 ? [{ threadFlows: [{ locations }] }] : undefined,
      };
    },
  );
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
  };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, null, 2)}\n`;
}
