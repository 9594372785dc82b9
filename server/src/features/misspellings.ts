/* Finds the misspelt word that a finding is about. An annotation's finding stands on its function's name, as in Phan. */
import type { Span } from '../syntax/ir';
import type { Codebase } from '../taint/codebase';
import { functionAt } from './hover';
import type { Candidate } from './report';

export interface Misspelling {
  readonly span: Span;
  readonly correction: string;
}

/** A message with the word and its correction, and the words in a docblock that it may be about. */
const MISTAKES: readonly (readonly [message: RegExp, words?: RegExp])[] = [
  [
    /^"(\w+)" is not a taint type\. Did you mean "(\w+)"/,
    /(?<=@(?:param-taint[ \t]+\S+|return-taint)[ \t]+(?:\w+[ \t]*,[ \t]*)*)\w+/g,
  ],
  [/^@param-taint names (\$\S+), .* Did you mean (\$\S+)\?/, /(?<=@param-taint[ \t]+[&.]*)\$[\w\x80-\uffff]+/g],
  [/ there is no rule ([\w-]+)\. Did you mean ([\w-]+)\?/],
];

export function misspellingOf(codebase: Codebase, finding: Candidate): Misspelling | undefined {
  if (finding.rule !== 'SecurityCheckInvalidAnnotation') return undefined;
  const { path, span, message } = finding;
  const [pattern, words] = MISTAKES.find(([each]) => each.test(message)) ?? [];
  const [, word, correction] = pattern?.exec(message) ?? [];
  if (word === undefined || correction === undefined) return undefined;
  if (!words) return { span, correction };
  const docblock = functionAt(codebase, path, span.start)?.layout.docblock;
  if (!docblock) return undefined;
  const written = [...codebase.source(path).slice(docblock).matchAll(words)].find(
    // Names of parameters have a case, and taint types have none.
    ([each]) => (word.startsWith('$') ? each : each.toLowerCase()) === word,
  );
  const start = docblock.start + (written?.index ?? 0);
  return written && { span: { start, end: start + word.length }, correction };
}
