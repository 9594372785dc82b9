/*
 * Brings units to a fixed point, and back to one after edits.
 *
 * Units run in rounds, each at its own fixed time within a round, and see what was written before that time. The
 * result is thus a function of the program alone. Every value's history is kept, so after an edit the scheduler replays
 * just the runs that would now read something else, and arrives where a new scan would. Taint that a cycle kept alive
 * goes away with the rest, since no run ever reads its own future.
 */
import FlatQueue from 'flatqueue';
import { Query } from '../../symbols/queries';
import { ESSENTIALS, looksAlike, type Interest } from '../relevance';
import type { Summary } from '../summary';
import { Recorder, type Cell, type Dependency, type Run, type Unit } from './unit';

/** From this run on, what a unit writes only grows. */
const WIDEN_FROM_RUN = 6;
export const MAX_RUNS = 60;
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
    const changed = new Set<Dependency>(queries);
    const readsChanged = ({ dependencies }: Run): boolean => dependencies.some((dependency) => changed.has(dependency));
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
    for (const dependency of inForce.dependencies) {
      if (!(dependency instanceof Query)) next = Math.min(next, unit.roundAfter(dependency.nextChangeFrom(time)));
    }
    this.schedule(unit, next);
  }

  private schedule(unit: Unit, earliest: number): void {
    const round = unit.turnFrom(earliest);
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
    if (previous && (at >= MAX_RUNS || holds(previous, time, at >= unit.turn.patience ? ESSENTIALS : 0))) {
      if (existing) this.replaceRun(unit, at, true, undefined);
      return previous;
    }
    const widenFrom = at >= WIDEN_FROM_RUN ? previous?.writes : undefined;
    const reusable = [...runs.slice(at), ...unit.spare].find(
      (run) => run.widenedFrom === widenFrom && holds(run, time, undefined),
    );
    if (reusable && reusable === existing) return existing;
    const run = reusable ? { ...reusable, round } : this.run(unit, round, widenFrom);
    this.replaceRun(unit, at, existing !== undefined, run);
    return run;
  }

  private run(unit: Unit, round: number, widenedFrom: Run['widenedFrom']): Run {
    const recorder = new Recorder(unit.timeIn(round));
    const result = unit.compute(recorder);
    const { reads, writes } = recorder;
    for (const [cell, before] of widenedFrom ?? [])
      writes.set(cell, cell.lattice.join(before, writes.get(cell) ?? cell.lattice.empty));
    // Copied, since an array that has grown has room to spare, and these are kept for good.
    const dependencies = [...reads.keys()].slice();
    const interests =
      recorder.interests.size > 0 ? dependencies.map((dependency) => recorder.interests.get(dependency)) : [];
    return {
      round,
      dependencies,
      seen: dependencies.map((dependency) => reads.get(dependency)),
      interests,
      writes: writes.size > 0 ? writes : NO_WRITES,
      result,
      widenedFrom,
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
    for (const dependency of old?.dependencies ?? []) if (!(dependency instanceof Query)) dependency.removeReader(unit);
    for (const kept of old ? runs : run ? [run] : []) {
      for (const dependency of kept.dependencies) if (!(dependency instanceof Query)) dependency.addReader(unit);
    }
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

/** A run stays in force while what it read looks the same to it, but stands in for a new one only if it is the same. */
function holds({ dependencies, seen, interests }: Run, time: number, leniency: Interest | undefined): boolean {
  return dependencies.every((dependency, index) => {
    if (dependency instanceof Query) return dependency.value === seen[index];
    const value = dependency.valueAt(time);
    if (value === seen[index]) return true;
    const interest = interests[index];
    if (interest === undefined || leniency === undefined) return dependency.lattice.same(value, seen[index]);
    return looksAlike(value as Summary | null, seen[index] as Summary | null, interest | leniency);
  });
}
