/* Analyses a function again with its causes recorded. That gives the same graph, with the history of each wire. */
import type { FlowGraph } from '../graph/flow-graph';
import { explain, type Analysis, type Explanation } from '../local/analyse';
import { NOTHING_GIVEN } from '../local/given';
import type { LocalCallee } from '../local/wires/graph-builder';
import { Nesting, type Instance } from '../local/instances';
import type { World } from '../local/world';
import type { Analyses } from '../schedule/analyses';
import type { Routine } from '../solve/routine';

/** A whole explanation has the history of every expression, and is too large to keep for each function on a trace. */
const MAX_WHOLE = 32;

export class Explanations {
  private readonly graphs = new WeakMap<FlowGraph, FlowGraph>();
  /** The least recently used comes first. */
  private readonly recent = new Map<FlowGraph, Explanation>();

  constructor(private readonly analyses: Analyses) {}

  whole({ callee, graph }: Routine, analysis: Analysis | undefined): Explanation {
    const { recent } = this;
    const explanation = recent.get(graph) ?? this.explain(callee, analysis?.graph === graph ? analysis : undefined);
    recent.delete(graph);
    recent.set(graph, explanation);
    this.graphs.set(graph, explanation.graph);
    const [oldest] = recent.keys();
    if (oldest && recent.size > MAX_WHOLE) recent.delete(oldest);
    return explanation;
  }

  graphOf(routine: Routine, analysis: Analysis | undefined): FlowGraph {
    return this.graphs.get(routine.graph) ?? this.whole(routine, analysis).graph;
  }

  private explain({ fn, given }: LocalCallee, analysis: Analysis | Instance | undefined): Explanation {
    const isCoarse = analysis?.isCoarse;
    if (!analysis || !('seen' in analysis))
      return explain(fn, this.analyses.worldOf(fn.id), { nesting: new Nesting(), isCoarse });
    const world = this.analyses.finalWorld();
    const { seen } = analysis;
    const factsOf: World['factsOf'] = (callee, interest) =>
      seen.has(callee.key) ? seen.get(callee.key) : world.factsOf(callee, interest);
    return explain(
      fn,
      { ...world, factsOf },
      { given: given ?? NOTHING_GIVEN, nesting: analysis.nesting.afresh(), isCoarse },
    );
  }
}
