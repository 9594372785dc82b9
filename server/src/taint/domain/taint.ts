/* Sets of taints: arrays sorted by origin, with one entry for each. */
import type { Cause } from '../trace/cause';
import { glanceAt, spend } from './budget';
import type { ContextMap } from './context-map';
import { andThen, sameFlow, UNCHANGED, type Flow } from './flow';
import { doubtOf, Guess, safer } from './guesses';
import { Kind } from './kinds';
import { TEXT, type Origin, type Step } from './origin';

/** For a source, the flow says what the value is. For any other origin, it says what is done to whatever arrives there. */
export class Taint implements Flow {
  constructor(
    readonly origin: Origin,
    readonly kinds: Kind,
    readonly escaped: Kind,
    readonly restored: Kind,
    readonly contexts: ContextMap,
    readonly guesses: Guess,
    /** Present only while a trace is built, and never compared. */
    readonly cause: Cause | undefined,
  ) {}

  /** For plugins of the first release: 0 if nothing is guessed. */
  get distance(): number {
    return doubtOf(this.guesses);
  }

  /** For plugins of the first release. A function is analysed for each setting of its switches, so a taint has none. */
  get provisos(): readonly never[] {
    return [];
  }
}

export type Taints = readonly Taint[];

const MAX_HISTORIES = 64;
/** A baseline must hear of every input that arrives. */
const MAX_SOURCE_HISTORIES = 10_000;

export const NO_TAINTS: Taints = [];

export function taintOf(origin: Origin, flow: Flow & { readonly guesses?: Guess }, cause?: Cause): Taint {
  return new Taint(origin, flow.kinds, flow.escaped, flow.restored, flow.contexts, flow.guesses ?? Guess.None, cause);
}

export function sameTaints(a: Taints, b: Taints): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  return a.every((taint, index) => {
    const other = b[index];
    return (
      other !== undefined && taint.origin === other.origin && taint.guesses === other.guesses && sameFlow(taint, other)
    );
  });
}

function merge(a: Taint, b: Taint): Taint {
  const kinds = a.kinds | b.kinds;
  const escaped = a.escaped | b.escaped;
  const restored = a.restored | b.restored;
  const contexts = a.contexts.or(b.contexts);
  const guesses = safer(a.guesses, b.guesses);
  const isSame =
    kinds === a.kinds &&
    escaped === a.escaped &&
    restored === a.restored &&
    contexts === a.contexts &&
    guesses === a.guesses;
  const merges = (a.cause?.merges ?? 0) + 1;
  const limit = a.origin.isSource ? MAX_SOURCE_HISTORIES : MAX_HISTORIES;
  // Only for input does a second history tell something: it may name another. A loop would add one in each pass.
  if (isSame && (a.cause === b.cause || merges > limit || (a.cause && !b.origin.isFresh))) return a;
  return new Taint(
    a.origin,
    kinds,
    escaped,
    restored,
    contexts,
    guesses,
    a.cause === b.cause ? a.cause : { from: [a, b], merges },
  );
}

/** Most merges add nothing, and so should allocate nothing. */
const merging: Taint[] = [];

/** Returns `a` itself if `b` adds nothing. */
export function joinTaints(a: Taints, b: Taints): Taints {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  let size = 0;
  let grew = false;
  let right = 0;
  for (const first of a) {
    let merged = first;
    for (; right < b.length; right++) {
      const second = b[right] as Taint;
      if (second.origin === first.origin) merged = second === first ? first : merge(first, second);
      else if (second.origin.precedes(first.origin)) merging[size++] = second;
      else break;
    }
    grew ||= merged !== first;
    merging[size++] = merged;
  }
  for (; right < b.length; right++) merging[size++] = b[right] as Taint;
  if (grew || size > Math.min(a.length, b.length)) spend(size);
  return grew || size > a.length ? merging.slice(0, size) : a;
}

export function mapTaints(taints: Taints, change: (taint: Taint) => Taint | undefined): Taints {
  if (taints.length === 0) return taints;
  spend(taints.length);
  // By far the most common case. An array that grows by `push` takes room for seventeen.
  if (taints.length === 1) {
    const only = change(taints[0] as Taint);
    return only === taints[0] ? taints : only ? [only] : NO_TAINTS;
  }
  let mapped: Taint[] | undefined;
  for (let at = 0; at < taints.length; at++) {
    const result = change(taints[at] as Taint);
    if (result !== taints[at]) mapped ??= taints.slice(0, at);
    if (mapped && result) insert(mapped, result);
  }
  return mapped?.slice() ?? taints;
}

function insert(taints: Taint[], taint: Taint): void {
  let at = taints.length;
  while (at > 0 && !(taints[at - 1] as Taint).origin.precedes(taint.origin)) at--;
  glanceAt(taints.length - at);
  const next = at < taints.length ? taints[at] : undefined;
  if (!next) taints.push(taint);
  else if (next.origin === taint.origin) taints[at] = merge(next, taint);
  else taints.splice(at, 0, taint);
}

export function filterTaints(taints: Taints, keep: (taint: Taint) => boolean): Taints {
  return taints.every(keep) ? taints : taints.filter(keep);
}

/** The taints of one part of a value. */
export function project(taints: Taints, step: Step): Taints {
  return mapTaints(taints, (taint) =>
    taint.origin.isExact ? taintOf(taint.origin.extend(step), taint, taint.cause) : taint,
  );
}

export function carry(taints: Taints, flow: Flow): Taints {
  return carried(taints, flow, false);
}

/** For a change of each text in an array. What comes from a callee or a cell keeps its keys. An input cannot, as callers take it for their own value. */
export function carryByPart(taints: Taints, flow: Flow): Taints {
  return carried(taints, flow, true);
}

function carried(taints: Taints, flow: Flow, keepsParts: boolean): Taints {
  if (sameFlow(flow, UNCHANGED)) return taints;
  return mapTaints(taints, (taint) => {
    const left = andThen(taint, flow, taint.origin.isSource);
    const { origin, guesses, cause } = taint;
    const changed = keepsParts && !origin.isInput ? origin : origin.extend(TEXT);
    return left && new Taint(changed, left.kinds, left.escaped, left.restored, left.contexts, guesses, cause);
  });
}

export function kindsOf(taints: Taints): Kind {
  return taints.reduce((all, { kinds }) => all | kinds, Kind.None);
}

/** The kinds that sources make these taints dangerous for, whatever the function's inputs are. */
export function dangerOf(taints: Taints): Kind {
  return taints.reduce((kinds, taint) => (taint.origin.isSource ? kinds | taint.kinds : kinds), Kind.None);
}

/** The taints of a text that follows another. */
export function behind(prefix: ContextMap, taints: Taints): Taints {
  return mapTaints(taints, (taint) => {
    const contexts = prefix.after(taint.contexts);
    return contexts === taint.contexts ? taint : taintOf(taint.origin, { ...taint, contexts }, taint.cause);
  });
}

/** Input that has not come through shared state. */
export function isFreshInput({ origin, kinds, guesses }: Taint): boolean {
  return origin.isFresh && (guesses & ~Guess.UnknownCode) === 0 && (kinds & Kind.Tainted) !== 0;
}

export function guessed(taints: Taints, guess: Guess): Taints {
  return mapTaints(taints, (taint) =>
    guess & ~taint.guesses ? taintOf(taint.origin, { ...taint, guesses: taint.guesses | guess }, taint.cause) : taint,
  );
}
