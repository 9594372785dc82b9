/*
 * Callbacks that are registered indirectly: from a table, under a name that is put together, or by a loader that keeps
 * them and registers them later.
 */
import type { Expression } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { expressionsIn } from '../../../syntax/walk';
import { tupleOf } from '../../domain/arrays';
import { joinAll, partAt } from '../../domain/operations';
import { stringsOf } from '../../domain/scalars';
import { someTaint } from '../../domain/traverse';
import { classKey, constant, NOTHING, UNKNOWN, type Value } from '../../domain/value';
import { declaredValueOf } from '../eval/constants';
import { ownObject } from '../eval/declared-types';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { bodyOf, functionsMatching, methodsMatching } from '../lookups';
import { Piece } from '../modelled/text-pieces';
import type { Positions } from './arguments';
import { callablesOf, callableValue, functionsOf } from './callables';
import { registersKey } from './loaders';
import { namesakeTargets, targetsIn } from './targets';

const MAX_CANDIDATES = 400;
/** A pattern with fewer known letters fits too much. */
const TELLING = /^(?=(?:[\W_]*[a-z]){4})[\w*\\:]+$/i;

/** The callable itself or, if it is not known, the functions that it is likely to name. `by` is what is called with it. */
export function registered(frame: Frame, by: string, positions: Positions, callable: Value): Value {
  const mayBeCode = callable.type & (Type.String | Type.Array | Type.Object);
  if (!mayBeCode || callable.constants?.length || functionsOf(frame, callable).length > 0) return callable;
  const isPair = callable.shape?.known.size === 2;
  const [owner, name] = isPair ? [partAt(callable, '0'), partAt(callable, '1')] : [undefined, callable];
  const isKnown = name.constants && (!owner || owner.classes.length > 0 || owner.constants);
  if (name.callables.length > 0 || isKnown || !(name.type & Type.String)) return callable;
  for (const part of [name, owner ?? NOTHING]) if (!part.constants) frame.dependsOn(part, Use.Code);
  const { className } = frame.fn.signature;
  const isKept = someTaint(callable, ({ origin }) => origin.kind === 'this' || origin.kind === 'cell');
  if (className !== undefined && isKept) frame.contribute(registersKey(className.toLowerCase()), constant(by));
  if (name.taints.some(({ origin }) => origin.kind === 'parameter' && origin.length === 0)) return callable;
  const strings = stringsAround(frame);
  const patterns = name.constants ? [] : new Piece(frame, name, expressionOf(frame, positions, name)).keys();
  const wanted = patterns.map((each) => each.replace(/\{[^}]*\}/g, '*')).filter((each) => TELLING.test(each));
  const names = name.constants ? stringsOf(name) : wanted.length > 0 ? [] : strings;
  const candidates = owner ? methodsNamed(frame, owner, names, wanted, strings) : functionsNamed(frame, names, wanted);
  const exists = (each: Value): boolean => functionsOf(frame, each).length > 0;
  const near = candidates.slice(0, MAX_CANDIDATES).filter(exists);
  const found = near.length === 0 && owner?.classes.length === 0 ? namesakesOf(frame, name).filter(exists) : near;
  return found.length > 0 ? joinAll(found.map((each) => callableValue(callablesOf(frame, each)))) : callable;
}

/** For an object of an unknown class: the methods of that name, if they are few. */
function namesakesOf(frame: Frame, name: Value): Value[] {
  return stringsOf(name).flatMap((method) =>
    namesakeTargets(frame, method).flatMap(({ signature, group }) =>
      signature?.className === undefined || group ? [] : [tupleOf([constant(signature.className), constant(method)])],
    ),
  );
}

