/* What the solver knows of one function's values, for hovers, fixes and plugins.  Ways of low confidence count only on request. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Entry } from '../solve/facts';
import type { Flow } from '../domain/flow';
import { doubtOf, LOW } from '../domain/guesses';
import { Kind } from '../domain/kinds';
import { Origin, PASSED_REQUEST, TEXT, THIS } from '../domain/origin';
import { filterTaints, joinTaints, NO_TAINTS, taintOf, type Taint, type Taints } from '../domain/taint';
import { locate, RESULT, SUNK, type NodePort, type OutputPort } from '../graph/flow-graph';
import type { Solution } from '../link/solution';
import type { Fact } from '../solve/facts';
import { readAlong } from '../solve/matching';
import type { Routine } from '../solve/routine';
import { valuesOf } from '../solve/arrivals';
import { localHistory } from './local-history';
import { doubtAlong, firstStep, flowAlong, wayOf, type Way } from './ways';

/** What a function does, in terms of sources and its own parameters. */
export interface Behaviour {
  readonly returned: Taints;
  /** The parameters that reach a sink, each with the kinds that it must not be dangerous for. */
  readonly sinks: Taints;
}

export class Values {
  private readonly ways = new WeakMap<Taint, Way>();

  constructor(private readonly solution: Solution) {}

  /** For a taint that `resolved` has started a history with. */
  wayTo(taint: Taint): Way | undefined {
    return this.ways.get(taint);
  }

  /** Puts sources and parameters in the place of nodes and cells, and adds the sources that callers hand over. */
  resolved(fn: FunctionSymbol, taints: Taints, includesLow = false): Taints {
    const { solver } = this.solution;
    const routine = this.solution.routineOf(fn);
    let all = filterTaints(taints, ({ origin }) => origin.isSource || origin.isInput);
    for (const taint of routine ? taints : NO_TAINTS) {
      const { root, steps } = locate(taint.origin);
      const add = (fact: Fact, value: Fact | undefined, path = fact.path): void => {
        const way = wayOf(fact, value, taint, doubtOf(taint.guesses));
        const match = readAlong(path, steps, solver.whole, root.kind === 'cell');
        const flow =
          match && (includesLow || doubtAlong(way) + doubtOf(match.guesses) < LOW) ? flowAlong(way) : undefined;
        if (flow) all = joinTaints(all, [this.continued(way, flow, taint)]);
      };
      if (root.kind === 'cell') for (const fact of solver.cells.factsIn(root.name)) add(fact, undefined);
      else if (routine && root.isInput)
        for (const entry of routine.entries)
          for (const value of entry.root === root ? handed(entry) : []) add(value as Fact, undefined);
      else if (routine && root.kind === 'node') {
        const port = routine.graph.nodes[Number(root.name)];
        const probes = this.probes(routine);
        for (const entry of port ? routine.entries : [])
          for (const fact of entry.ports.get(port as NodePort)?.allFacts() ?? [])
            for (const value of [...handed(entry), ...(probes.includes(entry) ? [undefined] : [])]) add(fact, value);
      }
    }
    return all;
  }

  /** A taint whose history is the way's, and then that of the node or cell. */
  private continued(way: Way, flow: Flow, local: Taint): Taint {
    const origin = (way.value ?? way.fact).source ?? inputOf(way.fact);
    let taint = taintOf(origin, flow);
    this.ways.set(taint, way);
    for (const event of localHistory(local, Kind.All).events) taint = taintOf(origin, flow, { from: [taint], event });
    return taint;
  }

  /** The function as it is entered with each parameter tainted, whether or not a caller does that. */
  private probes(routine: Routine): Entry[] {
    const { solver } = this.solution;
    const entries = routine.graph.fn.signature.parameters.map((_, at) =>
      solver.entryOf(routine, Origin.of('parameter', at), solver.whole),
    );
    solver.run();
    return entries;
  }

  behaviourOf(fn: FunctionSymbol): Behaviour {
    const routine = this.solution.routineOf(fn);
    const facts = routine ? [routine.own, ...this.probes(routine)].flatMap(({ outputs }) => outputs) : [];
    const at = (name: Origin): Taints =>
      facts
        .filter(
          ({ port, doubt, source }) => (port as OutputPort).name === name && doubt < LOW && source !== PASSED_REQUEST,
        )
        .reduce((all, fact) => joinTaints(all, [taintOf(fact.source ?? inputOf(fact), fact.flow)]), NO_TAINTS);
    return { returned: at(RESULT), sinks: at(SUNK) };
  }
}

function handed(entry: Entry): readonly (Fact | undefined)[] {
  return valuesOf(entry).filter((value) => !value?.isAnswered);
}

/** The part of a parameter that a fact comes from, as text. */
function inputOf(fact: Fact): Origin {
  let origin: Origin | undefined;
  // A parameter that is handed on whole may be taken apart by the callee.
  for (let way = firstStep(wayOf(fact, undefined)).next; way && (origin?.isExact ?? true); way = way.next) {
    const { via } = way.fact;
    if (via.is === 'wire') origin = origin ? origin.along(via.edge.read) : via.edge.taint.origin;
    else if (via.is === 'through') origin = origin?.along(inputOf(via.inner).steps);
  }
  return (origin ?? fact.entry?.root ?? THIS).extend(TEXT);
}
