/* Removes one of two escapers that the same text passes through. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Expression } from '../../syntax/ir';
import type { Escaper } from '../../taint/spec/escaper';
import type { Trace } from '../../taint/trace/tracer';
import type { Fix } from './fix';
import { argumentsOf, calledName } from './function-code';
import { piecesOf, type Operand } from './pieces';
import type { ProjectIndex } from './proof/project-index';
import { Rewriter } from './rewriter';
import { asOperand } from './sites';

const DOUBT = 'another value may rely on the escaper that goes';

/** The earlier escaper goes if nothing else relies on it, since the later one stands nearer to the output. */
export function doubleEscapeFixes(index: ProjectIndex, { at }: Trace, { undoes = [] }: Escaper): Fix[] {
  const code = index.read(at.fn);
  const root = code.at(at.site);
  if (!root) return [];
  const isBuiltIn = (each: Expression): boolean => each.op === 'call' && undoes.includes(calledName(each) ?? '');
  const onlyEscapes = ({
    body: {
      statements: [first],
    },
  }: FunctionSymbol): boolean => {
    const result = first?.op === 'return' ? first.value : undefined;
    const [text] = argumentsOf(result);
    return result !== undefined && isBuiltIn(result) && text?.op === 'variable' && text.slot === 0;
  };
  const isEscaper = (each: Expression): boolean =>
    isBuiltIn(each) || (code.callees(each).length > 0 && code.callees(each).every(onlyEscapes));
  const earlier = (expression: Expression): Operand[] =>
    piecesOf(code, expression).flatMap(({ operand }) => {
      if (!operand) return [];
      const inner = operand.expression;
      if (isEscaper(inner)) return [operand];
      if (inner.op === 'ternary') return [inner.then ?? inner.test, inner.otherwise].flatMap(earlier);
      if (inner.op === 'call' && code.callees(inner).length === 0) return argumentsOf(inner).flatMap(earlier);
      return code.isReadOnce(inner) ? code.assignmentsTo(inner).flatMap(({ value }) => earlier(value)) : [];
    });
  const isEscapedWhole = (expression: Expression): boolean => {
    if (isEscaper(expression)) return true;
    if ('args' in expression) return code.callees(expression).length > 0 && code.value(expression).text === undefined;
    const steps = code.assignmentsTo(expression);
    return steps.length > 0 && steps.every(({ operator, value }) => operator === '' && isEscapedWhole(value));
  };
  const later = code.at(at.call);
  const choices = [earlier(root), later && isEscaper(later) && isEscapedWhole(root) ? [{ expression: later }] : []];
  return choices.flatMap((operands) => {
    const rewriter = new Rewriter(index, code);
    for (const operand of operands) {
      const [text] = argumentsOf(operand.expression);
      if (text) rewriter.replace(operand, asOperand(code, text));
    }
    const edits = rewriter.edits();
    return edits.length > 0
      ? [{ kind: 'escape', title: 'Remove the double escape', path: code.fn.path, edits, doubt: DOUBT }]
      : [];
  });
}
