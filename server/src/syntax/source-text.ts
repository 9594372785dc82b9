import type { Span } from './ir';

/** Both count from 0. Columns are in UTF-16 code units, as editors count them. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

/** A file's text, with its lines. CR, LF and CRLF all end one. */
export class SourceText {
  private starts: number[] | undefined;
  private lines: number | undefined;

  constructor(readonly text: string) {}

  private get lineStarts(): number[] {
    return (this.starts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)]);
  }

  get lineCount(): number {
    return (this.lines ??= this.countLines());
  }

  private countLines(): number {
    const { text } = this;
    const end = text.includes('\n') ? '\n' : '\r';
    let count = text === '' || text.endsWith(end) ? 0 : 1;
    for (let at = text.indexOf(end); at >= 0; at = text.indexOf(end, at + 1)) count++;
    return count;
  }

  get lineEnding(): string {
    return /\r\n?|\n/.exec(this.text)?.[0] ?? '\n';
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  lineAt(offset: number): number {
    const starts = this.lineStarts;
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    return { line, character: offset - this.lineSpan(line).start };
  }

  offsetAt({ line, character }: Position): number {
    const { start, end } = this.lineSpan(line);
    return Math.min(start + character, end);
  }

  /** Without its line ending. */
  lineSpan(line: number): Span {
    const { text, lineStarts } = this;
    const start = lineStarts[line] ?? text.length;
    let end = lineStarts[line + 1] ?? text.length;
    while (end > start && (text[end - 1] === '\n' || text[end - 1] === '\r')) end--;
    return { start, end };
  }

  indentationAt(offset: number): string {
    return /^[ \t]*/.exec(this.slice(this.lineSpan(this.lineAt(offset))))?.[0] ?? '';
  }
}
