/* Loops that move elements from one array to another under the same keys, which must not mix those up. */
import type { Expression, ExpressionOf, StatementOf } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { expressionsIn } from '../../../syntax/walk';
import { asArray, knownElements } from '../../domain/arrays';
import { join } from '../../domain/operations';
import { onlyConstant } from '../../domain/scalars';
import { isFreshInput, sameTaints } from '../../domain/taint';
import { someTaint } from '../../domain/traverse';
import { constant, isIntegerKey, shapeOf, type Value } from '../../domain/value';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { evaluate } from '../interpreter';
import { placeOf } from '../state/places';
import { read } from '../state/reads';
import { write } from '../state/writes';
import { followsName } from './concatenation';
import { isElementAt, isPlain, isSamePlace } from './literal-parts';

const MAX_UNROLLED = 16;
/** In expressions. */
const MAX_UNROLLED_SIZE = 40;

/** What the text of a `foreach` shows. */
interface Usage {
  /** If it is short: how often its key, or without one its value, names an element, a property, an attribute or a function. */
  readonly picks: number;
  /** Its assignments of the form `$other[$key] = $value`, if nothing else assigns to those two. */
  readonly copies: readonly Expression[];
  /** One of those names is a property or a function. */
  readonly picksCode: boolean;
}

const usages = new WeakMap<object, Usage>();

function usageOf(loop: StatementOf<'foreach'>): Usage {
  let usage = usages.get(loop);
  if (!usage) usages.set(loop, (usage = readUsage(loop)));
  return usage;
}

function readUsage({ key, value, byReference, body }: StatementOf<'foreach'>): Usage {
  const expressions = byReference ? [] : expressionsIn({ statements: body });
  const isNamed = (each: Expression): boolean =>
    each.op === 'index'
      ? isSamePlace(each.key, key ?? value)
      : each.op === 'property' && typeof each.name !== 'string' && isSamePlace(each.name, key ?? value);
  const isDecided = (each: Expression): boolean =>
    each.op === 'concat'
      ? each.parts.some((part, at) => isSamePlace(part, key) && followsName(each.parts[at + 1]))
      : isNamed(each) ||
        (each.op === 'dynamicCall' && !key && isSamePlace(each.callee, value)) ||
        (each.op === 'methodCall' && key !== undefined && typeof each.name !== 'string');
  const assignments = expressions.filter((each) => each.op === 'assign');
  const isChanged = assignments.some(({ target }) => isSamePlace(target, key) || isWithin(target, value));
  const copies = assignments.filter(
    (each) =>
      each.operator === '' && each.target.op === 'index' && isNamed(each.target) && isSamePlace(each.value, value),
  );
  return {
    picks: expressions.length <= MAX_UNROLLED_SIZE ? expressions.filter(isDecided).length : 0,
    copies: key && !isChanged ? copies : [],
    picksCode: expressions.some((each) => isDecided(each) && each.op !== 'index' && each.op !== 'concat'),
  };
}

function isWithin(target: Expression, variable: Expression): boolean {
  return target.op === 'index' ? isWithin(target.base, variable) : isSamePlace(target, variable);
}

/** Whether all that it does is `$$key = $value`, as `extract` does. */
export function extracts({ key, value, body: [only, ...others] }: StatementOf<'foreach'>): boolean {
  const step = only?.op === 'expression' && others.length === 0 ? only.value : undefined;
  if (step?.op !== 'assign' || step.operator !== '' || step.target.op !== 'dynamicVariable') return false;
  const { name } = step.target;
  return typeof name !== 'string' && isSamePlace(name, key) && isSamePlace(step.value, value);
}

/** Whether it starts by taking the element out of its array, to put it back under another key. */
export function empties({ subject, key, body: [first] }: StatementOf<'foreach'>): boolean {
  return first?.op === 'unset' && isElementAt(first.target, subject, key);
}

/** The keys and elements of a short array, if a pass for each keeps them apart. */
export function passesOver(frame: Frame, loop: StatementOf<'foreach'>, array: Value): [Value, Value][] | undefined {
  if (frame.control.loopDepth > 0 || !(array.shape ?? array.taints.length)) return undefined;
  const { picks, copies, picksCode } = usageOf(loop);
  if (picks === 0) return undefined;
  if (!isShort(array, loop.key === undefined)) {
    if (picks > copies.length) frame.dependsOn(array, picksCode ? Use.Names | Use.Code : Use.Names);
    return undefined;
  }
  return [...shapeOf(array).known].map(([name, part]) => [constant(isIntegerKey(name) ? Number(name) : name), part]);
}

/** Whether all its few keys are known or, for a list of names, all those. */
export function isShort(array: Value, isListOfNames: boolean): boolean {
  const parts = array.type === Type.Array ? knownElements(array) : undefined;
  if (!parts?.length || parts.length > MAX_UNROLLED) return false;
  return isListOfNames
    ? parts.every((name) => name.type === Type.String && onlyConstant(name) !== undefined)
    : ![...shapeOf(array).known.keys()].every(isIntegerKey);
}

/** An open loop over an array whose keys are not all known. */
export interface Copying {
  readonly loop: StatementOf<'foreach'>;
  readonly array: Value;
  readonly keys: Value;
  readonly elements: Value;
}

export function mayCopy(loop: StatementOf<'foreach'>, array: Value): boolean {
  return loop.key !== undefined && array.classes.length === 0 && someTaint(array) && usageOf(loop).copies.length > 0;
}

/** Does `$other[$key] = $value` for all elements at once, unless a check has narrowed either. Returns whether it has. */
export function copyElements(frame: Frame, assignment: ExpressionOf<'assign'>, value: Value): boolean {
  const { target } = assignment;
  const copying = frame.control.copying.findLast(({ loop }) => usageOf(loop).copies.includes(assignment));
  if (!copying || target.op !== 'index' || !target.key || !isPlain(target.base)) return false;
  const variable = target.base.op === 'variable' ? frame.state.nameOf(target.base.slot) : '';
  if (variable === 'GLOBALS') return false;
  // There, each key is a sink.
  if (frame.program.models.superglobals.get(variable)?.keyDanger && someTaint(copying.keys, isFreshInput)) return false;
  const key = evaluate(frame, target.key);
  if (
    key.constants ||
    !sameTaints(key.taints, copying.keys.taints) ||
    !sameTaints(value.taints, copying.elements.taints)
  )
    return false;
  const place = placeOf(frame, target.base);
  const old = read(frame, place, target.at);
  if (old.classes.length > 0) return false;
  const added = frame.note(asArray(copying.array), { action: 'assigned', site: target.at });
  write(frame, place, asArray(join(old, added)), target.at, added);
  return true;
}
