/* Tells a plain value from one that holds markup, SQL or the like of the program's own, which escaping would spoil. */
import type { Expression } from '../../syntax/ir';
import { Kind } from '../../taint/domain/kinds';
import { stringsOf } from '../../taint/domain/scalars';
import { SHARED_OBJECT } from '../../taint/domain/value';
import { argumentsOf, calledName, type FunctionCode } from './function-code';

const MARKUP = /[<>"]|&#?\w+;|='|&\w+=/;
const WRITES_TAG = /['"][^'"]*<\/?[a-z]/i;
/** The arguments of these whose text can end up in the result, besides the first. */
const KEPT_ARGUMENTS =
  /^(?:implode|join|v?sprintf|str_pad|strtr|wordwrap|chunk_split|substr_replace|array_merge|array_map|array_reduce)$/;
const REPLACES = /^(?:str_i?replace|preg_replace|preg_replace_callback)$/;

/** Whether a text is in the sink's language, and not just a word, a path or a sentence. */
export function isInLanguage(text: string, kind: Kind): boolean {
  if (kind === Kind.Html) return MARKUP.test(text);
  if (kind === Kind.Sql && /^(?:null|default|\w+\(\))$/i.test(text)) return true;
  return kind === Kind.Shell || kind === Kind.Sql ? /[\s'"|;=]/.test(text) : /[^\w%.-]/.test(text);
}

export function hasOwnText(
  code: FunctionCode,
  expression: Expression,
  kind: Kind,
  seen = new Set<Expression>(),
): boolean {
  if (seen.has(expression)) return false;
  seen.add(expression);
  const isOwn = (text: unknown): boolean => typeof text === 'string' && isInLanguage(text, kind);
  const inAny = (parts: readonly (Expression | undefined)[]): boolean =>
    parts.some((part) => part !== undefined && hasOwnText(code, part, kind, seen));
  const isEscaped = (part: Expression): boolean =>
    code
      .taints(part)
      .some(({ kinds, escaped }) => escaped & kind || (kind === Kind.Html && kinds & Kind.Escaped && !(kinds & kind)));
  const value = code.value(expression);
  if (value.constants?.length) return value.constants.some(isOwn);
  // An object writes its own text.
  if (value.objects.some((id) => id !== SHARED_OBJECT)) return true;
  switch (expression.op) {
    case 'concat':
      return inAny(expression.parts) || expression.parts.some(isEscaped);
    case 'ternary':
      return inAny([expression.then ?? expression.test, expression.otherwise]);
    case 'match':
      return inAny(expression.arms.map(({ result }) => result));
    case 'binary':
      return inAny(expression.operands);
    case 'unary':
      return inAny([expression.operand]);
    case 'array':
      return inAny(expression.items.map((item) => item.value));
    case 'assign':
      return inAny([expression.value]);
    case 'closure':
      return kind === Kind.Html && WRITES_TAG.test(code.text(expression));
  }
  if ('args' in expression) {
    const [name, args] = [calledName(expression) ?? '', argumentsOf(expression)];
    if (isEscaped(expression) && value.text === undefined && !KEPT_ARGUMENTS.test(name)) return false;
    if (code.callees(expression).length > 0) return value.text !== undefined || inAny(args.slice(0, 1));
    if (kind === Kind.Html && code.modelOf(expression)?.markup) return true;
    if (args.length === 0) return value.text !== undefined;
    return inAny(KEPT_ARGUMENTS.test(name) ? args : REPLACES.test(name) ? args.slice(1, 3) : args.slice(0, 1));
  }
  const steps = code.assignmentsTo(expression);
  // It has been put together elsewhere, as by way of a reference.
  if (steps.every((step) => step.value.op === 'literal') && value.text !== undefined) return true;
  return inAny(steps.map((step) => step.value)) || steps.some((step) => step.operator === '.' && isEscaped(step.value));
}

/** The text between the elements, if the expression is a list that has been joined. */
export function glueOf(code: FunctionCode, expression: Expression): string | undefined {
  const joining = [expression, ...code.assignmentsTo(expression).map(({ value }) => value)].find(isJoining);
  return (
    joining &&
    argumentsOf(joining)
      .flatMap((each) => stringsOf(code.value(each)))
      .join('')
  );
}

export function isJoining(expression: Expression): boolean {
  return /^(?:implode|join)$/.test(calledName(expression) ?? '');
}
