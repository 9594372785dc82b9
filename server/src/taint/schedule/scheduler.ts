/*
 * Brings units to a fixed point, and back to one after edits.
 *
 * Units run in rounds, each at its own fixed time within a round, and see what was written before that time. The
 * result is thus a function of the program alone. Every value's history is kept, so after an edit the scheduler replays
 * just the runs that would now read something else, and arrives where a new scan would. What only a cycle kept alive
 * goes away with the rest, since no run ever reads its own future.
 */
import FlatQueue from 'flatqueue';
import type { Query } from '../../symbols/queries';
import { sameItems } from '../domain/lists';
import type { CallFacts } from '../local/facts/facts';
import { stillHolds } from '../local/facts/interest';
import { PATIENCE } from '../limits';
import { Recorder, Stage, type Cell, type Run, type Unit } from './unit';

/** From this run on, what a unit writes only grows. */
const WIDEN_FROM_RUN = 6;
export const MAX_RUNS = 60;
const NONE: readonly never[] = [];
const NO_WRITES: Run['writes'] = new Map();

export class Scheduler {
  private readonly units = new Set<Unit>();
  private readonly queue = new FlatQueue<Unit>();

  get pending(): number {
    return this.queue.length;
  }

  add(unit: Unit): void {
    this.units.add(unit);
    this.schedule(unit, 0);
  }

  /** Takes back all that a unit has written. */
  remove(unit: Unit): void {
    while (unit.runs.length > 0) this.replaceRun(unit, unit.runs.length - 1, true, undefined);
    unit.due = Infinity;
    this.units.delete(unit);
  }

  /** Answers seldom change, so it costs less to search for their readers than to list them all along. */
  invalidate(queries: readonly Query<unknown>[]): void {
    const changed = new Set(queries);
    const readsChanged = (run: Run): boolean => run.queries.some((query) => changed.has(query));
    if (changed.size > 0) for (const unit of this.units) if (unit.runs.some(readsChanged)) this.schedule(unit, 0);
  }

  /** Does one piece of work. Units may be added and removed between any two. */
  step(): void {
    const time = this.queue.peekValue();
    const unit = this.queue.pop();
    if (!unit || time !== unit.timeIn(unit.due)) return;
    const round = unit.due;
    unit.due = Infinity;
    const inForce = this.reconsider(unit, round);
    let next = unit.runs.find((run) => run.round > round)?.round ?? Infinity;
    for (const cell of inForce.cells) next = Math.min(next, unit.roundAfter(cell.nextChangeFrom(time)));
    if (isWaiting(inForce, round)) next = Math.min(next, Math.ceil(round / inForce.interval) * inForce.interval);
    this.schedule(unit, next);
  }

  private schedule(unit: Unit, earliest: number): void {
    const round = Math.max(earliest, 0);
    if (round >= unit.due) return;
    unit.due = round;
    this.queue.push(unit, unit.timeIn(round));
  }

  /** Returns the run that is in force from this round on. */
  private reconsider(unit: Unit, round: number): Run {
    const { runs } = unit;
    const time = unit.timeIn(round);
    const later = runs.findIndex((run) => run.round >= round);
    const at = later < 0 ? runs.length : later;
    const previous = runs[at - 1];
    const existing = runs[at]?.round === round ? runs[at] : undefined;
    const stays =
      at >= MAX_RUNS || previous?.isFinal === true || (previous !== undefined && isWaiting(previous, round));
    if (previous && (stays || holds(previous, time, at < PATIENCE ? 'types' : 'taint'))) {
      if (existing) this.replaceRun(unit, at, true, undefined);
      return previous;
    }
    const widenFrom = at >= WIDEN_FROM_RUN ? previous?.writes : undefined;
    const stage = at === MAX_RUNS - 1 ? Stage.Last : previous?.isStrained ? Stage.Strained : Stage.Usual;
    const reusable = [...runs.slice(at), ...unit.spare].find(
      (run) => run.widenedFrom === widenFrom && run.stage === stage && holds(run, time, 'all'),
    );
    if (reusable && reusable === existing) return existing;
    const run = reusable ? { ...reusable, round } : this.run(unit, round, widenFrom, stage);
    this.replaceRun(unit, at, existing !== undefined, run);
    return run;
  }

