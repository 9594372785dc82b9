/* Pieces of PHP that stand for spans of a Twig template. */
import { type Span } from '../ir';
import { type Translation } from './translation';

export type Part = string | Code;

export interface Code {
  readonly span: Span;
  readonly parts: readonly Part[];
  /** Twig decides by an expression's outermost form whether to escape it. */
  readonly form?: 'safe' | 'call';
  /** Of a conditional: the indexes of the parts that may be its result. */
  readonly results?: readonly number[];
}

/** The classes whose static methods the Twig model describes. */
export const RUNTIME = '\\Twig\\Phaint\\Runtime::';
export const FILTERS = '\\Twig\\Phaint\\Filters::';
export const FUNCTIONS = '\\Twig\\Phaint\\Functions::';

export function code({ start, end }: Span, ...parts: readonly Part[]): Code {
  return { span: { start, end }, parts };
}

export function separated(items: readonly Part[], separator = ','): Part[] {
  return items.flatMap((item, index) => (index === 0 ? [item] : [separator, item]));
}

export function callOf(span: Span, callee: string, ...args: readonly Part[]): Code {
  return code(span, `${callee}(`, ...separated(args), ')');
}

/** A macro's arguments reach it as variables of its template, one for each position or name. */
export function macroArgument(macro: string, key: string | number): string {
  return `${macro}__${key}`;
}

export function emit(translation: Translation, { span, parts }: Code): void {
  for (const part of parts) {
    if (typeof part === 'string') translation.write(part, span);
    else emit(translation, part);
  }
}
