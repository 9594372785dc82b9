/* Whether an expression can be computed earlier than it is, in a statement of its own. */
import type { Expression } from '../../../syntax/ir';
import { expressionsUnder, operandsOf } from '../../../syntax/walk';
import { calledName, type FunctionCode } from '../function-code';
import type { ProjectIndex } from './project-index';
import { endsRequest, isBuiltIn } from './reaching';

const MAX_DEPTH = 3;
const ONLY_READING =
  /^(?:literal|inertArray|location|variable|constant|classConstant|concat|array|index|property|staticProperty|binary|instanceof|ternary)$/;

/** Whether it changes nothing, so that it does not matter when it is computed, or whether. */
export function onlyReads(index: ProjectIndex, code: FunctionCode, expression: Expression, depth = 0): boolean {
  return expressionsUnder(expression).every((each) => {
    if (each.op === 'unary') return !/\+\+|--/.test(each.operator) && !endsRequest(each);
    if (ONLY_READING.test(each.op) || index.factOf(code, each)) return true;
    if (isBuiltIn(code, each)) return /^(?:is_\w+|intval|floatval|count|strlen|md5|sha1)$/.test(calledName(each) ?? '');
    const callees = code.callees(each);
    const isKnown = each.op !== 'new' && callees.length > 0 && callees.length === code.targets(each).length;
    return isKnown && depth < MAX_DEPTH && callees.every((fn) => isGetter(index, index.read(fn), depth + 1));
  });
}

function isGetter(index: ProjectIndex, code: FunctionCode, depth: number): boolean {
  const { signature } = code.fn;
  if (signature.isAbstract || signature.parameters.some(({ byReference }) => byReference)) return false;
  const isLocal = (each: Expression): boolean =>
    each.op === 'assign' && each.target.op === 'variable' && onlyReads(index, code, each.value, depth);
  return (
    code.statements.every(({ op }) => /^(?:return|if|expression|assume)$/.test(op)) &&
    code.expressions.every((each) => code.parentOf(each) || isLocal(each) || onlyReads(index, code, each, depth))
  );
}

/** Whether it is the first thing with an effect that its statement does, and is never skipped or silenced. */
export function comesFirst(index: ProjectIndex, code: FunctionCode, expression: Expression): boolean {
  if (!code.isUnconditional(expression) || code.isSilenced(expression)) return false;
  const parent = code.parentOf(expression);
  const statement = code.statementOf(expression);
  if (!parent) return !statement || !('subject' in statement) || statement.subject === expression;
  const { start } = code.span(expression);
  const maySkip =
    calledName(parent) === 'assert' ||
    (parent.op === 'binary' && parent.operator === 'isset') ||
    code.source.slice({ start: code.span(parent).start, end: start }).includes('?->');
  if (maySkip || parent.op === 'bind' || (parent.op === 'assign' && parent.target === expression)) return false;
  return (
    operandsOf(parent).every((each) => code.span(each).start >= start || onlyReads(index, code, each)) &&
    comesFirst(index, code, parent)
  );
}
