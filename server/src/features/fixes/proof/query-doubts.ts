/* How a query may mean something else once a value in it is quoted or bound. */
import { Context } from '../../../taint/contexts/context';
import type { FunctionCode } from '../function-code';
import type { Hole } from '../holes';
import { plainText, type Operand, type Piece } from '../pieces';
import { contentOf, shown } from './content';
import { onlyReads } from './effects';
import type { ProjectIndex } from './project-index';

/** A column turns the text '7' back into a number when the two are compared for equality, or it is assigned. */
const COLUMN_EQUALS = /(?:\b(?:where|and|or|on|set)\s|[,(])[\s(]*[`"a-z_][\w`".]*\s*(?:=|!=|<>)\s*$/i;
const IN_VALUES = /\bvalues?\s*\((?:(?:[^()]|\([^()]*\))*,)?\s*$/i;
const IN_LIST = /\bin\s*\([^()]*$/i;

/** SQLite's columns need no type, and then take no text for a number. */
export function isSqlite({ source }: FunctionCode): boolean {
  return /sqlite/i.test(source.text);
}

export function doubtAboutCount({ before, after }: Hole): string | undefined {
  const isOneOfTwo = /(?:,|\boffset)\s*$/i.test(plainText(before)) || /^\s*(?:,|offset\b)/i.test(plainText(after));
  return isOneOfTwo ? undefined : 'a limit such as "10, 20" loses its second number';
}

/** Outside quotes, harmless input is a number. `staysNumber` says that the fix makes it one again. */
export function doubtAboutValue({ code, context, before, after }: Hole, staysNumber: boolean): string | undefined {
  if (context === Context.SqlDoubleQuoted && !/mysql|wpdb/i.test(code.source.text))
    return 'outside MySQL, double quotes name a column';
  if (context !== Context.SqlBare) return undefined;
  const head = plainText(before);
  if (IN_LIST.test(head)) return 'a list of numbers becomes one value';
  if (/^\s*[-+*/%|&^:]/.test(plainText(after))) return 'the value is calculated with';
  const meetsColumn = !isSqlite(code) && (COLUMN_EQUALS.test(head) || IN_VALUES.test(head));
  return staysNumber || meetsColumn ? undefined : 'a number becomes a string, which may compare differently';
}

/** All that stands between one pair of quotes leaves the query together, so none of it may be escaped for it. */
export function doubtAboutJoined(
  index: ProjectIndex,
  code: FunctionCode,
  pieces: readonly Piece[],
): string | undefined {
  return pieces
    .map(({ operand }) => {
      const content = operand && contentOf(index, code, operand.expression);
      const isEscaped = content && (content.isEscapedForSql || content.ownTexts.some((text) => /['"\\]/.test(text)));
      return operand && isEscaped ? `${shown(code, operand.expression)} is escaped for SQL already` : content?.doubt;
    })
    .find(Boolean);
}

/** `others` are the pieces that stay in the query. */
export function doubtAboutBinding(
  index: ProjectIndex,
  code: FunctionCode,
  others: readonly Piece[],
  receiver: string | undefined,
): string | undefined {
  const mayHoldPlaceholder = ({ operand, effect }: Piece): boolean => {
    if (!operand) return effect !== undefined;
    const { expression } = operand;
    // The connection's own properties, such as `$wpdb->posts`, name tables.
    if (expression.op === 'property' && code.text(expression.object) === receiver) return false;
    const { doubt, ownTexts } = contentOf(index, code, expression);
    return doubt !== undefined || ownTexts.some((text) => /[?:%;$]/.test(text));
  };
  return others.some(mayHoldPlaceholder) ? 'another part of the query may hold a placeholder' : undefined;
}

/** Bound values are computed after the rest of the query. `maySkip` says that they are not if the query is refused. */
export function doubtAboutOrder(
  index: ProjectIndex,
  code: FunctionCode,
  values: readonly Operand[],
  others: readonly Piece[],
  maySkip: boolean,
): string | undefined {
  const staying = others.flatMap(({ operand }) => operand ?? []);
  const first = Math.min(...values.map(({ expression }) => code.span(expression).start));
  const overtaking = staying.filter(({ expression }) => code.span(expression).start > first);
  const moved = [...(maySkip || overtaking.length > 0 ? values : []), ...overtaking];
  const acting = moved.find(({ expression }) => !onlyReads(index, code, expression));
  return acting && `${shown(code, acting.expression)} may have an effect, which would come at another time`;
}
