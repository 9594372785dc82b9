/* Named constants. Most are worked out from their declarations, before any code is analysed. */
import { posix } from 'node:path';
import type { FunctionSymbol } from '../../../symbols/declarations';
import type { ClassKey } from '../../../symbols/hierarchy';
import { virtualPath } from '../../../symbols/includes';
import type { Expression, Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { expressionsUnder, statementsIn } from '../../../syntax/walk';
import { appended, EMPTY_ARRAY, withElement } from '../../domain/arrays';
import { withBeginning } from '../../domain/endings';
import { keysWith } from '../../domain/keys';
import { join, joinAll, modify } from '../../domain/operations';
import { calculate, concatenate, directoryOf, stringsOf } from '../../domain/scalars';
import { someTaint } from '../../domain/traverse';
import { constant, exactClass, NOTHING, ofType, UNKNOWN, type Value } from '../../domain/value';
import { cellValue } from '../../graph/cells';
import type { Frame } from '../frame';
import { bodyOf, inReach } from '../lookups';
import { storeShared } from '../state/shared-state';
import type { Program } from '../world';
import { instanceOf } from './declared-types';

/** Declarations may refer to each other in a circle. */
const MAX_INDIRECTIONS = 8;

interface Scope {
  readonly program: Program;
  readonly path: string;
  readonly owner?: ClassKey;
  readonly depth: number;
  /** By depth. Many declarations may refer to the same one, and each of those be referred to by many. */
  readonly folded: Map<Expression, Value>[];
}

interface Declaration {
  readonly path: string;
  readonly value: Value;
}

const definedKey = keysWith('constant ');

export function constantValue(frame: Frame, names: readonly string[]): Value {
  const declared = declaredConstant(frame, names);
  if (declared.constants ?? declared.shape) return declared;
  // With its own, a script that builds one path from another settles in one analysis, and so do all who use the paths.
  const own = frame.output.contributions;
  const defined = joinAll(names.map(definedKey).map((key) => join(frame.world.shared(key), own.get(key) ?? NOTHING)));
  return defined === NOTHING ? declared : defined;
}

/** For a `define` whose value only analysis can tell. */
export function defineConstant(frame: Frame, name: string, value: Value, site: Site): void {
  if (declaredConstant(frame, [name]).constants) return;
  const key = definedKey(name);
  const known = modify(ofType(value.type), { constants: value.type === Type.String ? value.constants : undefined });
  frame.contribute(key, someTaint(value) ? cellValue(key) : known);
  storeShared(frame, key, value, site);
}

/** Each page may define the way to the root for itself. */
function declaredConstant(frame: Frame, names: readonly string[]): Value {
  const declarations = frame.ask('constant', names[0] ?? '', names.length > 1 ? 'or global' : '', (program) =>
    declarationsOf(names, { program, path: '', depth: 0, folded: [] }),
  );
  return valueOfAny(inReach(frame, declarations, frame.fn.path, ({ path }) => path));
}

export function classConstantValue(frame: Frame, key: ClassKey, name: string): Value {
  return frame.ask('class constant', key, name, (program) =>
    lookUpInClass(key, name, { program, path: '', depth: 0, folded: [] }),
  );
}

/** The default of a property, as the class or an ancestor declares it. */
export function declaredValueOf(frame: Frame, key: ClassKey, name: string): Value | undefined {
  return frame.ask('property value', key, name, (program) => defaultIn(program, key, name));
}

/** The same for each subclass that declares one of its own. */
export function overridingValuesOf(frame: Frame, key: ClassKey, name: string): Value {
  return frame.ask('overriding values', key, name, (program) =>
    joinAll(program.hierarchy.descendants(key).flatMap((each) => defaultIn(program, each.key, name) ?? [])),
  );
}

function defaultIn(program: Program, key: ClassKey, name: string): Value | undefined {
  const [{ item, path = '', owner } = {}] = program.hierarchy.properties(key, name);
  if (item?.default !== undefined) return constant(item.default);
  return item?.value && fold(item.value, { program, path, owner, depth: 0, folded: [] });
}

export function locationValue(path: string, of: 'file' | 'directory'): Value {
  return constant(of === 'file' ? virtualPath(path) : posix.dirname(virtualPath(path)));
}

function declarationsOf(names: readonly string[], scope: Scope): Declaration[] {
  const { program } = scope;
  for (const name of names) {
    const builtIn = program.models.fromLibrary((library) => library.constant(name));
    if (builtIn !== undefined) return [{ path: '', value: constant(builtIn) }];
    const found = program.symbols
      .constants(name)
      .map(({ path, ir }) => ({ path, value: declaredAs(ir.value, { ...scope, path, owner: undefined }) }));
    if (found.length > 0) return found;
  }
  return [];
}

function declaredAs(expression: Expression, scope: Scope): Value {
  const folded = (scope.folded[scope.depth] ??= new Map<Expression, Value>());
  let value = folded.get(expression);
  if (!value) folded.set(expression, (value = asSetting(fold(expression, { ...scope, depth: scope.depth + 1 }))));
  return value;
}

function valueOfAny(declarations: readonly Declaration[]): Value {
  return declarations.length > 0 ? joinAll(declarations.map(({ value }) => value)) : UNKNOWN;
}

/** A switch such as `DEBUG` is set otherwise on other machines, so the code behind it is still checked. */
function asSetting(value: Value): Value {
  return value.type & (Type.Bool | Type.Null) ? ofType(value.type) : value;
}

function lookUpInClass(key: ClassKey, name: string, scope: Scope): Value {
  const { hierarchy, models } = scope.program;
  const found = hierarchy.constant(key, name);
  if (found) return declaredAs(found.item.value, { ...scope, path: found.path, owner: found.owner });
  if (hierarchy.declaration(key)?.ir.kind === 'enum') return instanceOf([exactClass(key)]);
  const builtIn = hierarchy
    .lineage(key)
    .map((owner) => models.fromLibrary((library) => library.constant(`${owner}::${name}`)));
  const scalar = builtIn.find((each) => each !== undefined);
  return scalar === undefined ? UNKNOWN : constant(scalar);
}

function fold(expression: Expression, scope: Scope): Value {
  if (scope.depth > MAX_INDIRECTIONS) return UNKNOWN;
  const valueOf = (inner: Expression): Value => fold(inner, scope);
  switch (expression.op) {
    case 'literal':
      return constant(expression.value);
    case 'location':
      return locationValue(scope.path, expression.of);
    case 'constant':
      return valueOfAny(declarationsOf(expression.names, scope));
    case 'classConstant': {
      const { owner, name } = expression;
      if (typeof owner !== 'string' || typeof name !== 'string') return UNKNOWN;
      if (name === 'class') return constant(owner === 'self' ? (scope.owner ?? owner) : owner);
      const key = owner === 'self' ? scope.owner : scope.program.hierarchy.resolve(owner, scope.path)[0];
      return key === undefined ? UNKNOWN : lookUpInClass(key, name, scope);
    }
    case 'concat':
      return expression.parts.map(valueOf).reduce(concatenate, constant(''));
    case 'binary':
      if (!/^[|&^*+-]$|^<<$/.test(expression.operator)) return UNKNOWN;
      return expression.operands
        .map(valueOf)
        .reduce((a, b) => (a.type & Type.Array ? UNKNOWN : calculate(expression.operator, a, b)));
    case 'ternary':
      return join(valueOf(expression.then ?? expression.test), valueOf(expression.otherwise));
    case 'array':
      return expression.items.reduce((array, { key, value, spread }) => {
        if (!value || spread) return join(array, ofType(Type.Array));
        const item = withBeginning(valueOf(value), value, scope.program.models.beginnings);
        return key ? withElement(array, valueOf(key), item) : appended(array, item);
      }, EMPTY_ARRAY);
    case 'call': {
      const [path = UNKNOWN, levels] = (expression.args ?? []).map(({ value }) => valueOf(value));
      const name = expression.names.at(-1)?.toLowerCase();
      if (name === 'dirname') return directoryOf(path, levels);
      return name === 'realpath' && stringsOf(path).length > 0 ? path : UNKNOWN;
    }
    default:
      return UNKNOWN;
  }
}

export function returnedLiteral(frame: Frame, { id, path }: FunctionSymbol): Value | undefined {
  const [only, ...others] = statementsIn(bodyOf(frame, id)?.statements ?? []).filter((each) => each.op === 'return');
  const expression = others.length === 0 ? only?.value : undefined;
  if (
    expression &&
    expressionsUnder(expression).some(({ op }) => op === 'variable') &&
    (bodyOf(frame, id)?.statements.length ?? 0) > 1
  )
    return undefined;
  return (
    expression &&
    frame.ask('literal', id, JSON.stringify(expression), (program) =>
      fold(expression, { program, path, depth: 0, folded: [] }),
    )
  );
}
