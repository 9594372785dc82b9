/* Where taint meets a sink. Whether any input gets there is for the solver to say. */
import { dangerAtSink, intoSink, keeping } from '../../domain/flow';
import { Guess } from '../../domain/guesses';
import { Kind } from '../../domain/kinds';
import { carry, filterTaints, guessed, mapTaints, type Taint, type Taints } from '../../domain/taint';
import type { Value } from '../../domain/value';
import type { SinkEvent, SinkPort } from '../../graph/flow-graph';
import type { Sink } from '../../spec/model';
import type { Frame } from '../frame';
import { mutedKinds } from '../calls/roles';
import { textTaints } from '../eval/strings';

export function checkSink(
  frame: Frame,
  value: Value,
  kinds: Kind,
  event: SinkEvent,
  { start, variant }: Pick<Sink, 'start' | 'variant'> = {},
): void {
  const taints = carry(textTaints(frame, value, event.site), intoSink(kinds, start, variant));
  if (taints.length > 0) reachSink(frame, taints, event);
}

/** Escaped input may be safe here, and not where a caller has opened a tag, or has picked the format. */
function matters({ isScript }: Frame, taint: Taint): boolean {
  const isPassed = taint.origin.kind === 'parameter' || taint.origin.kind === 'node';
  return dangerAtSink(taint) !== Kind.None || (isPassed && !isScript && taint.escaped !== Kind.None);
}

/** What a function such as `printDebug` prints, it prints only if that is switched on. */
function asPrintedBy({ fn: { signature } }: Frame, taints: Taints): Taints {
  const isPrinted = ({ kinds, escaped }: Taint): boolean => ((kinds | escaped) & Kind.Html) !== 0;
  const isDebugging = signature.kind !== 'script' && /debug(?![_a-z]*(?:page|info|log|bar|view))/i.test(signature.name);
  return isDebugging && taints.some(isPrinted) ? guessed(taints, Guess.Debugging) : taints;
}

export function reachSink(frame: Frame, given: Taints, event: SinkEvent): void {
  if (!frame.state.live) return;
  const printed = asPrintedBy(frame, given);
  const taints = frame.control.debuggingDepth > 0 ? guessed(printed, Guess.NarrowUse) : printed;
  const muted = mutedKinds(frame);
  const connect = (arriving: Taints, isMuted: boolean): void => {
    const left = filterTaints(arriving, (taint) => matters(frame, taint));
    if (left.length === 0) return;
    frame.graph.connect(
      left,
      frame.graph.at(event.site, isMuted, (): SinkPort => ({ is: 'sink', event, isMuted })),
    );
  };
  if (muted) connect(carry(taints, keeping(muted)), true);
  connect(muted ? carry(taints, keeping(Kind.All & ~muted)) : taints, false);
}

/** A function that prints an argument either as it is or escaped has a switch, and its callers know how they set that. */
export function doubtSwitchedEscaping({ graph, page }: Frame): void {
  const { printedRaw } = page;
  const isSwitched = ({ origin, kinds }: Taint): boolean => (kinds & Kind.Escaped) !== 0 && printedRaw.has(origin.root);
  for (const wire of printedRaw.size > 0 ? graph.wires : [])
    if (wire.to.is === 'sink')
      wire.taints = mapTaints(wire.taints, (taint) =>
        isSwitched(taint) ? guessed([taint], Guess.StillPlainText)[0] : taint,
      );
}
