/* The expressions that call something. */
import { shortName } from '../../../symbols/declarations';
import type { Expression, ExpressionOf, Name, Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { union } from '../../domain/lists';
import { THIS } from '../../domain/origin';
import { stringsOf } from '../../domain/scalars';
import { NO_TAINTS } from '../../domain/taint';
import { flatten } from '../../domain/traverse';
import {
  classKey,
  constant,
  exactClass,
  input,
  join,
  modify,
  NOTHING,
  ofType,
  UNKNOWN,
  type Value,
} from '../../domain/value';
import { ownersOf } from '../modelled/amendments';
import { evaluateArguments, type Actual, type Invocation } from './arguments';
import { boundMethod, boundTo, callableValue, callValue, checkName } from './callables';
import { addGuards } from '../guards/conditions';
import { instanceOf, resolveClass, scopeOf } from '../eval/declared-types';
import { dispatch, targetsIn } from './dispatch';
import { throwQuoting } from '../eval/exceptions';
import { evaluate } from '../eval/expressions';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { callGenerator, isGenerator } from '../eval/generators';
import { invokeAll, invokeNamed } from './invoke';
import { hasSubclasses, inReach, isEnum, isTrait, lineageOf } from '../lookups';
import { allocate } from '../state/objects';
import { functionTargets, type Target } from './targets';

export function callFunction(frame: Frame, names: readonly string[], call: Invocation): Value {
  const targets = inReach(frame, functionTargets(frame, names), frame.fn.path, ({ fn }) => fn?.path ?? '');
  const [name = ''] = names;
  return invokeNamed(
    frame,
    targets.length > 0 ? targets : [{ title: `${shortName(name)}()` }],
    'function',
    name,
    () => names,
    call,
  );
}

export function evaluateCall(frame: Frame, { names, args, at }: ExpressionOf<'call'>): Value {
  if (args) return callFunction(frame, names, { at, actuals: evaluateArguments(frame, args) });
  const target = names.find((name) => functionTargets(frame, [name]).length > 0) ?? names[0] ?? '';
  return callableValue([{ target, bound: NOTHING }]);
}

export function evaluateDynamicCall(frame: Frame, { callee, args, at }: ExpressionOf<'dynamicCall'>): Value {
  const value = evaluate(frame, callee);
  return args ? callValue(frame, value, { at, actuals: evaluateArguments(frame, args) }, callee.at) : value;
}

const CONSTRUCT_TITLES: Record<string, string | undefined> = {
  shell_exec: 'the backtick operator',
  '{call}': 'the name of a called function',
  '{new}': 'the name of a class',
};

export function callConstruct(frame: Frame, name: string, actuals: readonly Actual[], at: Site): Value {
  const model = frame.program.models.functions.get(name);
  return model
    ? invokeNamed(frame, [{ title: CONSTRUCT_TITLES[name] ?? name, model }], 'function', name, () => [name], {
        at,
        actuals,
        isConstruct: true,
      })
    : UNKNOWN;
}

export function checkConstruct(frame: Frame, name: string, value: Value, site: Site): void {
  callConstruct(frame, name, [{ value, site }], site);
}

/** The names that a member may have. Empty if they are not known. */
export function evaluateName(frame: Frame, name: Name, construct?: string): readonly string[] {
  if (typeof name === 'string') return [name];
  const value = evaluate(frame, name);
  if (construct !== undefined) checkName(frame, construct, value, name.at);
  if (!value.constants) frame.dependsOn(value, construct === undefined ? Use.Key : Use.Code);
  return stringsOf(value);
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

function ownInstance(frame: Frame): Value | undefined {
  const { className, isStatic } = frame.fn.signature;
  return className === undefined || isStatic ? undefined : frame.state.get(frame.state.slot('this'));
}

/** What `static` means in a static method, which a caller may know better. */
function lateClassesOf(frame: Frame): readonly string[] {
  const given = frame.specialisation?.values.get(THIS)?.classes;
  const own = resolveClass(frame, 'static', scopeOf(frame.fn));
  if (!given && own.some((key) => hasSubclasses(frame, key))) frame.dependsOn(input(THIS), Use.Class);
  return given ?? own;
}

/** The classes that the left side of `::`, or the operand of `new`, may mean. */
export function evaluateOwner(frame: Frame, owner: Name, construct?: string): readonly string[] {
  const scope = scopeOf(frame.fn);
  if (owner === 'static') return ownInstance(frame)?.classes ?? lateClassesOf(frame);
  if (typeof owner === 'string') {
    return resolveClass(frame, owner, scope).map((key) =>
      owner === 'self' && isTrait(frame, key) ? key : exactClass(key),
    );
  }
  const value = evaluate(frame, owner);
  if (construct !== undefined) checkName(frame, construct, value, owner.at);
  return classesIn(frame, value);
}

/** The classes that a value names, or is an object of. */
export function classesIn(frame: Frame, value: Value): readonly string[] {
  if (!value.constants && value.classes.length === 0) frame.dependsOn(value, Use.Code);
  const named = stringsOf(value).flatMap((name) => resolveClass(frame, name.replace(/^\\/, ''), scopeOf(frame.fn)));
  return named.reduce((all, key) => union(all, [exactClass(key)]), value.classes);
}

export function evaluateStaticCall(frame: Frame, { owner, name, args, at }: ExpressionOf<'staticCall'>): Value {
  const classes = evaluateOwner(frame, owner, '{new}');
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
  // What an unseen constructor is given may come out of any method.
  const taints = targets.some(({ fn }) => !fn) ? result.taints : NO_TAINTS;
  return modify(receiver, {
    taints,
    shape: result.type & Type.Array && targets.some(({ model }) => model) ? result.shape : undefined,
  });
}
