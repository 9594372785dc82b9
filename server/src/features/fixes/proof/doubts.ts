/*
 * A fix is applied unasked only if, for harmless input, the program does exactly what it did before. These functions
 * return the first reason why that cannot be shown.
 */
import type { Expression } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { Context } from '../../../taint/contexts/context';
import { Kind } from '../../../taint/domain/kinds';
import { argumentsOf, calledName, type FunctionCode } from '../function-code';
import type { Hole } from '../holes';
import { plainText } from '../pieces';
import { contentOf, shown, type Content } from './content';
import type { ProjectIndex } from './project-index';
import { doubtAboutUses, type Destination } from './uses';

/** What an escaper changes in each place. Text outside ASCII may be in an encoding that it rejects. */
const ALTERED: readonly (readonly [Context, RegExp])[] = [
  [Context.Script | Context.Handler, /[<>&"'`\\]|[^ -~]/],
  [Context.Html, /[<>&"']|[^\s -~]/],
  [Context.SqlBare, /\D/],
  [Context.Sql, /['"\\]/],
  [Context.ShellBare, /[^\w./,:=@%+-]/],
  [Context.Shell, /[^\w./,:=@%+ -]/],
];
const ALTERED_ELSEWHERE = /[^\w-]/;
const OTHER_CHARSET =
  /(?:\bcharset\s*=\s*|default_charset['"]\s*,\s*)\\?["']?(?:iso-?8859|windows-|cp\d|koi8|latin|gb\d|gbk|big5|shift.jis|euc-)/i;

function doubtAboutContent(content: Content, context: Context): string | undefined {
  if (content.doubt) return content.doubt;
  const patterns = ALTERED.flatMap(([contexts, pattern]) => (contexts & context ? [pattern] : []));
  const isAltered = (text: string): boolean =>
    (patterns.length > 0 ? patterns : [ALTERED_ELSEWHERE]).some((each) => each.test(text));
  const own = content.ownTexts.find(isAltered);
  if (own !== undefined) return `the value may hold the program's own text ${JSON.stringify(own.trim().slice(0, 24))}`;
  return content.hasInput ? undefined : 'not all that can arrive in the value is known';
}

function doubtAboutPage(index: ProjectIndex, { fn }: FunctionCode, before: string): string | undefined {
  const { includes } = index.codebase.program;
  const loaders = includes.loaders(fn.path);
  const isLoadedTogether = (path: string): boolean => [...includes.loaders(path)].some((each) => loaders.has(each));
  const other = index.filesWith(OTHER_CHARSET).find(isLoadedTogether);
  if (other !== undefined) return `${other} names another encoding than UTF-8, whose text the escaper would drop`;
  return /^\s*(?:\w*\()?[{[]+\s*"[^<]*$|<!\[CDATA\[(?![^]*\]\]>)/.test(before)
    ? 'the output is not read as HTML there, so entities would show'
    : undefined;
}

/** `keepsEscaper` says that the operand is escaped already, and that the fix only adds flags or quotes to that. */
export function doubtAboutHole(
  index: ProjectIndex,
  hole: Hole,
  kind: Kind,
  destination: Destination,
  keepsEscaper: boolean,
): string | undefined {
  const { code, operand, context, isList, before } = hole;
  const { expression, owner } = operand;
  const isCall = keepsEscaper && kind === Kind.Html;
  const content = contentOf(index, code, (isCall ? argumentsOf(expression)[0] : undefined) ?? expression);
  if (content.isEscapedForSql && !(keepsEscaper && kind === Kind.Sql))
    return `${shown(code, expression)} is escaped for SQL already`;
  if (owner && code.isSilenced(owner)) return 'the @ before the string would no longer cover the value';
  const sink = destination.code.parentOf(destination.root);
  const output = sink?.op === 'construct' ? sink.name : (calledName(sink) ?? '');
  if (/^(?:echo|print|v?printf|print_r)$/.test(output) && index.mayBeCaptured(destination.code.fn))
    return 'a buffer may collect the output for something other than a page';
  // `exit` prints all but a number, which is its status.
  const isPrinted =
    /^(?:exit|die)$/.test(output) && expression === destination.root && !(content.types & (Type.Number | Type.Bool));
  const isString = isList || isCall || isPrinted || content.types === Type.String;
  return (
    doubtAboutContent(content, context) ??
    (kind === Kind.Html ? doubtAboutPage(index, code, context & Context.Script ? '' : plainText(before)) : undefined) ??
    doubtAboutUses(index, code, expression, destination, isString)
  );
}

/** For a template's tag that prints `value`, and is to escape it. */
export function doubtAboutTag(
  index: ProjectIndex,
  code: FunctionCode,
  value: Expression | undefined,
  context: Context,
): string | undefined {
  if (context & (Context.Script | Context.Handler)) return 'the script may get another type of value than it did';
  if (context & Context.UnquotedAttribute)
    return 'a value that is empty or has spaces is read differently when it is escaped';
  if (!value) return 'not all that can arrive in the value is known';
  const content = contentOf(index, code, value);
  return content.isEscapedForSql
    ? `${shown(code, value)} is escaped for SQL already`
    : doubtAboutContent(content, context);
}

/** For a query builder's comparison, whose `value` stood in the query as it was. */
export function doubtAboutParameter(
  index: ProjectIndex,
  code: FunctionCode,
  call: Expression,
  value: Expression,
): string | undefined {
  if (!/^n?eq$/.test(calledName(call) ?? ''))
    return 'a number or a list becomes a string, which may compare differently';
  return doubtAboutContent(contentOf(index, code, value), Context.SqlBare);
}
