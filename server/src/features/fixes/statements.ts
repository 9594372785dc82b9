/* Writes statements before and after one that is there, or removes it. */
import { habitsOf, inManner } from '../../syntax/habits';
import type { Expression } from '../../syntax/ir';
import type { SourceText } from '../../syntax/source-text';
import { statementAround, type StatementPlace } from '../../syntax/statement-places';
import type { Step } from '../../taint/spec/escaper';
import { insertion, type Edit } from './fix';
import type { FunctionCode } from './function-code';
import { listsVariables } from './names';
import { comesFirst } from './proof/effects';
import type { ProjectIndex } from './proof/project-index';

const MAX_LIST_WIDTH = 80;
const LINE_COMMENT = /[ \t]*(?:\/\/|#(?!\[))(?:(?!\?>).)*$/my;
const BEFORE_ELSE = /\s+(?=else(?:if)?\b)/iy;

function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? '';
}

function lineBefore(source: SourceText, offset: number): string {
  return source.text.slice(source.lineSpan(source.lineAt(offset)).start, offset);
}

export interface Additions {
  readonly before: readonly Step[];
  readonly after?: readonly Step[];
  /** Changes within the statement. Without them, the new statements take its place. */
  readonly inside?: readonly Edit[];
  /** The code in the new statements that was taken from the file. */
  readonly own: readonly string[];
}

/** A statement that others can be written before. */
export class Host {
  /** Undefined in the middle of a line, where new statements stay on that line. */
  private readonly indentation: string | undefined;
  /** Whether the statement moves to a new line, from behind a heading or an opening tag. */
  private readonly moves: boolean;

  private constructor(
    private readonly source: SourceText,
    private readonly place: StatementPlace,
  ) {
    const { start, heading } = place;
    const before = lineBefore(source, start);
    const isFirst = before.trim() === '';
    this.moves = !isFirst && (heading !== undefined || /^\s*<\?php\s+$/i.test(before));
    if (heading && !isFirst) this.indentation = source.indentationAt(heading.start) + habitsOf(source).level;
    else if (isFirst || this.moves) this.indentation = source.indentationAt(start);
  }

  /** The statement of an expression, if that can as well be computed just before it. */
  static of(index: ProjectIndex, code: FunctionCode, expression: Expression): Host | undefined {
    if (code.fn.body.isTemplate || listsVariables(code) || !comesFirst(index, code, expression)) return undefined;
    const place = statementAround(code.source, code.span(expression));
    const statement = code.statementOf(expression);
    if (!place || statement?.op === 'loop') return undefined;
    // `echo a, b` is a statement for each part, and prints one before it computes the next.
    const isLaterPart = code.expressions.some(
      (each) =>
        code.statementOf(each) !== statement &&
        code.span(each).start >= place.start &&
        code.span(each).end <= code.span(expression).start,
    );
    const host = new Host(code.source, place);
    return isLaterPart || (place.heading && !host.isClosed) ? undefined : host;
  }

  /** It has an end of its own, and does not rely on a closing tag. */
  get isClosed(): boolean {
    return /[;}]/.test(this.source.text.charAt(this.place.end - 1));
  }

  private lineBreak(levels = 0): string {
    const { source, indentation } = this;
    return indentation === undefined ? ' ' : source.lineEnding + indentation + habitsOf(source).level.repeat(levels);
  }

  /** An array of these values, with a line for each if they are many. */
  array(values: readonly string[]): string {
    const flat = values.join(', ');
    if (flat.length <= MAX_LIST_WIDTH || this.indentation === undefined) return `[${flat}]`;
    return `[${values.map((value) => `${this.lineBreak(1)}${value},`).join('')}${this.lineBreak()}]`;
  }

  private written(steps: readonly Step[], own: readonly string[]): string {
    const brace = habitsOf(this.source).has('bracesBelow') ? this.lineBreak() : ' ';
    const texts = steps.map((step) => {
      if (typeof step === 'string') return `${step};`;
      const body = step.then.map((each) => `${this.lineBreak(1)}${each};`).join('');
      return `if (${step.when})${brace}{${body}${this.lineBreak()}}`;
    });
    return inManner(this.source, texts.join(this.lineBreak()), own);
  }

  edits({ before, after = [], inside, own }: Additions): Edit[] {
    const { source, place } = this;
    const { text, lineEnding } = source;
    const { heading, docblock, end } = place;
    // A variable's type is said where it is assigned.
    const keepsDocblock = inside && docblock && !this.moves && source.slice(docblock).includes('@var');
    const start = keepsDocblock ? docblock.start : place.start;
    const steps = this.written(before, own);
    const edits = inside
      ? [insertion(start, steps + this.lineBreak()), ...inside]
      : [{ span: { start, end }, text: steps }];
    if (this.moves)
      edits.unshift({ span: { start: text.slice(0, start).trimEnd().length, end: start }, text: this.lineBreak() });
    const last = end + matchAt(LINE_COMMENT, text, end).length;
    if (after.length > 0)
      edits.push(insertion(this.indentation === undefined ? end : last, this.lineBreak() + this.written(after, own)));
    if (heading) {
      const outer = lineEnding + source.indentationAt(heading.start);
      const isBelow = habitsOf(source).has('bracesBelow');
      const beforeElse = isBelow ? '' : matchAt(BEFORE_ELSE, text, last);
      edits.unshift(insertion(heading.end, `${isBelow ? outer : ' '}{`));
      edits.push({ span: { start: last, end: last + beforeElse.length }, text: `${outer}}${beforeElse && ' '}` });
    }
    return joined(edits);
  }
}

/** Edits that touch become one, since editors do not agree on their order. */
function joined(edits: readonly Edit[]): Edit[] {
  const result: Edit[] = [];
  for (const edit of edits.toSorted((a, b) => a.span.start - b.span.start)) {
    const last = result.at(-1)?.span.end === edit.span.start ? result.pop() : undefined;
    result.push(last ? { span: { start: last.span.start, end: edit.span.end }, text: last.text + edit.text } : edit);
  }
  return result;
}

/** Removes the statement that an expression is, with its line if nothing else stands there. */
export function removal(code: FunctionCode, expression: Expression): Edit | undefined {
  const { source } = code;
  const place = code.isStatement(expression) ? statementAround(source, code.span(expression)) : undefined;
  if (!place) return undefined;
  const { start, end, heading } = place;
  if (heading) return { span: { start, end }, text: '{}' };
  const rest = matchAt(/[ \t]*/y, source.text, end);
  const lineEnd = matchAt(/\r\n?|\n/y, source.text, end + rest.length);
  const before = lineBefore(source, start);
  const span =
    before.trim() === '' && lineEnd !== ''
      ? { start: start - before.length, end: end + rest.length + lineEnd.length }
      : { start, end: end + rest.length };
  return { span, text: '' };
}
