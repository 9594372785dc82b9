/* What a callee's summary means for one receiver, where subclasses override the callee or what it calls. */
import { FunctionSymbol } from '../../symbols/declarations';
import { nameOfClass } from '../../symbols/hierarchy';
import { Distance, travel } from '../domain/distance';
import { Kind } from '../domain/kinds';
import { ALL_RECEIVERS, ANY_RECEIVER, type Receivers } from '../domain/receivers';
import { mapTaints, taintOf, type Taint, type Taints } from '../domain/taint';
import { mapAllTaints, someTaint } from '../domain/traverse';
import { classKey } from '../domain/value';
import { type Summary } from '../summary';
import { type Invocation } from './arguments';
import { Frame } from './frame';
import { isTrait, lineageOf } from './lookups';

export function forReceiver(frame: Frame, callee: FunctionSymbol, call: Invocation, summary: Summary): Summary {
  if (!call.isAlternative && !summary.sinks.some(isLimited) && !someTaint(summary.returned, isLimited)) return summary;
  const className = call.isAlternative ? callee.signature.className?.toLowerCase() : undefined;
  const owner = className === undefined || isTrait(frame, className) ? ANY_RECEIVER : className;
  const adjust = (taints: Taints): Taints =>
    mapTaints(taints, (taint) => {
      const possible = (isLimited(taint) ? taint.receivers : ([[ANY_RECEIVER, taint.kinds]] as const)).filter(
        ([name]) => mayBeOf(frame, call.receiver?.classes ?? [], name),
      );
      if (possible.length === 0) return undefined;
      const kinds = taint.kinds & possible.reduce((all, [, own]) => all | own, Kind.None);
      const receivers = call.isOnSelf ? narrowedTo(owner, possible) : ALL_RECEIVERS;
      const limited = taintOf(taint.origin, { ...taint, kinds, receivers }, taint.cause);
      // What one of many methods adds by itself is unlikely to be in the result of any one call.
      const isGuess = call.isOneOfMany === true && !call.isOnSelf && !taint.origin.isInput;
      return isGuess ? travel([limited], Distance.Dispatch)[0] : limited;
    });
  return { ...summary, returned: mapAllTaints(summary.returned, adjust), sinks: adjust(summary.sinks) };
}

function isLimited({ receivers }: Taint): boolean {
  return receivers.length > 0;
}

function mayBeOf(frame: Frame, classes: readonly string[], subclass: string): boolean {
  if (subclass === ANY_RECEIVER || classes.length === 0) return true;
  return classes.some(
    (entry) =>
      lineageOf(frame, classKey(entry)).includes(subclass) ||
      (!entry.startsWith('=') && lineageOf(frame, subclass).includes(nameOfClass(entry))),
  );
}

/** What holds for any receiver of an overriding method holds for its class alone. */
function narrowedTo(owner: string, receivers: Receivers): Receivers {
  if (owner === ANY_RECEIVER) return receivers.every(([name]) => name === ANY_RECEIVER) ? ALL_RECEIVERS : receivers;
  return receivers.map(([name, kinds]) => [name || owner, kinds] as const).sort(([a], [b]) => (a < b ? -1 : 1));
}

/** For a caller's taints that stand in for a callee's input. */
export function limitedLike({ receivers }: Taint, taints: Taints): Taints {
  if (receivers.length === 0) return taints;
  return mapTaints(taints, (taint) => taintOf(taint.origin, { ...taint, receivers }, taint.cause));
}
