/* What a callee's summary means for one receiver, where subclasses override the callee or what it calls. */
import { FunctionSymbol } from '../../symbols/declarations';
import { Context } from '../contexts/context';
import { onlyIn } from '../domain/context-map';
import { Distance, travel } from '../domain/distance';
import { contextsOf } from '../domain/flow';
import { Kind } from '../domain/kinds';
import { ALL_RECEIVERS, ANY_RECEIVER, type Receivers } from '../domain/receivers';
import { mapTaints, taintOf, type Taint, type Taints } from '../domain/taint';
import { mapAllTaints, someTaint } from '../domain/traverse';
import { type Summary } from '../summary';
import { type Invocation } from './arguments';
import { targetsIn } from './dispatch';
import { Frame } from './frame';
import { functionWithId } from './lookups';

export function forReceiver(frame: Frame, callee: FunctionSymbol, call: Invocation, summary: Summary): Summary {
  if (!call.isAlternative && !summary.sinks.some(isLimited) && !someTaint(summary.returned, isLimited)) return summary;
  const owner = call.isAlternative && callee.signature.kind === 'method' ? callee.id : ANY_RECEIVER;
  const adjust = (taints: Taints): Taints =>
    mapTaints(taints, (taint) => {
      const possible = (isLimited(taint) ? taint.receivers : ([[ANY_RECEIVER, taint.kinds]] as const)).filter(
        ([name]) => mayBeOf(frame, call.receiver?.classes ?? call.lateClasses ?? [], name),
      );
      if (possible.length === 0) return undefined;
      const kinds = taint.kinds & possible.reduce((all, [, own]) => all | own, Kind.None);
      const receivers = call.isOnSelf ? narrowedTo(owner, possible) : ALL_RECEIVERS;
      const contexts = onlyIn(Context.All & ~contextsOf(taint.kinds & ~kinds)).after(taint.contexts);
      const limited = taintOf(taint.origin, { ...taint, kinds, contexts, receivers }, taint.cause);
      // What one of many methods adds by itself is unlikely to be in the result of any one call.
      const isGuess = call.isOneOfMany === true && !call.isOnSelf && !taint.origin.isInput;
      return isGuess ? travel([limited], Distance.Dispatch)[0] : limited;
    });
  return { ...summary, returned: mapAllTaints(summary.returned, adjust), sinks: adjust(summary.sinks) };
}

function isLimited({ receivers }: Taint): boolean {
  return receivers.length > 0;
}

/** Whether an object of these classes may run the method with this id. */
function mayBeOf(frame: Frame, classes: readonly string[], id: string): boolean {
  const method = id === ANY_RECEIVER || classes.length === 0 ? undefined : functionWithId(frame, id);
  const targets = method ? targetsIn(frame, classes, method.signature.name) : [];
  return targets.length === 0 || targets.some(({ fn }) => fn === method);
}

/** What holds for any receiver of an overriding method holds only for objects that have it. */
function narrowedTo(owner: string, receivers: Receivers): Receivers {
  if (owner === ANY_RECEIVER) return receivers.every(([name]) => name === ANY_RECEIVER) ? ALL_RECEIVERS : receivers;
  return receivers.map(([name, kinds]) => [name || owner, kinds] as const).sort(([a], [b]) => (a < b ? -1 : 1));
}

/** For a caller's taints that stand in for a callee's input. */
export function limitedLike({ receivers }: Taint, taints: Taints): Taints {
  if (receivers.length === 0) return taints;
  return mapTaints(taints, (taint) => taintOf(taint.origin, { ...taint, receivers }, taint.cause));
}
