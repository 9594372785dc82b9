/* Where input goes in the whole program. It is worked out afresh after each change, from graphs that mostly stay. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Steps } from '../../symbols/steps';
import { analyse } from '../local/analyse';
import { general, NOTHING_GIVEN } from '../local/given';
import { Nesting } from '../local/instances';
import type { LocalCallee, LocalGraph } from '../local/wires/graph-builder';
import type { Analyses } from '../schedule/analyses';
import { Allowances } from '../solve/allowance';
import { hitsIn, type Hit } from '../solve/hits';
import { Routine } from '../solve/routine';
import { Solver } from '../solve/solver';
import { GraphLinker, withGiven } from './linker';
import { preparationOf } from './preparation';

export class Solution {
  readonly linker: GraphLinker;
  readonly solver: Solver;
  private readonly byFunction = new Map<string, Routine[]>();
  private readonly hits = new Map<string, readonly Hit[]>();
  private readonly previews = new Map<string, Routine>();

  constructor(private readonly analyses: Analyses) {
    this.linker = new GraphLinker(analyses);
    this.solver = new Solver(this.linker);
  }

  *solve(functions: readonly FunctionSymbol[]): Steps<void> {
    const { solver, linker } = this;
    for (const fn of functions) linker.noteFunction(fn);
    for (const fn of functions) {
      const routine = solver.routineOf(general(fn));
      if (routine) solver.activate(routine, true);
      if (fn.signature.kind === 'script') yield;
    }
    yield* this.run();
    for (const standIn of this.standIns()) solver.activate(standIn, true);
    yield* this.run();
    this.index();
  }

  /** Flows of low confidence spread over most of a large program, so only the nearest are followed until this is called. */
  *followLow(): Steps<void> {
    const { solver } = this;
    if (solver.isIsolated) return;
    solver.lowFactsLeft = Infinity;
    if (!solver.hasLowLeft) return;
    yield* this.run();
    this.index();
  }

  private index(): void {
    this.byFunction.clear();
    this.hits.clear();
    for (const routine of this.solver.allRoutines()) {
      const { fn, isDispatch } = routine.graph;
      if (!isDispatch && routine.hasFacts && !this.byFunction.get(fn.id)?.push(routine))
        this.byFunction.set(fn.id, [routine]);
    }
  }

  private *run(): Steps<void> {
    for (let done = 0; !this.solver.run(() => ++done % STEPS_AT_ONCE === 0);) yield;
  }

  /** For the functions whose callers have all prepared the way. */
  private standIns(): Routine[] {
    const routines = this.solver.allRoutines().filter(({ reports }) => reports);
    const calls = routines.flatMap(({ graph }) =>
      (graph as LocalGraph).calls.filter((call) => call.isOffPage || call.request.size > 0),
    );
    const names = new Set(calls.flatMap(({ request }) => [...request.keys()]));
    const hasUnseenCallers = ({ callee, graph }: Routine): boolean =>
      !graph.isDispatch && (this.linker.analysisOf(callee)?.hasUnseenCallers ?? true);
    return (calls.length > 0 ? routines : []).flatMap((routine) => {
      const callee: LocalCallee = routine.callee;
      if (!routine.hasFacts || hasUnseenCallers(routine) || routine.graph.isDispatch) return [];
      const { request, isOffPage } = preparationOf(routine, names, hasUnseenCallers);
      if ((request.size === 0 && !isOffPage) || !hitsIn(routine).some(({ value }) => !value)) return [];
      const known = callee.given ?? NOTHING_GIVEN;
      const standIn = this.solver.routineOf(
        withGiven(callee, { ...known, request: new Map([...request, ...known.request]), isOffPage }),
      );
      routine.isReplaced = standIn !== undefined && standIn !== routine;
      return standIn ?? [];
    });
  }

  /** The function as it is for any caller. */
  routineOf(fn: FunctionSymbol): Routine | undefined {
    return this.previews.get(fn.id) ?? this.solver.routineOf(general(fn));
  }

  hitsOf(id: string): readonly Hit[] {
    const preview = this.previews.get(id);
    if (preview) return hitsIn(preview);
    const routines = this.byFunction.get(id);
    let hits = routines ? this.hits.get(id) : NO_HITS;
    if (!hits) this.hits.set(id, (hits = (routines ?? []).flatMap(hitsIn)));
    return hits;
  }

  /** Puts edited functions in the place of their old graphs. All others stay as they were, and get no new input. */
  preview(edited: Iterable<FunctionSymbol>): void {
    const { solver } = this;
    solver.isIsolated = true;
    this.previews.clear();
    for (const fn of edited) {
      const { graph } = analyse(fn, this.analyses.worldOf(fn.id), { nesting: new Nesting() });
      const routine = new Routine(general(fn), graph, new Allowances().of(graph));
      this.previews.set(fn.id, routine);
      solver.activate(routine, true);
      for (const { root, path, values } of (this.byFunction.get(fn.id) ?? []).flatMap(({ entries }) => entries))
        for (const value of values.facts)
          if (root && path && !value.isAnswered)
            solver.calls.admit(
              solver.entryOf(routine, root, path),
              value.flow,
              { ...value, doubt: value.doubt },
              value.via,
            );
    }
    solver.run();
  }
}

const STEPS_AT_ONCE = 256;
const NO_HITS: readonly Hit[] = [];
