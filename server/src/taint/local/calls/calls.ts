/* The expressions that call something. */
import { shortName } from '../../../symbols/declarations';
import type { Expression, ExpressionOf } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { Guess } from '../../domain/guesses';
import { join, modify } from '../../domain/operations';
import { guessed, NO_TAINTS } from '../../domain/taint';
import { flatten } from '../../domain/traverse';
import { classKey, constant, NOTHING, ofType, UNKNOWN, type Value } from '../../domain/value';
import { instanceOf } from '../eval/declared-types';
import { callGenerator, isGenerator } from '../eval/generators';
import { throwQuoting } from '../eval/throwing';
import type { Frame } from '../frame';
import { addGuards } from '../guards/refinements';
import { evaluate } from '../interpreter';
import { isEnum, lineageOf } from '../lookups';
import { ownersOf } from '../modelled/amendments';
import { allocate } from '../state/objects';
import { invokeAll, invokeNamed } from './alternatives';
import { evaluateArguments, type Invocation } from './arguments';
import { boundMethod, boundTo, callableValue, callValue } from './callables';
import { callFunction, dispatch } from './dispatch';
import { evaluateName, evaluateOwner, ownInstance } from './names';
import { functionTargets, targetsIn, type Target } from './targets';

export function evaluateCall(frame: Frame, { names, args, at }: ExpressionOf<'call'>): Value {
  if (args) return callFunction(frame, names, { at, actuals: evaluateArguments(frame, args) });
  const target = names.find((name) => functionTargets(frame, [name]).length > 0) ?? names[0] ?? '';
  return callableValue([{ target, bound: NOTHING }]);
}

export function evaluateDynamicCall(frame: Frame, { callee, args, at }: ExpressionOf<'dynamicCall'>): Value {
  const value = evaluate(frame, callee);
  return args ? callValue(frame, value, { at, actuals: evaluateArguments(frame, args) }, callee.at) : value;
}

export function evaluateMethodCall(frame: Frame, { object, name, args, at }: ExpressionOf<'methodCall'>): Value {
  const receiver = evaluate(frame, object);
  const names = evaluateName(frame, name, '{call}');
  if (!args) return callableValue(names.map((each) => boundMethod(receiver, each)));
  const receiverName = holderName(frame, object);
  const isOnSelf = object.op === 'variable' && receiverName === 'this';
  const call = {
    at,
    actuals: evaluateArguments(frame, args),
    receiver,
    receiverName,
    receiverExpression: object,
    isOnSelf,
  };
  const [only] = names;
  if (only !== undefined && isGenerator(receiver)) return callGenerator(frame, receiver, only, call);
  if (receiver.callables.length > 0 && only !== undefined && /^(?:__invoke|call|bindTo)$/i.test(only)) {
    const [first, ...rest] = call.actuals;
    if (only.toLowerCase() === '__invoke') return callValue(frame, receiver, { at, actuals: call.actuals }, at);
    const bound = boundTo(receiver, first?.value ?? UNKNOWN);
    return only.toLowerCase() === 'call' ? callValue(frame, bound, { at, actuals: rest }, at) : bound;
  }
  return dispatchAny(frame, receiver.classes, names, call);
}

function dispatchAny(frame: Frame, classes: readonly string[], names: readonly string[], call: Invocation): Value {
  if (names.length === 0) return invokeAll(frame, [{ title: 'a method', isComputed: true }], call);
  return frame.state.either(names, (name) => dispatch(frame, classes, name, call));
}

function holderName(frame: Frame, object: Expression): string | undefined {
  if (object.op === 'variable') return frame.state.nameOf(object.slot);
  const isMember = object.op === 'property' || object.op === 'staticProperty' || object.op === 'methodCall';
  return isMember && typeof object.name === 'string' ? object.name : undefined;
}

export function evaluateStaticCall(frame: Frame, { owner, name, args, at }: ExpressionOf<'staticCall'>): Value {
  // Few classes have a static method of a given name, and none is made.
  const classes = evaluateOwner(frame, owner, '{new}', typeof name === 'string' ? Guess.NarrowUse : Guess.None);
  const names = evaluateName(frame, name, '{call}');
  if (!args) {
    const targets = classes.flatMap((entry) => names.map((each) => `${classKey(entry).split('\n')[0]}::${each}`));
    return callableValue(targets.sort().map((target) => ({ target, bound: NOTHING })));
  }
  const actuals = evaluateArguments(frame, args);
  const isCase = (entry: string): boolean => isEnum(frame, classKey(entry));
  if (/^(?:from|tryFrom)$/i.test(names[0] ?? '') && classes.some(isCase)) {
    if (names[0]?.toLowerCase() === 'from')
      throwQuoting(frame, 'ValueError', ofType(Type.String, flatten(actuals[0]?.value ?? NOTHING)));
    addGuards(frame, { at, actuals }, actuals, [{ position: 0, whenTrue: () => ofType(Type.String | Type.Int) }]);
    return join(instanceOf(classes), constant(null));
  }
  const own = ownInstance(frame);
  const isRelative = owner === 'self' || owner === 'static' || owner === 'parent';
  const isAncestor = (entry: string): boolean =>
    own?.classes.some((each) => lineageOf(frame, classKey(each)).includes(classKey(entry))) ?? false;
  const receiver = isRelative || classes.some(isAncestor) ? own : undefined;
  const lateClasses = isRelative ? evaluateOwner(frame, 'static') : classes;
  return dispatchAny(frame, classes, names, {
    at,
    actuals,
    receiver,
    lateClasses,
    isOnSelf: isRelative || receiver !== undefined,
  });
}

export function evaluateNew(frame: Frame, { owner, args, at }: ExpressionOf<'new'>): Value {
  const classes = evaluateOwner(frame, owner, '{new}');
  const title = typeof owner === 'string' ? `new ${shortName(owner)}()` : 'a constructor';
  return construct(frame, classes, title, { at, actuals: evaluateArguments(frame, args ?? []) });
}

export function construct(frame: Frame, classes: readonly string[], title: string, { at, actuals }: Invocation): Value {
  const receiver = allocate(frame, at, classes);
  const constructors = targetsIn(frame, classes, '__construct');
  const targets: readonly Target[] =
    constructors.length > 0
      ? constructors
      : actuals.length > 0
        ? [classes.length > 0 ? { title } : { title, isComputed: true }]
        : [];
  const result = invokeNamed(frame, targets, 'method', '__construct', () => ownersOf(frame, classes), {
    at,
    actuals,
    receiver,
  });
  // What an unseen constructor is given may come out of any method. A class that is picked by its name is the project's
  // own, and keeps it in one property of many.
  const given = targets.some(({ fn }) => !fn) ? result.taints : NO_TAINTS;
  const taints = targets[0]?.isComputed ? guessed(given, Guess.WholeObject) : given;
  return modify(receiver, {
    taints,
    shape: result.type & Type.Array && targets.some(({ model }) => model) ? result.shape : undefined,
  });
}
