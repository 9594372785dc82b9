/* A finding's trace is the derivation by which the solver found it, with the steps within each function filled in. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Site } from '../../syntax/ir';
import { Guess } from '../domain/guesses';
import { Kind } from '../domain/kinds';
import { Origin, PASSED_REQUEST, TEXT, THIS } from '../domain/origin';
import type { Taint, Taints } from '../domain/taint';
import type { Explanation } from '../local/analyse';
import { Use } from '../local/facts/facts';
import type { Solution } from '../link/solution';
import type { Fact } from '../solve/facts';
import type { Hit } from '../solve/hits';
import type { Routine } from '../solve/routine';
import { arrivalEvent, callEvent } from './call-events';
import type { Cause, Event } from './cause';
import type { Explanations } from './explanations';
import { localCauses, localHistory, MAX_EVENTS, shortened } from './local-history';
import { Values } from './values';
import { factsFrom, firstStep, forEachWay, guessesAt, isStoredAgain, wayOf, wayToHit, type Way } from './ways';

export interface Trace {
  /** From the source to the final sink. */
  readonly events: readonly Event[];
  /** Where the finding stands. */
  readonly at: Event;
  /** Where the value meets the sink, or a parameter that reaches it. */
  readonly hit: Event;
  /** The input of the last function on the way, if the sink is not in the first. */
  readonly lastInput: Origin | undefined;
  readonly guesses: Guess;
  /** The names of the checks and cleaners on the way that cannot be judged. */
  readonly unjudged: readonly string[];
}

/** One way to a hit that gets a finding of its own. */
export interface Arrival {
  readonly hit: Hit;
  /** Any step of it. The derivation goes on from there. */
  readonly way: Way;
  /** The way begins with a call that stores its argument in a property. */
  readonly isAtSetter: boolean;
}

/** A message names only a few of them. */
const MAX_STEPS_TO_OTHER_INPUTS = 500;

export class Tracer {
  readonly values: Values;

  constructor(
    private readonly solution: Solution,
    private readonly explanations: Explanations,
  ) {
    this.values = new Values(solution);
  }

  explain(fn: FunctionSymbol): Explanation {
    const routine = this.solution.routineOf(fn) as Routine;
    return this.explanations.whole(routine, this.solution.linker.analysisOf(routine.callee));
  }

  /** The taints of an expression as text: the function's inputs, and the sources that are known to reach it. */
  taintsAt(fn: FunctionSymbol, site: Site, includesLow = false): Taints {
    return this.values.resolved(fn, this.explain(fn).taintsAt(site), includesLow);
  }

  /** The way of one of those from its source, or from the function's input. */
  history(taint: Taint, kind: Kind): Event[] {
    const { first, events } = localHistory(taint, kind);
    const way = this.values.wayTo(first);
    return shortened([...(way ? this.eventsFrom(firstStep(way), kind, true) : []), ...events]);
  }

  /**
   * The hits are at one place, the least doubtful first. If the input was in a property of the function's own object,
   * a finding stands at each call that has put it there, as with any other argument that reaches a sink.
   */
  arrivals(hits: readonly Hit[], kind: Kind): Arrival[] {
    const isInOwnObject = ({ fact }: Hit): boolean => (fact.entry?.root ?? fact.ifShared?.root) === THIS;
    const plain = hits.find((hit) => !isInOwnObject(hit));
    const arrivals: Arrival[] = plain ? [{ hit: plain, way: wayToHit(plain), isAtSetter: false }] : [];
    const starts = new Map(hits.filter(isInOwnObject).map((hit) => [wayToHit(hit), hit]));
    const hitsByFact = new Map([...starts.values()].toReversed().map((hit) => [hit.fact.slot, hit]));
    const places = new Set<string>();
    const visit = (way: Way): boolean => {
      const { via } = way.fact;
      const event = way.isFar && (via.is === 'through' || via.is === 'enter') ? callEvent(way) : undefined;
      const isAtSetter = event?.action === 'stored' && !event.fn.isDependency && !isStoredAgain(way);
      if (!isAtSetter && !isSaving(way) && (via.is === 'start' ? way.value : via.from)) return true;
      const place = isAtSetter ? `${event.site} ${event.fn.id}` : '';
      if (places.has(place)) return false;
      let last = way;
      while (last.next) last = last.next;
      const hit = starts.get(last) ?? hitsByFact.get(last.fact.slot);
      if (hit) arrivals.push({ hit, way, isAtSetter });
      places.add(place);
      return false;
    };
    forEachWay([...starts.keys()], kind, visit, true);
    return arrivals;
  }

  /** Unless `isDetailed`, it has only the calls, and no function is analysed again. */
  trace({ hit, way, isAtSetter }: Arrival, aim: Kind, isDetailed: boolean): Trace {
    const first = firstStep(way);
    const setter = isAtSetter ? callEvent(way) : undefined;
    const before = this.eventsFrom(first, aim, isDetailed).map((event) =>
      setter && isSameEvent(event, setter) ? setter : event,
    );
    const arrival = arrivalEvent(hit.fact, hit.onwards) as Event;
    const events = [...shortened(before), arrival];
    const facts = factsFrom(first);
    let guesses = hit.port.is === 'argument' ? hit.port.call.guess : Guess.None;
    let lastInput: Origin | undefined;
    for (let sunk = hit.onwards; sunk && (sunk.via.is === 'sink' || sunk.via.is === 'through');) {
      const { via } = sunk;
      const inner = via.is === 'through' ? via.inner : undefined;
      const start = firstStep(wayOf(via.from, undefined));
      const entering = start.next?.fact.via;
      events.push(...this.eventsFrom(start, aim, isDetailed), ...[arrivalEvent(via.from, inner) ?? []].flat());
      facts.push(...factsFrom(start));
      if (via.is === 'through') guesses |= via.guesses;
      if (entering?.is === 'wire') lastInput = entering.edge.taint.origin.extend(TEXT);
      sunk = inner;
    }
    for (const fact of facts) guesses |= guessesAt(fact);
    const unjudged = isDetailed ? [...new Set(facts.flatMap((fact) => this.unjudgedAt(fact, aim)))] : [];
    return { events: shortened(events), at: setter ?? arrival, hit: arrival, lastInput, guesses, unjudged };
  }

