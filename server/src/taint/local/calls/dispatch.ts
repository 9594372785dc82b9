/* Calls of methods, by the classes that the receiver may have. */
import { shortName } from '../../../symbols/declarations';
import type { Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { tupleOf } from '../../domain/arrays';
import { join } from '../../domain/operations';
import { stringsOf } from '../../domain/scalars';
import { classKey, constant, NOTHING, UNKNOWN, type Value } from '../../domain/value';
import { Use } from '../facts/facts';
import type { Frame } from '../frame';
import { inReach } from '../lookups';
import { amendedCall, ownersOf } from '../modelled/amendments';
import { invokeAll, invokeNamed } from './alternatives';
import type { Invocation } from './arguments';
import { declaredFunction, declaredMethod, declaredModel } from './declared';
import { registersKey, registrarsFor } from './loaders';
import { likelyNamesakes } from './namesakes';
import {
  functionTargets,
  grouped,
  groupedMethodTargets,
  hasMethod,
  implementationsOf,
  targetsIn,
  type Target,
} from './targets';

function groupedTargetsIn(frame: Frame, classes: readonly string[], name: string): readonly Target[] {
  const [only] = classes;
  return only !== undefined && classes.length === 1
    ? groupedMethodTargets(frame, classKey(only), only.startsWith('='), name)
    : grouped(targetsIn(frame, classes, name));
}

/** A call that PHP makes by itself, such as `__toString` or `offsetGet`. */
export function callMethod(frame: Frame, receiver: Value, name: string, args: readonly Value[], site: Site): Value {
  const { state } = frame;
  const before = state.save();
  const actuals = args.map((value) => ({ value, site }));
  const result = invokeAll(frame, groupedTargetsIn(frame, receiver.classes, name), { at: site, actuals, receiver });
  if (!state.live) state.restore(before);
  return result;
}

/** `classes` are where the method is looked for, which for a static call need not be the receiver's. */
export function dispatch(frame: Frame, classes: readonly string[], name: string, call: Invocation): Value {
  const { receiver } = call;
  if (receiver?.type === Type.None) return NOTHING;
  const targets = withImplementations(frame, groupedTargetsIn(frame, classes, name));
  if (receiver && classes.length === 0) frame.dependsOn(receiver, Use.Class);
  else if (receiver && (targets.length > 1 || targets[0]?.group))
    frame.dependsOn(receiver, Use.Subclass | (receiver.taints[0]?.origin.length ? Use.Class : Use.None));
  const owners = (): string[] => ownersOf(frame, classes);
  if (call.actuals.length > 1 && !call.isOnSelf) registerLater(frame, targets, name, call);
  if (targets.length > 0) return invokeNamed(frame, targets, 'method', name, owners, call);
  const signature = declaredMethod(frame, classes, name);
  const magic = targetsIn(frame, classes, receiver ? '__call' : '__callStatic').filter(({ fn }) => fn);
  if (magic.length > 0 && !signature) {
    const amendments = frame.program.models.amendments.find('method', name, owners());
    return amendedCall(frame, { title: `${name}()` }, amendments, call, (left) => {
      const site = left.actuals[0]?.site ?? left.at;
      const actuals = [constant(name), tupleOf(left.actuals.map(({ value }) => value))].map((value) => ({
        value,
        site,
      }));
      return join(invokeAll(frame, magic, { ...left, actuals }), UNKNOWN);
    });
  }
  const model = frame.program.models.unknownMethods.get(name.toLowerCase()) ?? declaredModel(frame, signature);
  const namesakes = receiver && classes.length === 0 ? likelyNamesakes(frame, name, call) : [];
  const unknown: Target[] =
    (model && !model.isLastResort) || namesakes.length === 0 || namesakes[0]?.group
      ? [{ title: `${name}()`, model, signature, isUnseen: true }]
      : [];
  return invokeNamed(frame, [...namesakes, ...unknown], 'method', name, owners, call);
}

/** A loader keeps a tag and a callback, and registers them in another method. That is taken to happen here. */
function registerLater(frame: Frame, [target]: readonly Target[], name: string, { at, actuals }: Invocation): void {
  const className = target?.fn?.signature.className;
  const handed = className === undefined ? undefined : frame.interpreter.handedOver(frame, actuals);
  if (!handed || className === undefined) return;
  const registrars = stringsOf(frame.world.shared(registersKey(className.toLowerCase())));
  for (const registrar of registrarsFor(registrars, name))
    callFunction(frame, [registrar], { at, actuals: handed.map((value) => ({ value, site: at })) });
}

/** A library mostly has one class behind each interface that it uses itself, and that says more than a guess. */
function withImplementations(frame: Frame, targets: readonly Target[]): readonly Target[] {
  const only = frame.fn.isDependency && targets.length === 1 ? targets[0] : undefined;
  const { isAbstract, className, name = '' } = only?.fn?.signature ?? {};
  const found =
    isAbstract && className !== undefined && !only?.annotated ? implementationsOf(frame, className, name) : [];
  return found.length > 0 ? found : targets;
}

/** A magic method that the object may have. Without one, there is no result. */
export function callMagic(frame: Frame, object: Value, name: string, args: readonly Value[], site: Site): Value {
  const isInside = frame.fn.signature.name.toLowerCase() === name;
  return !isInside && hasMethod(frame, object, name) ? callMethod(frame, object, name, args, site) : NOTHING;
}

function unseenFunction(frame: Frame, names: readonly string[]): Target {
  const signature = declaredFunction(frame, names);
  return { title: `${shortName(names[0] ?? '')}()`, signature, model: declaredModel(frame, signature), isUnseen: true };
}

export function callFunction(frame: Frame, names: readonly string[], call: Invocation): Value {
  const targets = inReach(frame, functionTargets(frame, names), frame.fn.path, ({ fn }) => fn?.path ?? '');
  const [name = ''] = names;
  return invokeNamed(
    frame,
    targets.length > 0 ? targets : [unseenFunction(frame, names)],
    'function',
    name,
    () => names,
    call,
  );
}
