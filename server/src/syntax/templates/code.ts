/* Pieces of PHP that stand for spans of a template. */
import { type Span } from '../ir';
import { type Translation } from './translation';

export type Part = string | Code;

export interface Code {
  readonly span: Span;
  readonly parts: readonly Part[];
  /** A language decides by an expression's form whether to escape it. */
  readonly form?: 'safe' | 'call';
  /** Of a conditional: the indexes of the parts that may be its result. */
  readonly results?: readonly number[];
}

/** PHP gives these a meaning that they do not have in a template. */
const RESERVED = /^(?:this|GLOBALS|argv|_[A-Z]+|HTTP_\w+)$/;

export function variableNamed(name: string): string {
  return RESERVED.test(name) ? `$${name}_` : `$${name}`;
}

export function code({ start, end }: Span, ...parts: readonly Part[]): Code {
  return { span: { start, end }, parts };
}

export function separated(items: readonly Part[], separator = ','): Part[] {
  return items.flatMap((item, index) => (index === 0 ? [item] : [separator, item]));
}

export function callOf(span: Span, callee: string, ...args: readonly Part[]): Code {
  return code(span, `${callee}(`, ...separated(args), ')');
}

export function emit(translation: Translation, { span, parts }: Code): void {
  for (const part of parts) {
    if (typeof part === 'string') translation.write(part, span);
    else emit(translation, part);
  }
}
