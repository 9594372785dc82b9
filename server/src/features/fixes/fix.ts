import { diffLines } from 'diff';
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
  /** Why it might change what the program does for harmless input. Such a fix is never applied unasked. */
  readonly doubt?: string;
  /** Of a suppression: it stands at the finding's sink, and hides all that end there. */
  readonly isAtSink?: boolean;
}

export function insertion(offset: number, text: string): Edit {
  return { span: { start: offset, end: offset }, text };
}

/** By whole lines, so that an editor keeps its cursor and marks in the others. */
export function editsBetween(before: string, after: string): Edit[] {
  const edits: Edit[] = [];
  let offset = 0;
  for (const { added, removed, value } of diffLines(before, after)) {
    const end = added ? offset : offset + value.length;
    if (added || removed) {
      const last = edits.at(-1)?.span.end === offset ? edits.pop() : undefined;
      edits.push({ span: { start: last?.span.start ?? offset, end }, text: (last?.text ?? '') + (added ? value : '') });
    }
    offset = end;
  }
  return edits;
}

/** Where an offset is after the edits. One inside an edit goes to its start or its end. */
export function moved(offset: number, edits: readonly Edit[], side: 'start' | 'end'): number {
  return edits.reduce((result, { span, text }) => {
    if (span.end <= offset) return result + text.length - (span.end - span.start);
    return span.start < offset ? result - (offset - span.start) + (side === 'end' ? text.length : 0) : result;
  }, offset);
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  const lastFirst = [...edits].sort((a, b) => b.span.start - a.span.start);
  return lastFirst.reduce(
    (result, { span, text: added }) => result.slice(0, span.start) + added + result.slice(span.end),
    text,
  );
}

/** A part of a text, with those of the edits that lie in it. */
export function editedText(text: string, { start, end }: Span, edits: readonly Edit[]): string {
  const inside = edits.filter(({ span }) => span.start >= start && span.end <= end);
  return applyEdits(
    text.slice(start, end),
    inside.map(({ span, text }) => ({ span: { start: span.start - start, end: span.end - start }, text })),
  );
}
