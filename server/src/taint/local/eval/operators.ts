import type { Expression, ExpressionOf, Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { arrayUnion, definite, isDefinite } from '../../domain/arrays';
import { AMONG_OTHERS } from '../../domain/flow';
import { join, modify } from '../../domain/operations';
import { calculate } from '../../domain/scalars';
import { behind, joinTaints } from '../../domain/taint';
import { EMPTY_TEXT } from '../../domain/text';
import { flatten } from '../../domain/traverse';
import { constant, isInert, NOTHING, ofType, textOf, UNKNOWN, type Value } from '../../domain/value';
import { psalmKinds, withEscaped } from '../../spec/psalm';
import type { Actual } from '../calls/arguments';
import { callConstruct } from '../calls/constructs';
import type { Frame } from '../frame';
import { noteComposite } from '../guards/composites';
import { evaluateAssigned, evaluateTest } from '../guards/conditions';
import { noteCopy } from '../guards/copies';
import { storeDerivation } from '../guards/derivations';
import { evaluate } from '../interpreter';
import { castToArray } from '../state/objects';
import { placeOf } from '../state/places';
import { observed, read } from '../state/reads';
import { bindItems } from '../state/references';
import { assign, write } from '../state/writes';
import { throwValue } from './exceptions';
import { isPlain } from './literal-parts';
import { copyElements } from './keyed-loops';
import { append, EMPTY_STRING, textTaints } from './strings';

const NUMBER = ofType(Type.Number);

export function evaluateBinary(frame: Frame, expression: ExpressionOf<'binary'>): Value {
  const { operator, operands, at } = expression;
  if (operator === '&&' || operator === '||' || operator === 'isset') return evaluateTest(frame, expression);
  let result: Value | undefined;
  for (const operand of operands) {
    const left = result;
    result = left ? combineWith(frame, operator, left, () => evaluate(frame, operand), at) : evaluate(frame, operand);
  }
  return result ?? NOTHING;
}

function combineWith(frame: Frame, operator: string, left: Value, evaluateRight: () => Value, site: Site): Value {
  if (operator === '??') {
    const before = frame.state.save();
    const fallback = evaluateRight();
    frame.state.include(before);
    return join(withoutNull(left), fallback);
  }
  const right = evaluateRight();
  if (operator === '.') return append(frame, left, right, site);
  if (operator === '+' && left.type & right.type & Type.Array) {
    const isSurelyArray = (left.type & ~Type.Inert) === Type.Array || (right.type & ~Type.Inert) === Type.Array;
    return isSurelyArray ? arrayUnion(left, right) : join(arrayUnion(left, right), NUMBER);
  }
  if (operator === '+' && right.type === Type.Array) return right;
  // On two strings, the bitwise operators work character by character.
  if ('|&^'.includes(operator) && left.type & right.type & Type.String && !(isInert(left) && isInert(right))) {
    return ofType(Type.Int | Type.String, joinTaints(flatten(left), flatten(right)));
  }
  return calculate(operator, left, right);
}

function withoutNull(value: Value): Value {
  const set = definite(value);
  if (set.type === Type.Null) return NOTHING;
  return set.type & Type.Null
    ? modify(set, { type: set.type & ~Type.Null, constants: set.constants?.filter((scalar) => scalar !== null) })
    : set;
}

export function evaluateAssignment(frame: Frame, assignment: ExpressionOf<'assign'>): Value {
  const { operator, target, value, at } = assignment;
  if (operator === '') {
    const assigned = evaluateAssigned(frame, value);
    if (frame.control.copying.length === 0 || !copyElements(frame, assignment, assigned))
      assign(frame, target, assigned);
    storeDerivation(frame, target, value);
    noteCopy(frame, target, value, assigned);
    noteComposite(frame, target, value, assigned);
    if (target.op === 'array' || value.op === 'array') bindItems(frame, target, value);
    noteAppend(frame, target, { value: assigned, site: value.at });
    noteItem(frame, target, { value: assigned, site: value.at, expression: value });
    noteInProperty(frame, target, { value: assigned, site: value.at });
    return assigned;
  }
  const place = placeOf(frame, target);
  const note = (added: Value): Value => frame.note(added, { action: 'assigned', site: target.at });
  // The right side runs first, and may change the target.
  const right = operator === '??' ? undefined : note(evaluate(frame, value));
  const old = read(frame, place, target.at);
  const start = operator === '.' && !isDefinite(old) && isInert(old) && !(old.type & Type.String) ? EMPTY_STRING : old;
  // The first pass of a loop sees all the elements that later ones add.
  const isFirstPass = operator === '.' && frame.control.loopDepth > 0 && textOf(start) === EMPTY_TEXT;
  const added =
    right && isFirstPass ? modify(right, { taints: behind(AMONG_OTHERS, textTaints(frame, right, at)) }) : right;
  const result = combineWith(frame, operator, start, () => added ?? note(evaluate(frame, value)), at);
  write(frame, place, observed(frame, target, result), target.at);
  if (operator === '.' && right) noteItem(frame, target, { value: right, site: value.at, expression: value });
  return result;
}

/** Shows a model `$array['key'] = value`, by which frameworks have pages and forms described. */
function noteItem(frame: Frame, target: Expression, actual: Actual): void {
  if (target.op !== 'index' || target.key?.op !== 'literal' || !frame.program.models.functions.has('{item}')) return;
  const { base, key } = target;
  const array = isPlain(base) ? read(frame, placeOf(frame, base), base.at) : UNKNOWN;
  const actuals = [{ value: constant(key.value), site: key.at }, actual, { value: array, site: base.at }];
  callConstruct(frame, '{item}', actuals, target.at);
}

/** Shows a model `$object->name[...] = value`, for a property that means the same in objects of any class. */
function noteInProperty(frame: Frame, target: Expression, actual: Actual): void {
  if (!frame.program.models.functions.has('{set property}')) return;
  let holder = target;
  while (holder.op === 'index') holder = holder.base;
  if (holder.op === 'property' && typeof holder.name === 'string')
    callConstruct(frame, '{set property}', [{ value: constant(holder.name), site: holder.at }, actual], target.at);
}

/** Shows a model `$name['key'][] = value`, by which frameworks have callbacks registered. */
function noteAppend(frame: Frame, target: Expression, actual: Actual): void {
  if (target.op !== 'index' || target.key || target.base.op !== 'index') return;
  const { base, key } = target.base;
  if (base.op !== 'variable' || key?.op !== 'literal') return;
  const construct = `{append ${frame.state.nameOf(base.slot).toLowerCase()}}`;
  callConstruct(frame, construct, [{ value: evaluate(frame, key), site: key.at }, actual], target.at);
}

export function evaluateUnary(frame: Frame, expression: ExpressionOf<'unary'>): Value {
  const { operator, operand, at } = expression;
  if (operator === '!' || operator === 'empty') return evaluateTest(frame, expression);
  if (operator === '++') {
    // Text stays text: PHP counts on in its last letters.
    const place = placeOf(frame, operand);
    const old = read(frame, place, operand.at);
    const counted = old.taints.length > 0 ? old : ofType(old.type | Type.Int);
    if (counted !== old || place.is === 'slot')
      write(frame, place, counted, operand.at, counted === old ? UNKNOWN : counted);
    return counted;
  }
  const value = evaluate(frame, operand);
  switch (operator) {
    case 'throw':
      throwValue(frame, value, at);
      return NOTHING;
    case '-':
      return calculate('-', constant(0), value);
    case '~':
      return ofType(Type.Int | Type.String, flatten(value));
    case '(string)':
      return append(frame, EMPTY_STRING, value, at);
    case '(array)':
      return castToArray(frame, value);
    case '(object)':
      return value.type === Type.None ? value : modify(value, { type: Type.Object, constants: [] });
    case '(bool)':
      return ofType(Type.Bool);
    case '(int)':
      return value.type === Type.Int ? value : ofType(Type.Int);
    default:
      return operator.startsWith('@')
        ? withEscaped(value, psalmKinds(operator, 'escape', frame.program.models.vocabulary))
        : NUMBER;
  }
}
