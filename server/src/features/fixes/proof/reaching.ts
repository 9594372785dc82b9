/* Which writes to a variable a read of it may see. It may name too many, and never too few. */
import type { Block, Expression, Statement } from '../../../syntax/ir';
import { expressionsIn } from '../../../syntax/walk';
import { argumentsOf, calledName, type FunctionCode } from '../function-code';
import { accessesTo, type Access, type Variable } from './accesses';
import { literally, type ProjectIndex } from './project-index';

export interface Reaching {
  readonly writes: readonly Access[];
  /** On some way to the read, nothing assigns the whole variable. */
  readonly seesInitial: boolean;
  /** Whether an expression may run after the last certain assignment, and before the read. */
  readonly isOnTheWay: (expression: Expression) => boolean;
}

export function nameOf(code: FunctionCode, { slot }: Variable): string {
  return code.fn.body.variables[slot] ?? '';
}

/** `accesses` are those to the variable that is read. */
export function reaching(code: FunctionCode, read: Expression, accesses: readonly Access[]): Reaching {
  const certain = lastCertainWrite(code, read, accesses);
  const from = certain?.start ?? -1;
  // A loop brings back later writes, unless the certain one is inside it too.
  const loops = code.loopsAround(read).filter((loop) => !certain?.loops.includes(loop));
  const isOnTheWay = (expression: Expression): boolean => {
    const { start, end } = code.span(expression);
    if (code.loopsAround(expression).some((loop) => loops.includes(loop))) return true;
    return start >= from && end <= code.span(read).start && !code.excludeEachOther(expression, read);
  };
  const writes = accesses.filter((each) => each.does !== 'read' && isOnTheWay(completionOf(code, each)));
  return { writes, seesInitial: !certain, isOnTheWay };
}

/** The expression at whose end the write has happened. */
function completionOf(code: FunctionCode, access: Access): Expression {
  if (access.does === 'assign') return access.assignment;
  const isDestructured = access.does === 'take' && code.parentOf(access.from)?.op === 'assign';
  return (
    (isDestructured || access.does === 'overwrite'
      ? code.parentOf(isDestructured ? access.from : access.place)
      : undefined) ?? access.place
  );
}

function lastCertainWrite(
  code: FunctionCode,
  read: Expression,
  accesses: readonly Access[],
): { start: number; loops: readonly Statement[] } | undefined {
  const assigning = new Set(
    accesses.flatMap((each) => {
      const isWhole = each.place === each.variable;
      const replaces = each.does === 'take' || (each.does === 'assign' && each.assignment.operator === '');
      return isWhole && replaces && code.isUnconditional(each.variable) ? [code.statementOf(each.variable)] : [];
    }),
  );
  const assigns = (statement: Statement): boolean =>
    statement.op === 'if'
      ? statement.branches.some(({ test }) => !test) &&
        statement.branches.every(({ body }) => body.some(assigns) || leaves(body))
      : statement.op === 'expression' && assigning.has(statement);
  const startOf = (statement: Statement): number =>
    expressionsIn({ statements: [statement] }).reduce(
      (least, each) => Math.min(least, code.span(each).start),
      Infinity,
    );
  let inner = code.statementOf(read);
  for (const { statement, block } of [
    { statement: undefined, block: code.fn.body.statements },
    ...code.nestingOf(read),
  ].reverse()) {
    const found = block.slice(0, inner ? Math.max(0, block.indexOf(inner)) : 0).findLast(assigns);
    if (found) return { start: startOf(found), loops: code.loopsAround(found) };
    if (statement?.op === 'foreach' && assigning.has(statement))
      return { start: startOf(statement), loops: [...code.loopsAround(statement), statement] };
    inner = statement;
  }
  return undefined;
}

function leaves(block: Block): boolean {
  const last = block.at(-1);
  return last?.op === 'return' || (last?.op === 'expression' && endsRequest(last.value));
}

export function endsRequest(expression: Expression): boolean {
  return expression.op === 'construct'
    ? /^(?:exit|die)$/.test(expression.name)
    : expression.op === 'unary' && expression.operator === 'throw';
}

/** Whether code that does not name the variable here may get at it, during one of the expressions that `counts`. */
export function isExposed(
  index: ProjectIndex,
  code: FunctionCode,
  variable: Variable,
  to: 'reading' | 'writing',
  counts: (expression: Expression) => boolean,
): boolean {
  const { path, signature, body } = code.fn;
  const name = nameOf(code, variable);
  const word = literally(name);
  const hasSecondName =
    signature.parameters[variable.slot]?.byReference === true ||
    body.captures.some((each) => each.name === name && each.byReference) ||
    accessesTo(code, variable.slot).some(({ does }) => does === 'alias');
  if (hasSecondName || code.statements.some(({ op }) => op === 'goto' || op === 'orphan')) return true;
  const isNamedElsewhere = (): boolean => index.filesWith(new RegExp(`\\$${word}\\b`)).some((each) => each !== path);
  const isGlobal = signature.kind === 'script' && !code.fn.body.isTemplate;
  const isUsedAsGlobal = (): boolean =>
    index.filesWith(
      new RegExp(
        `\\bglobal\\s[^;]*\\$(?:${word}\\b|\\$)|\\$GLOBALS\\s*(?!\\s|\\[\\s*['"](?!${word}['"])\\w*['"]\\s*\\])`,
      ),
    ).length > 0;
  if (isGlobal && to === 'reading' && (isUsedAsGlobal() || (isIncluded(index, path) && isNamedElsewhere())))
    return true;
  return code.expressions.some((each) => {
    if (each.op === 'closure')
      return each.captures.some((capture) => capture.name === name && (capture.byReference || to === 'reading'));
    if (each.op === 'variable') return nameOf(code, each) === 'GLOBALS' && isGlobal && isUsedAsGlobal();
    if (!(each.op === 'dynamicVariable' || each.op === 'include' || 'args' in each) || !counts(each)) return false;
    if (each.op === 'dynamicVariable') return true;
    if (each.op === 'include') return !each.suffix || isNamedElsewhere() || (isGlobal && isUsedAsGlobal());
    if (each.op === 'construct') return each.name === 'eval';
    return usesScope(each, to) || (isGlobal && !isBuiltIn(code, each) && isUsedAsGlobal());
  });
}

export function isIncluded({ codebase }: ProjectIndex, path: string): boolean {
  return codebase.program.includes.includersOf(path).length > 0 || /\.inc\b|\.phtml$/.test(path);
}

function usesScope(call: Expression, to: 'reading' | 'writing'): boolean {
  const name = call.op === 'call' ? (calledName(call) ?? '') : '';
  if (to === 'reading') return /^(?:compact|get_defined_vars|func_get_args?)$/.test(name);
  return name === 'extract' || (/^(?:mb_)?parse_str$/.test(name) && argumentsOf(call).length === 1);
}

/** A function of PHP's own, which runs none of the project's code. */
export function isBuiltIn(code: FunctionCode, call: Expression): boolean {
  const targets = code.targets(call);
  return (
    call.op === 'call' &&
    targets.length > 0 &&
    targets.every(
      ({ fn, signature }) => !fn && signature?.parameters.every(({ name }) => !/callback|handler/.test(name)),
    )
  );
}
