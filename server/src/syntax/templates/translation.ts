/* A template is lowered by writing PHP that does the same, and putting the template's own positions into the result. */
import { SCRIPT_KEY, type FileIr, type Span, type SyntaxProblem } from '../ir';
import { lowerFile, maySuppress } from '../lower/file';

/** A text as a string of PHP. */
export function quoted(text: string): string {
  return `'${text.replace(/[\\']/g, '\\$&')}'`;
}

/** PHP in the making. Each piece of it stands for a span of the template. */
export class Translation {
  readonly suppressions: Span[] = [];
  readonly problems: SyntaxProblem[] = [];
  private code = '<?php ';
  private readonly pieces: { readonly at: number; readonly length: number; readonly span: Span }[] = [];

  constructor(readonly template: string) {}

  /** Adds PHP. Whatever starts or ends in it starts or ends with `span`, unless it is that very text. */
  write(code: string, span: Span): void {
    if (code !== '') this.pieces.push({ at: this.code.length, length: code.length, span });
    this.code += code;
  }

  /** Adds a part of the template that is PHP already. */
  copy(span: Span): void {
    this.write(this.template.slice(span.start, span.end), span);
  }

  /** Adds a statement that prints a part of the template as it is. */
  print(span: Span): void {
    const text = this.template.slice(span.start, span.end);
    // After a syntax error, the parser would suspect a string of several lines of lacking its quote.
    const literal = text.replace(/[\\"$]/g, '\\$&').replace(/\r\n?|\n/g, '\\n');
    if (text !== '') this.write(`echo "${literal}";\n`, span);
  }

  /** Notes a comment, which may hold a suppression. */
  comment(span: Span): void {
    if (maySuppress(this.template.slice(span.start, span.end))) this.suppressions.push(span);
  }

  /** Notes something in the template that could not be read. */
  fail(offset: number, what: string): void {
    this.problems.push({ offset, message: `Syntax error: ${what}. The code around it was not analysed.` });
  }

  lower(): FileIr {
    const ir = lowerFile(this.code);
    const functions = ir.functions.map((fn) => {
      const { layout } = fn;
      const whole = fn.key === SCRIPT_KEY ? { start: 0, end: this.template.length } : this.spanFor(layout);
      const spans = layout.spans.map((offset, index) => this.offsetFor(offset, index % 2 === 1));
      const name = fn.key === SCRIPT_KEY ? layout.name : this.spanFor(layout.name);
      const body = { ...fn.body, isTemplate: true } as const;
      return {
        ...fn,
        body,
        layout: { ...whole, spans, name, docblock: layout.docblock && this.spanFor(layout.docblock) },
      };
    });
    const problems = ir.problems.map(({ offset, message }) => ({ offset: this.offsetFor(offset, false), message }));
    return {
      ...ir,
      functions,
      classLayouts: ir.classLayouts.map((layout) => this.spanFor(layout)),
      statementLayouts: [],
      suppressions: [...this.suppressions, ...ir.suppressions.map((span) => this.spanFor(span))],
      problems: [...this.problems, ...problems].sort((a, b) => a.offset - b.offset),
    };
  }

  private spanFor({ start, end }: Span): Span {
    return { start: this.offsetFor(start, false), end: this.offsetFor(end, true) };
  }

  private offsetFor(offset: number, isEnd: boolean): number {
    const wanted = isEnd ? offset - 1 : offset;
    let [low, high] = [0, this.pieces.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.pieces[middle]?.at ?? 0) <= wanted) low = middle;
      else high = middle;
    }
    const { at = 0, length = 0, span = { start: 0, end: 0 } } = this.pieces[low] ?? {};
    const isCopy =
      length === span.end - span.start && this.template.startsWith(this.code.slice(at, at + length), span.start);
    if (!isCopy) return isEnd ? span.end : span.start;
    return Math.min(span.end, span.start + Math.max(0, offset - at));
  }
}
