/* A string as the row of characters and values that it is put together from. */
import { type Expression, type Statement } from '../../syntax/ir';
import { appendText, EMPTY_TEXT, literalText, UNKNOWN_TEXT, type Text } from '../../taint/domain/text';
import { textOf } from '../../taint/domain/value';
import { argumentsOf, calledName, hasPlainArguments, type FunctionCode } from './function-code';
import { charactersIn, charactersOf, termsOf, type Character, type Interpolated } from './literals';

export interface Piece {
  /** `x` stands for what is not known. */
  readonly text: string;
  /** What it does to a reader, if `text` does not show that. */
  readonly effect?: Text;
  /** Present only if a fix may change it. */
  readonly character?: Character;
  readonly operand?: Operand;
}

export interface Operand {
  readonly expression: Expression;
  /** The string that it is interpolated in. */
  readonly owner?: Interpolated;
  /** It is an argument of a format, and cannot be left out. */
  readonly isArgument?: boolean;
}

export interface Surroundings {
  readonly before: readonly Piece[];
  readonly after: readonly Piece[];
}

const CONVERSION = /%(?:(\d+)\$)?((?:[-+ 0]|'.)*\d*(?:\.\d+)?)([a-zA-Z%])/gs;
const FORMATS: Record<string, number | undefined> = { sprintf: 0, printf: 0, fprintf: 1 };
/** How many statements on either side of an output are read for its surroundings. */
const REACH = 12;

const pieceOf = (character: Character): Piece => ({ text: character.value, character });

export function piecesOf(code: FunctionCode, expression: Expression, operand: Operand = { expression }): Piece[] {
  if (expression.op === 'literal')
    return charactersOf(code, expression)?.map(pieceOf) ?? [{ text: String(expression.value ?? '') }];
  if (expression.op === 'concat' && !expression.quote) return expression.parts.flatMap((part) => piecesOf(code, part));
  if (expression.op === 'concat')
    return termsOf(code, expression).flatMap((term) =>
      'expression' in term ? [valuePiece(code, { expression: term.expression, owner: expression })] : [pieceOf(term)],
    );
  return (
    (calledName(expression) === 'sprintf' ? formatPieces(code, expression) : undefined) ?? [valuePiece(code, operand)]
  );
}

function valuePiece(code: FunctionCode, operand: Operand): Piece {
  const value = code.value(operand.expression);
  const [only, ...others] = value.constants ?? [];
  return { text: typeof only === 'string' && others.length === 0 ? only : 'x', effect: textOf(value), operand };
}

/** Undefined unless it is a call of `printf` or a relative with a known format. */
export function formatPieces(code: FunctionCode, call: Expression): Piece[] | undefined {
  const first = call.op === 'call' && hasPlainArguments(call) ? FORMATS[calledName(call) ?? ''] : undefined;
  const [format, ...args] = first === undefined ? [] : argumentsOf(call).slice(first);
  const [template, ...others] = (format && code.value(format).constants) ?? [];
  if (!format || typeof template !== 'string' || others.length > 0) return undefined;
  const characters = charactersOf(code, format)?.map(pieceOf) ?? template.split('').map((text) => ({ text }));
  const pieces: Piece[][] = [];
  let [end, next] = [0, 0];
  for (const { 0: whole, 1: position, 3: conversion, index } of plainText(characters).matchAll(CONVERSION)) {
    pieces.push(characters.slice(end, index));
    end = index + whole.length;
    const expression = conversion === '%' ? undefined : args[position === undefined ? next++ : Number(position) - 1];
    if (!expression || conversion !== 's') pieces.push([{ text: conversion === '%' ? '%' : '0' }]);
    else pieces.push([valuePiece(code, { expression, isArgument: true })]);
  }
  return [...pieces.flat(), ...characters.slice(end)];
}

export function plainText(pieces: readonly Piece[]): string {
  return pieces.map(({ text }) => text).join('');
}

export function effectOf(pieces: readonly Piece[]): Text {
  let [effect, run] = [EMPTY_TEXT, ''];
  for (const piece of pieces) {
    if (piece.effect) [effect, run] = [appendText(appendText(effect, literalText(run)), piece.effect), ''];
    else run += piece.text;
  }
  return appendText(effect, literalText(run));
}

/** For text that other values share, as the branches of a condition do. */
export function frozen(pieces: readonly Piece[]): Piece[] {
  return pieces.map(({ text, effect }) => ({ text, effect }));
}

/** What is printed around an output. `position` is where the analysis has the page, and overrules the text. */
export function printedAround(code: FunctionCode, output: Expression, position: Text | undefined): Surroundings {
  const own = code.statementOf(output);
  if (!own) return { before: [], after: [] };
  const at = code.statements.indexOf(own);
  const printed = (statements: Statement[], isBefore: boolean): Piece[] => {
    const outputs = statements.filter((each) => !code.areAlternatives(each, own));
    return outputs.flatMap((statement) => {
      const isNext = code.statements[at + (isBefore ? -1 : 1)] === statement && code.inSameBlock(statement, own);
      if (statement.op === 'html')
        return (isNext ? inlineHtml(code, output, isBefore) : undefined) ?? [{ text: statement.text }];
      const echo = statement.op === 'expression' && statement.value.op === 'construct' ? statement.value : undefined;
      const pieces =
        echo && /^(?:echo|print)$/.test(echo.name) ? argumentsOf(echo).flatMap((each) => piecesOf(code, each)) : [];
      return isNext ? pieces.map(({ text, effect, character }) => ({ text, effect, character })) : frozen(pieces);
    });
  };
  const before = printed(code.statements.slice(Math.max(0, at - REACH), at), true);
  return {
    before: [
      { text: '', effect: position ?? UNKNOWN_TEXT },
      ...before.map((piece) => ({ ...piece, effect: EMPTY_TEXT })),
    ],
    after: printed(code.statements.slice(at + 1, at + 1 + REACH), false),
  };
}

function inlineHtml(code: FunctionCode, output: Expression, isBefore: boolean): Piece[] | undefined {
  const { text } = code.source;
  const span = code.span(output);
  const tag = isBefore ? text.lastIndexOf('<?', span.start) : text.indexOf('?>', span.end);
  const between = isBefore ? text.slice(tag, span.start) : text.slice(span.end, tag);
  if (tag < 0 || !/^(?:<\?(?:=|php)?)?[\s();@]*(?:echo|print)?[\s(@]*$/i.test(between)) return undefined;
  const other = isBefore ? text.lastIndexOf('?>', tag) : text.indexOf('<?', tag);
  const html = isBefore
    ? { start: other < 0 ? 0 : other + 2, end: tag }
    : { start: tag + 2, end: other < 0 ? text.length : other };
  return charactersIn(text, html, 'html').map(pieceOf);
}
