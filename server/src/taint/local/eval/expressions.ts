import { nameOfClass } from '../../../symbols/hierarchy';
import type { Expression, ExpressionOf } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import {
  appended,
  arrayMerge,
  arrayOf,
  asArray,
  definite,
  EMPTY_ARRAY,
  isDefinite,
  keyOf,
  knownKeys,
  mapOf,
  withElement,
  withUnknownKey,
} from '../../domain/arrays';
import { glanceAt, spend } from '../../domain/budget';
import { withBeginning } from '../../domain/endings';
import { hiddenPart } from '../../domain/hidden';
import { join, joinAll } from '../../domain/operations';
import type { Step } from '../../domain/origin';
import { onlyConstant } from '../../domain/scalars';
import { loosen } from '../../domain/traverse';
import {
  classKey,
  constant,
  hasRoomFor,
  isInert,
  isIntegerKey,
  NOTHING,
  ofType,
  shapeOf,
  UNKNOWN,
  weightOf,
  type Value,
} from '../../domain/value';
import { cellValue } from '../../graph/cells';
import { evaluateArguments } from '../calls/arguments';
import { createClosure } from '../calls/callables';
import { evaluateCall, evaluateDynamicCall, evaluateMethodCall, evaluateNew, evaluateStaticCall } from '../calls/calls';
import { callConstruct } from '../calls/constructs';
import { callMethod } from '../calls/dispatch';
import { evaluateName, evaluateOwner } from '../calls/names';
import { hasMethod } from '../calls/targets';
import { affordable } from '../coarse';
import type { Frame } from '../frame';
import { test } from '../guards/conditions';
import { testEquality } from '../guards/equality';
import { BOOLEAN } from '../guards/refinements';
import { asChecked, repeatedKey, isAccessor, isFromGetter, isTaintedText } from '../guards/repeated-reads';
import { overridersOf } from '../lookups';
import { showToModel } from '../modelled/shown-values';
import { knownElement } from '../state/keyed-elements';
import { cloneObject, writeField } from '../state/objects';
import { placeOf } from '../state/places';
import { observed, read, readVariable } from '../state/reads';
import { bindReference } from '../state/references';
import type { Snapshot } from '../state/state';
import { compacted } from '../wires/marks';
import { evaluateConcat } from './concatenation';
import { classConstantValue, constantValue, locationValue } from './constants';
import { sentKey } from './generators';
import { evaluateInclude } from './includes';
import { iterate } from './loops';
import { evaluateAssignment, evaluateBinary, evaluateUnary } from './operators';
import { evaluateTernary } from './ternary';

export function evaluateExpression(frame: Frame, expression: Expression): Value {
  const computed = compacted(frame, affordable(frame, compute(frame, expression)), expression.at);
  spend(1);
  // This pays for comparing it with an equal value, which is not counted where it happens.
  glanceAt(weightOf(computed));
  const isRepeatable = isFromGetter(computed) || (isTaintedText(computed) && isAccessor(expression));
  const value = isRepeatable ? asChecked(frame, repeatedKey(frame, expression), computed) : computed;
  frame.values[expression.at] = value;
  return frame.tracing ? observed(frame, expression, value) : value;
}

function compute(frame: Frame, expression: Expression): Value {
  switch (expression.op) {
    case 'literal':
      return constant(expression.value);
    case 'variable':
      return readVariable(frame, expression.slot, expression.at);
    case 'dynamicVariable':
    case 'property':
    case 'staticProperty':
      return read(frame, placeOf(frame, expression), expression.at);
    case 'index': {
      const value = read(frame, placeOf(frame, expression), expression.at);
      return (frame.equalities.keyedElements && knownElement(frame, expression)) ?? value;
    }
    case 'concat':
      return evaluateConcat(frame, expression);
    case 'array':
      return evaluateArray(frame, expression);
    case 'inertArray':
      return ofType(Type.Array);
    case 'location':
      return locationValue(frame.fn.path, expression.of);
    case 'constant':
      return constantValue(frame, expression.names);
    case 'classConstant':
      return evaluateClassConstant(frame, expression);
    case 'call':
      return evaluateCall(frame, expression);
    case 'dynamicCall':
      return evaluateDynamicCall(frame, expression);
    case 'methodCall':
      return evaluateMethodCall(frame, expression);
    case 'staticCall':
      return evaluateStaticCall(frame, expression);
    case 'new':
      return evaluateNew(frame, expression);
    case 'construct':
      return callConstruct(frame, expression.name, evaluateArguments(frame, expression.args), expression.at);
    case 'include':
      return evaluateInclude(frame, expression);
    case 'assign':
      return evaluateAssignment(frame, expression);
    case 'bind':
      return bindReference(frame, expression.target, expression.source);
    case 'binary':
      return evaluateBinary(frame, expression);
    case 'unary':
      return evaluateUnary(frame, expression);
    case 'clone':
      return evaluateClone(frame, expression);
    case 'instanceof':
      evaluateExpression(frame, expression.object);
      return BOOLEAN;
    case 'ternary':
      return evaluateTernary(frame, expression);
    case 'match':
      return evaluateMatch(frame, expression);
    case 'closure':
      return createClosure(frame, expression);
    case 'yield':
      return evaluateYield(frame, expression);
  }
}

