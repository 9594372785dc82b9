/* Describes a place in the code to the model that knows how to escape for it. */
import type { Expression } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import type { Escaper, Escaping, FixSite } from '../../taint/escaper';
import { argumentsOf, calledName, hasPlainArguments, type FunctionCode } from './function-code';
import type { Hole } from './holes';
import { plainText } from './pieces';
import { operandCode } from './rewriter';

/** The receiver and arguments of the sink's call. */
export type Connection = Pick<FixSite, 'receiver' | 'args'>;

const STRICT_TYPES = /declare\s*\(\s*strict_types\s*=\s*1/i;

/** So that it stays one operand beside any operator. */
export function asOperand(code: FunctionCode, expression: Expression, text = code.text(expression)): string {
  const isLoose = ['binary', 'ternary', 'assign', 'instanceof', 'yield'].includes(expression.op);
  return isLoose || (expression.op === 'concat' && !expression.quote) ? `(${text})` : text;
}

export function siteOf(hole: Hole, connection: Connection): FixSite {
  const { code, operand, context, unsafeIn, isList, isArray } = hole;
  const { expression } = operand;
  const name =
    hasPlainArguments(expression) && code.callees(expression).length === 0 ? calledName(expression) : undefined;
  const written = operandCode(code, operand);
  const { type } = code.value(expression);
  const asString = isList || type === Type.String ? written : `(string) ${asOperand(code, expression, written)}`;
  // PHP's escapers take no null, and with strict types nothing but strings.
  const needsCast = STRICT_TYPES.test(code.source.text) || (type & Type.Null && !(type & Type.Array));
  return {
    ...connection,
    value: needsCast ? asString : written,
    asString,
    call: name === undefined ? undefined : { name, args: argumentsOf(expression).map((each) => asOperand(code, each)) },
    isList,
    isArray,
    context,
    unsafeIn,
    before: plainText(hole.before),
    after: plainText(hole.after),
  };
}

export function escapingFor(escaper: Escaper, site: FixSite): Escaping | undefined {
  const result = escaper.wrap(site);
  return typeof result === 'string' ? { code: result, quotes: escaper.quotes } : result;
}
