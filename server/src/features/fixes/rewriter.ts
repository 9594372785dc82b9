/* Gathers changes to the characters and operands of strings, and turns them into edits. */
import type { Expression } from '../../syntax/ir';
import type { Edit } from './fix';
import type { FunctionCode } from './function-code';
import { spelled, standaloneCode, termsOf, type Character, type Interpolated } from './literals';
import type { Operand } from './pieces';

interface Change {
  readonly character: Character;
  before: string;
  text: string | undefined;
  after: string;
}

export function operandCode(code: FunctionCode, { expression, owner }: Operand): string {
  return owner ? standaloneCode(code.text(expression)) : code.text(expression);
}

export class Rewriter {
  private readonly changes = new Map<number, Change>();
  /** An empty text leaves the operand out. */
  private readonly operands = new Map<Expression, string>();
  private readonly strings = new Set<Interpolated>();
  /** One argument of a format was needed in two forms. */
  isInconsistent = false;
  /** The first reason to fear that the changes alter what harmless input does. */
  doubt: string | undefined;

  constructor(readonly code: FunctionCode) {}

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

  replace(operand: Operand, text: string): void {
    if (text === operandCode(this.code, operand)) return;
    this.isInconsistent ||= (this.operands.get(operand.expression) ?? text) !== text;
    this.operands.set(operand.expression, text);
    if (operand.owner) this.strings.add(operand.owner);
  }

  private spellingOf(character: Character): string {
    const change = this.changes.get(character.offset);
    return change ? change.before + (change.text ?? character.spelling) + change.after : character.spelling;
  }

  edits(): Edit[] {
    const { code } = this;
    const interpolated = new Set([...this.strings].flatMap(({ parts }) => parts));
    const terms = new Map<Expression, string>(
      [...this.operands].filter(([expression]) => !interpolated.has(expression)),
    );
    for (const string of this.strings) terms.set(string, this.split(string));
    const edits: Edit[] = [];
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
    return [...edits, ...[...terms].flatMap(([expression, text]) => this.termEdits(expression, text))];
  }

  /** An operand that is left out takes the dot before it along. */
  private termEdits(expression: Expression, text: string): Edit[] {
    const span = this.code.span(expression);
    if (text !== '') return [{ span, text }];
    const dot = /\s*\.\s*$/.exec(this.code.source.text.slice(Math.max(0, span.start - 200), span.start));
    const parent = this.code.expressions.find((each) => each.op === 'concat' && each.parts.indexOf(expression) > 0);
    return dot && parent
      ? [{ span: { start: span.start - dot[0].length, end: span.end }, text }]
      : [{ span, text: "''" }];
  }

  private split(string: Interpolated): string {
    const terms: string[] = [];
    let quoted = '';
    const close = (): void => {
      if (quoted !== '') terms.push(`"${quoted}"`);
      quoted = '';
    };
    for (const term of termsOf(this.code, string)) {
      const replacement = 'expression' in term ? this.operands.get(term.expression) : undefined;
      if (replacement === undefined) quoted += 'expression' in term ? term.spelling : this.spellingOf(term);
      else if (replacement !== '') {
        close();
        terms.push(replacement);
      }
    }
    close();
    const joined = terms.join(' . ');
    return string.quote === '`' ? `shell_exec(${joined})` : joined;
  }
}
