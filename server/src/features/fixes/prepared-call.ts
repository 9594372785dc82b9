/* Replaces the call of a query with a prepared one: in its place, or as statements before it. */
import { inManner, withArgumentsOnLines } from '../../syntax/habits';
import type { Expression, Span } from '../../syntax/ir';
import type { Binder, QuerySite, StepsSite } from '../../taint/spec/escaper';
import { editedText, type Edit, type Fix } from './fix';
import { argumentsOf, calledName, type FunctionCode } from './function-code';
import { freeVariable } from './names';
import type { ProjectIndex } from './proof/project-index';
import {
  exitAfter,
  isIterated,
  isLastCall,
  isOutlived,
  isSetEarly,
  isTested,
  isTestedLater,
} from './proof/result-uses';
import { asOperand } from './sites';
import { Host } from './statements';

/** A query whose values have been taken out. */
export interface BoundQuery {
  readonly code: FunctionCode;
  readonly call: Expression;
  /** They put placeholders in the text, in the call or in earlier statements. */
  readonly edits: readonly Edit[];
  readonly values: readonly string[];
  readonly names: readonly string[];
  /** The file's own code within the values. */
  readonly operands: readonly string[];
  readonly returnsRows: boolean;
}

type Change = Pick<Fix, 'edits' | 'doubt'>;

const IS_COMPOUND = /^\$\w+ (?:&&|\?) /;

