import type { ACTION_KINDS } from '../../../../shared/protocol';
import type { Span } from '../../syntax/ir';

export interface Edit {
  readonly span: Span;
  readonly text: string;
}

export interface Fix {
  readonly kind: keyof typeof ACTION_KINDS;
  readonly title: string;
  readonly path: string;
  /** They do not overlap. */
  readonly edits: readonly Edit[];
}

export function insertion(offset: number, text: string): Edit {
  return { span: { start: offset, end: offset }, text };
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  const lastFirst = [...edits].sort((a, b) => b.span.start - a.span.start);
  return lastFirst.reduce(
    (result, { span, text: added }) => result.slice(0, span.start) + added + result.slice(span.end),
    text,
  );
}
