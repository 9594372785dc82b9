/* The work that the scheduler does for each function: first its summary, and later its part in filling the pools. */
import { FunctionSymbol } from '../../symbols/declarations';
import type { Query } from '../../symbols/queries';
import { type SymbolChanges } from '../../symbols/symbol-table';
import { unlessTooMuch } from '../domain/budget';
import { dangerAtSink } from '../domain/flow';
import { Kind } from '../domain/kinds';
import { MAX_DEPTH, truncate } from '../domain/traverse';
import { join, NOTHING, sameValue, sameValues, UNKNOWN, type Value } from '../domain/value';
import { analyse, type Analysis } from '../interpret/analyse';
import { passingOn } from '../interpret/cut-short';
import type { Recordings } from '../interpret/in-place';
import { type Program, type World } from '../interpret/world';
import { fill, OWN_SINKS, PoolReader } from '../pools';
import { joinByKey, joinSummaries, NO_VALUES, sameSummary, type Summary } from '../summary';
import { MAX_RUNS, Scheduler } from './scheduler';
import { Timeline, type Lattice } from './timeline';
import { MAX_WEIGHT, Recorder, Stage, Unit, type Cell, type Run, type Turn } from './unit';

const VALUES: Lattice<Value> = { empty: NOTHING, join: (a, b) => truncate(join(a, b), MAX_DEPTH), same: sameValue };
const POOLS: Lattice<Value> = { ...VALUES, growsOnly: true };
const FLOWS: Lattice<ReadonlyMap<string, Value>> = { empty: NO_VALUES, join: joinByKey, same: sameValues };
/** Null until the function has been analysed. */
const SUMMARIES: Lattice<Summary | null> = {
  empty: null,
  join: (a, b) => (a && b ? joinSummaries(a, b) : (a ?? b)),
  same: (a, b) => (a && b ? sameSummary(a, b) : a === b),
};

/** Large functions are slow and depend on much, so they let the small ones settle in between. */
const LARGE_FUNCTION = { calls: 8, period: 3, patience: 2 };
const SMALL_FUNCTION_PATIENCE = 4;
const MAX_SPARE_RUNS = 6;
/** By this round, summaries have settled in all programs but those with extremely long chains of calls. */
const POOL_TURN: Turn = { weight: 0, firstRound: 200, period: 1, patience: Infinity };

/** It outlasts edits of its function, so that readers of its summary need not find it again. */
class Entry {
  readonly summary = new Timeline<Summary | null, Unit>(SUMMARIES);
  readonly flows = new Timeline<ReadonlyMap<string, Value>, Unit>(FLOWS);
  /** A dependency's function is analysed only while some caller writes here. */
  readonly demand: Timeline<Value, Unit> | undefined;
  height = 0;
  analyser: Unit<Analysis | undefined> | undefined;
  /** Its result says whether any source reaches a sink of the function. */
  filler: Unit<boolean> | undefined;

  constructor(public fn: FunctionSymbol) {
    this.demand = fn.isDependency ? new Timeline(VALUES) : undefined;
  }
}

export class Solver {
  readonly scheduler = new Scheduler();
  private analysed = new Set<string>();
  private readonly notable = new Set<string>();
  private readonly entries = new Map<string, Entry>();
  private readonly facts = new Map<string, Timeline<Value, Unit>>();
  private readonly pools = new Map<string, Timeline<Value, Unit>>();
  private readonly recordings: Recordings = new Map();

  constructor(private readonly program: Program) {}

  apply({ edited, removed }: SymbolChanges): void {
    this.recordings.clear();
    for (const { id } of removed) {
      const { analyser, filler } = this.entries.get(id) ?? {};
      for (const unit of [analyser, filler]) if (unit) this.scheduler.remove(unit);
      this.entries.delete(id);
      this.notable.delete(id);
    }
    for (const fn of edited) {
      const known = this.entries.get(fn.id);
      if (known) this.startAnalysis(Object.assign(known, { fn }));
      else this.entryOf(fn);
    }
  }

  reorder(heights: ReadonlyMap<FunctionSymbol, number>): void {
    for (const [fn, height] of heights) {
      const entry = this.entryOf(fn);
      if (entry.height === height) continue;
      const spare = [...(entry.analyser?.spare ?? []), ...(entry.analyser?.runs ?? [])].slice(-MAX_SPARE_RUNS);
      entry.height = height;
      this.startAnalysis(entry, spare);
    }
  }

  /** The ids of the functions that were analysed since the last call. */
  takeAnalysed(): ReadonlySet<string> {
    const { analysed } = this;
    this.analysed = new Set();
    return analysed;
  }

  analysisOf(id: string): Analysis | undefined {
    return this.entries.get(id)?.analyser?.result;
  }

  /** False for nearly all functions, and quick to ask: no analysis of it has had a hit, a failure or a debug request. */
  isNotable(id: string): boolean {
    return this.notable.has(id);
  }

  /** By id. */
  notableDependencies(): FunctionSymbol[] {
    const functions = [...this.notable].sort().flatMap((id) => this.entries.get(id)?.fn ?? []);
    return functions.filter(({ isDependency }) => isDependency);
  }

  /** The project's own function that is the fewest calls away, which for one of those is itself. */
  nearestOwnCaller({ id }: FunctionSymbol): FunctionSymbol | undefined {
    const ids = new Set([id]);
    for (const each of ids) {
      const { fn, demand } = this.entries.get(each) ?? {};
      if (!demand) return fn;
      const callers = demand.writers().map((writer) => writer.id);
      for (const caller of callers.sort())
        if (this.entries.get(caller)?.analyser?.runs.at(-1)?.writes.has(demand)) ids.add(caller);
    }
    return undefined;
  }