export function preparedCall(index: ProjectIndex, query: BoundQuery, binder: Binder): Change | undefined {
  const { code, call, edits, values } = query;
  if (call.op === 'methodCall' && (call.object.op === 'new' || code.text(call).includes('?->'))) return undefined;
  const span = code.span(call);
  const [first] = argumentsOf(call);
  const head = code.source.slice({ start: span.start, end: first ? code.span(first).start : span.end });
  const parent = code.parentOf(call);
  const site: QuerySite = {
    callee: head.replace(/\([\s(]*$/, ''),
    receiver: call.op === 'methodCall' ? asOperand(code, call.object) : undefined,
    args: argumentsOf(call).map((each) => editedText(code.source.text, code.span(each), edits)),
    values,
    names: query.names,
    variable: freeVariable(index, code, [/\$stmt\b/.test(code.source.text) ? 'stmt' : 'statement']),
    functionCode: code.whole,
    isResultUsed: !code.isStatement(call),
    isResultTemporary: !standsAlone(code, call) && parent?.op !== 'assign',
    isInLoop: code.loopsAround(call).length > 0,
    phpVersion: index.codebase.program.models.phpVersion,
  };
  const own = [site.receiver ?? '', ...site.args, ...query.operands];
  const change = inSteps(index, query, binder, site, own) ?? inPlace(query, binder, site, own);
  return (
    change && {
      edits: [...edits.filter((edit) => edit.span.end <= span.start), ...change.edits],
      doubt: change.doubt ?? binder.doubt?.(site),
    }
  );
}

function inPlace({ code, call }: BoundQuery, binder: Binder, site: QuerySite, own: string[]): Change | undefined {
  const written = binder.prepare?.(site);
  if (written === undefined) return undefined;
  const text = written.startsWith('(') && !standsAlone(code, call) ? `(${written})` : written;
  const styled = inManner(code.source, text, own);
  const old = code.text(call).slice(site.callee.length);
  const lineBreak = /^\((\s*[\r\n][ \t]*)/.exec(old)?.[1];
  const closing = old.slice(old.slice(0, -1).trimEnd().length, -1);
  const [callee = ''] = styled.startsWith(`${site.callee}(`) ? [site.callee] : (/^\w+(?=\()/.exec(styled) ?? []);
  const laidOut = lineBreak && callee ? withArgumentsOnLines(styled, callee.length, lineBreak, closing) : styled;
  return { edits: [{ span: code.span(call), text: laidOut }] };
}

function inSteps(
  index: ProjectIndex,
  { code, call, edits, returnsRows }: BoundQuery,
  binder: Binder,
  site: QuerySite,
  own: string[],
): Change | undefined {
  const host = binder.inSteps && Host.of(index, code, call);
  if (!host) return undefined;
  const span = code.span(call);
  const parent = code.parentOf(call);
  const assignment = parent?.op === 'assign' && parent.operator === '' ? parent : undefined;
  const target =
    assignment && isSetEarly(index, code, assignment.target, site) ? code.text(assignment.target) : undefined;
  const orElse = exitAfter(code, assignment ?? call, target);
  const method = parent?.op === 'methodCall' && parent.object === call ? parent : undefined;
  const statement = code.statementOf(call);
  const argumentList = { start: span.start + site.callee.length + 1, end: span.end - 1 };
  const described: StepsSite = {
    ...site,
    argumentList: editedText(code.source.text, argumentList, edits),
    array: host.array(site.values),
    returnsRows,
    target,
    orElse,
    method: calledName(method),
    methodCall: method ? code.source.slice({ start: span.end, end: code.span(method).end }).replace(/^[\s)]+/, '') : '',
    isTested: isTested(code, call) || (assignment !== undefined && isTestedLater(code, assignment)),
    isIterated: isIterated(code, call),
    isOutlived: isOutlived(index, code, method ?? call),
    canBeFollowed: host.isClosed && statement?.op === 'expression' && isLastCall(code, method ?? call),
    freeVariable: (word) => freeVariable(index, code, [word]),
    projectHas: (pattern) => index.filesWith(pattern).length > 0,
  };
  const steps = binder.inSteps?.(described);
  if (!steps) return undefined;
  const { after, doubt } = steps;
  let { before, result } = steps;
  // A choice is hard to read inside a condition.
  if (assignment && target && result && IS_COMPOUND.test(result) && !code.isStatement(assignment))
    [before, result] = [[...before, `${target} = ${result}`], target];
  const isTarget = assignment !== undefined && result === target;
  const replaced = isTarget ? assignment : method && steps.callsMethod ? method : call;
  const inside =
    result === undefined || (isTarget && code.isStatement(assignment))
      ? undefined
      : [resultEdit(code, replaced, result)];
  return { edits: host.edits({ before, after, inside, own: [...own, orElse ?? '', described.methodCall] }), doubt };
}

function resultEdit(code: FunctionCode, replaced: Expression, result: string): Edit {
  const parent = code.parentOf(replaced);
  const isOperand = parent && parent.op !== 'assign' && !argumentsOf(parent).includes(replaced);
  const text = inManner(code.source, isOperand && IS_COMPOUND.test(result) ? `(${result})` : result);
  return { span: replacedSpan(code, replaced, parent), text };
}

/** With what a variable has no need of: the line break before its method, or parentheses around it. */
function replacedSpan(code: FunctionCode, replaced: Expression, parent: Expression | undefined): Span {
  const { start, end } = code.span(replaced);
  const [before, after] = [code.source.text.slice(0, start), code.source.text.slice(end)];
  const [opening, closing] = [/\(\s*$/.exec(before.slice(-80))?.[0], /^\s*\)/.exec(after)?.[0]];
  const isObject = parent?.op === 'methodCall' && parent.object === replaced;
  const isGrouped = isObject || (replaced.op === 'assign' && /^(?:unary|binary|ternary)$/.test(parent?.op ?? ''));
  if (isGrouped && opening && closing) return { start: start - opening.length, end: end + closing.length };
  return { start, end: end + (/^\s+(?=->)/.exec(after)?.[0].length ?? 0) };
}

function standsAlone(code: FunctionCode, call: Expression): boolean {
  const statement = code.statementOf(call);
  const value = statement?.op === 'expression' || statement?.op === 'return' ? statement.value : undefined;
  return !code.isSilenced(call) && (value === call || (value?.op === 'assign' && value.value === call));
}
