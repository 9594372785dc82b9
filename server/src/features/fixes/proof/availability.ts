/* Whether what an escaper needs is there at the place of a fix: its function, and its connection. */
import type { FunctionSymbol } from '../../../symbols/declarations';
import type { Expression } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import type { Escaper } from '../../../taint/spec/escaper';
import type { Edit } from '../fix';
import { argumentsOf, calledName, type FunctionCode } from '../function-code';
import type { Connection } from '../sites';
import { accessesTo, type Variable } from './accesses';
import { literally, type CallSite, type ProjectIndex } from './project-index';
import { endsRequest, isBuiltIn, isExposed, reaching } from './reaching';

/** A framework's escaper gives way to PHP's own where nothing shows that the framework is loaded. */
export function escaperAt(index: ProjectIndex, code: FunctionCode, place: Expression, escaper: Escaper): Escaper {
  const { framework } = escaper;
  if (!framework) return escaper;
  const { path, signature } = code.fn;
  const { hierarchy } = index.codebase.program;
  const lineage =
    signature.className === undefined
      ? []
      : hierarchy.resolve(signature.className, path).flatMap((key) => hierarchy.lineage(key));
  const [script] = index.codebase.symbolsOf(path)?.functions.values() ?? [];
  const isLoaded =
    lineage.some((name) => framework.names.test(name)) ||
    framework.guard?.test(code.source.text) === true ||
    framework.views?.test(path) === true ||
    reliesOn(index, code, framework, place) ||
    (script !== undefined && script.id !== code.fn.id && reliesOn(index, index.read(script), framework));
  return isLoaded ? escaper : framework.otherwise;
}

/** Whether the code could not run without one of these names. Without `place`, that is asked of its end. */
function reliesOn(
  index: ProjectIndex,
  code: FunctionCode,
  { names, files }: NonNullable<Escaper['framework']>,
  place?: Expression,
): boolean {
  const isBefore = (each: Expression): boolean => !place || code.span(each).start < code.span(place).end;
  const loadsLater = code.expressions.some((each) => each.op === 'include' && !isBefore(each));
  if (code.expressions.some((each) => /^(?:function|class)_exists$/.test(calledName(each) ?? ''))) return false;
  return code.expressions.some((each) => {
    const name =
      each.op === 'call'
        ? calledName(each)
        : 'owner' in each && typeof each.owner === 'string'
          ? each.owner
          : undefined;
    if (name === undefined || !('args' in each) || !names.test(name.toLowerCase())) return false;
    // Other systems have an `add_action` or a `view` of their own.
    const isProjects = ({ path, signature }: FunctionSymbol): boolean =>
      signature.kind === 'function' && !files.test(path);
    if (each.op === 'call' && index.declaredAs(name).some(isProjects)) return false;
    const runsToo =
      code.isUnconditional(each) && (place ? code.encloses(each, place) : code.nestingOf(each).length === 0);
    return runsToo && (isBefore(each) || (code.fn.signature.kind !== 'script' && !loadsLater));
  });
}

/** In a namespace, or with an import, a function of the project may stand in for the one that a fix means. */
export function doubtAboutNames(index: ProjectIndex, path: string, edits: readonly Edit[]): string | undefined {
  const { text } = index.codebase.source(path);
  const names = edits.flatMap(({ span, text: added }) =>
    [...added.matchAll(/(?<![\w$>:\\])(\w+)\(/g)].flatMap(([call, name = '']) =>
      text.slice(span.start, span.end).includes(call) ? [] : [name],
    ),
  );
  const isReplaced = (name: string): boolean =>
    new RegExp(`\\buse\\s+function\\s[^;]*(?:\\\\|\\bas\\s+)${name}\\s*[,;}]`, 'i').test(text) ||
    index.declaredAs(name).some(({ signature }) => {
      const [, space] = /^(.+)\\\w+$/.exec(signature.name) ?? [];
      return space !== undefined && new RegExp(`\\bnamespace\\s+${literally(space)}\\s*[;{]`, 'i').test(text);
    });
  const replaced = names.find(isReplaced);
  return replaced && `${replaced}() means another function in this file`;
}

/** Quoting earlier than the query must not fail where the query would never have run. */
export function doubtAboutConnection(
  index: ProjectIndex,
  code: FunctionCode,
  place: Expression,
  { code: sinkCode, call }: CallSite,
  { receiver, args }: Connection,
): string | undefined {
  const connection =
    call.op === 'methodCall' ? call.object : argumentsOf(call).length > 1 ? argumentsOf(call)[0] : undefined;
  if (code === sinkCode && isFollowedByQuery(code, place, call, connection)) return undefined;
  const written = connection && (call.op === 'methodCall' ? receiver : args[0]);
  const variable = code.expressions.find((each) => each.op === 'variable' && code.text(each) === written);
  return variable?.op === 'variable' && isAlwaysObject(index, code, variable, place)
    ? undefined
    : 'the connection may not be open where the value is put in';
}

function isFollowedByQuery(code: FunctionCode, place: Expression, call: Expression, connection?: Expression): boolean {
  const [from, to] = [code.span(place).end, code.span(call)];
  if (to.start < from && from <= to.end) return true;
  if (to.start < from || !code.encloses(call, place) || !code.isUnconditional(call) || code.text(call).includes('?->'))
    return false;
  const [start, end] = [place, call].map((each) =>
    code.statements.findIndex((statement) => statement === code.statementOf(each)),
  );
  if (code.statements.slice(start, end).some(({ op }) => /^(?:return|break|continue|goto|global|unset)$/.test(op)))
    return false;
  return !code.expressions.some((each) => {
    const span = code.span(each);
    if (span.end <= from || span.end > to.start) return false;
    if (
      endsRequest(each) ||
      each.op === 'include' ||
      (connection && code.text(each) === code.text(connection) && !isQuotedWith(code, each))
    )
      return true;
    const runsCode = 'args' in each && each.op !== 'construct' && !isBuiltIn(code, each) && !isQuoting(each);
    return runsCode || /connect|select_db|charset/.test(calledName(each) ?? '');
  });
}

function isQuoting(call: Expression | undefined): boolean {
  return /^quote$|escape_?string$/.test(calledName(call) ?? '');
}

function isQuotedWith(code: FunctionCode, connection: Expression): boolean {
  return isQuoting(code.parentOf(connection));
}

function isAlwaysObject(index: ProjectIndex, code: FunctionCode, variable: Variable, place: Expression): boolean {
  const accesses = accessesTo(code, variable.slot);
  // What would a read of the variable see at the place?
  const { writes, seesInitial, isOnTheWay } = reaching(code, place, accesses);
  const isDeclared = code.fn.signature.parameters[variable.slot]?.type?.bits === Type.Object;
  return (
    (!seesInitial || isDeclared) &&
    writes.every((each) => each.does === 'assign' && each.assignment.value.op === 'new') &&
    !isExposed(index, code, variable, 'writing', isOnTheWay)
  );
}
