/* The characters of PHP's strings, each with the source text that spells it. */
import type { Expression, ExpressionOf, Span } from '../../syntax/ir';
import { interpolatedValue } from '../../syntax/literal-values';
import type { FunctionCode } from './function-code';

export type Style = "'" | '"' | 'html';

export interface Character {
  readonly value: string;
  /** In a string with variables, as double quotes would have it. */
  readonly spelling: string;
  readonly offset: number;
  readonly style: Style;
  /** The literal, or the string with variables, that holds it. */
  readonly owner: Expression | undefined;
}

export type Interpolated = ExpressionOf<'concat'>;
export type Term = Character | { readonly expression: Expression; readonly spelling: string };

const SPELLINGS: Record<Style, RegExp> = {
  "'": /\\[\\']|[^]/g,
  '"': /\\(?:[nrtvef\\$"`]|[0-7]{1,3}|x[\da-fA-F]{1,2}|u\{\w+\})|[^]/g,
  html: /[^]/g,
};

function valueOf(spelling: string): string {
  return spelling.length === 2 && /['"`]$/.test(spelling) ? spelling.slice(1) : interpolatedValue(spelling, '"');
}

export function charactersIn(text: string, { start, end }: Span, style: Style, owner?: Expression): Character[] {
  return Array.from(text.slice(start, end).matchAll(SPELLINGS[style]), ({ 0: spelling, index }) => ({
    value: valueOf(spelling),
    spelling,
    offset: start + index,
    style,
    owner,
  }));
}

export function spelled(text: string, style: Style): string {
  return style === 'html' ? text : text.replace(style === '"' ? /[\\"]|\$(?!\d)/g : /[\\']/g, '\\$&');
}

/** As PHP code, in the quotes that need the least escaping. */
export function stringLiteral(text: string): string {
  return text.includes("'") ? `"${spelled(text, '"')}"` : `'${spelled(text, "'")}'`;
}

/** Undefined unless it is written between quotes. */
export function charactersOf(code: FunctionCode, literal: Expression): Character[] | undefined {
  const { start, end } = code.span(literal);
  const style = code.source.text[start];
  if (literal.op !== 'literal' || (style !== '"' && style !== "'")) return undefined;
  return charactersIn(code.source.text, { start: start + 1, end: end - 1 }, style, literal);
}

export function termsOf(code: FunctionCode, string: Interpolated): Term[] {
  const { text } = code.source;
  const whole = code.span(string);
  const written = code.text(string);
  const closing = string.quote === 'heredoc' ? /(?:\r\n?|\n)([ \t]*)[^\r\n]*$/.exec(written) : null;
  const opening = closing ? /\r\n?|\n/.exec(written) : null;
  const indentation = closing?.[1]?.length ?? 0;
  const terms: Term[] = [];
  let start = whole.start + (opening ? opening.index + opening[0].length : written.search(/["`]/) + 1);
  let toSkip = indentation;
  const addText = (end: number): void => {
    for (const character of charactersIn(text, { start, end }, '"', string)) {
      if (toSkip > 0 && /^[ \t]$/.test(character.spelling)) toSkip--;
      else {
        toSkip = /^[\r\n]$/.test(character.spelling) ? indentation : 0;
        terms.push(...inDoubleQuotes(character, string));
      }
    }
  };
  for (const expression of string.parts.filter(({ op }) => op !== 'literal')) {
    const span = code.span(expression);
    const braces = Number(text[span.start - 1] === '{' && text[span.end] === '}');
    addText(span.start - braces);
    start = span.end + braces;
    toSkip = 0;
    terms.push({ expression, spelling: text.slice(span.start - braces, start) });
  }
  addText(closing ? whole.start + closing.index : whole.end - 1);
  return terms;
}

/** A backslash escapes only the string's own kind of quote. */
function inDoubleQuotes(character: Character, { quote }: Interpolated): Character[] {
  const { value, spelling } = character;
  const plain = (each: string): Character => ({ ...character, value: each, spelling: spelled(each, '"') });
  if (spelling === '\\"' || spelling === '\\`') return value === quote ? [plain(value)] : [plain('\\'), plain(value)];
  return quote !== '"' && (spelling === '"' || spelling === '\\') ? [plain(value)] : [character];
}

/** An interpolated part as it is written outside a string. */
export function standaloneCode(code: string): string {
  const braced = /^\$\{(\w+)(.*)\}$/s.exec(code);
  if (braced && !/^\w*\(/.test(braced[2] ?? '')) return `$${braced[1]}${braced[2]}`;
  return code.replace(/^(\$[\w\x80-\uffff]+)\[([a-z_\x80-\uffff][\w\x80-\uffff]*)\]$/i, "$1['$2']");
}
