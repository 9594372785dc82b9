import { STATEMENT_START } from '../drafts';
import type { Argument, Arguments, ArrayItem, Expression, Name, Scalar, Site } from '../ir';
import type { Node } from '../parser/library';
import type { FunctionBuilder } from './builder';
import { intern, plainArgument, variableAt } from './intern';

/** Larger arrays of literals are data: the engine keeps no more keys apart, and they would dominate memory. */
const MAX_LITERAL_ITEMS = 256;
const KEYWORD_LITERALS = new Map<string, Scalar>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

export function lowerExpression(fn: FunctionBuilder, node: Node): Expression {
  const at = fn.site(node);
  switch (node.kind) {
    case 'literal':
      fn.hasStatements ||= typeof node.value === 'string' && STATEMENT_START.test(node.value);
      return { op: 'literal', at, value: typeof node.value === 'string' ? intern(node.value) : node.value };
    case 'variable':
      return typeof node.name === 'string'
        ? variableAt(at, fn.slot(node.name))
        : { op: 'dynamicVariable', at, name: lowerExpression(fn, node.name) };
    case 'name': {
      const value = keywordLiteral(node);
      if (value !== undefined) return { op: 'literal', at, value };
      return { op: 'constant', at, names: fn.file.names.candidates('const', node.name) };
    }
    case 'magic':
      return lowerMagicConstant(fn, node.name, at);
    case 'interpolated': {
      const text: Expression = { op: 'concat', at, parts: lowerAll(fn, node.parts), quote: node.quote };
      return node.quote === '`' ? { op: 'construct', at, name: 'shell_exec', args: [{ value: text }] } : text;
    }
    case 'array':
      if (node.items.length > MAX_LITERAL_ITEMS && isInert(node)) return { op: 'inertArray', at };
      return { op: 'array', at, items: node.items.map((item: Node) => lowerArrayItem(fn, item)) };
    case 'offset':
      return { op: 'index', at, base: lowerExpression(fn, node.what), key: lowerOptional(fn, node.key) };
    case 'property':
      return { op: 'property', at, object: lowerExpression(fn, node.what), name: lowerName(fn, node.member) };
    case 'staticmember':
      return lowerStaticMember(fn, node, at);
    case 'call':
      return lowerCall(fn, node, at);
    case 'new': {
      fn.callCount++;
      const owner = node.what.kind === 'class' ? fn.file.nested.class(fn, node.what) : lowerOwner(fn, node.what);
      fn.callsMethod(owner, '__construct');
      return { op: 'new', at, owner, args: lowerArguments(fn, node.arguments) };
    }
    case 'exit':
      return { op: 'construct', at, name: node.name, args: lowerArguments(fn, node.args) ?? [] };
    case 'eval':
      return { op: 'construct', at, name: 'eval', args: [{ value: lowerExpression(fn, node.source) }] };
    case 'isset':
      return { op: 'binary', at, operator: 'isset', operands: lowerAll(fn, node.variables) };
    case 'empty':
      return { op: 'unary', at, operator: 'empty', operand: lowerExpression(fn, node.expression) };
    case 'assign': {
      const target = lowerExpression(fn, node.left);
      return { op: 'assign', at, operator: node.operator, target, value: lowerExpression(fn, node.right) };
    }
    case 'bind':
      return { op: 'bind', at, target: lowerExpression(fn, node.left), source: lowerExpression(fn, node.right) };
    case 'chain':
      return lowerChain(fn, node, at);
    case 'unary':
      return lowerUnary(fn, node, at);
    case 'instanceof':
      return { op: 'instanceof', at, object: lowerExpression(fn, node.what), owner: lowerOwner(fn, node.type) };
    case 'ternary': {
      const test = lowerExpression(fn, node.test);
      const then = lowerOptional(fn, node.then);
      return { op: 'ternary', at, test, then, otherwise: lowerExpression(fn, node.otherwise) };
    }
    case 'match': {
      const subject = lowerExpression(fn, node.cond);
      const arms = node.arms.map((arm: Node) => ({
        tests: arm.conds ? lowerAll(fn, arm.conds) : undefined,
        result: lowerExpression(fn, arm.body),
      }));
      return { op: 'match', at, subject, arms };
    }
    case 'closure':
    case 'arrowfunc':
      return fn.file.nested.closure(fn, node, at);
    case 'yield':
      fn.isGenerator = true;
      return { op: 'yield', at, key: lowerOptional(fn, node.key), value: lowerOptional(fn, node.value) };
    default:
      // A gap that the library accepts in a list, as in `f(1,,2)`.
      return { op: 'literal', at, value: null };
  }
}

