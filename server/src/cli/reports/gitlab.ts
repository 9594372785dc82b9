/* GitLab's Code Quality report. */
import { createHash } from 'node:crypto';
import { messageWithConfidence } from '../../../../shared/confidence';
import type { Report } from '../../../../shared/report';
import type { Severity } from '../../../../shared/rules';
import { printable } from '../text-report';
import type { Checkout } from './checkout';

const LEVELS: Record<Severity, string> = { critical: 'critical', normal: 'major', low: 'minor' };

export function gitlabReport({ findings }: Report, checkout: Checkout): string {
  const issues = findings.map((finding) => {
    const path = checkout.pathOf(finding.file);
    return {
      description: printable(messageWithConfidence(finding)),
      check_name: finding.rule,
      // GitLab shows equal fingerprints once, and ours are unique only within one project of a repository.
      fingerprint: createHash('sha256').update(`${path}\n${finding.fingerprint}`).digest('hex').slice(0, 32),
      severity: LEVELS[finding.severity],
      location: { path, lines: { begin: finding.line } },
    };
  });
  return `${JSON.stringify(issues, null, 2)}\n`;
}
