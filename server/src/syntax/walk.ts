import type { Body, Expression } from './ir';
import { type Block, type Name, type Statement } from './ir';

/** A body is asked for its expressions many times over. */
const ofBodies = new WeakMap<Block, readonly Expression[]>();

/** Every expression in a function, outer ones first. */
export function expressionsIn(code: Pick<Body, 'statements'>): readonly Expression[] {
  const { statements } = code;
  const expressions = ofBodies.get(statements) ?? nodesIn(statements).filter(isExpression);
  if ('variables' in code) ofBodies.set(statements, expressions);
  return expressions;
}

/** An expression and all that are in it, outer ones first. */
export function expressionsUnder(value: Expression): readonly Expression[] {
  return expressionsIn({ statements: [{ op: 'expression', value }] });
}

export function statementsIn(block: Block): Statement[] {
  return nodesIn(block).filter((node): node is Statement => !isExpression(node));
}

function isExpression(node: Expression | Statement): node is Expression {
  return 'at' in node && node.op !== 'return' && node.op !== 'debug';
}

function nodesIn(block: Block): (Expression | Statement)[] {
  const found: (Expression | Statement)[] = [];
  const visit = (node: object): void => {
    const { op } = node as Partial<Expression | Statement>;
    if (op !== undefined) found.push(node as Expression | Statement);
    // These are half of all nodes.
    if (op === 'variable' || op === 'literal') return;
    for (const child of Array.isArray(node) ? (node as unknown[]) : Object.values(node))
      if (typeof child === 'object' && child !== null) visit(child as object);
  };
  visit(block);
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

/** The slots whose first mention is as the target of `=` or of a `foreach`. */
export function variablesSetFirst(block: Block): Set<number> {
  const [mentioned, set] = [new Set<number>(), new Set<number>()];
  const write = (target: Expression | undefined): void => {
    if (target?.op === 'variable' && !mentioned.has(target.slot)) set.add(target.slot);
    visit(target);
  };
  const visit = (part: unknown): void => {
    if (typeof part !== 'object' || part === null) return;
    const node = part as Expression | Statement;
    if (node.op === 'variable') mentioned.add(node.slot);
    else if (node.op === 'assign' && node.operator === '') {
      visit(node.value);
      write(node.target);
    } else if (node.op === 'foreach') {
      visit(node.subject);
      [node.key, node.value].forEach(write);
      visit(node.body);
    } else (Array.isArray(part) ? (part as unknown[]) : Object.values(part)).forEach(visit);
  };
  visit(block);
  return set;
}
