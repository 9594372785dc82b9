/* Takes values out of SQL: into bound parameters, or into literals that the connection has quoted. */
import type { Expression } from '../../syntax/ir';
import { Context } from '../../taint/contexts/context';
import { asPrefix } from '../../taint/domain/text';
import { isPlain } from '../../taint/local/eval/literal-parts';
import type { Binder, Escaper } from '../../taint/spec/escaper';
import type { Fix } from './fix';
import { argumentsOf, calledName, hasPlainArguments, type FunctionCode } from './function-code';
import type { Hole } from './holes';
import { stringLiteral } from './literals';
import { freePlaceholder } from './names';
import { glueOf } from './own-text';
import { effectOf, plainText, type Operand, type Piece } from './pieces';
import { preparedCall } from './prepared-call';
import type { ProjectIndex } from './proof/project-index';
import {
  doubtAboutBinding,
  doubtAboutCount,
  doubtAboutJoined,
  doubtAboutOrder,
  doubtAboutValue,
  isSqlite,
} from './proof/query-doubts';
import { openQuote, place } from './quoting';
import { operandCode, Rewriter } from './rewriter';
import { asOperand, asText, escapingFor, siteOf, type Connection } from './sites';

const BEFORE_VALUE =
  /(?:[=<>]|\b(?:i?like|between|between\s+\S+\s+and|then|else)|\b(?:in|values?)\s*\((?:(?:[^()]|\([^()]*\))*,)?)\s*$/i;
const BEFORE_COUNT = /\b(?:limit|offset|limit\s+\S+\s*,)\s*$/i;
/** A bound text turns into a number only where it meets a column that is declared as one. */
const AFTER_CALCULATION = /(?:\)|[-+*/]\s*[\w.]+|\bhaving\s+\w+)\s*[=<>!]+\s*$/i;
const RETURNS_ROWS = /^[\s(]*(?:select|with)\b|\breturning\b/i;
const ESCAPES = /^(?:addslashes|esc_sql|\w*escape_?string)$/;

/** Outside quotes, anything else is a name, a keyword or a list, which must not become a string. */
function isValue({ context, before, after }: Hole): boolean {
  const [head, tail] = [plainText(before), plainText(after)];
  if (context === Context.SqlSingleQuoted) return true;
  if (context === Context.SqlDoubleQuoted) return BEFORE_VALUE.test(head.slice(0, head.lastIndexOf('"')));
  const isWholeList =
    /\b(?:in|values?)\s*\(\s*$/i.test(head) &&
    /^\s*(?:\)|$)/.test(tail) &&
    !/\(\s*\w+\s*\)\s*values?\s*\(\s*$/i.test(head);
  return context === Context.SqlBare && BEFORE_VALUE.test(head) && !isWholeList && !/^[\w.(]/.test(tail);
}

function isCount({ context, before }: Hole): boolean {
  return context === Context.SqlBare && BEFORE_COUNT.test(plainText(before));
}

function castToInteger(rewriter: Rewriter, hole: Hole): void {
  const { code, operand } = hole;
  rewriter.doubt ??= doubtAboutCount(hole);
  rewriter.replace(operand, `(int) ${asOperand(code, operand.expression, operandCode(code, operand))}`);
}

function isEscapedForSql(code: FunctionCode, expression: Expression): boolean {
  return code.taints(expression).some(({ contexts }) => !contexts.landsIn(Context.SqlSingleQuoted));
}

/** The value before any escaping for SQL. Undefined if that was done somewhere else. */
function rawValue(
  code: FunctionCode,
  operand: Operand,
  spell: (operand: Operand) => string,
  binder?: Binder,
): string | undefined {
  const { expression } = operand;
  const argument = argumentsOf(expression).at(-1);
  if (argument && ESCAPES.test(calledName(expression) ?? ''))
    return rawValue(code, { expression: argument }, spell, binder);
  return isEscapedForSql(code, expression) ? binder?.unescape?.(spell(operand)) : spell(operand);
}

/** A whole value of SQL, such as `'%$name%'`, with its quotes. */
interface SqlValue {
  readonly pieces: readonly Piece[];
  /** PHP that computes it. */
  readonly code: string;
}

function wholeValue(index: ProjectIndex, hole: Hole, binder?: Binder): SqlValue | undefined {
  const { before, after, code, operand } = hole;
  const quote = openQuote(hole.context);
  const own: Piece = { text: 'x', operand };
  const start = before.findLastIndex(({ text }) => quote && text.includes(quote));
  const end = after.findIndex(({ text }) => quote && text.includes(quote));
  const isDoubled = [before[start - 1], after[end + 1]].some((piece) => piece?.text === quote);
  if (hole.isList || (quote && (start < 0 || end < 0 || isDoubled || before[start - 1]?.text === '\\')))
    return undefined;
  const pieces = quote ? [...before.slice(start), own, ...after.slice(0, end + 1)] : [own];
  if (quote && !(pieces[0]?.character && pieces.at(-1)?.character)) return undefined;
  const inside = quote ? pieces.slice(1, -1) : pieces;
  // Alone, a missing value would be bound as NULL, where the query had ''.
  const spell = (each: Operand): string => {
    const written = inside.length === 1 ? asText(index, code, each) : operandCode(code, each);
    return written === operandCode(code, each) ? asOperand(code, each.expression, written) : written;
  };
  const terms: (string | undefined)[] = [];
  let text = '';
  for (const piece of inside) {
    if (piece.character && piece.text !== '\\' && /^[^\\]$|^\\\W$/.test(piece.character.spelling)) text += piece.text;
    else {
      if (text !== '') terms.push(stringLiteral(text));
      terms.push(piece.operand && !piece.operand.isArgument ? rawValue(code, piece.operand, spell, binder) : undefined);
      text = '';
    }
  }
  if (text !== '') terms.push(stringLiteral(text));
  return terms.includes(undefined) ? undefined : { pieces, code: terms.join(' . ') };
}

function remove(rewriter: Rewriter, { pieces }: SqlValue, kept?: Hole): void {
  for (const { character, operand } of pieces) {
    if (character) rewriter.set(character, '');
    else if (operand && operand.expression !== kept?.operand.expression) rewriter.replace(operand, '');
  }
}

function holds(values: readonly SqlValue[], { operand }: Hole): boolean {
  return values.some(({ pieces }) => pieces.some((piece) => piece.operand?.expression === operand.expression));
}

export function quoteValues(
  index: ProjectIndex,
  rewriter: Rewriter,
  holes: readonly Hole[],
  escaper: Escaper,
  connection: Connection,
): boolean {
  const done: SqlValue[] = [];
  return holes.every((hole) => {
    if (holds(done, hole)) return true;
    if (isCount(hole)) {
      castToInteger(rewriter, hole);
      return true;
    }
    if (hole.isList || !isValue(hole)) return false;
    rewriter.doubt ??= doubtAboutValue(hole, false);
    const site = siteOf(index, hole, connection);
    const isEscaped = !(hole.unsafeIn & Context.SqlSingleQuoted);
    if (isEscaped)
      return hole.context === Context.SqlBare && place(rewriter, hole, { code: site.value, quotes: 'needs' });
    const escaping = escapingFor(escaper, site);
    if (!escaping) return false;
    if (escaping.quotes !== 'adds' || hole.context === Context.SqlBare) return place(rewriter, hole, escaping);
    const [last, next] = [hole.before.at(-1), hole.after[0]];
    const fillsQuotes = [last, next].every((piece) => piece?.character?.value === openQuote(hole.context));
    if (hole.operand.isArgument) return fillsQuotes && place(rewriter, hole, escaping);
    const value = wholeValue(index, hole);
    const quoted =
      value && escapingFor(escaper, fillsQuotes ? site : { ...site, value: value.code, asString: value.code });
    if (!value || !quoted) return false;
    rewriter.doubt ??= doubtAboutJoined(index, hole.code, value.pieces);
    remove(rewriter, value, hole);
    rewriter.replace(hole.operand, quoted.code);
    done.push(value);
    return true;
  });
}

/** Where the query becomes a format, input that is safe between quotes must leave it too. In the order of the text. */
function withSlashed(holes: readonly Hole[]): readonly Hole[] {
  const [first] = holes;
  if (!first) return holes;
  const { code, before, operand, after } = first;
  const pieces = [...before, { text: 'x', operand }, ...after];
  const all = pieces.flatMap(({ operand: other }, at): Hole[] => {
    const own = holes.find((hole) => hole.operand.expression === other?.expression);
    if (own) return [own];
    if (!other || !code.taints(other.expression).some(({ origin }) => origin.isSource)) return [];
    const place = { before: pieces.slice(0, at), after: pieces.slice(at + 1) };
    const context = asPrefix(effectOf(place.before)).landsIn(Context.SqlBare);
    if (context === Context.SqlBare) return [];
    return [{ ...first, ...place, operand: other, context, isList: glueOf(code, other.expression) !== undefined }];
  });
  return holes.every((hole) => all.includes(hole)) ? all : holes;
}

/** Turns the call into a prepared statement. */
export function bindValues(
  index: ProjectIndex,
  code: FunctionCode,
  call: Expression,
  holes: readonly Hole[],
  binder: Binder,
): Pick<Fix, 'edits' | 'doubt'> | undefined {
  const span = code.span(call);
  const [first] = holes;
  const outsideStrings =
    first && `${plainText(first.before)}x${plainText(first.after)}`.replace(/'[^']*'|"[^"]*"/g, '');
  // A statement is prepared alone, and has no other placeholders.
  if (
    !first ||
    !outsideStrings ||
    /;\s*\S|\?|\$\d|(?<!:):\w|--|\/\*|#/.test(outsideStrings) ||
    !hasPlainArguments(call)
  )
    return undefined;
  if (!binder.takesFragments && !/^[\s(]*(?:select|insert|update|delete|replace|with)\b/i.test(outsideStrings))
    return undefined;
  const rewriter = new Rewriter(index, code);
  const values: SqlValue[] = [];
  const names: string[] = [];
  for (const hole of binder.unescape ? withSlashed(holes) : holes) {
    if (holds(values, hole)) continue;
    if (hole.code !== code) return undefined;
    if (isCount(hole)) {
      castToInteger(rewriter, hole);
      continue;
    }
    const value = hole.isCertain && isValue(hole) ? wholeValue(index, hole, binder) : undefined;
    // After `DATE`, `INTERVAL` or `AS`, only a literal may stand.
    const head = plainText(hole.before);
    if (value?.pieces[0]?.character && !BEFORE_VALUE.test(head.slice(0, head.lastIndexOf(value.pieces[0].text))))
      return undefined;
    if (!value || !value.pieces.every(({ operand }) => !operand || canMove(code, operand.expression, span.start)))
      return undefined;
    const name = freePlaceholder(code, code.text(hole.operand.expression), names);
    names.push(name);
    const placeholder = binder.placeholder(values.push(value), name);
    const opening = value.pieces[0]?.character;
    const neighbour = hole.before.at(-1)?.character;
    const isNumber = !opening && placeholder === '?' && (isSqlite(code) || AFTER_CALCULATION.test(head));
    const text = isNumber ? '? + 0' : placeholder;
    rewriter.doubt ??= doubtAboutValue(hole, isNumber) ?? doubtAboutJoined(index, code, value.pieces);
    remove(rewriter, value, opening || neighbour ? undefined : hole);
    if (opening) rewriter.set(opening, text);
    else if (neighbour) rewriter.insert('after', neighbour, text);
    else rewriter.replace(hole.operand, stringLiteral(text));
  }
  if (values.length === 0) return undefined;
  const operands = values.flatMap(({ pieces }) => pieces.flatMap(({ operand }) => operand ?? []));
  const query = {
    code,
    call,
    edits: rewriter.edits(),
    values: values.map((value) => value.code),
    names,
    operands: operands.map((operand) => operandCode(code, operand)),
    returnsRows: RETURNS_ROWS.test(outsideStrings),
  };
  const prepared = preparedCall(index, query, binder);
  if (!prepared) return undefined;
  const others = [...first.before, ...first.after].filter(
    ({ operand }) => !operands.some(({ expression }) => expression === operand?.expression),
  );
  const receiver = call.op === 'methodCall' ? code.text(call.object) : undefined;
  return {
    edits: prepared.edits,
    doubt:
      rewriter.doubt ??
      prepared.doubt ??
      doubtAboutBinding(index, code, others, receiver) ??
      doubtAboutOrder(index, code, operands, others, binder.inSteps !== undefined),
  };
}

/** A value in an earlier statement is now computed at the call, and must be the same there. */
function canMove(code: FunctionCode, expression: Expression, call: number): boolean {
  const { start } = code.span(expression);
  if (code.isSilenced(expression)) return false;
  if (start >= call) return true;
  const isPure =
    isPlain(expression) ||
    (expression.op === 'call' &&
      code.callees(expression).length === 0 &&
      /^(?:[lr]?trim|strto(?:lower|upper))$/.test(calledName(expression) ?? '') &&
      argumentsOf(expression).every(isPlain));
  return isPure && !code.changesBefore(expression, call);
}
