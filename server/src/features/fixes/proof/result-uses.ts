/* What the code around a query does with its result. */
import type { Expression, Statement } from '../../../syntax/ir';
import type { QuerySite } from '../../../taint/spec/escaper';
import { calledName, type Assignment, type FunctionCode } from '../function-code';
import type { ProjectIndex } from './project-index';
import { endsRequest, isBuiltIn, isExposed, isIncluded } from './reaching';

/** Whether nothing can tell that a variable is assigned before the query has run: no value, and no `catch`. */
export function isSetEarly(index: ProjectIndex, code: FunctionCode, target: Expression, site: QuerySite): boolean {
  if (target.op !== 'variable' || isExposed(index, code, target, 'writing', () => false)) return false;
  const later = [...site.values, ...site.args.slice(1)].join();
  if (later.match(/\$\w+/g)?.includes(code.text(target))) return false;
  if (!code.nestingOf(target).some(({ statement }) => statement.op === 'try')) return true;
  const isAfterIt = (each: Expression): boolean =>
    code.span(each).start >= code.span(target).start && code.encloses(target, each);
  const isOverwritten = (each: Expression): boolean => {
    const parent = code.parentOf(each);
    return parent?.op === 'assign' && parent.operator === '' && parent.target === each;
  };
  return (
    !isExposed(index, code, target, 'reading', () => true) &&
    code.mentionsOf(target.slot).every((each) => isAfterIt(each) || isOverwritten(each))
  );
}

/** The `or die(…)` of a statement that is nothing else. */
export function exitAfter(code: FunctionCode, value: Expression, target: string | undefined): string | undefined {
  const parent = code.parentOf(value);
  if (parent?.op !== 'binary' || parent.operator !== '||' || !code.isStatement(parent)) return undefined;
  const [first, exit, ...others] = parent.operands;
  if (first !== value || !exit || !endsRequest(exit) || others.length > 0) return undefined;
  const written = code.source.slice({ start: code.span(value).end, end: code.span(parent).end });
  const readsTarget = target !== undefined && written.match(/\$\w+/g)?.includes(target) === true;
  return /^\s+or\s/i.test(written) && !readsTarget ? written : undefined;
}

export function isTested(code: FunctionCode, expression: Expression): boolean {
  const parent = code.parentOf(expression);
  if (!parent) return /^(?:if|loop|switch)$/.test(code.statementOf(expression)?.op ?? '');
  return /^(?:unary|binary|ternary|instanceof|match)$/.test(parent.op) || /^is_/.test(calledName(parent) ?? '');
}

export function isTestedLater(code: FunctionCode, assignment: Assignment): boolean {
  const name = code.text(assignment.target);
  return (
    isTested(code, assignment) ||
    code.expressions.some(
      (each) => each.op === assignment.target.op && code.text(each) === name && isTested(code, each),
    )
  );
}

/** Whether a `foreach` reads all of it. */
export function isIterated(code: FunctionCode, call: Expression): boolean {
  const loop = code.statementOf(call);
  if (loop?.op !== 'foreach' || loop.subject !== call) return false;
  const isInside = (each: Statement): boolean => code.nestingOf(each).some(({ statement }) => statement === loop);
  const leaves = code.statements.some(
    (each) => isInside(each) && (/^(?:break|goto)$/.test(each.op) || (each.op === 'continue' && each.levels > 1)),
  );
  return !leaves;
}

const mayQuery = (code: FunctionCode, each: Expression): boolean =>
  each.op === 'include' || each.op === 'yield' || ('args' in each && each.op !== 'construct' && !isBuiltIn(code, each));

/** Whether a new variable still holds its value while later code may use the database. */
export function isOutlived(index: ProjectIndex, code: FunctionCode, use: Expression): boolean {
  const isScript = code.fn.signature.kind === 'script';
  if (isScript && isIncluded(index, code.fn.path)) return true;
  const isInTry = code.nestingOf(use).some(({ statement }) => statement.op === 'try' && statement.finally);
  if (code.statementOf(use)?.op === 'return' && !isInTry) return !isLastCall(code, use);
  const { end } = code.span(use);
  return (
    code.loopsAround(use).length > 0 ||
    code.expressions.some((each) => code.span(each).end > end && mayQuery(code, each))
  );
}

export function isLastCall(code: FunctionCode, use: Expression): boolean {
  const { end } = code.span(use);
  const statement = code.statementOf(use);
  return !code.expressions.some(
    (each) => code.statementOf(each) === statement && code.span(each).end > end && mayQuery(code, each),
  );
}