export function lowerOptional(fn: FunctionBuilder, node: Node | null | undefined): Expression | undefined {
  return node ? lowerExpression(fn, node) : undefined;
}

function lowerAll(fn: FunctionBuilder, nodes: Node[]): Expression[] {
  return nodes.map((node) => lowerExpression(fn, node));
}

function lowerName(fn: FunctionBuilder, name: string | Node): Name {
  return typeof name === 'string' ? intern(name) : lowerExpression(fn, name);
}

function lowerOwner(fn: FunctionBuilder, node: Node): Name {
  return node.kind === 'name' ? fn.file.names.resolveClass(node.name) : lowerExpression(fn, node);
}

function keywordLiteral(node: Node): Scalar | undefined {
  return KEYWORD_LITERALS.get(node.name.replace(/^\\/, '').toLowerCase());
}

function lowerMagicConstant(fn: FunctionBuilder, name: string, at: Site): Expression {
  if (name === '__FILE__' || name === '__DIR__') {
    return { op: 'location', at, of: name === '__FILE__' ? 'file' : 'directory' };
  }
  // The line is left unknown: the code must not depend on where it stands.
  if (name === '__LINE__') return { op: 'constant', at, names: [name] };
  const values: Record<string, string | undefined> = {
    __NAMESPACE__: fn.file.names.namespace,
    __FUNCTION__: fn.name,
    __METHOD__: fn.className === undefined ? fn.name : `${fn.className}::${fn.name}`,
  };
  return { op: 'literal', at, value: values[name] ?? fn.className ?? '' };
}

function isInert(node: Node): boolean {
  if (node.kind === 'array') {
    return node.items.every((item: Node) => item.value && isInert(item.value) && (!item.key || isInert(item.key)));
  }
  if (node.kind === 'unary') return node.operator === '-' && isInert(node.what);
  return node.kind === 'literal' || node.kind === 'name';
}

function lowerArrayItem(fn: FunctionBuilder, item: Node): ArrayItem {
  const key = lowerOptional(fn, item.key);
  const value = lowerOptional(fn, item.value);
  return item.unpack || item.byRef ? { key, value, spread: item.unpack, byReference: item.byRef } : { key, value };
}

function lowerStaticMember(fn: FunctionBuilder, node: Node, at: Site): Expression {
  const owner = lowerOwner(fn, node.what);
  if (node.isVariable) return { op: 'staticProperty', at, owner, name: lowerName(fn, node.member.name) };
  return { op: 'classConstant', at, owner, name: lowerName(fn, node.member) };
}

function lowerArguments(fn: FunctionBuilder, nodes: Node[]): Arguments {
  if (nodes[0]?.kind === 'variadicplaceholder') return undefined;
  return nodes.map((node): Argument => {
    if (node.kind === 'named') return { value: lowerExpression(fn, node.value), name: node.name };
    if (node.kind === 'spread') return { value: lowerExpression(fn, node.value), spread: true };
    return plainArgument(lowerExpression(fn, node));
  });
}

