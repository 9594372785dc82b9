/*
 * Brings every summary to a fixed point, and back to one after edits.
 *
 * Functions are analysed in rounds, each at its own fixed time within a round, and see what was written before that
 * time. The result is thus a function of the program alone. Every value's history is kept, so after an edit the
 * solver replays just the runs that would now read something else, and arrives where a new scan would. Taint that a
 * cycle kept alive goes away with the rest, since no run ever reads its own future.
 */
import FlatQueue from 'flatqueue';
import type { FunctionSymbol } from '../../symbols/declarations';
import { Query } from '../../symbols/queries';
import type { SymbolChanges } from '../../symbols/symbol-table';
import { NOTHING, UNKNOWN, type Value } from '../domain/value';
import { analyse, type Analysis } from '../interpret/analyse';
import type { Program, World } from '../interpret/world';
import { looksAlike, type Interest } from '../relevance';
import { joinByKey, joinSummaries, NO_VALUES, type Summary } from '../summary';
import { Timeline } from './timeline';
import { Unit, VALUES, type Dependency, type KnownSummary, type Run } from './unit';

/** From this run on, a function's results only grow. */
const WIDEN_FROM_RUN = 8;
const MAX_RUNS = 50;

const demandKey = (fn: FunctionSymbol): string => `demand ${fn.id}`;

export class Solver {
  private analysed = new Set<string>();
  private readonly units = new Map<string, Unit>();
  private readonly shared = new Map<string, Timeline<Value, Unit>>();
  private readonly queryReaders = new Map<Query<unknown>, Set<Unit>>();
  private readonly queue = new FlatQueue<Unit>();

  constructor(private readonly program: Program) {}

  apply({ edited, removed }: SymbolChanges): void {
    for (const fn of [...removed, ...edited]) {
      const unit = this.units.get(fn.id);
      if (!unit) continue;
      while (unit.runs.length > 0) this.replaceRun(unit, unit.runs.length - 1, true, undefined);
      unit.due = Infinity;
    }
    for (const fn of removed) {
      this.units.delete(fn.id);
    }
    for (const fn of edited) {
      const unit = this.unitOf(fn);
      unit.adopt(fn);
      this.schedule(unit, 0);
    }
  }

  invalidate(queries: readonly Query<unknown>[]): void {
    for (const query of queries) for (const unit of this.readersOf(query)) this.schedule(unit, 0);
  }

  get pending(): number {
    return this.queue.length;
  }

  /** Does one piece of work. Edits may be applied between any two. */
  step(): void {
    const time = this.queue.peekValue();
    const unit = this.queue.pop();
    if (!unit || time !== unit.timeIn(unit.due)) return;
    const round = unit.due;
    unit.due = Infinity;
    this.reconsider(unit, round);
  }

  /** The ids of the functions that were analysed since the last call. */
  takeAnalysed(): ReadonlySet<string> {
    const { analysed } = this;
    this.analysed = new Set();
    return analysed;
  }

  analysisOf(id: string): Analysis | undefined {
    return this.units.get(id)?.runs.at(-1)?.analysis;
  }

  /** Whether the function was still changing when the solver gave up on it. */
  isUnsettled(id: string): boolean {
    return (this.units.get(id)?.runs.length ?? 0) >= MAX_RUNS;
  }

  writersOf(key: string): FunctionSymbol[] {
    const ids = (this.shared.get(key)?.writers() ?? []).map(({ id }) => id).sort();
    return ids.flatMap((id) => (this.analysisOf(id)?.contributions.has(key) && this.units.get(id)?.fn) || []);
  }

  /** The latest state, for analyses that explain a result and change nothing. */
  finalWorld(): World {
    return {
      program: this.program,
      answer: (query) => query.value,
      summaryOf: (fn) => this.units.get(fn.id)?.summary.valueAt(Infinity) ?? undefined,
      shared: (key) => this.shared.get(key)?.valueAt(Infinity) ?? NOTHING,
    };
  }

  private unitOf(fn: FunctionSymbol): Unit {
    let unit = this.units.get(fn.id);
    if (!unit) {
      this.units.set(fn.id, (unit = new Unit(fn)));
      // It has been idle since the first round, as far as anyone can tell.
      if (fn.isDependency) this.schedule(unit, 0);
    }
    return unit;
  }

  private timeline(key: string): Timeline<Value, Unit> {
    let timeline = this.shared.get(key);
    if (!timeline) this.shared.set(key, (timeline = new Timeline(VALUES)));
    return timeline;
  }

  private readersOf(dependency: Dependency): Set<Unit> {
    if (!(dependency instanceof Query)) return dependency.readers;
    let readers = this.queryReaders.get(dependency);
    if (!readers) this.queryReaders.set(dependency, (readers = new Set()));
    return readers;
  }

  private schedule(unit: Unit, earliest: number): void {
    const round = unit.turnFrom(earliest);
    if (round >= unit.due) return;
    unit.due = round;
    this.queue.push(unit, unit.timeIn(round));
  }

