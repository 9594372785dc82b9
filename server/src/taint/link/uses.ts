/* What an input decides, in a function's own code or in the callees that it is handed on to. */
import { Origin, THIS, type Step } from '../domain/origin';
import type { Value } from '../domain/value';
import { Use } from '../local/facts/facts';
import type { LocalCall, LocalCallee, LocalGraph } from '../local/wires/graph-builder';

export class Uses {
  private readonly known = new Map<LocalGraph, Map<Origin, Use>>();
  private readonly options = new Map<LocalGraph, Map<Origin, Map<Step, Use>>>();

  constructor(private readonly graphOf: (callee: LocalCallee) => LocalGraph | undefined) {}

  of(start: LocalGraph, root: Origin): Use {
    const cached = this.known.get(start)?.get(root);
    if (cached !== undefined) return cached;
    let uses = Use.None;
    const places = this.placesOf(start, root, (graph, own) => {
      const whole = this.known.get(graph)?.get(own);
      uses |= whole ?? graph.uses.get(own) ?? Use.None;
      return whole === undefined;
    });
    // If nothing is decided from here on, the same holds for each place on the way.
    for (const [graph, own] of uses === Use.None ? places : places.slice(0, 1))
      this.known.set(graph, (this.known.get(graph) ?? new Map<Origin, Use>()).set(own, uses));
    return uses;
  }

  /** By key: how the elements of an input pick branches. */
  optionsOf(start: LocalGraph, root: Origin): ReadonlyMap<Step, Use> {
    const byRoot = this.options.get(start) ?? new Map<Origin, Map<Step, Use>>();
    const known = byRoot.get(root);
    if (known) return known;
    const options = new Map<Step, Use>();
    this.options.set(start, byRoot.set(root, options));
    this.placesOf(start, root, (graph, own) => {
      for (const [{ parent, step }, use] of graph.uses)
        if (parent === own && use & (Use.Switch | Use.Option)) options.set(step, use | (options.get(step) ?? Use.None));
      return (this.of(graph, own) & Use.Option) !== 0;
    });
    return options;
  }

  /** The input, and the callees' inputs that it is handed on to. `visit` says whether to go on behind one. */
  private placesOf(
    start: LocalGraph,
    root: Origin,
    visit: (graph: LocalGraph, own: Origin) => boolean,
  ): (readonly [LocalGraph, Origin])[] {
    const seen = new Map<LocalGraph, Set<Origin>>([[start, new Set([root])]]);
    const places = [[start, root] as const];
    for (const [graph, own] of places) {
      if (!visit(graph, own)) continue;
      const add = (call: LocalCall, value: Value | undefined, inner: Origin): void => {
        const callee = value?.taints.some(({ origin }) => origin === own) ? this.graphOf(call.callee) : undefined;
        const roots = callee && (seen.get(callee) ?? new Set<Origin>());
        if (!callee || !roots || roots.has(inner)) return;
        seen.set(callee, roots.add(inner));
        places.push([callee, inner]);
      };
      for (const call of graph.calls) {
        call.values.forEach((value, position) => add(call, value, Origin.of('parameter', position)));
        add(call, call.receiver, THIS);
      }
    }
    return places;
  }
}
