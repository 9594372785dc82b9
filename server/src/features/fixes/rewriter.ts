/* Gathers changes to the characters and operands of strings, and turns them into edits. */
import { inManner, withStringsJoined } from '../../syntax/habits';
import type { Expression, Span } from '../../syntax/ir';
import { editedText, type Edit } from './fix';
import { argumentsOf, type FunctionCode } from './function-code';
import { heredocEdits } from './heredocs';
import { spelled, standaloneCode, stringLiteral, termsOf, type Character, type Interpolated } from './literals';
import type { Operand } from './pieces';
import type { ProjectIndex } from './proof/project-index';
import { removal } from './statements';

/** The code in place of an operand, with the text that is added on either side. */
export interface Replacement {
  readonly before: string;
  readonly code: string;
  readonly after: string;
}

interface Change {
  readonly character: Character;
  before: string;
  text: string | undefined;
  after: string;
}

export function operandCode(code: FunctionCode, { expression, owner }: Operand): string {
  return owner ? standaloneCode(code.text(expression)) : code.text(expression);
}

function asTerms({ before, code, after }: Replacement): string {
  return [before && stringLiteral(before), code, after && stringLiteral(after)].filter(Boolean).join(' . ');
}

export class Rewriter {
  private readonly changes = new Map<number, Change>();
  /** Empty code leaves the operand out. */
  private readonly operands = new Map<Expression, Replacement>();
  private readonly strings = new Set<Interpolated>();
  /** One argument of a format was needed in two forms. */
  isInconsistent = false;
  /** The first reason to fear that the changes alter what harmless input does. */
  doubt: string | undefined;

  constructor(
    private readonly index: ProjectIndex,
    readonly code: FunctionCode,
  ) {}

  private changeOf(character: Character): Change {
    if (character.owner?.op === 'concat') this.strings.add(character.owner);
    const change = this.changes.get(character.offset) ?? { character, before: '', text: undefined, after: '' };
    this.changes.set(character.offset, change);
    return change;
  }

  set(character: Character, text: string): void {
    this.changeOf(character).text = spelled(text, character.style);
  }

  insert(side: 'before' | 'after', character: Character, text: string): void {
    this.changeOf(character)[side] = spelled(text, character.style);
  }

  replace(operand: Operand, by: Replacement | string): void {
    const replacement = typeof by === 'string' ? { before: '', code: by, after: '' } : by;
    const text = asTerms(replacement);
    if (text === operandCode(this.code, operand)) return;
    this.isInconsistent ||= asTerms(this.operands.get(operand.expression) ?? replacement) !== text;
    this.operands.set(operand.expression, replacement);
    if (operand.owner) this.strings.add(operand.owner);
  }

  private spellingOf(character: Character): string {
    const change = this.changes.get(character.offset);
    return change ? change.before + (change.text ?? character.spelling) + change.after : character.spelling;
  }

  edits(): Edit[] {
    const { code } = this;
    const interpolated = new Set([...this.strings].flatMap(({ parts }) => parts));
    const terms = new Map<Expression, string>();
    const edits: Edit[] = [];
    for (const [expression, replacement] of this.operands)
      if (!interpolated.has(expression)) terms.set(expression, this.styled(asTerms(replacement), [expression]));
    const changed = (character: Character): string | undefined =>
      this.changes.has(character.offset) ? this.spellingOf(character) : undefined;
    const kept = heredocEdits(this.index, code, [...this.strings], this.operands, changed);
    edits.push(...[...kept.values()].flat());
    for (const string of this.strings)
      if (!kept.has(string)) terms.set(string, this.styled(this.split(string), string.parts));
    const literals = new Map<Expression, Edit[]>();
    for (const { character } of this.changes.values()) {
      const { owner, offset, spelling } = character;
      const edit = { span: { start: offset, end: offset + spelling.length }, text: this.spellingOf(character) };
      if (!owner) edits.push(edit);
      else if (owner.op === 'literal') literals.set(owner, [...(literals.get(owner) ?? []), edit]);
    }
    for (const [literal, own] of literals) {
      const removed = own.reduce((sum, { span, text }) => sum + (text === '' ? span.end - span.start : 0), 0);
      if (removed === code.text(literal).length - 2) terms.set(literal, '');
      else edits.push(...own);
    }
    edits.push(...[...terms].flatMap(([expression, text]) => this.termEdits(expression, text)));
    const shortened = new Set([...terms].flatMap(([term, text]) => (text === '' && code.parentOf(term)) || []));
    return [...shortened].reduce((all, chain) => this.withoutSeams(chain, all), edits);
  }

  /** In the file's manner. What it has of these expressions, or of their arguments, stays as it was written. */
  private styled(text: string, from: readonly Expression[]): string {
    const { code } = this;
    const own = from.filter(({ op }) => op !== 'literal').flatMap((each) => [each, ...argumentsOf(each)]);
    return inManner(
      code.source,
      text,
      own.map((each) => code.text(each)),
    );
  }

  /** Strings that had an operand between them become one. */
  private withoutSeams(chain: Expression, edits: Edit[]): Edit[] {
    const span = this.code.span(chain);
    const written = editedText(this.code.source.text, span, edits);
    const text = withStringsJoined(written);
    const outside = edits.filter((edit) => edit.span.start < span.start || edit.span.end > span.end);
    return text === written ? edits : [...outside, { span, text }];
  }

  /** An operand that is left out takes the dot before it along, and an assignment that does nothing goes. */
  private termEdits(expression: Expression, text: string): Edit[] {
    const { code } = this;
    const span = code.span(expression);
    const parent = code.parentOf(expression);
    if (parent?.op === 'assign' && parent.operator === '' && code.text(parent.target) === text)
      return [removal(code, parent) ?? { span: code.span(parent), text }];
    if (text !== '') return [{ span: parent?.op === 'concat' ? this.withParentheses(expression) : span, text }];
    const whole = this.withParentheses(expression);
    const dot = /\s*\.\s*$/.exec(code.source.text.slice(Math.max(0, whole.start - 200), whole.start));
    return dot && parent?.op === 'concat' && parent.parts.indexOf(expression) > 0
      ? [{ span: { start: whole.start - dot[0].length, end: whole.end }, text }]
      : [{ span, text: "''" }];
  }

  /** Those that group a part of a concatenation, which a call has no need of. */
  private withParentheses(part: Expression): Span {
    const { start, end } = this.code.span(part);
    const { text } = this.code.source;
    const opening = /\( *$/.exec(text.slice(Math.max(0, start - 20), start))?.[0];
    const closing = /^ *\)/.exec(text.slice(end, end + 20))?.[0];
    return opening && closing ? { start: start - opening.length, end: end + closing.length } : { start, end };
  }

  private split(string: Interpolated): string {
    const terms: string[] = [];
    let quoted = '';
    const close = (): void => {
      if (quoted !== '') terms.push(`"${quoted}"`);
      quoted = '';
    };
    for (const term of termsOf(this.code, string)) {
      if (!('expression' in term)) {
        quoted += this.spellingOf(term);
        continue;
      }
      const own = operandCode(this.code, { expression: term.expression, owner: string });
      const { before, code, after } = this.operands.get(term.expression) ?? { before: '', code: own, after: '' };
      quoted += spelled(before, '"');
      if (code === own) quoted += term.spelling;
      else if (code !== '') {
        close();
        terms.push(code);
      }
      quoted += spelled(after, '"');
    }
    close();
    const joined = terms.join(' . ');
    return string.quote === '`' ? `shell_exec(${joined})` : joined;
  }
}
