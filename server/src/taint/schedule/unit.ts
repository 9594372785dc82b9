import type { Query } from '../../symbols/queries';
import { hashOf } from '../domain/hash';
import type { Interest } from '../local/facts/interest';
import type { Timeline } from './timeline';

export type Cell = Timeline<unknown, Unit>;

/** One computation, which stays in force until something that it read changes. */
export interface Run<Result = unknown> {
  readonly round: number;
  readonly queries: readonly Query<unknown>[];
  /** The highest `revision` among them. */
  readonly revision: number;
  readonly cells: readonly Cell[];
  /** What each cell held. */
  readonly seen: readonly unknown[];
  /** For each that holds facts, the part that mattered. */
  readonly interests: readonly (Interest | undefined)[];
  readonly writes: ReadonlyMap<Cell, unknown>;
  readonly result: Result;
  /** The writes that these were joined with, to make a cycle settle. */
  readonly widenedFrom: ReadonlyMap<Cell, unknown> | undefined;
  readonly stage: Stage;
  /** It, or a run before it, has passed its budget. */
  readonly isStrained: boolean;
  /** The next run waits for a round that is a multiple of this, and then is one for all the changes until then. */
  readonly interval: number;
  /** It stays in force whatever it has read. */
  readonly isFinal: boolean;
}

/** What the runs before it mean for a run. */
export enum Stage {
  Usual,
  /** One of them has passed its budget, so this one is coarse from the start. */
  Strained,
  /** There have been so many that none will follow this one, whatever changes. */
  Last,
}

/** Records what a run reads and writes. */
export class Recorder {
  readonly queries = new Set<Query<unknown>>();
  readonly reads = new Map<Cell, unknown>();
  readonly interests = new Map<Cell, Interest>();
  readonly writes = new Map<Cell, unknown>();

  isStrained = false;
  interval = 1;
  isFinal = false;

  constructor(
    private readonly time: number,
    readonly stage: Stage,
  ) {}

  answer<Result>(query: Query<Result>): Result {
    this.queries.add(query);
    return query.value;
  }

  read<Item>(timeline: Timeline<Item, Unit>, interest?: Interest): Item {
    const value = timeline.valueAt(this.time);
    this.reads.set(timeline, value);
    if (interest !== undefined) this.interests.set(timeline, interest | (this.interests.get(timeline) ?? 0));
    return value;
  }

  write<Item>(timeline: Timeline<Item, Unit>, value: Item): void {
    this.writes.set(timeline, value);
  }
}

/** When a unit may run. */
export interface Turn {
  /** Lighter units go first within a round. */
  readonly weight: number;
  /** Its hash orders the units of one weight. Those with the same do not see each other within a round. */
  readonly name: string;
}

export const MAX_HEIGHT = 1023;
const HASHES = 2 ** 20;
const ROUND = (MAX_HEIGHT + 1) * HASHES;

/** A piece of work that is done again whenever what it read has changed. */
export class Unit<Result = unknown> {
  runs: readonly Run<Result>[] = [];
  /** The next round in which it is looked at. */
  due = Infinity;
  /** Its time within each round. */
  private readonly rank: number;

  constructor(
    readonly id: string,
    readonly turn: Turn,
    readonly compute: (recorder: Recorder) => Result,
    /** Runs of the same computation at other times, which may spare a new one. */
    readonly spare: readonly Run<Result>[] = [],
  ) {
    this.rank = turn.weight * HASHES + (hashOf(turn.name) % HASHES);
  }

  get result(): Result | undefined {
    return this.runs.at(-1)?.result;
  }

  timeIn(round: number): number {
    return round * ROUND + this.rank;
  }

  /** The first round in which it sees a change made at `time`. */
  roundAfter(time: number): number {
    return Math.floor((time - this.rank) / ROUND) + 1;
  }
}
