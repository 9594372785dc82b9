/* Describes a place in the code to the model that knows how to escape for it. */
import type { Expression } from '../../syntax/ir';
import { Type } from '../../syntax/types';
import { isPlain } from '../../taint/local/eval/literal-parts';
import type { Escaper, Escaping, FixSite } from '../../taint/spec/escaper';
import { argumentsOf, calledName, hasPlainArguments, type FunctionCode } from './function-code';
import type { Hole } from './holes';
import { plainText, type Operand } from './pieces';
import { contentOf } from './proof/content';
import { mayBeEmpty } from './proof/emptiness';
import type { ProjectIndex } from './proof/project-index';
import { operandCode } from './rewriter';

/** The receiver and arguments of the sink's call. */
export type Connection = Pick<FixSite, 'receiver' | 'args'>;

const STRICT_TYPES = /declare\s*\(\s*strict_types\s*=\s*1/i;

/** So that it stays one operand beside any operator. */
export function asOperand(code: FunctionCode, expression: Expression, text = code.text(expression)): string {
  const isLoose = ['binary', 'ternary', 'assign', 'instanceof', 'yield'].includes(expression.op);
  return isLoose || (expression.op === 'concat' && !expression.quote) ? `(${text})` : text;
}

/** Input may be missing or an array. With a cast, PHP makes of it what it did when it printed or joined it. */
export function asText(index: ProjectIndex, code: FunctionCode, operand: Operand): string {
  const written = operandCode(code, operand);
  const isString = contentOf(index, code, operand.expression).types === Type.String;
  return isString ? written : `(string) ${asOperand(code, operand.expression, written)}`;
}

export function siteOf(index: ProjectIndex, hole: Hole, connection: Connection): FixSite {
  const { code, operand, context, unsafeIn, isList, isArray } = hole;
  const { expression } = operand;
  const name =
    hasPlainArguments(expression) && code.callees(expression).length === 0 ? calledName(expression) : undefined;
  const written = operandCode(code, operand);
  const { type } = code.value(expression);
  const asString = isList ? written : asText(index, code, operand);
  const content = contentOf(index, code, expression);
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
    isAddress: content.isAddress || content.ownTexts.some((text) => /[^\w.~-]/.test(text)),
    mayBeEmpty: mayBeEmpty(code, expression),
    isRepeatable: isPlain(expression) && !code.isSilenced(expression),
    before: plainText(hole.before),
    after: plainText(hole.after),
  };
}

export function escapingFor(escaper: Escaper, site: FixSite): Escaping | undefined {
  const result = escaper.wrap(site);
  const { quotes, doubt } = escaper;
  return typeof result === 'string' ? { code: result, quotes, doubt } : result;
}
