/* Walks derivations backwards, from a sink towards the sources. Calls and returns stay matched, as the solver made them. */
import { dangerAtSink, keeping, sameFlow, UNCHANGED, type Flow } from '../domain/flow';
import { doubtOf, Guess, LOW } from '../domain/guesses';
import { Kind } from '../domain/kinds';
import type { Path } from '../graph/paths';
import { Agenda } from '../solve/agenda';
import type { Fact } from '../solve/facts';
import type { Hit } from '../solve/hits';
import type { Slot } from '../solve/slots';
import { applied } from '../solve/arrivals';

export interface Way {
  readonly fact: Fact;
  /** What the fact's function was entered with, if the fact depends on that. */
  readonly value: Fact | undefined;
  /** What happens to it from here to the sink, and the doubt that this adds. */
  readonly rest: Flow;
  readonly doubt: number;
  /** It is on its way into a cell. */
  readonly isKept: boolean;
  /** The walk has left the function in which it began, by a cell or for a caller. */
  readonly isFar: boolean;
  /** It is on its way out to a caller, who may know its object. */
  readonly isReturned: boolean;
  /** Towards the sink. */
  readonly next: Way | undefined;
}

export function wayOf(fact: Fact, value: Fact | undefined, rest: Flow = UNCHANGED, doubt = 0): Way {
  return { fact, value, rest, doubt, isKept: false, isFar: false, isReturned: false, next: undefined };
}

export function wayToHit({ fact, value, rest, onwards, port }: Hit): Way {
  return wayOf(fact, value, rest, (onwards?.doubt ?? 0) + (port.is === 'argument' ? doubtOf(port.call.guess) : 0));
}

function changed(
  { isKept, isFar, isReturned }: Way,
  fact: Fact,
  value: Fact | undefined,
  rest: Flow,
  doubt: number,
  next: Way | undefined,
): Way {
  return { fact, value, rest, doubt, isKept, isFar, isReturned, next };
}

/** One step back along the fact's own derivation. */
export function stepBack(way: Way): Way | undefined {
  const { fact, value, rest } = way;
  const { via } = fact;
  if (via.is === 'start') return value && changed(way, value, undefined, rest, way.doubt, way);
  const { from } = via;
  const doubt = way.doubt + ('guesses' in via ? doubtOf(via.guesses) : 0);
  switch (via.is) {
    case 'wire':
      return from && changed(way, from, value, before(via.edge.taint, rest), doubt, way);
    case 'widen':
    case 'sink':
      return changed(way, via.from, value, rest, doubt, way);
    case 'through':
      return changed(way, via.from, value, before(via.flow, rest), doubt + via.inner.doubt, way);
    case 'return':
      return { fact: via.from, value, rest, doubt, isKept: false, isFar: way.isFar, isReturned: true, next: way };
    default: {
      const isKept = way.isKept || via.is === 'store';
      const saving = via.from.port?.is === 'cell' ? via.from.port.saving?.flow : undefined;
      return {
        fact: via.from,
        value: via.value,
        rest: saving ? before(saving, rest) : rest,
        doubt,
        isKept,
        isFar: true,
        isReturned: false,
        next: way,
      };
    }
  }
}

function before(flow: Flow, rest: Flow): Flow {
  return sameFlow(flow, UNCHANGED) ? rest : (applied({ flow, source: undefined }, rest) ?? keeping(Kind.None));
}

/** The step of its derivation that is nearest to the source. */
export function firstStep(way: Way): Way {
  let first = way;
  for (let earlier = stepBack(first); earlier; earlier = stepBack(first)) first = earlier;
  return first;
}

/** Whether the input has already been in the cell that it goes into next, as in `set('a', get('a'))`. */
export function isStoredAgain(way: Way): boolean {
  let next: Way | undefined = way;
  while (next && next.fact.via.is !== 'store') next = next.next;
  const cell = next?.fact.slot.root;
  for (let earlier = cell && stepBack(way); earlier; earlier = stepBack(earlier))
    if (earlier.fact.via.is === 'store' && earlier.fact.slot.root === cell) return true;
  return false;
}

export function doubtAlong({ fact, value, doubt }: Way): number {
  return Math.min(fact.doubt + (value?.doubt ?? 0) + doubt, LOW);
}

/** Replays the way: what its source is when it reaches the sink. */
export function flowAlong({ fact, value, rest }: Way): Flow | undefined {
  const arrived = value ? applied(value, fact.flow) : fact.flow;
  return arrived && applied({ flow: arrived, source: (value ?? fact).source }, rest);
}

/**
 * Visits every step by which a source arrives that is dangerous for `kind`, those with the least doubt first.
 * `visit` says whether to go on behind a step. Of ways with low confidence, only the derivations themselves are walked.
 * Where a value is tainted as a whole, it is not known which of its named parts the sink gets. `isSure` leaves those out.
 */
export function forEachWay(starts: readonly Way[], kind: Kind, visit: (way: Way) => boolean, isSure = false): void {
  const agenda = new Agenda<Way>(LOW);
  // By the slot, and by what its function was entered with.
  const opened = new Map<Slot, Set<Slot | undefined>>();
  const add = (way: Way): void => {
    const { slot, ifShared, isAnswered } = way.fact;
    const contexts = opened.get(slot) ?? new Set<Slot | undefined>();
    const isStart = way.fact.via.is === 'start';
    if (contexts.has(way.value?.slot) && !isStart && way.next) return;
    agenda.add(doubtAlong(way), way);
    if (doubtAlong(way) === LOW || contexts.has(way.value?.slot)) return;
    opened.set(slot, contexts.add(way.value?.slot));
    const consider = (fact: Fact): void => {
      if (fact === way.fact || fact.doubt + (way.value?.doubt ?? 0) + way.doubt >= LOW) return;
      if (isSure && namesMore(fact.path, way.fact.path)) return;
      if (
        (way.isReturned && fact.ifShared && fact.ifShared !== ifShared) ||
        (fact.isAnswered && !isAnswered && !way.isKept)
      )
        return;
      const other = changed(way, fact, way.value, way.rest, way.doubt, way.next);
      const flow = flowAlong(other);
      if (flow && dangerAtSink(flow) & kind) agenda.add(doubtAlong(other), other);
    };
    slot.facts.forEach(consider);
    slot.covered?.forEach((facts) => facts.forEach(consider));
  };
  starts.forEach(add);
  for (let way = agenda.next(); way; way = agenda.next()) {
    const earlier = visit(way) ? stepBack(way) : undefined;
    if (earlier) add(earlier);
  }
}

function namesMore(part: Path, whole: Path): boolean {
  return part !== whole && part.steps.slice(whole.length).some(({ is }) => is === 'key' || is === 'field');
}

/** The facts from this step to the sink, and the doubtful ones inside the callees that it only passes through. */
export function factsFrom(first: Way): Fact[] {
  const facts: Fact[] = [];
  const inner = new Set<Fact>();
  const note = (fact: Fact): void => {
    facts.push(fact);
    if (fact.via.is === 'through' && fact.via.inner.doubt > 0) inner.add(fact.via.inner);
  };
  for (let way: Way | undefined = first; way; way = way.next) note(way.fact);
  for (const fact of inner)
    for (let way: Way | undefined = wayOf(fact, undefined); way; way = stepBack(way)) note(way.fact);
  return facts;
}

export function guessesAt({ via }: Fact): Guess {
  return 'guesses' in via ? via.guesses : Guess.None;
}
