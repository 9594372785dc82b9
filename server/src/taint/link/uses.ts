/* What an input decides, in a function's own code or in the callees that it is handed on to. */
import { Origin, THIS } from '../domain/origin';
import type { Value } from '../domain/value';
import { Use } from '../local/facts/facts';
import type { LocalCall, LocalCallee, LocalGraph } from '../local/wires/graph-builder';

export class Uses {
  private readonly known = new Map<LocalGraph, Map<Origin, Use>>();

  constructor(private readonly graphOf: (callee: LocalCallee) => LocalGraph | undefined) {}

  of(start: LocalGraph, root: Origin): Use {
    const cached = this.known.get(start)?.get(root);
    if (cached !== undefined) return cached;
    const seen = new Map<LocalGraph, Set<Origin>>([[start, new Set([root])]]);
    const pending = [[start, root] as const];
    let uses = Use.None;
    for (const [graph, own] of pending) {
      const whole = this.known.get(graph)?.get(own);
      uses |= whole ?? graph.uses.get(own) ?? Use.None;
      if (whole !== undefined) continue;
      const visit = (call: LocalCall, value: Value | undefined, inner: Origin): void => {
        const callee = value?.taints.some(({ origin }) => origin === own) ? this.graphOf(call.callee) : undefined;
        const roots = callee && (seen.get(callee) ?? new Set<Origin>());
        if (!callee || !roots || roots.has(inner)) return;
        seen.set(callee, roots.add(inner));
        pending.push([callee, inner]);
      };
      for (const call of graph.calls) {
        call.values.forEach((value, position) => visit(call, value, Origin.of('parameter', position)));
        visit(call, call.receiver, THIS);
      }
    }
    // If nothing is decided from here on, the same holds for each place on the way.
    for (const [graph, own] of uses === Use.None ? pending : pending.slice(0, 1))
      this.known.set(graph, (this.known.get(graph) ?? new Map<Origin, Use>()).set(own, uses));
    return uses;
  }
}
