/* How likely a finding is to be real. The harm that it would do is its severity. */

/** The least comes first. */
export const CONFIDENCES = ['low', 'medium', 'high'] as const;
export type Confidence = (typeof CONFIDENCES)[number];

export interface Graded {
  readonly confidence: Confidence;
  /** What the analysis has assumed on the way, as plain sentences. */
  readonly guesses: readonly string[];
}

export function isAtLeast(confidence: Confidence, least: Confidence): boolean {
  return CONFIDENCES.indexOf(confidence) >= CONFIDENCES.indexOf(least);
}

/** The sentences that a reader gets beside a finding's message. A sure finding has none. */
export function confidenceNotes({ confidence, guesses }: Graded): string[] {
  return confidence === 'high' && guesses.length === 0 ? [] : [`Confidence: ${confidence}.`, ...guesses];
}

/** For a format that has only one text for each finding. */
export function messageWithConfidence(finding: Graded & { readonly message: string }, separator = ' '): string {
  const notes = confidenceNotes(finding);
  return notes.length === 0 ? finding.message : finding.message + separator + notes.join(' ');
}

/** Without a full stop, so that a way to see them can follow. */
export function hiddenText(amount: number): string {
  return amount === 1 ? '1 finding of lower confidence is hidden' : `${amount} findings of lower confidence are hidden`;
}
