/* The solver keeps one way from an argument to a sink. This finds the other sinks that the same argument reaches. */
import { dangerAtSink, sameFlow, type Flow } from '../domain/flow';
import { doubtOf, LOW } from '../domain/guesses';
import { Kind } from '../domain/kinds';
import type { ArgumentPort, SinkPort } from '../graph/flow-graph';
import { answersForSinks, applied, sinkFlow } from '../solve/arrivals';
import type { Entry, Fact } from '../solve/facts';
import type { Hit } from '../solve/hits';
import { arrivalEvent } from './call-events';
import type { Event } from './cause';

/** A function as the input enters it. */
interface Visit {
  readonly entry: Entry;
  readonly flow: Flow;
  readonly doubt: number;
  /** The argument that leads here, and the visit of the function that passes it. */
  readonly from?: readonly [Fact, Visit];
}

/** The sink at which a hit's trace ends. */
export function sinkOf({ fact, onwards }: Hit): Event {
  let last = onwards;
  while (last?.via.is === 'through') last = last.via.inner;
  return arrivalEvent(last?.via.is === 'sink' ? last.via.from : fact, undefined) as Event;
}

/** The hit, once for each way in which it reaches a sink. */
export function hitsBySink(hit: Hit): Hit[] {
  const { fact, value, onwards, source } = hit;
  const arrived = value ? applied(value, fact.flow) : fact.flow;
  if (!onwards?.entry || !arrived) return [hit];
  const { call } = hit.port as ArgumentPort;
  const visits: Visit[] = [{ entry: onwards.entry, flow: arrived, doubt: 0 }];
  const byEntry = new Map<Entry, Visit[]>();
  const hits: Hit[] = [];
  // The list grows while it is walked.
  for (const visit of visits) {
    for (const atSink of visit.entry.atSinks.filter(({ port }) => !(port as SinkPort).isMuted)) {
      const sunk = sunkFrom(atSink, visit, onwards);
      const rest = sunk && sinkFlow(call, sunk, hit.isMuted);
      const flow = rest && applied({ flow: arrived, source }, rest);
      const danger = flow ? dangerAtSink(flow) : Kind.None;
      if (!sunk || !rest || !flow || !danger) continue;
      const doubt = Math.min((value?.doubt ?? 0) + fact.doubt + doubtOf(call.guess) + sunk.doubt, LOW);
      hits.push({ ...hit, onwards: sunk, rest, flow, danger, doubt });
    }
    for (const [argument, entry] of visit.entry.callees) {
      const flow = answersForSinks(entry) ? applied({ flow: visit.flow, source }, argument.flow) : undefined;
      const doubt = Math.min(visit.doubt + argument.doubt + doubtOf((argument.port as ArgumentPort).call.guess), LOW);
      const known = byEntry.get(entry) ?? [];
      if (!flow || known.some((other) => other.doubt <= doubt && sameFlow(other.flow, flow))) continue;
      const next = { entry, flow, doubt, from: [argument, visit] } as const;
      byEntry.set(entry, [...known, next]);
      visits.push(next);
    }
  }
  return hits;
}

/** The fact that the solver would have kept in place of `like`, had it come to this sink first. */
function sunkFrom(atSink: Fact, visit: Visit, like: Fact): Fact | undefined {
  const via = { is: 'sink', from: atSink } as const;
  let sunk: Fact = { ...like, entry: visit.entry, flow: atSink.flow, doubt: atSink.doubt, via };
  for (let step = visit.from; step; step = step[1].from) {
    const [from] = step;
    const { call } = from.port as ArgumentPort;
    const onward = sinkFlow(call, sunk, false);
    const flow = onward && applied(from, onward);
    if (!flow) return undefined;
    const doubt = Math.min(from.doubt + doubtOf(call.guess) + sunk.doubt, LOW);
    const through = { is: 'through', from, inner: sunk, flow: onward, guesses: call.guess } as const;
    sunk = { ...like, entry: from.entry, flow, doubt, via: through };
  }
  return sunk;
}
