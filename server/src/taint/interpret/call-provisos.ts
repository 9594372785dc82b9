/* What a callee's summary means for one call, where its taints have provisos. */
import { Context } from '../contexts/context';
import { onlyIn } from '../domain/context-map';
import { Distance } from '../domain/distance';
import { contextsOf } from '../domain/flow';
import { Kind } from '../domain/kinds';
import { ALWAYS, normalised } from '../domain/provisos';
import { mapTaints, taintOf, travel, type Taint, type Taints } from '../domain/taint';
import { mapAllTaints, someTaint } from '../domain/traverse';
import { type Summary } from '../summary';
import { targetsIn } from './dispatch';
import { Frame } from './frame';
import { Inputs } from './inputs';
import { functionWithId } from './lookups';
import { isMode, provisoForCaller, type Resolved } from './modes';

export function forCall(inputs: Inputs, summary: Summary): Summary {
  const { frame, callee, call } = inputs;
  const limitsFields =
    summary.fields.size > 0 && [...summary.fields.values()].some((value) => someTaint(value, isLimited));
  if (!call.isAlternative && !limitsFields && !summary.sinks.some(isLimited) && !someTaint(summary.returned, isLimited))
    return summary;
  const owner = call.isAlternative && callee.signature.kind === 'method' ? callee.id : ALWAYS;
  const resolved = new Map<string, Resolved | undefined>();
  const resolve = (proviso: string): Resolved | undefined => {
    if (isMode(proviso)) return provisoForCaller(inputs, proviso);
    if (!mayBeOf(frame, call.receiver?.classes ?? call.lateClasses ?? [], proviso)) return undefined;
    // What holds for any receiver of an overriding method holds only for objects that have it.
    return { proviso: call.isOnSelf ? proviso || owner : ALWAYS };
  };
  const adjust = (taints: Taints): Taints =>
    mapTaints(taints, (taint) => {
      const possible = (isLimited(taint) ? taint.provisos : ([[ALWAYS, taint.kinds]] as const)).flatMap(
        ([proviso, own]) => {
          if (!resolved.has(proviso)) resolved.set(proviso, resolve(proviso));
          const left = resolved.get(proviso);
          // Escaping twice is only a blemish, and not worth a doubt.
          return left ? [[left.proviso, left.isDoubtful ? own & ~Kind.Escaped : own] as const] : [];
        },
      );
      if (possible.length === 0) return undefined;
      const kinds = taint.kinds & possible.reduce((all, [, own]) => all | own, Kind.None);
      const provisos = normalised(possible, kinds);
      const contexts = onlyIn(Context.All & ~contextsOf(taint.kinds & ~kinds)).after(taint.contexts);
      const limited = taintOf(taint.origin, { ...taint, kinds, contexts, provisos }, taint.cause);
      // What one of many methods adds by itself is unlikely to be in the result of any one call.
      const isGuess = call.isOneOfMany === true && !call.isOnSelf && !taint.origin.isInput;
      return isGuess ? travel([limited], Distance.Dispatch)[0] : limited;
    });
  const adjustLimited = (taints: Taints): Taints =>
    mapTaints(taints, (taint) => (isLimited(taint) ? adjust([taint])[0] : taint));
  const fields = limitsFields
    ? new Map([...summary.fields].map(([origin, value]) => [origin, mapAllTaints(value, adjustLimited)]))
    : summary.fields;
  return { ...summary, returned: mapAllTaints(summary.returned, adjust), sinks: adjust(summary.sinks), fields };
}

function isLimited({ provisos }: Taint): boolean {
  return provisos.length > 0;
}

/** Whether an object of these classes may run the method with this id. */
function mayBeOf(frame: Frame, classes: readonly string[], id: string): boolean {
  const method = id === ALWAYS || classes.length === 0 ? undefined : functionWithId(frame, id);
  const targets = method ? targetsIn(frame, classes, method.signature.name) : [];
  return targets.length === 0 || targets.some(({ fn }) => fn === method);
}

/** For a caller's taints that stand in for a callee's input. */
export function limitedLike({ provisos }: Taint, taints: Taints): Taints {
  if (provisos.length === 0) return taints;
  return mapTaints(taints, (taint) => taintOf(taint.origin, { ...taint, provisos }, taint.cause));
}
