/* Sets of taints: arrays sorted by origin, with one entry for each. */
import type { Cause } from '../trace/cause';
import { glanceAt, spend } from './budget';
import { ContextMap } from './context-map';
import { Distance, limitOf } from './distance';
import { sameFlow, UNCHANGED, type Flow } from './flow';
import { Kind } from './kinds';
import { KEYS, TEXT, type Origin, type Step } from './origin';
import { joinProvisos, NO_PROVISOS, sameProvisos, type Provisos } from './provisos';

/** For a source, the flow says what the value is. For an input, it says what is done to whatever the caller passes. */
export interface Taint extends Flow {
  readonly origin: Origin;
  /** For a source: how far it has come through shared state, where each step is a guess. See `travel`. */
  readonly distance: number;
  readonly provisos: Provisos;
  /** Present only while a trace is built, and never compared. */
  readonly cause: Cause | undefined;
}

export type Taints = readonly Taint[];

const MAX_PARTS = 6;
const MAX_HISTORIES = 64;
/** A baseline must hear of every input that arrives. */
const MAX_SOURCE_HISTORIES = 10_000;
const MAX_SHARED_PARTS = 12;

export const NO_TAINTS: Taints = [];

export function taintOf(origin: Origin, flow: Flow & Partial<Taint>, cause?: Cause): Taint {
  const { kinds, escaped, restored, contexts, distance = 0, provisos = NO_PROVISOS } = flow;
  return { origin, kinds, escaped, restored, contexts, distance, provisos, cause };
}

export function sameTaints(a: Taints, b: Taints): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  return a.every((taint, index) => {
    const other = b[index];
    return (
      other !== undefined &&
      taint.origin === other.origin &&
      taint.distance === other.distance &&
      sameFlow(taint, other) &&
      sameProvisos(taint.provisos, other.provisos)
    );
  });
}

function merge(a: Taint, b: Taint): Taint {
  const kinds = a.kinds | b.kinds;
  const escaped = a.escaped | b.escaped;
  const restored = a.restored | b.restored;
  const contexts = a.contexts.or(b.contexts);
  const distance = Math.min(a.distance, b.distance);
  const provisos = joinProvisos(a, b);
  const isSame =
    kinds === a.kinds &&
    escaped === a.escaped &&
    restored === a.restored &&
    contexts === a.contexts &&
    distance === a.distance &&
    provisos === a.provisos;
  const merges = (a.cause?.merges ?? 0) + 1;
  const limit = a.origin.isSource ? MAX_SOURCE_HISTORIES : MAX_HISTORIES;
  // In a loop, every pass would add another history of the same taint.
  if (isSame && (a.cause === b.cause || merges > limit || (a.cause && !hasTellingHistory(b)))) return a;
  return taintOf(
    a.origin,
    { kinds, escaped, restored, contexts, distance, provisos },
    a.cause === b.cause ? a.cause : { from: [a, b], merges },
  );
}

/** A second history may name another input, or another sink. Of anything else, one is enough. */
function hasTellingHistory({ origin, cause }: Taint): boolean {
  const action = cause?.event?.action;
  return origin.isSource || action === 'sink' || action === 'passed';
}

/** Returns `a` itself if `b` adds nothing. Past a bound, the parts of an array give way to those under their first key, and then to all its text. */
export function joinTaints(a: Taints, b: Taints): Taints {
  const joined = mergeTaints(a, b);
  return joined === a || joined.length <= MAX_PARTS ? joined : bounded(joined, a);
}

function bounded(joined: Taints, old: Taints): Taints {
  if (!isCrowded(joined)) return joined;
  const shallow = mapTaints(joined, asOutermostPart);
  const coarse = isCrowded(shallow) ? asWholes(shallow) : shallow;
  return coarse !== joined && mergeTaints(old, coarse) === old ? old : coarse;
}

function asOutermostPart(taint: Taint): Taint {
  const { origin } = taint;
  const outermost = origin.isPart ? origin.outermostPart.extend(TEXT) : origin;
  return outermost === origin ? taint : taintOf(outermost, taint, taint.cause);
}

