/*
 * A function that sends the request to a sink by itself is reported whoever calls it, unless all its callers have checked
 * the request, or have sent another content than a page.
 */
import { joinAll } from '../domain/operations';
import { someTaint } from '../domain/traverse';
import { NOTHING, shapeOf, type Value } from '../domain/value';
import type { Given } from '../local/given';
import type { LocalCall } from '../local/wires/graph-builder';
import type { Routine } from '../solve/routine';

/** What holds at every call. `names` are the superglobals that any call has changed. */
export function preparationOf(
  routine: Routine,
  names: ReadonlySet<string>,
  hasUnseenCallers: (routine: Routine) => boolean,
): Pick<Given, 'request' | 'isOffPage'> {
  /** The nearest call on each way to the routine for which `holds` is true. Undefined if some way has none. */
  const preparers = (holds: (call: LocalCall) => boolean): LocalCall[] | undefined => {
    const found: LocalCall[] = [];
    const seen = new Set([routine]);
    for (const each of seen) {
      const callers = each.callers.filter(([caller]) => caller.reports);
      if (callers.length === 0 || hasUnseenCallers(each)) return undefined;
      for (const [caller, call] of callers) {
        if (holds(call as LocalCall)) found.push(call as LocalCall);
        else if (hasUnseenCallers(caller)) return undefined;
        else seen.add(caller);
      }
    }
    return found.length > 0 ? found : undefined;
  };
  const request = new Map<string, Value>();
  for (const name of names) {
    const calls = preparers((call) => isPrepared(call.request.get(name)));
    if (calls) request.set(name, joinAll(calls.flatMap((call) => call.request.get(name) ?? [])));
  }
  return { request, isOffPage: preparers(({ isOffPage }) => isOffPage) !== undefined };
}

/** A test puts a request of its own in the place of the client's. That says nothing of the calls that are not seen. */
function isPrepared(request: Value | undefined): boolean {
  if (!request || someTaint(request, ({ origin }) => origin.isFresh)) return request !== undefined;
  const { listed, rest } = shapeOf(request);
  return !someTaint(request) && (listed !== NOTHING || rest !== NOTHING);
}
