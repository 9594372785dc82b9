/* What a hover says of the guesses behind the findings under the cursor, in Markdown. */
import { confidenceNotes } from '../../../shared/confidence';
import { shortRuleName } from '../../../shared/rules';
import type { LocatedFinding, Point } from '../results/results';

function isBefore(a: Point, b: Point): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}

/** A guess may quote the analysed code, which must not become a link or an element. */
function plain(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&~|$#!:]/g, '\\$&');
}

/** `findings` are those of one file. Nothing is said of a sure one. */
export function confidenceSections(findings: readonly LocatedFinding[], position: Point): string[] {
  return findings
    .filter(({ range }) => !isBefore(position, range.start) && isBefore(position, range.end))
    .filter((finding) => confidenceNotes(finding).length > 0)
    .map(({ rule, confidence, guesses }) =>
      [
        `**Phaint**: ${plain(shortRuleName(rule))} with ${confidence} confidence`,
        ...guesses.map((guess) => `- ${plain(guess)}`),
      ].join('\n'),
    );
}
