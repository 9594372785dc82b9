import type { Block, Expression, Statement, StatementOf } from '../ir';
import type { Node } from '../parser/library';
import type { FunctionBuilder } from './builder';
import { lowerClass, lowerConstant } from './classes';
import { lowerExpression, lowerOptional } from './expressions';
import { lowerFunction } from './functions';
import { NameScope, type ImportKind } from './name-scope';
import { className } from './type-nodes';

const DEBUG_REQUEST = /^\s*@(?:phan-debug-var-taintedness|taint-check-debug-method-first-arg)\s+(.*)/s;

export function lowerBlock(fn: FunctionBuilder, nodes: Node | Node[] | null | undefined): Block {
  const block: Statement[] = [];
  for (const node of Array.isArray(nodes) ? nodes : [nodes]) lowerInto(block, fn, node);
  // A copy has no room to spare.
  return block.slice();
}

function lowerInto(block: Statement[], fn: FunctionBuilder, node: Node | null | undefined): void {
  if (!node) return;
  if (!isDebugRequest(node.expression)) fn.latestStatement = node.start;
  const { start, end, docblock } = node;
  if (docblock && fn.file.text.slice(docblock.start, docblock.end).includes('@psalm-suppress'))
    fn.file.statementLayouts.push({ start, end, docblock });
  const run = (expression: Node): number => block.push({ op: 'expression', value: lowerExpression(fn, expression) });
  switch (node.kind) {
    case 'namespace':
      fn.file.names = new NameScope(typeof node.name === 'string' ? node.name : '');
      for (const child of node.children) lowerInto(block, fn, child);
      return;
    case 'block':
    case 'declare':
      for (const child of node.children) lowerInto(block, fn, child);
      return;
    case 'usegroup':
      return importNames(fn.file.names, node);
    case 'function':
      return lowerFunction(fn.file, node);
    case 'class':
    case 'interface':
    case 'trait':
    case 'enum':
      lowerClass(fn, node);
      return;
    case 'constantstatement':
      for (const constant of node.constants) {
        fn.file.constants.push(lowerConstant(fn.file, fn.file.names.declare(constant.name.name), constant.value));
      }
      return;
    case 'echo':
      for (const expression of node.expressions) {
        const args = [{ value: withEscapes(fn, node, lowerExpression(fn, expression)) }];
        block.push({ op: 'expression', value: { op: 'construct', at: fn.site(node), name: 'echo', args } });
      }
      return;
    case 'global':
      for (const item of node.items) block.push({ op: 'global', variable: lowerExpression(fn, item) });
      break;
    case 'static':
      for (const item of node.variables) {
        const named = item.variable ?? item;
        const variable = { op: 'variable', at: fn.site(named), slot: fn.slot(named.name) } as const;
        block.push({ op: 'static', variable, initial: lowerOptional(fn, item.defaultValue) });
      }
      break;
    case 'unset':
      for (const target of node.variables) block.push({ op: 'unset', target: lowerExpression(fn, target) });
      return;
    case 'for':
      node.init.forEach(run);
      block.push(lowerFor(fn, node));
      return;
    case 'expressionstatement':
      // A docblock above `$f = function ...` describes the closure.
      if (node.expression.right && node.docblock) node.expression.right.docblock ??= node.docblock;
      if (node.expression.kind !== 'assign') block.push(...assumptions(fn, node));
      block.push(lowerExpressionStatement(fn, node));
      break;
    default: {
      const statement = lowerControlFlow(fn, node);
      if (statement) block.push(...assumptions(fn, node), statement);
      return;
    }
  }
  block.push(...assumptions(fn, node));
}

/** `@psalm-taint-escape` on a statement is about the value that it assigns, returns or prints. */
function withEscapes(fn: FunctionBuilder, node: Node, value: Expression): Expression {
  const escapes = fn.file.docblock(node.docblock).annotations.filter(({ tag }) => tag === 'psalm-taint-escape');
  if (escapes.length === 0) return value;
  if (value.op === 'assign') return { ...value, value: withEscapes(fn, node, value.value) };
  const operator = `@${escapes.map(({ text }) => text.split(/\s/)[0]).join('|')}`;
  return {
    op: 'unary',
    at: fn.site({ start: fn.spans[value.at * 2] ?? 0, end: fn.spans[value.at * 2 + 1] ?? 0 }),
    operator,
    operand: value,
  };
}

