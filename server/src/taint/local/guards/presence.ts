/* What `isset`, `empty`, `defined` and a test of truth show of their operands. */
import type { Block, Expression, ExpressionOf, Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { expressionsIn, expressionsUnder } from '../../../syntax/walk';
import { keysOf } from '../../domain/arrays';
import { joinAll } from '../../domain/operations';
import { TEXT } from '../../domain/origin';
import { isTruthy, truthOf } from '../../domain/scalars';
import { isFreshInput, project } from '../../domain/taint';
import { constant, isInert, NOTHING, ofType, UNKNOWN, type Value } from '../../domain/value';
import { callMagic, callMethod } from '../calls/dispatch';
import { hasMethod } from '../calls/targets';
import { isPlain, isSamePlace } from '../eval/literal-parts';
import type { Frame } from '../frame';
import { evaluate } from '../interpreter';
import { isOutOfReach } from '../state/objects';
import { placeOf, type Place } from '../state/places';
import { observed, read } from '../state/reads';
import { checkedPart, derivationOf } from './derivations';
import { split } from './narrowing';
import { BOOLEAN, emptied, isDecidable, type Outcome, type Outcomes, type Refinement } from './refinements';
import { noteOption, noteSwitch, switchIn } from './switches';

/** A key that an array has is as harmless as the array's keys. */
function keyRefinements(frame: Frame, operand: Expression, outcome: Outcome): Refinement[] {
  if (operand.op !== 'index' || !operand.key) return [];
  if (!isPlain(checkedPart(frame, operand.key) ?? operand.key) && !derivationOf(frame, operand.key)) return [];
  const { base } = operand;
  const isRepeatable = base.op === 'classConstant' || base.op === 'constant' || isPlain(base);
  const array = isRepeatable ? evaluate(frame, base) : (frame.values[base.at] ?? NOTHING);
  if (!(array.type & Type.Array) || array.classes.length > 0) return [];
  const keys = keysOf(array);
  return [
    {
      expression: operand.key,
      [outcome]: (key: Value) =>
        key.taints.length > 0 ? ofType(Type.Int | Type.String, project(keys.taints, TEXT)) : key,
    },
  ];
}

/** `$argv` or `$_SERVER['argv']`, or a part of it. */
function isCommandLine(frame: Frame, operand: Expression): boolean {
  if (operand.op === 'variable') return frame.state.nameOf(operand.slot) === 'argv';
  if (operand.op !== 'index') return false;
  return (
    (operand.key?.op === 'literal' && operand.key.value === 'argv' && isOfRequest(frame, operand)) ||
    isCommandLine(frame, operand.base)
  );
}

function isOfRequest({ program, state }: Frame, operand: Expression): boolean {
  return (
    operand.op === 'index' &&
    operand.base.op === 'variable' &&
    program.models.superglobals.has(state.nameOf(operand.base.slot))
  );
}

function isMadeFromItself({ operator, target, value }: ExpressionOf<'assign'>): boolean {
  const read = operator === '' ? expressionsUnder(value) : [];
  return read.some((each) => isSamePlace(each, target));
}

const assignedPlaces = new WeakMap<Block, Expression[]>();

/** In `if (isset($a['x'])) $a['x'] = clean($a['x']);`, what is not cleaned is not there. Elsewhere, knowing that gains nothing. */
function isReplacedLater({ fn: { body } }: Frame, operand: Expression): boolean {
  const isNamed = operand.op === 'variable' || (operand.op === 'index' && operand.key?.op === 'literal');
  if (!isNamed || !isPlain(operand)) return false;
  let places = assignedPlaces.get(body.statements);
  if (!places) {
    places = expressionsIn(body).flatMap((each) => (each.op === 'assign' && isMadeFromItself(each) ? each.target : []));
    assignedPlaces.set(body.statements, places);
  }
  return places.some((place) => place.at > operand.at && isSamePlace(place, operand));
}

const isReplacedElement = (frame: Frame, operand: Expression): boolean =>
  operand.op === 'index' && frame.values[operand.at]?.taints.length !== 0 && isReplacedLater(frame, operand);

/** Evaluates an operand. It is returned if it is a switch or an option that the caller has settled. */
function optionIn(frame: Frame, operand: Expression): Value | undefined {
  const value = evaluateTested(frame, operand);
  const isSwitch = switchIn(frame, operand) !== undefined;
  if (operand.op !== 'index' && !isSwitch) return undefined;
  frame.values[operand.at] = value;
  (isSwitch ? noteSwitch : noteOption)(frame, operand);
  return frame.specialisation && isDecidable(frame, operand) && value.taints.length === 0 && value.type !== Type.None
    ? value
    : undefined;
}

export function testIsset(frame: Frame, condition: ExpressionOf<'binary'>): Outcomes {
  const options = condition.operands.map((operand) => optionIn(frame, operand));
  const isUnset = ({ type }: Value): boolean => !(type & ~(Type.Unset | Type.Null));
  const isSet = (option?: Value): boolean =>
    option?.constants !== undefined && !(option.type & (Type.Unset | Type.Null));
  return split(
    frame,
    BOOLEAN,
    options.some((option) => option && isUnset(option)) ? false : options.every(isSet) || undefined,
    condition.operands.flatMap((operand): Refinement[] => [
      ...keyRefinements(frame, operand, 'whenTrue'),
      ...(isCommandLine(frame, operand) ? [{ expression: operand, endsPage: 'whenTrue' } as const] : []),
      ...(condition.operands.length === 1 && (isOfRequest(frame, operand) || isReplacedElement(frame, operand))
        ? [{ expression: operand, whenFalse: emptied }]
        : []),
    ]),
  );
}

/** Input that is false is `''` or `'0'`. */
export function truthRefinements(frame: Frame, condition: Expression, value: Value): Refinement[] {
  const tested = condition.op === 'assign' ? condition.target : condition;
  const isInput = (tested.op === 'variable' || isOfRequest(frame, tested)) && value.taints.some(isFreshInput);
  return isInput || (value.taints.length > 0 && isReplacedLater(frame, condition))
    ? [{ expression: condition, whenFalse: emptied }]
    : lookupRefinements(frame, condition);
}

/** `$table[$key]` and `$table[$key] ?? null` are true only for a key of the table. */
export function lookupRefinements(frame: Frame, expression: Expression): Refinement[] {
  const [element = expression, fallback] =
    expression.op === 'binary' && expression.operator === '??' && expression.operands.length === 2
      ? expression.operands
      : [];
  const isFalseOtherwise = !fallback || (fallback.op === 'literal' && !isTruthy(fallback.value));
  const key = element.op === 'index' && element.key && frame.values[element.key.at];
  return isFalseOtherwise && key && key.taints.some(isFreshInput) ? keyRefinements(frame, element, 'whenTrue') : [];
}

export function testEmpty(frame: Frame, operand: Expression): Outcomes {
  const truth = truthOf(optionIn(frame, operand) ?? UNKNOWN);
  return split(frame, BOOLEAN, truth === undefined ? undefined : !truth, [
    ...keyRefinements(frame, operand, 'whenFalse'),
    ...(operand.op === 'variable' || isOfRequest(frame, operand) || isReplacedElement(frame, operand)
      ? [{ expression: operand, whenTrue: emptied }]
      : []),
  ]);
}

/** For `isset` and `unset`, which objects answer with a method: `magic` for a property, `offset` for an element. */
export function callAccessor(frame: Frame, place: Place, magic: string, offset: string, site: Site): void {
  if (place.is === 'property' && (place.name ?? place.names.some((name) => isOutOfReach(frame, place.object, name))))
    callMagic(frame, place.object, magic, [place.name ?? joinAll(place.names.map(constant))], site);
  if (place.is !== 'element' || !place.key || isInert(place.key)) return;
  const array = read(frame, place.array, site);
  if (array.classes.length > 0 && hasMethod(frame, array, offset)) callMethod(frame, array, offset, [place.key], site);
}

/** The operand of `isset` or `empty`. */
export function evaluateTested(frame: Frame, operand: Expression): Value {
  if (operand.op !== 'index' && operand.op !== 'property') return evaluate(frame, operand);
  const place = placeOf(frame, operand);
  callAccessor(frame, place, '__isset', 'offsetExists', operand.at);
  return observed(frame, operand, read(frame, place, operand.at));
}