function isCrowded(taints: Taints): boolean {
  let parts = 0;
  let sharedParts = 0;
  for (const { origin } of taints) {
    if (origin.isPart && origin.isShared) sharedParts++;
    else if (origin.isPart) parts++;
  }
  return parts > MAX_PARTS || sharedParts > MAX_SHARED_PARTS;
}

/** Only many parts that have fared alike stand for their array. Its keys, or one raw part among escaped ones, stay apart. */
function asWholes(taints: Taints): Taints {
  let from = 0;
  return mapTaints(taints, (taint) => {
    const { isPart, isShared, holder, outermostPart } = taint.origin;
    if (!isPart || outermostPart.step === KEYS) return taint;
    // The parts of one root stand together.
    while (!(taints[from] as Taint).origin.isNear(holder)) from++;
    const limit = isShared ? MAX_SHARED_PARTS : MAX_PARTS / 2;
    let alike = 0;
    let at = from;
    for (; at < taints.length && alike <= limit; at++) {
      const { origin, kinds, contexts } = taints[at] as Taint;
      if (!origin.isNear(holder)) break;
      if (origin.isPart && origin.holder === holder && kinds === taint.kinds)
        alike += Number(contexts.dangerousIn === taint.contexts.dangerousIn);
    }
    glanceAt(at - from);
    if (alike <= limit) return taint;
    // All of a table of settings, in the place of some of its keys, is a guess.
    const distance = isShared ? Math.max(taint.distance, Distance.Lookup) : taint.distance;
    return taintOf(holder.extend(TEXT), { ...taint, distance }, taint.cause);
  });
}

/** Most merges add nothing, and so should allocate nothing. */
const merging: Taint[] = [];

export function mergeTaints(a: Taints, b: Taints): Taints {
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
  if (sameFlow(flow, UNCHANGED)) return taints;
  return mapTaints(taints, (taint) => {
    const dangerous = taint.kinds | (taint.escaped & flow.restored);
    const survives = flow.kinds | flow.escaped;
    const kinds = dangerous & flow.kinds;
    const escaped = (dangerous & flow.escaped) | (taint.escaped & ~flow.restored & survives);
    // What is escaped again needs no note of its decoding, which would spoil any taint that it is merged with.
    const restored = taint.origin.isSource ? Kind.None : (taint.restored | flow.restored) & kinds;
    if ((kinds | escaped) === 0) return undefined;
    return taintOf(
      taint.origin.extend(TEXT),
      {
        kinds,
        escaped,
        restored,
        contexts: flow.contexts.after(taint.contexts),
        distance: taint.distance,
        provisos: flow.restored ? NO_PROVISOS : taint.provisos,
      },
      taint.cause,
    );
  });
}

/** The kinds that sources make these taints dangerous for, whatever the function's inputs are. */
export function dangerOf(taints: Taints): Kind {
  return taints.reduce((kinds, taint) => (taint.origin.isSource ? kinds | taint.kinds : kinds), Kind.None);
}

/** Input that has not come through shared state. */
export function isFreshInput({ origin, kinds, distance }: Taint): boolean {
  return origin.isSource && distance === 0 && (kinds & Kind.Tainted) !== 0;
}

export function withoutProvisos(taint: Taint): Taint {
  return taint.provisos.length === 0 ? taint : taintOf(taint.origin, { ...taint, provisos: NO_PROVISOS }, taint.cause);
}

/** The taints of a text that follows another. */
export function behind(prefix: ContextMap, taints: Taints): Taints {
  return mapTaints(taints, (taint) => {
    const contexts = prefix.after(taint.contexts);
    return contexts === taint.contexts ? taint : taintOf(taint.origin, { ...taint, contexts }, taint.cause);
  });
}

export function travel(taints: Taints, step: number): Taints {
  if (step === 0) return taints;
  return mapTaints(taints, (taint) => {
    const distance = taint.distance + step;
    return distance > limitOf(taint.origin) ? undefined : taintOf(taint.origin, { ...taint, distance }, taint.cause);
  });
}