  private run(unit: Unit, round: number, widenedFrom: Run['widenedFrom'], stage: Stage): Run {
    const recorder = new Recorder(unit.timeIn(round), stage);
    const result = unit.compute(recorder);
    const { reads, writes } = recorder;
    for (const [cell, before] of widenedFrom ?? [])
      writes.set(cell, cell.lattice.join(before, writes.get(cell) ?? cell.lattice.empty));
    const cells = compact([...reads.keys()]);
    const queries = [...recorder.queries];
    const earlier = unit.runs.at(-1)?.queries;
    return {
      round,
      queries: earlier && sameItems(earlier, queries) ? earlier : compact(queries),
      revision: queries.reduce((latest, { revision }) => Math.max(latest, revision), 0),
      cells,
      seen: cells.length > 0 ? cells.map((cell) => reads.get(cell)) : NONE,
      interests: recorder.interests.size > 0 ? cells.map((cell) => recorder.interests.get(cell)) : NONE,
      writes: writes.size > 0 ? writes : NO_WRITES,
      result,
      widenedFrom,
      stage,
      isStrained: recorder.isStrained,
      interval: recorder.interval,
      isFinal: recorder.isFinal,
    };
  }

  /** Inserts, replaces or removes the run at an index, and brings the timelines into line. */
  private replaceRun(unit: Unit, at: number, removes: boolean, run: Run | undefined): void {
    const old = removes ? unit.runs[at] : undefined;
    const runs = (unit.runs = unit.runs.toSpliced(at, Number(removes), ...(run ? [run] : [])));
    const previous = runs[at - 1];
    const following = runs[run ? at + 1 : at];
    const cells = new Set<Cell>();
    for (const each of [previous, old, run, following]) for (const cell of each?.writes.keys() ?? []) cells.add(cell);
    this.publish(unit, run?.round ?? old?.round ?? 0, previous, run ?? previous, cells);
    if (following) this.publish(unit, following.round, run ?? previous, following, cells);
    for (const cell of old?.cells ?? []) cell.removeReader(unit);
    for (const kept of old ? runs : run ? [run] : []) for (const cell of kept.cells) cell.addReader(unit);
  }

  /** Makes the unit's entries in one round the difference between two runs. */
  private publish(
    unit: Unit,
    round: number,
    before: Run | undefined,
    after: Run | undefined,
    cells: ReadonlySet<Cell>,
  ): void {
    const time = unit.timeIn(round);
    for (const cell of cells) {
      const { lattice } = cell;
      const value = after?.writes.get(cell) ?? lattice.empty;
      if (!cell.set(time, unit, lattice.same(before?.writes.get(cell) ?? lattice.empty, value) ? undefined : value))
        continue;
      for (const reader of cell.readers) this.schedule(reader, reader.roundAfter(time));
    }
  }
}

function isWaiting({ interval }: Run, round: number): boolean {
  return round % interval !== 0;
}

/** A run stays in force while what it read looks the same to it, but stands in for a new one only if it is the same. */
function holds(run: Run, time: number, heeds: 'all' | 'types' | 'taint'): boolean {
  const { queries, revision, cells, seen, interests } = run;
  const looksSame = (cell: Cell, index: number): boolean => {
    const value = cell.valueAt(time);
    if (value === seen[index]) return true;
    const interest = interests[index];
    if (interest === undefined || heeds === 'all') {
      const { lattice } = cell;
      if (lattice.same(value, seen[index])) return true;
      return heeds !== 'all' && lattice.stillHolds?.(seen[index], value, heeds === 'taint') === true;
    }
    return stillHolds(seen[index] as CallFacts | null, value as CallFacts | null, interest, heeds === 'types');
  };
  return cells.every(looksSame) && queries.every((query) => query.revision <= revision);
}

/** An array that has grown has room to spare, and a run's are kept for good. */
function compact<Item>(items: Item[]): readonly Item[] {
  return items.length > 0 ? items.slice() : NONE;
}
