/* The steps of a trace that lead into a call or out of one. They need no second analysis. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Entry } from '../solve/facts';
import type { ArgumentPort, SinkPort } from '../graph/flow-graph';
import type { Fact } from '../solve/facts';
import { isReportedAtCall } from '../solve/arrivals';
import type { Event } from './cause';
import type { Way } from './ways';

/** Of the function that really runs, where a call may run many. */
function calleeBehind(fact: Fact): FunctionSymbol {
  const { graph } = (fact.entry as Entry).routine;
  const { via } = fact;
  if (!graph.isDispatch || !('from' in via) || !via.from) return graph.fn;
  return calleeBehind(via.is === 'through' ? via.inner : via.from);
}

export function passingEvent(
  fact: Fact,
  callee: FunctionSymbol,
  action: 'passed' | 'stored' | 'through',
): Event | undefined {
  const { graph } = (fact.entry as Entry).routine;
  const { call, root, site } = fact.port as ArgumentPort;
  const isArgument = root.kind === 'parameter';
  if (graph.isDispatch) return undefined;
  const [{ fn }, subject, position] = [graph, callee.title, isArgument ? root.position : undefined];
  if (action === 'through' || !isArgument)
    return { fn, subject, callee, position, action: action === 'stored' ? 'passed' : action, site: call.site };
  return { fn, subject, callee, position, action, site, call: call.site };
}

export function callEvent(way: Way): Event | undefined {
  const { fact, isKept } = way;
  const { via } = fact;
  if (via.is === 'return') {
    const [{ graph }, callee] = [(fact.entry as Entry).routine, calleeBehind(via.from)];
    return graph.isDispatch
      ? undefined
      : { fn: graph.fn, action: 'result', site: via.call.site, subject: callee.title, callee };
  }
  if (via.is === 'through') {
    const isStored =
      (via.from.port as ArgumentPort).root.kind === 'parameter' &&
      via.inner.path.fieldCount > 0 &&
      via.from.path.fieldCount === 0;
    return passingEvent(via.from, calleeBehind(via.inner), isStored ? 'stored' : 'through');
  }
  if (via.is !== 'enter') return undefined;
  let inside: Way | undefined = way;
  while (inside?.next && inside.fact.entry?.routine.graph.isDispatch) inside = inside.next;
  const callee = inside?.fact.entry?.routine.graph.fn ?? (via.from.port as ArgumentPort).call.callee.fn;
  const isAsArgument = isReportedAtCall(via.from.port as ArgumentPort);
  // An object that holds the input already is only handed on.
  const isStored = isKept && isAsArgument && via.from.path.fieldCount === 0;
  const event = passingEvent(via.from, callee, isStored ? 'stored' : 'passed');
  return event && !isAsArgument ? { ...event, site: event.call ?? event.site, call: undefined } : event;
}

/** Where a value is passed on towards a sink, or meets it. `onwards` is its way in the callee. */
export function arrivalEvent(fact: Fact, onwards: Fact | undefined): Event | undefined {
  if (onwards) return passingEvent(fact, calleeBehind(onwards), 'passed');
  return { ...(fact.port as SinkPort).event, fn: (fact.entry as Entry).routine.graph.fn, action: 'sink' };
}
