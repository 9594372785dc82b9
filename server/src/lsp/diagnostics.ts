/* Findings and problems in the protocol's terms. */
import { DiagnosticSeverity, DiagnosticTag, Range, type Diagnostic } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { messageWithConfidence } from '../../../shared/confidence';
import { UNUSED_SUPPRESSION, type Severity } from '../../../shared/rules';
import type { LocatedFinding, LocatedProblem } from '../results/results';
import { explanationFile } from '../workspace/explanations';

const SOURCE = 'phaint';
const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  critical: DiagnosticSeverity.Error,
  normal: DiagnosticSeverity.Warning,
  low: DiagnosticSeverity.Information,
};

export function findingDiagnostic(
  { range, severity, rule, message, steps, confidence, guesses, misspelt }: LocatedFinding,
  uriOf: (path: string) => string,
): Diagnostic {
  const explanation = explanationFile(rule);
  return {
    range: misspelt ?? range,
    severity: SEVERITIES[severity],
    code: rule,
    codeDescription: explanation === undefined ? undefined : { href: URI.file(explanation).toString() },
    source: SOURCE,
    message: messageWithConfidence({ message, confidence, guesses }, '\n'),
    data: { confidence, guesses },
    relatedInformation: steps.map((step) => ({
      location: { uri: uriOf(step.path), range: step.range },
      message: step.message,
    })),
    ...(rule === UNUSED_SUPPRESSION && { severity: DiagnosticSeverity.Hint, tags: [DiagnosticTag.Unnecessary] }),
  };
}

/** About a file as a whole. */
export function warningDiagnostic(message: string): Diagnostic {
  return { range: Range.create(0, 0, 0, 0), severity: DiagnosticSeverity.Warning, source: SOURCE, message };
}

export function problemDiagnostic({ range, message }: LocatedProblem): Diagnostic {
  return { range, severity: DiagnosticSeverity.Information, source: SOURCE, message };
}
