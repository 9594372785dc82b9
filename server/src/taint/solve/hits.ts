/* Where a source meets a sink, or an argument that leads to one. A finding stands there. */
import { dangerAtSink, UNCHANGED, type Flow } from '../domain/flow';
import { doubtOf, LOW } from '../domain/guesses';
import { Kind } from '../domain/kinds';
import type { Origin } from '../domain/origin';
import { SUNK, type ArgumentPort, type OutputPort, type SinkPort } from '../graph/flow-graph';
import type { Fact } from './facts';
import type { Routine } from './routine';
import { applied, isReportedAtCall, sinkFlow, valuesOf } from './arrivals';

export interface Hit {
  readonly routine: Routine;
  readonly port: SinkPort | ArgumentPort;
  readonly fact: Fact;
  /** What the function was entered with, if the source is not its own. */
  readonly value: Fact | undefined;
  /** For an argument: its way to the sink in the callee, and what that does. */
  readonly onwards: Fact | undefined;
  readonly rest: Flow;
  readonly source: Origin;
  /** As it is at the sink, and the kinds that it is dangerous for there. */
  readonly flow: Flow;
  readonly danger: Kind;
  readonly doubt: number;
  readonly isMuted: boolean;
}

export function hitsIn(routine: Routine): Hit[] {
  const hits: Hit[] = [];
  for (const entry of routine.entries) {
    if (!entry.root && (!routine.reports || routine.isReplaced)) continue;
    const values = valuesOf(entry).filter((value) => !value?.isAnswered);
    const add = (fact: Fact, onwards: Fact | undefined, rest: Flow | undefined, isMuted: boolean): void => {
      const port = fact.port as Hit['port'];
      const further = (onwards?.doubt ?? 0) + (port.is === 'argument' ? doubtOf(port.call.guess) : 0);
      for (const value of values) {
        const { source } = value ?? fact;
        const arrived = value ? applied(value, fact.flow) : fact.flow;
        const flow = arrived && rest && applied({ flow: arrived, source }, rest);
        const danger = flow ? dangerAtSink(flow) : Kind.None;
        const doubt = Math.min((value?.doubt ?? 0) + fact.doubt + further, LOW);
        if (flow && rest && danger && source)
          hits.push({ routine, port, fact, value, onwards, rest, source, flow, danger, doubt, isMuted });
      }
    };
    if (values.length === 0) continue;
    for (const fact of entry.atSinks) add(fact, undefined, UNCHANGED, (fact.port as SinkPort).isMuted);
    for (const [argument, callee] of entry.callees) {
      const port = argument.port as ArgumentPort;
      if (!isReportedAtCall(port) || routine.graph.isDispatch) continue;
      for (const onwards of callee.outputs) {
        if ((onwards.port as OutputPort).name !== SUNK) continue;
        add(argument, onwards, sinkFlow(port.call, onwards, false), false);
        if (port.call.muted) add(argument, onwards, sinkFlow(port.call, onwards, true), true);
      }
    }
  }
  return hits;
}
