import type { Body, Expression } from './ir';

/** Every expression in a function, outer ones first. */
export function expressionsIn({ statements }: Pick<Body, 'statements'>): Expression[] {
  const found: Expression[] = [];
  const visit = (node: unknown): void => {
    if (typeof node !== 'object' || node === null) return;
    if ('at' in node && 'op' in node && node.op !== 'return' && node.op !== 'debug') found.push(node as Expression);
    Object.values(node).forEach(visit);
  };
  visit(statements);
  return found;
}

/** The expressions directly in one. */
export function operandsOf(expression: Expression): Expression[] {
  const visit = (node: unknown): Expression[] => {
    if (typeof node !== 'object' || node === null) return [];
    return 'at' in node && 'op' in node ? [node as Expression] : Object.values(node).flatMap(visit);
  };
  return Object.values(expression).flatMap(visit);
}
