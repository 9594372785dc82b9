/* What a hover says of the guesses behind the findings under the cursor, in Markdown. */
import { confidenceNotes } from '../../../shared/confidence';
import { shortRuleName } from '../../../shared/rules';
import type { LocatedFinding, Point } from '../results/results';
import { escaped } from './markup';

function isBefore(a: Point, b: Point): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}

/** `findings` are those of one file. Nothing is said of a sure one. */
export function confidenceSections(findings: readonly LocatedFinding[], position: Point): string[] {
  return findings
    .filter(({ range }) => !isBefore(position, range.start) && isBefore(position, range.end))
    .filter((finding) => confidenceNotes(finding).length > 0)
    .map(({ rule, confidence, guesses }) =>
      [
        `**Phaint**: ${escaped(shortRuleName(rule))} with ${confidence} confidence`,
        ...guesses.map((guess) => `- ${escaped(guess)}`),
      ].join('\n'),
    );
}