  private reconsider(unit: Unit, round: number): void {
    const { runs } = unit;
    const time = unit.timeIn(round);
    let at = runs.findIndex((run) => run.round >= round);
    if (at < 0) at = runs.length;
    const previous = runs[at - 1];
    const existing = runs[at]?.round === round ? runs[at] : undefined;
    let inForce = previous;
    if (previous && (at >= MAX_RUNS || holds(previous, time, false))) {
      if (existing) this.replaceRun(unit, at, true, undefined);
    } else {
      const widenFrom = at >= WIDEN_FROM_RUN ? previous?.analysis : undefined;
      const reusable = runs.find(
        (run, index) => index >= at && run.widenedFrom === widenFrom && holds(run, time, true),
      );
      inForce =
        reusable && reusable === existing
          ? existing
          : reusable
            ? { ...reusable, round }
            : this.run(unit, round, widenFrom);
      if (inForce !== existing) this.replaceRun(unit, at, existing !== undefined, inForce);
    }
    let next = unit.runs.find((run) => run.round > round)?.round ?? Infinity;
    for (const dependency of inForce?.dependencies ?? []) {
      if (!(dependency instanceof Query)) next = Math.min(next, unit.roundAfter(dependency.nextChangeFrom(time)));
    }
    this.schedule(unit, next);
  }

  private run(unit: Unit, round: number, widenedFrom: Analysis | undefined): Run {
    const time = unit.timeIn(round);
    const reads = new Map<Dependency, unknown>();
    const interests = new Map<Dependency, Interest>();
    const demands = new Map<string, Value>();
    const note = <Item>(dependency: Dependency, value: Item): Item => {
      reads.set(dependency, value);
      return value;
    };
    const world: World = {
      program: this.program,
      answer: (query) => note(query, query.value),
      shared: (key) => {
        const timeline = this.timeline(key);
        return note(timeline, timeline.valueAt(time));
      },
      summaryOf: (fn, interest): Summary | undefined => {
        if (fn.isDependency) demands.set(demandKey(fn), UNKNOWN);
        const { summary } = this.unitOf(fn);
        interests.set(summary, interest | (interests.get(summary) ?? 0));
        return note(summary, summary.valueAt(time)) ?? undefined;
      },
    };
    let analysis: Analysis | undefined;
    if (!unit.fn.isDependency || world.shared(demandKey(unit.fn)) !== NOTHING) {
      this.analysed.add(unit.id);
      analysis = analyse(unit.fn, world);
      if (demands.size > 0) analysis = { ...analysis, contributions: joinByKey(analysis.contributions, demands) };
      if (widenedFrom) analysis = widen(widenedFrom, analysis);
    }
    const dependencies = [...reads.keys()];
    return {
      round,
      dependencies,
      seen: [...reads.values()],
      interests: dependencies.map((each) => interests.get(each)),
      analysis,
      widenedFrom,
    };
  }

  /** Inserts, replaces or removes the run at an index, and brings the timelines into line. */
  private replaceRun(unit: Unit, at: number, removes: boolean, run: Run | undefined): void {
    const { runs } = unit;
    const [old] = runs.splice(at, removes ? 1 : 0, ...(run ? [run] : []));
    const previous = runs[at - 1];
    const following = runs[run ? at + 1 : at];
    const round = run?.round ?? old?.round ?? 0;
    this.publish(unit, round, previous, run ?? previous, [previous, old, run]);
    if (following) this.publish(unit, following.round, run ?? previous, following, [previous, old, run, following]);
    for (const dependency of old?.dependencies ?? []) this.readersOf(dependency).delete(unit);
    for (const kept of old ? runs : run ? [run] : []) {
      for (const dependency of kept.dependencies) this.readersOf(dependency).add(unit);
    }
  }

  /** Makes the entries of one round the difference between two runs. `involved` covers every entry that may be there. */
  private publish(
    unit: Unit,
    round: number,
    before: Run | undefined,
    after: Run | undefined,
    involved: (Run | undefined)[],
  ): void {
    const time = unit.timeIn(round);
    const write = <Item>(timeline: Timeline<Item, Unit>, was: Item | undefined, is: Item | undefined): void => {
      const { empty, same } = timeline.lattice;
      const entry = same(was ?? empty, is ?? empty) ? undefined : (is ?? empty);
      if (!timeline.set(time, unit, entry)) return;
      for (const reader of timeline.readers) this.schedule(reader, reader.roundAfter(time));
    };
    write(unit.summary, before?.analysis?.summary, after?.analysis?.summary);
    const keys = new Set(involved.flatMap((run) => [...(run?.analysis?.contributions ?? NO_VALUES).keys()]));
    for (const key of keys) {
      write(this.timeline(key), before?.analysis?.contributions.get(key), after?.analysis?.contributions.get(key));
    }
  }
}

/** A run stays in force while what it read looks the same to it, but stands in for a new one only if it is the same. */
function holds({ dependencies, seen, interests }: Run, time: number, exactly: boolean): boolean {
  return dependencies.every((dependency, index) => {
    if (dependency instanceof Query) return dependency.value === seen[index];
    const timeline = dependency as Timeline<unknown, Unit>;
    const value = timeline.valueAt(time);
    if (value === seen[index]) return true;
    const interest = exactly ? undefined : interests[index];
    return interest === undefined
      ? timeline.lattice.same(value, seen[index])
      : looksAlike(value as KnownSummary, seen[index] as KnownSummary, interest);
  });
}

function widen(before: Analysis, after: Analysis): Analysis {
  return {
    ...after,
    summary: joinSummaries(before.summary, after.summary),
    contributions: joinByKey(before.contributions, after.contributions),
  };
}
