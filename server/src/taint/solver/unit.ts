import type { FunctionSymbol } from '../../symbols/declarations';
import type { Query } from '../../symbols/queries';
import { MAX_DEPTH, truncate } from '../domain/traverse';
import { join, NOTHING, sameValue, type Value } from '../domain/value';
import type { Analysis } from '../interpret/analyse';
import { type Interest } from '../relevance';
import { joinSummaries, sameSummary, type Summary } from '../summary';
import { Timeline, type Lattice } from './timeline';

/** Null until the function has been analysed. */
export type KnownSummary = Summary | null;

export const VALUES: Lattice<Value> = {
  empty: NOTHING,
  join: (a, b) => truncate(join(a, b), MAX_DEPTH),
  same: sameValue,
};
const SUMMARIES: Lattice<KnownSummary> = {
  empty: null,
  join: (a, b) => (a && b ? joinSummaries(a, b) : (a ?? b)),
  same: (a, b) => (a && b ? sameSummary(a, b) : a === b),
};

export type Dependency = Timeline<Value, Unit> | Timeline<KnownSummary, Unit> | Query<unknown>;

/** One analysis of a function, which stays in force until something that it read changes. */
export interface Run {
  readonly round: number;
  readonly dependencies: readonly Dependency[];
  /** What each dependency held. */
  readonly seen: readonly unknown[];
  /** For each that is a summary, the part that mattered. */
  readonly interests: readonly (Interest | undefined)[];
  /** Absent for a dependency's function that nothing calls. */
  readonly analysis: Analysis | undefined;
  /** The result that this one was joined with, to make a cycle settle. */
  readonly widenedFrom: Analysis | undefined;
}

/** By number of calls. Large functions are slow and depend on much, so they let the small ones settle in between. */
const PERIODS = JSON.parse(process.env.PER ?? '[[0,1],[8,3]]') as [number, number][];
const MAX_WEIGHT = 255;
const HASHES = 2 ** 20;
export const ROUND = (MAX_WEIGHT + 2) * HASHES;

/** A function as the solver sees it. */
export class Unit {
  readonly id: string;
  readonly summary = new Timeline<KnownSummary, Unit>(SUMMARIES);
  runs: Run[] = [];
  /** Its time within each round. */
  rank = 0;
  /** The next round in which it is looked at. */
  due = Infinity;
  /** It runs only in every so many rounds. */
  private period = 1;

  constructor(public fn: FunctionSymbol) {
    this.id = fn.id;
    this.adopt(fn);
  }

  /**
   * Functions that make few calls go first, since they tend to be the callees. The rank depends on the function
   * alone, so an edit moves no other.
   */
  adopt(fn: FunctionSymbol): void {
    this.fn = fn;
    let hash = 0;
    for (let at = 0; at < fn.id.length; at++) hash = (Math.imul(hash, 31) + fn.id.charCodeAt(at)) | 0;
    const weight = fn.signature.kind === 'script' ? MAX_WEIGHT + 1 : Math.min(fn.body.callCount, MAX_WEIGHT);
    this.period = PERIODS.findLast(([calls]) => weight >= calls)?.[1] ?? 1;
    this.rank = weight * HASHES + ((hash >>> 0) % HASHES);
  }

  /** The first round from this one on in which it may run. */
  turnFrom(round: number): number {
    return Math.ceil((round + 1) / this.period) * this.period - 1;
  }

  timeIn(round: number): number {
    return round * ROUND + this.rank;
  }

  /** The first round in which it sees a change made at `time`. */
  roundAfter(time: number): number {
    return Math.floor((time - this.rank) / ROUND) + 1;
  }
}