function lowerCall(fn: FunctionBuilder, { what, args, start }: Node, at: Site): Expression {
  fn.callCount++;
  // In `($object->name)()`, it is the value in parentheses that is called.
  if (what.start !== start || !['property', 'staticmember', 'name'].includes(what.kind))
    return { op: 'dynamicCall', at, callee: lowerExpression(fn, what), args: lowerArguments(fn, args) };
  if (what.kind === 'property') {
    const object = lowerExpression(fn, what.what);
    fn.callsMethod(what.what.kind === 'variable' && what.what.name === 'this' ? 'self' : undefined, what.member);
    return { op: 'methodCall', at, object, name: lowerName(fn, what.member), args: lowerArguments(fn, args) };
  }
  if (what.kind === 'staticmember') {
    const owner = lowerOwner(fn, what.what);
    fn.callsMethod(owner, what.member);
    return { op: 'staticCall', at, owner, name: lowerName(fn, what.member), args: lowerArguments(fn, args) };
  }
  if (/^\\?get_called_class$/i.test(what.name)) return { op: 'classConstant', at, owner: 'static', name: 'class' };
  const names = fn.file.names.candidates('function', what.name);
  for (const name of names) fn.callees.add(name.toLowerCase());
  const lowered = lowerArguments(fn, args);
  recordDeclaringCall(fn, names.at(-1)?.toLowerCase(), lowered ?? []);
  return { op: 'call', at, names, args: lowered };
}

/** `define` and `class_alias` declare names, so the symbol table needs them before any code is analysed. */
function recordDeclaringCall(fn: FunctionBuilder, callee: string | undefined, args: readonly Argument[]): void {
  if (callee !== 'define' && callee !== 'class_alias') return;
  const [first, second] = args.map(({ value }) => value);
  const name = first && writtenName(first);
  if (name === undefined || !second) return;
  const alias = writtenName(second);
  if (callee === 'define') fn.file.constants.push({ name, value: second });
  else if (alias !== undefined) fn.file.classAliases.push([alias, name]);
}

function writtenName(expression: Expression): string | undefined {
  if (expression.op === 'literal' && typeof expression.value === 'string') return expression.value.replace(/^\\/, '');
  const isClassName = expression.op === 'classConstant' && expression.name === 'class';
  return isClassName && typeof expression.owner === 'string' ? expression.owner : undefined;
}

function lowerChain(fn: FunctionBuilder, node: Node, at: Site): Expression {
  const operands = lowerAll(fn, node.operands);
  if (node.operator === '.') return { op: 'concat', at, parts: operands };
  if (node.operator !== '|>') return { op: 'binary', at, operator: node.operator, operands };
  fn.callCount += operands.length - 1;
  return operands.reduce((value, callee, position) => ({
    op: 'dynamicCall',
    at: position === operands.length - 1 ? at : fn.site({ start: node.start, end: node.operands[position].end }),
    callee,
    args: [{ value }],
  }));
}

function lowerUnary(fn: FunctionBuilder, node: Node, at: Site): Expression {
  const { operator } = node;
  const operand = lowerExpression(fn, node.what);
  switch (operator) {
    case '@':
      return operand;
    case 'print':
      return { op: 'construct', at, name: operator, args: [{ value: operand }] };
    case 'include':
    case 'include_once':
    case 'require':
    case 'require_once':
      return lowerInclude(fn, operator, operand, at);
    case 'yield from':
      fn.isGenerator = true;
      return { op: 'yield', at, value: operand, delegates: true };
    case 'clone':
      return { op: 'clone', at, object: operand, changes: lowerOptional(fn, node.changes) };
    default:
      return { op: 'unary', at, operator, operand };
  }
}

function lowerInclude(fn: FunctionBuilder, name: string, path: Expression, at: Site): Expression {
  const parts = path.op === 'concat' ? path.parts : [path];
  const last = parts.at(-1);
  const text = last?.op === 'literal' ? String(last.value) : '';
  const isWhole = parts.length === 1 || (parts.length === 2 && parts[0]?.op === 'location');
  const written = /[\w-]\.\w+$/.test(text) ? { text: isWhole ? text.replace(/^\//, '') : text, isWhole } : undefined;
  if (written) fn.file.includes.push(written);
  fn.file.includers.add(fn.key);
  fn.callCount++;
  return { op: 'include', at, name, path, suffix: written?.text };
}