  private unjudgedAt(fact: Fact, aim: Kind): string[] {
    const taint = guessesAt(fact) & Guess.WeakCheck ? this.explained(fact) : undefined;
    const events = taint ? localHistory(taint, aim).events : [];
    return events.flatMap(({ action, subject }) => (action === 'unjudged' && subject !== undefined ? subject : []));
  }

  private eventsFrom(first: Way, aim: Kind, isDetailed: boolean): Event[] {
    const events: Event[] = [];
    for (let way: Way | undefined = first; way; way = way.next) {
      const taint = isDetailed ? this.explained(way.fact) : undefined;
      const event = callEvent(way);
      if (taint) events.push(...localHistory(taint, aim).events);
      if (event) events.push(event);
      if (events.length > 2 * MAX_EVENTS) shortened(events);
    }
    return events;
  }

  /** For a fact that has come along a wire: the wire's taint, with its causes. */
  private explained({ via, entry }: Fact): Taint | undefined {
    if (via.is !== 'wire' || !entry || entry.routine.graph.isDispatch) return undefined;
    const { routine } = entry;
    const { wires } = this.explanations.graphOf(routine, this.solution.linker.analysisOf(routine.callee));
    return wires[via.edge.wireIndex]?.taints.find(({ origin }) => origin === via.edge.taint.origin);
  }

  /** Every place where input is read that arrives by these ways, also before it is saved, but short of other shared state. */
  sourcesOf(ways: readonly Way[], kind: Kind, aim: Kind): Event[] {
    const sources: Event[] = [];
    let steps = 0;
    forEachWay(ways, kind, (way) => {
      if (++steps > MAX_STEPS_TO_OTHER_INPUTS) return false;
      const { via } = way.fact;
      const event = via.is === 'return' ? callEvent(way) : undefined;
      if (event && this.isRead(event)) return !sources.push(event);
      const taint = via.is === 'wire' && !via.from ? this.explained(way.fact) : undefined;
      for (const cause of taint ? localCauses(taint, aim) : [])
        if (cause.event?.action === 'source') sources.push(cause.event);
      return via.is !== 'store' || isSaving(way);
    });
    return sources;
  }

  /**
   * An array that a framework passes is one source, in which only the keys tell the inputs apart. These are the reads of
   * keys on the ways, in the callees that they pass through, and `onwards` in the callee that has the sink.
   */
  keysReadOn(ways: readonly Way[], onwards: Fact | undefined, kind: Kind, aim: Kind): Event[] {
    const reads: Event[] = [];
    const inner = new Set<Fact>();
    let steps = 0;
    const note = (fact: Fact): void => {
      const taint = this.explained(fact);
      for (const { element } of taint ? localCauses(taint, aim) : [])
        if (element) reads.push({ ...element, action: 'source' });
      if (fact.via.is === 'through') inner.add(fact.via.inner);
    };
    forEachWay(ways, kind, (way) => {
      if ((way.value ?? way.fact).source === PASSED_REQUEST) {
        note(way.fact);
        if (onwards) inner.add(onwards);
      }
      return ++steps < MAX_STEPS_TO_OTHER_INPUTS && (way.fact.via.is !== 'store' || isSaving(way));
    });
    // The set grows while it is walked.
    for (const fact of inner)
      forEachWay(
        [wayOf(fact, undefined)],
        kind,
        (way) => ++steps < MAX_STEPS_TO_OTHER_INPUTS && (note(way.fact), true),
      );
    return reads;
  }

  /** All that has happened to the input that arrives by these ways, through all callees and all writers of shared state. */
  causesOf(ways: readonly Way[], kind: Kind, aim: Kind): Cause[] {
    const causes = new Set<Cause>();
    forEachWay(ways, kind, (way) => {
      const [taint, event] = [this.explained(way.fact), callEvent(way)];
      for (const cause of taint ? localCauses(taint, aim) : []) causes.add(cause);
      if (event) causes.add({ from: [], event });
      return true;
    });
    return [...causes];
  }

  /** Input is read at a source, or by calling a project's own accessor, which takes the parameter's name. */
  isRead({ action, callee }: Pick<Event, 'action' | 'callee'>): boolean {
    if (action !== 'result' || !callee) return action === 'source';
    return (this.solution.linker.usesOf(callee, Origin.of('parameter', 0)) & (Use.Key | Use.RequestKey)) !== 0;
  }
}

function isSaving({ fact: { via } }: Way): boolean {
  return via.is === 'store' && (via.guesses & Guess.Stored) !== 0;
}

function isSameEvent(a: Event, b: Event): boolean {
  return a.fn === b.fn && a.site === b.site && a.action === b.action;
}