function evaluateArray(frame: Frame, expression: ExpressionOf<'array'>): Value {
  const value = buildArray(frame, expression);
  const model =
    isInert(value) || expression.items.length < 2 ? undefined : frame.program.models.functions.get('{array}');
  if (model && expression.items[0]?.key) showToModel(frame, { title: 'this array', model }, value, expression);
  const { items } = frame.program.models;
  for (const { key } of items.size > 0 ? expression.items : []) {
    const ofItem = key?.op === 'literal' ? items.get(key.value) : undefined;
    if (ofItem) showToModel(frame, { title: 'this array', model: ofItem }, value, expression);
  }
  return value;
}

function buildArray(frame: Frame, { items, at }: ExpressionOf<'array'>): Value {
  // Items are collected in place for as long as their keys are known.
  const known = new Map<Step, Value>();
  let next = 0;
  let array: Value | undefined;
  for (const { key, value, spread, byReference } of items) {
    if (!value) continue;
    const keyValue = key && evaluateExpression(frame, key);
    const item = evaluateExpression(frame, value);
    const element = byReference ? loosen(item) : withBeginning(item, value, frame.program.models.beginnings);
    const scalar = keyValue ? onlyConstant(keyValue) : next;
    const name = scalar === undefined ? undefined : keyOf(scalar);
    if (!array && !spread && name !== undefined && hasRoomFor(known, name, element)) {
      known.set(name, isDefinite(element) ? element : join(definite(element), constant(null)));
      if (isIntegerKey(name)) next = Math.max(next, Number(name) + 1);
      continue;
    }
    array ??= arrayOf(known);
    if (spread)
      array = arrayMerge(array, element.classes.length > 0 ? mapOf(...iterate(frame, element, at)) : asArray(element));
    else if (!keyValue) array = appended(array, element);

    // Nobody writes one key twice in a literal, so an unknown key is a new one.
    else array = knownKeys(keyValue) ? withElement(array, keyValue, element) : withUnknownKey(array, keyValue, element);
  }
  return array ?? (known.size > 0 ? arrayOf(known) : EMPTY_ARRAY);
}

function evaluateClassConstant(frame: Frame, { owner, name }: ExpressionOf<'classConstant'>): Value {
  if (name === 'class' && typeof owner === 'string' && !['self', 'static', 'parent'].includes(owner))
    return constant(owner);
  const classes = evaluateOwner(frame, owner);
  const names = evaluateName(frame, name);
  if (classes.length === 0 || names.length === 0) return UNKNOWN;
  if (name === 'class') return joinAll(classes.map((entry) => constant(nameOfClass(classKey(entry)))));
  // A subclass may have a value of its own.
  const owners = classes.flatMap((entry) =>
    entry.startsWith('=') ? [classKey(entry)] : [entry, ...overridersOf(frame, entry, names)],
  );
  const value = joinAll(owners.flatMap((key) => names.map((each) => classConstantValue(frame, key, each))));
  // One that is not seen may set a switch otherwise.
  return classes.every((entry) => entry.startsWith('=')) || value.type === Type.String ? value : loosen(value);
}

function evaluateClone(frame: Frame, { object, changes, at }: ExpressionOf<'clone'>): Value {
  const copy = cloneObject(frame, evaluateExpression(frame, object), at);
  if (hasMethod(frame, copy, '__clone')) callMethod(frame, copy, '__clone', [], at);
  if (changes)
    for (const [name, value] of shapeOf(evaluateExpression(frame, changes)).known)
      writeField(frame, copy, name, value, at);
  return copy;
}

function evaluateMatch(frame: Frame, { subject, arms }: ExpressionOf<'match'>): Value {
  const { state } = frame;
  const value = evaluateExpression(frame, subject);
  const entries = arms.map(({ tests }) =>
    tests?.reduce<Snapshot | undefined>(
      (entry, each) => state.merge(entry, testCase(frame, subject, value, each, true)),
      undefined,
    ),
  );
  const unmatched = state.take();
  let after: Snapshot | undefined;
  let result = NOTHING;
  arms.forEach((arm, index) => {
    state.restore(arm.tests ? entries[index] : unmatched?.slice());
    if (state.live) result = join(result, evaluateExpression(frame, arm.result));
    after = state.merge(after, state.take());
  });
  state.restore(after);
  return result;
}

/** Returns the state in which a case matches, and goes on with the one in which it does not. */
export function testCase(
  frame: Frame,
  subject: Expression,
  value: Value,
  candidate: Expression,
  isStrict: boolean,
): Snapshot | undefined {
  if (!frame.state.live) return undefined;
  const isOnTrue = subject.op === 'literal' && subject.value === true;
  const { whenTrue, whenFalse } = isOnTrue
    ? test(frame, candidate)
    : testEquality(frame, subject, value, candidate, isStrict);
  frame.state.restore(whenFalse);
  return whenTrue;
}

export function evaluateYield(frame: Frame, { key, value, delegates, at }: ExpressionOf<'yield'>): Value {
  const keyValue = key ? evaluateExpression(frame, key) : ofType(Type.Int);
  const element = frame.note(value ? evaluateExpression(frame, value) : UNKNOWN, { action: 'returned', site: at });
  frame.exits.yielded = join(
    frame.exits.yielded,
    delegates ? mapOf(...iterate(frame, element, at)) : mapOf(keyValue, element),
  );
  return delegates ? join(UNKNOWN, hiddenPart(element, 'result') ?? NOTHING) : cellValue(sentKey(frame.fn.id));
}