  hasHits(id: string): boolean {
    return this.entries.get(id)?.filler?.result ?? false;
  }

  /** Whether the function was still changing when the scheduler gave up on it. */
  isUnsettled(id: string): boolean {
    const { analyser, filler } = this.entries.get(id) ?? {};
    return [analyser, filler].some((unit) => (unit?.runs.length ?? 0) >= MAX_RUNS);
  }

  pool(key: string): Value {
    return this.pools.get(key)?.valueAt(Infinity) ?? NOTHING;
  }

  /** In the order in which they first wrote, which puts those nearest to a source first. */
  contributionsTo(key: string): { fn: FunctionSymbol; value: Value }[] {
    const pool = this.pools.get(key);
    return (pool?.writers() ?? []).flatMap(({ id }) => {
      const entry = this.entries.get(id);
      const value = entry?.filler?.runs.at(-1)?.writes.get(pool as Cell) as Value | undefined;
      return entry && value ? [{ fn: entry.fn, value }] : [];
    });
  }

  /** The latest state, for analyses that explain a result and change nothing. */
  finalWorld(): World {
    return {
      program: this.program,
      answer: <Result>(query: Query<Result>) => query.value,
      summaryOf: (fn) => this.entries.get(fn.id)?.summary.valueAt(Infinity) ?? undefined,
      shared: (key) => this.facts.get(key)?.valueAt(Infinity) ?? NOTHING,
    };
  }

  private entryOf(fn: FunctionSymbol): Entry {
    const known = this.entries.get(fn.id);
    if (known) return known;
    const entry = new Entry(fn);
    this.entries.set(fn.id, entry);
    entry.filler = new Unit(fn.id, POOL_TURN, (recorder) => this.fillPools(entry, recorder));
    this.scheduler.add(entry.filler);
    this.startAnalysis(entry);
    return entry;
  }

  private startAnalysis(entry: Entry, spare: readonly Run<Analysis | undefined>[] = []): void {
    const { fn, height } = entry;
    const isLarge = fn.body.callCount >= LARGE_FUNCTION.calls;
    const period = isLarge ? LARGE_FUNCTION.period : 1;
    // Dependencies call little of the project, so they go first.
    const turn = {
      weight: fn.isDependency ? 0 : Math.min(height + 1, MAX_WEIGHT),
      period,
      firstRound: period - 1,
      patience: isLarge ? LARGE_FUNCTION.patience : SMALL_FUNCTION_PATIENCE,
    };
    if (entry.analyser) this.scheduler.remove(entry.analyser);
    entry.analyser = new Unit(fn.id, turn, (recorder) => this.analyse(entry, recorder), spare);
    this.scheduler.add(entry.analyser);
  }

  private analyse({ fn, demand, summary, flows, analyser }: Entry, recorder: Recorder): Analysis | undefined {
    if (demand && recorder.read(demand) === NOTHING) return undefined;
    this.analysed.add(fn.id);
    const world: World = {
      program: this.program,
      recordings: this.recordings,
      answer: (query) => recorder.answer(query),
      shared: (key) => recorder.read(timelineIn(this.facts, key)),
      summaryOf: (callee, interest) => {
        const entry = this.entryOf(callee);
        if (entry.demand) recorder.write(entry.demand, UNKNOWN);
        return recorder.read(entry.summary, interest) ?? undefined;
      },
    };
    const analysis = analyse(fn, world, recorder.stage !== Stage.Usual);
    recorder.isStrained = analysis.isCoarse;
    const { failure, hasDebugRequests, hasMutedHits } = analysis;
    if (failure !== undefined || hasDebugRequests || hasMutedHits || isRestless(analyser)) this.notable.add(fn.id);
    const isLast = recorder.stage === Stage.Last;
    recorder.write(summary, isLast ? joinSummaries(analysis.summary, passingOn(fn)) : analysis.summary);
    recorder.write(flows, analysis.flows);
    for (const [key, value] of analysis.contributions) recorder.write(timelineIn(this.facts, key), value);
    return analysis;
  }

  private fillPools({ fn, flows, filler }: Entry, recorder: Recorder): boolean {
    const reader = new PoolReader((key) => recorder.read(timelineIn(this.pools, key, POOLS)), false);
    const symbolic = recorder.read(flows);
    const inFull =
      recorder.stage === Stage.Usual ? unlessTooMuch(() => fill(symbolic, (flow) => reader.value(flow))) : undefined;
    recorder.isStrained = !inFull;
    const filled = inFull ?? fill(symbolic, (flow) => reader.text(flow));
    for (const [key, value] of filled) if (key !== OWN_SINKS) recorder.write(timelineIn(this.pools, key, POOLS), value);
    const hasHits = filled.get(OWN_SINKS)?.taints.some((taint) => dangerAtSink(taint) !== Kind.None) ?? false;
    if (hasHits || isRestless(filler)) this.notable.add(fn.id);
    return hasHits;
  }
}

function timelineIn(
  timelines: Map<string, Timeline<Value, Unit>>,
  key: string,
  lattice = VALUES,
): Timeline<Value, Unit> {
  let timeline = timelines.get(key);
  if (!timeline) timelines.set(key, (timeline = new Timeline(lattice)));
  return timeline;
}

function isRestless(unit: Unit | undefined): boolean {
  return (unit?.runs.length ?? 0) >= MAX_RUNS / 2;
}
