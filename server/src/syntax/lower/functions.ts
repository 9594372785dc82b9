import type { Docblock } from '../docblock';
import type { Attribute, Block, Capture, Expression, FunctionIr, Parameter, Signature, Site, Statement } from '../ir';
import type { Node } from '../parser/library';
import { FunctionBuilder, type FileBuilder } from './builder';
import { lowerExpression } from './expressions';
import { lowerType } from './type-nodes';

export function lowerFunction(file: FileBuilder, node: Node): void {
  if (!node.name.name) return;
  const name = file.names.declare(node.name.name);
  lowerCallable(new FunctionBuilder(file, file.uniqueKey(name), name), node, 'function');
}

/** Returns the method's key. */
export function lowerMethod(
  file: FileBuilder,
  className: string,
  name: string,
  node: Node,
  classAttributes?: readonly Attribute[],
): string {
  const fn = new FunctionBuilder(file, file.uniqueKey(`${className}::${name}`), name, className);
  return lowerCallable(fn, node, 'method', classAttributes).key;
}

export function lowerClosure(outer: FunctionBuilder, node: Node, at: Site): Expression {
  const key = outer.file.uniqueKey(`${outer.key}/closure`);
  const { body } = lowerCallable(new FunctionBuilder(outer.file, key, '{closure}', outer.className), node, 'closure');
  outer.callees.add(key);
  for (const { name } of body.captures) outer.slot(name);
  return { op: 'closure', at, key, captures: body.captures };
}

function lowerCallable(
  fn: FunctionBuilder,
  node: Node,
  kind: Signature['kind'],
  classAttributes?: readonly Attribute[],
): FunctionIr {
  fn.latestStatement = node.start;
  const docblock = fn.file.docblock(node.docblock);
  const parameters: Parameter[] = node.arguments.map((parameter: Node) => lowerParameter(fn, parameter, docblock));
  const statements = [...promotions(fn, node.arguments), ...lowerBody(fn, node.body)];
  const lowered: FunctionIr = {
    key: fn.key,
    signature: {
      kind,
      name: fn.name,
      className: fn.className,
      parameters,
      returns: { type: lowerType(fn.file.names, node.type, node.nullable), docType: docblock.returns },
      annotations: docblock.annotations,
      isStatic: Boolean(node.isStatic),
      isAbstract: !node.body,
      isPublic: node.visibility !== 'private' && node.visibility !== 'protected',
      attributes: attributesOf(fn.file, node, docblock.attributes),
      classAttributes,
      isSealed: node.visibility === 'private' || node.isFinal === true,
    },
    body: {
      variables: fn.variables.slice(),
      captures: capturesOf(node, fn.variables.slice(parameters.length)),
      statements,
      callCount: fn.callCount,
      callees: [...fn.callees],
      isGenerator: fn.isGenerator,
      hasStatements: fn.hasStatements,
      isCommand: fn.file.text.startsWith('#!'),
      returnsReference: node.byref === true,
    },
    layout: {
      start: node.start,
      end: node.end,
      spans: fn.spans.slice(),
      name: { start: node.name?.start ?? node.start, end: node.name?.end ?? node.start + 2 },
      docblock: node.docblock,
    },
  };
  fn.file.functions.push(lowered);
  return lowered;
}

function lowerParameter(fn: FunctionBuilder, node: Node, docblock: Docblock): Parameter {
  const { name } = node.name;
  fn.site(node.name);
  // PHP rejects a repeated name, but each parameter must still have the slot of its position.
  fn.slot(fn.variables.includes(name) ? `${name}#${fn.variables.length}` : name);
  const initial = node.value && lowerExpression(new FunctionBuilder(fn.file, fn.key, fn.name), node.value);
  const literal = initial?.op === 'literal' ? initial.value : undefined;
  return {
    name,
    byReference: node.byref,
    variadic: node.variadic,
    type: lowerType(fn.file.names, node.type, node.nullable || literal === null),
    docType: docblock.variables.get(name),
    attributes: attributesOf(fn.file, node),
    default: literal,
    defaultNames: initial?.op === 'constant' ? initial.names : undefined,
    defaultMember:
      initial?.op === 'classConstant' && typeof initial.owner === 'string' && typeof initial.name === 'string'
        ? [initial.owner, initial.name]
        : undefined,
    isEmptyByDefault: initial?.op === 'array' && initial.items.length === 0 ? true : undefined,
  };
}

function lowerBody(fn: FunctionBuilder, body: Node | null): Block {
  if (!body || body.kind === 'block') return fn.file.nested.block(fn, body);
  return [{ op: 'return', at: fn.site(body), value: lowerExpression(fn, body) }];
}

export function isPromoted(parameter: Node): boolean {
  return Boolean(parameter.flags || parameter.readonly);
}

function promotions(fn: FunctionBuilder, parameters: Node[]): Statement[] {
  return parameters.filter(isPromoted).map(({ name }) => {
    const assignment = assignOwnProperty(name, name.name, { ...name, kind: 'variable' });
    return { op: 'expression', value: lowerExpression(fn, assignment) };
  });
}

/** `$this->member = right`, as if written at `place`. */
export function assignOwnProperty({ start, end }: Node, member: string, right: Node): Node {
  const what = { kind: 'variable', start, end, name: 'this' };
  return { kind: 'assign', start, end, operator: '', left: { kind: 'property', start, end, what, member }, right };
}

function capturesOf(node: Node, locals: readonly string[]): Capture[] {
  if (node.kind !== 'arrowfunc') {
    return (node.uses ?? []).map((use: Node) => ({ name: use.name, byReference: use.byref === true }));
  }
  const isOwn = (name: string): boolean => name === 'this' || /^(?:_[A-Z]+|GLOBALS)$/.test(name);
  return locals.filter((name) => !isOwn(name)).map((name) => ({ name, byReference: false }));
}

export function attributesOf(
  file: FileBuilder,
  node: Node,
  others: readonly Attribute[] = [],
): Attribute[] | undefined {
  const written = ((node.attrGroups ?? []) as Node[])
    .flatMap((group) => group.attrs as Node[])
    .map(({ name, args }) => ({
      name: file.names.resolveClass(name),
      text: args.length > 0 ? file.text.slice(args[0].start, args.at(-1).end) : '',
    }));
  return written.length + others.length > 0 ? [...written, ...others] : undefined;
}