function functionsNamed(frame: Frame, names: readonly string[], patterns: readonly string[]): Value[] {
  const own = frame.fn.signature.className === undefined ? undefined : ownObject(frame, UNKNOWN);
  // A table may hold pairs, or a method's name behind that of the class.
  const methods = own ? names.map((name) => tupleOf([own, constant(name.replace(/^::/, ''))])) : [];
  return [...[...names, ...patterns.flatMap((each) => functionsMatching(frame, each))].map(constant), ...methods];
}

function methodsNamed(
  frame: Frame,
  owner: Value,
  names: readonly string[],
  patterns: readonly string[],
  strings: readonly string[],
): Value[] {
  const classNames = owner.constants ? stringsOf(owner) : strings.filter((each) => /^\\?[A-Z][\w\\]*$/.test(each));
  const owners = owner.classes.length > 0 ? [owner] : classNames.map(constant);
  return owners.flatMap((each) => {
    const keys =
      each.classes.length > 0 ? each.classes.map(classKey) : stringsOf(each).map((name) => name.toLowerCase());
    const matching = patterns.flatMap((pattern) => keys.flatMap((key) => methodsMatching(frame, key, pattern)));
    return [...names, ...matching].map((name) => tupleOf([each, constant(name)]));
  });
}

/** Of an argument, or of a part of one that is written out. */
function expressionOf(frame: Frame, positions: Positions, value: Value): Expression | undefined {
  const statements = positions.flatMap((actual) =>
    actual?.expression ? [{ op: 'expression', value: actual.expression } as const] : [],
  );
  const isMeant = ({ at, op }: Expression): boolean => op !== 'literal' && frame.values[at] === value;
  return expressionsIn({ statements }).findLast(isMeant) ?? expressionsIn(frame.fn.body).findLast(isMeant);
}

/** Those that a table in reach may hold: in the function, in the properties that it reads and the getters that it calls. */
function stringsAround(frame: Frame): string[] {
  const { classes } = frame.fn.signature.className === undefined ? NOTHING : ownObject(frame, UNKNOWN);
  const strings = new Set<string>();
  const add = (value: Value | undefined): void =>
    forEachText(value ?? NOTHING, (text) => /^[\w\\:]+$/.test(text) && strings.add(text));
  const visit = (each: Expression, isOwn: boolean): void => {
    if (each.op === 'literal') add(constant(each.value));
    else if (each.op === 'classConstant')
      add(isOwn ? frame.values[each.at] : typeof each.owner === 'string' ? constant(each.owner) : undefined);
    if (!('name' in each) || typeof each.name !== 'string') return;
    const { name } = each;
    if (each.op === 'property' || each.op === 'staticProperty')
      for (const entry of classes) add(declaredValueOf(frame, classKey(entry), name));
    const isGetter = isOwn && (each.op === 'methodCall' || each.op === 'staticCall') && each.args?.length === 0;
    for (const { fn } of isGetter ? targetsIn(frame, classes, name) : [])
      for (const inner of expressionsIn((fn && bodyOf(frame, fn.id)) ?? { statements: [] })) visit(inner, false);
  };
  for (const each of expressionsIn(frame.fn.body)) visit(each, true);
  return [...strings];
}

function forEachText(value: Value, visit: (text: string) => unknown): void {
  stringsOf(value).forEach(visit);
  for (const [key, part] of value.shape?.known ?? []) {
    visit(key);
    forEachText(part, visit);
  }
}

/** What a call hands to a loader: the tag, and the callback in any of its forms. */
export function handedOver(frame: Frame, positions: Positions): readonly [tag: Value, callback: Value] | undefined {
  const values = positions.map((actual) => actual?.value ?? NOTHING);
  const [tag = NOTHING, second = NOTHING] = values;
  const mayBeCode = second.classes.length + second.callables.length > 0 || second.shape?.known.size === 2;
  if (tag.type !== Type.String || !(mayBeCode || second.constants)) return undefined;
  const forms = [tupleOf([second, values[2] ?? NOTHING]), second];
  const callback = forms.find((each) => functionsOf(frame, each).length > 0);
  return callback && [tag, callback];
}