function lowerExpressionStatement(fn: FunctionBuilder, node: Node): Statement {
  const { expression } = node;
  if (!isDebugRequest(expression))
    return { op: 'expression', value: withEscapes(fn, node, lowerExpression(fn, expression)) };
  const request = DEBUG_REQUEST.exec(expression.value)?.[1] ?? '';
  const slots = [...request.matchAll(/\$(\w+)/g)].map(([, name = '']) => fn.slot(name));
  // A lone string has no line in PHP's syntax tree, so Phan answers on that of the statement before.
  const start = fn.latestStatement ?? expression.start;
  const [, owner, name] = /^([\w\\]+)::(\w+)/.exec(request) ?? [];
  const method = owner === undefined ? undefined : `${fn.file.names.resolveClass(owner)}::${name}`;
  return { op: 'debug', at: fn.site({ start, end: expression.end }), slots, method };
}

function isDebugRequest(expression: Node | undefined): boolean {
  return typeof expression?.value === 'string' && DEBUG_REQUEST.test(expression.value);
}

function assumptions(fn: FunctionBuilder, { docblock, expression }: Node): Statement[] {
  if (!docblock) return [];
  const assigned = expression?.left?.kind === 'variable' ? expression.left.name : undefined;
  return [...fn.file.docblock(docblock).variables].flatMap(([named, type]) => {
    const name = named || assigned;
    return typeof name === 'string' ? [{ op: 'assume', slot: fn.slot(name), type } as const] : [];
  });
}

function lowerControlFlow(fn: FunctionBuilder, node: Node): Statement | undefined {
  switch (node.kind) {
    case 'inline':
      return { op: 'html', text: node.value };
    case 'if':
      return lowerIf(fn, node);
    case 'while':
    case 'do': {
      const test = lowerExpression(fn, node.test);
      return { op: 'loop', test, body: lowerBlock(fn, node.body), step: [], testsLast: node.kind === 'do' };
    }
    case 'foreach': {
      const subject = lowerExpression(fn, node.source);
      const key = lowerOptional(fn, node.key);
      const value = lowerExpression(fn, node.value);
      const body = [...assumptions(fn, node), ...lowerBlock(fn, node.body)];
      return { op: 'foreach', subject, key, value, byReference: node.value.byref === true, body };
    }
    case 'switch': {
      const subject = lowerExpression(fn, node.test);
      const cases = node.body.children.map((branch: Node) => ({
        test: lowerOptional(fn, branch.test),
        body: lowerBlock(fn, branch.body),
      }));
      return { op: 'switch', subject, cases };
    }
    case 'try': {
      const body = lowerBlock(fn, node.body);
      const catches = node.catches.map((handler: Node) => ({
        classes: handler.what.map((name: Node) => className(fn.file.names, name)),
        variable: lowerOptional(fn, handler.variable),
        body: lowerBlock(fn, handler.body),
      }));
      return { op: 'try', body, catches, finally: node.always ? lowerBlock(fn, node.always) : undefined };
    }
    case 'orphan':
      return { op: 'orphan', body: lowerBlock(fn, node.body) };
    case 'return':
      return {
        op: 'return',
        at: fn.site(node),
        value: node.expr ? withEscapes(fn, node, lowerExpression(fn, node.expr)) : undefined,
      };
    case 'throw': {
      const operand = lowerExpression(fn, node.what);
      return { op: 'expression', value: { op: 'unary', at: fn.site(node), operator: 'throw', operand } };
    }
    case 'break':
    case 'continue':
      return { op: node.kind, levels: Math.max(1, Number(node.level?.value) || 1) };
    case 'goto':
      return { op: 'goto', label: node.label.name };
    case 'label':
      return { op: 'label', label: node.name.name };
    default:
      return undefined;
  }
}

function lowerIf(fn: FunctionBuilder, first: Node): Statement {
  const branches: StatementOf<'if'>['branches'][number][] = [];
  let node: Node | null = first;
  for (; node?.kind === 'if'; node = node.alternate) {
    branches.push({ test: lowerExpression(fn, node.test), body: lowerBlock(fn, node.body) });
  }
  if (node) branches.push({ body: lowerBlock(fn, node) });
  return { op: 'if', branches };
}

function lowerFor(fn: FunctionBuilder, node: Node): Statement {
  const asStatement = (value: Expression): Statement => ({ op: 'expression', value });
  const tests: Expression[] = node.test.map((test: Node) => lowerExpression(fn, test));
  const test = tests.pop();
  const step = node.increment.map((increment: Node) => asStatement(lowerExpression(fn, increment)));
  return { op: 'loop', test, body: [...tests.map(asStatement), ...lowerBlock(fn, node.body)], step, testsLast: false };
}

function importNames(names: NameScope, group: Node): void {
  for (const item of group.items) {
    const kind: ImportKind = item.type ?? group.type ?? 'class';
    names.import(kind, group.name ? `${group.name.replace(/\\$/, '')}\\${item.name}` : item.name, item.alias?.name);
  }
}
