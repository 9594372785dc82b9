/* Closures, and the other values that PHP can call. */
import { functionId, type FunctionSymbol } from '../../../symbols/declarations';
import type { ExpressionOf, Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { arrayOf, withPart } from '../../domain/arrays';
import { THROUGH_UNKNOWN } from '../../domain/flow';
import { Guess } from '../../domain/guesses';
import { isHidden } from '../../domain/hidden';
import { join, modify, partAt } from '../../domain/operations';
import { BOUND } from '../../domain/origin';
import { stringsOf } from '../../domain/scalars';
import { carry, filterTaints, guessed, isFreshInput, project, type Taint } from '../../domain/taint';
import { loosen, mapParts, someTaint, truncate, withGuess } from '../../domain/traverse';
import { exactClass, NOTHING, ofType, UNKNOWN, type Callable, type Value } from '../../domain/value';
import { cellValue } from '../../graph/cells';
import { instanceOf, resolveClass, scopeOf } from '../eval/declared-types';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { capturesOf, functionWithId } from '../lookups';
import { capturedKey } from '../state/initial-values';
import { readVariable } from '../state/reads';
import { shareTypes } from '../state/shared-state';
import { invokeAll } from './alternatives';
import type { Invocation } from './arguments';
import { checkName } from './constructs';
import { callFunction, dispatch } from './dispatch';
import { functionTargets, hasMethod, targetOf, targetsIn } from './targets';

/** Marks a callable's target as a function's id. Other targets are `name`, `Class::name` or `->name`. */
const BY_ID = '#';

export function isClosureOf(frame: Frame, fn: FunctionSymbol): boolean {
  return fn.id.startsWith(`${frame.fn.id}/`);
}

export function callableValue(callables: readonly Callable[]): Value {
  return modify(NOTHING, { type: Type.Object, callables });
}

export function boundMethod(receiver: Value, name: string): Callable {
  return { target: `->${name}`, bound: arrayOf(new Map([['this', receiver]])) };
}

/** A closure with another `$this`. */
export function boundTo(closure: Value, object: Value): Value {
  const callables = closure.callables.map(({ target, bound }) => ({ target, bound: withPart(bound, 'this', object) }));
  return modify(closure, { callables });
}

export function createClosure(frame: Frame, { key, captures, at }: ExpressionOf<'closure'>): Value {
  const { state, fn } = frame;
  const names = [...captures.map(({ name }) => name), ...(fn.signature.className === undefined ? [] : ['this'])];
  const captured = arrayOf(new Map(names.map((name) => [name, shallow(readVariable(frame, state.slot(name), at))])));
  const closure = callableValue([{ target: BY_ID + functionId(fn.path, key), bound: truncate(captured, 3) }]);
  for (const { name } of captures) {
    const { classes } = partAt(captured, name);
    if (classes.length > 0) shareTypes(frame, capturedKey(functionId(fn.path, key), name), instanceOf(classes));
  }
  const references = captures.filter(({ byReference }) => byReference);
  if (references.length > 0 || captures.some(({ name }) => someTaint(partAt(captured, name)))) {
    // Whoever gets the closure may call it, seen or not.
    const before = state.save();
    callValue(frame, closure, { at, actuals: [] }, at);
    state.include(before);
  }
  for (const { name } of references) state.set(state.slot(name), loosen(state.get(state.slot(name))));
  return closure;
}

/** Closures that capture closures would otherwise nest without end. */
function shallow(value: Value, depth = 1): Value {
  const targets = new Set(value.callables.map(({ target }) => target));
  const inner = mapParts(value, (part, step) => shallow(part, targets.has(step) ? depth - 1 : depth));
  return depth <= 0 && inner.callables.length > 0 ? modify(inner, { callables: [] }) : inner;
}

/** Every form of callable, as far as constants decide it. */
export function callablesOf(frame: Frame, value: Value): Callable[] {
  const named = stringsOf(value).map((name) => ({ target: name.replace(/^\\/, ''), bound: NOTHING }));
  const invokable = hasMethod(frame, value, '__invoke') ? [boundMethod(value, '__invoke')] : [];
  const owner = value.shape?.known.get('0');
  const methods = owner ? stringsOf(partAt(value, '1')) : [];
  const pairs = methods.flatMap((method) => {
    const classNames = owner ? stringsOf(owner) : [];
    if (classNames.length === 0) return [boundMethod(owner ?? UNKNOWN, method)];
    return classNames.map((name) => ({ target: `${name.replace(/^\\/, '')}::${method}`, bound: NOTHING }));
  });
  const own = value.callables.filter((callable) => !isHidden(callable));
  return [
    ...own,
    ...[...named, ...invokable, ...pairs].filter(({ target }) => !own.some((each) => each.target === target)),
  ];
}

export function callValue(frame: Frame, callee: Value, call: Invocation, calleeSite: Site): Value {
  if (callee.type === Type.None) return NOTHING;
  const callables = callablesOf(frame, callee);
  checkName(frame, '{call}', callee, calleeSite);
  if (callables.length > 0) return frame.state.either(callables, (callable) => callCallable(frame, callable, call));
  frame.dependsOn(callee, Use.Code);
  frame.dependsOn(callee.shape?.known.get('1') ?? NOTHING, Use.Code);
  const passed = invokeAll(frame, [{ title: 'a callback', isComputed: true }], call);
  // A closure may also return what it has captured.
  const captured = carry(
    project(
      filterTaints(callee.taints, ({ origin }) => origin.isExact),
      BOUND,
    ),
    THROUGH_UNKNOWN,
  );
  const result =
    captured.length > 0 ? join(passed, ofType(Type.Any, guessed(captured, Guess.UnknownCallback))) : passed;
  // All hooks of an application share one call with any arguments. To trust that they return each argument would undo
  // every escaper that offers a hook.
  const isRegistry = call.actuals.some(({ spread }) => spread);
  const isHandedOn = isRegistry && !call.actuals.some(({ value }) => someTaint(value, isFreshInput));
  if (isHandedOn && !callee.taints.some(({ origin }) => origin.kind === 'parameter' && !origin.isPart))
    return withGuess(result, Guess.UnknownListener);
  if (!callee.taints.some(isFromSharedState)) return result;
  return withGuess(result, isRegistry ? Guess.UnknownListener : Guess.UnknownCallback);
}

function isFromSharedState({ origin }: Taint): boolean {
  return origin.fieldCount > 0 || origin.isShared;
}

/** The declared functions that a callable may name. */
export function functionsOf(frame: Frame, value: Value): FunctionSymbol[] {
  return callablesOf(frame, value).flatMap(({ target, bound }) => {
    if (target.startsWith(BY_ID)) return functionWithId(frame, target.slice(BY_ID.length)) ?? [];
    const [owner = '', method] = target.split(/::|->/);
    const classes = (): readonly string[] =>
      owner === '' ? partAt(bound, 'this').classes : resolveClass(frame, owner, scopeOf(frame.fn)).map(exactClass);
    const targets = method === undefined ? functionTargets(frame, [target]) : targetsIn(frame, classes(), method);
    return targets.flatMap(({ fn }) => fn ?? []);
  });
}

export function callCallable(frame: Frame, { target, bound }: Callable, call: Invocation): Value {
  if (target.startsWith(BY_ID)) {
    const fn = functionWithId(frame, target.slice(BY_ID.length));
    const captures = fn && isClosureOf(frame, fn) ? capturesOf(frame, fn.id) : undefined;
    const references = captures?.filter(({ byReference }) => byReference).map(({ name }) => name);
    return invokeAll(frame, [fn ? targetOf(fn) : { title: 'a closure' }], { ...call, bound, references });
  }
  if (target.startsWith('->')) {
    const receiver = partAt(bound, 'this');
    return dispatch(frame, receiver.classes, target.slice(2), { ...call, receiver });
  }
  const [owner = '', method] = target.split('::');
  if (method === undefined) return callFunction(frame, [target], call);
  const classes = resolveClass(frame, owner, scopeOf(frame.fn)).map(exactClass);
  return dispatch(frame, classes, method, { ...call, lateClasses: classes });
}

/** A variable that closures hold by reference outlives its function, as state that they share. */
export function referenceKey({ id }: FunctionSymbol, name: string): string {
  return `reference in ${id.slice(0, id.lastIndexOf('/'))}\n${name}`;
}

export function lastingReference(frame: Frame, closure: FunctionSymbol, name: string): Value {
  const isReference = capturesOf(frame, closure.id).some((each) => each.name === name && each.byReference);
  return isReference ? cellValue(referenceKey(closure, name)) : NOTHING;
}
