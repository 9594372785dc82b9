/* Reads the inside of one tag of Smarty. Blanks matter there, so there are no tokens. */
import { type Span } from '../ir';
import { matchAt } from '../parser/words';

/** The classes whose static methods the Smarty model describes. */
export const RUNTIME = '\\Smarty\\Phaint\\Runtime::';
export const MODIFIERS = '\\Smarty\\Phaint\\Modifiers::';
/** A function, since only those can decide a branch. */
export const IS_SHOWN = '\\smarty\\phaint\\is_shown';

export const NAME = /[a-z_\u0080-\uffff][\w\u0080-\uffff]*/iy;

export class SmartySyntaxError extends Error {
  constructor(
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}

export class Cursor {
  /** As offsets of the template. */
  at: number;
  private readonly text: string;

  constructor(
    protected readonly template: string,
    protected readonly inside: Span,
  ) {
    this.at = inside.start;
    this.text = template.slice(inside.start, inside.end);
  }

  /** The pattern must be sticky. */
  sees(pattern: RegExp): RegExpExecArray | undefined {
    return matchAt(pattern, this.text, this.at - this.inside.start) ?? undefined;
  }

  accept(pattern: RegExp): RegExpExecArray | undefined {
    const found = this.sees(pattern);
    this.at += found?.[0].length ?? 0;
    return found;
  }

  expect(pattern: RegExp): RegExpExecArray {
    return this.accept(pattern) ?? this.fail();
  }

  skipBlanks(): number {
    this.accept(/\s+/y);
    return this.at;
  }

  get isDone(): boolean {
    return this.sees(/\s*$/y) !== undefined;
  }

  fail(): never {
    const [, word] = this.sees(/\s*(\w+|\S)/y) ?? [];
    throw new SmartySyntaxError(this.at, word === undefined ? 'unexpected end of the tag' : `unexpected '${word}'`);
  }

  since(start: number): Span {
    return { start, end: this.at };
  }
}
