/* Findings as the request for their list gives them. */
import type { ListedFinding, Spot } from '../../../shared/protocol';
import type { LocatedFinding, Note } from '../results/results';

const MAX_CODE_LENGTH = 120;

type UriOf = (path: string) => string;

export function spotOf({ path, range, message }: Note, uriOf: UriOf): Spot {
  return { uri: uriOf(path), range, message };
}

export function listedFinding(finding: LocatedFinding, uriOf: UriOf): ListedFinding {
  const { rule, severity, confidence, guesses, fingerprint, steps, possibleCauses } = finding;
  const { start, end } = finding.range;
  return {
    ...spotOf(finding, uriOf),
    rule,
    severity,
    confidence,
    guesses,
    fingerprint,
    code: finding.code
      .slice(start.character, end.line === start.line ? end.character : undefined)
      .slice(0, MAX_CODE_LENGTH),
    steps: steps.map((step) => spotOf(step, uriOf)),
    possibleCauses: possibleCauses.map(({ kind, name, path, range }) => ({ kind, name, uri: uriOf(path), range })),
  };
}
