/* What a fact is when it arrives at a sink, and whose finding that makes it. */
import { andThen, keeping, sameFlow, UNCHANGED, type Flow } from '../domain/flow';
import { Kind } from '../domain/kinds';
import { ANY_THROWABLE, type ArgumentPort, type CallSite } from '../graph/flow-graph';
import type { Entry, Fact } from './facts';

export function applied({ flow, source }: Pick<Fact, 'flow' | 'source'>, next: Flow): Flow | undefined {
  return sameFlow(next, UNCHANGED) ? flow : andThen(flow, next, source !== undefined);
}

const NO_VALUE: readonly undefined[] = [undefined];

/** What the facts of an entry apply to. Those that have a source of their own need nothing. */
export function valuesOf({ root, values }: Entry): readonly (Fact | undefined)[] {
  return root ? values.facts : NO_VALUE;
}

/** An included file has its findings in itself, so its callers hear nothing of its sinks. */
export function answersForSinks({ root, routine }: Entry): boolean {
  return root !== undefined && routine.graph.fn.signature.kind !== 'script';
}

/** A finding stands at an argument that reaches a sink. For an object, a global or an event, it stands in the callee. */
export function isReportedAtCall({ root, call }: ArgumentPort): boolean {
  return root.kind === 'parameter' && !call.isPublication;
}

/** The way from an argument to a sink in the callee, as far as that is muted or is not. */
export function sinkFlow({ output, muted }: CallSite, { flow }: Fact, isMuted: boolean): Flow | undefined {
  const placed = applied({ flow, source: undefined }, output);
  if (!placed || !(muted || isMuted)) return placed;
  return andThen(placed, keeping(isMuted ? muted : Kind.All & ~muted), false);
}

/** If not, it may be of any class. */
export function isKnownException(lineage: readonly string[]): boolean {
  return lineage[0] !== ANY_THROWABLE && lineage.includes(ANY_THROWABLE);
}
