import type { Body, Expression } from './ir';
import { type Name } from './ir';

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

/** The names of the properties that a function assigns to or binds, on any object. */
export function assignedProperties(body: Body): Name[] {
  const targets = expressionsIn(body).flatMap((each) =>
    each.op === 'assign' ? [each.target] : each.op === 'bind' ? [each.target, each.source] : [],
  );
  const statements = targets.map((value) => ({ op: 'expression', value }) as const);
  return expressionsIn({ statements }).flatMap((each) => (each.op === 'property' ? [each.name] : []));
}
