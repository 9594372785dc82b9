/*
 * Builds traces on demand, by analysing the functions on the way once more with their causes recorded. The solver
 * thus compares and stores none, and a trace depends only on the final result.
 */
import type { FunctionSymbol } from '../../symbols/declarations';
import { type Site } from '../../syntax/ir';
import { unlessTooMuch } from '../domain/budget';
import { dangerAtSink } from '../domain/flow';
import { Kind } from '../domain/kinds';
import type { Origin } from '../domain/origin';
import type { Taint } from '../domain/taint';
import { mapTaints, taintOf, type Taints } from '../domain/taint';
import type { Value } from '../domain/value';
import { NOTHING } from '../domain/value';
import { type Explanation } from '../interpret/analyse';
import type { Hit } from '../interpret/findings';
import { PoolReader } from '../pools';
import type { Solver } from '../solver/solver';
import { arrivals, nearestOf, outputsOf, relevant, taintsAlong } from './candidates';
import type { Event, Link } from './cause';
import { Explanations } from './explanations';
import { Memo } from './memo';

export interface Trace {
  readonly source: Origin;
  /** From the source to the final sink. */
  readonly events: readonly Event[];
  /** Where the finding stands. */
  readonly at: Event;
  /** Where the value meets the sink, or a parameter that reaches it. */
  readonly hit: Event;
  /** The input of the last function on the way, if the sink is not in the first. */
  readonly lastInput: Origin | undefined;
}

/** A step in the search backwards. `next` leads towards the sink. */
interface Node {
  readonly taint: Taint;
  readonly next: Node | undefined;
  readonly isBeyondSharedState: boolean;
}

/** How many other functions one search looks into, once it has an answer. */
const MAX_LINKS = 30;
const MAX_WRITERS = 40;
const MAX_FUNCTIONS_WITH_SOURCES = 12;
/** One history can hold another twice, and so double in length with each step. */
const MAX_EVENTS = 1000;

export class Tracer {
  private readonly explanations: Explanations;
  private readonly followed = new Map<string, Taints>();
  private readonly resolutions = new Map<Value, Value>();
  private readonly histories: Memo<Event[]> = new Memo((taint, kind) =>
    this.eventsFrom(this.search([start(taint)], kind, false)[0] ?? start(taint), kind),
  );
  private readonly arrivals = new Memo(arrivals);
  /** By kind and number of writers: taints that lead to no source. Finding that out may take a walk through every pool. */
  private readonly deadEnds = new Map<string, Set<Taint>>();
  private reader: PoolReader | undefined;

  constructor(private readonly solver: Solver) {
    this.explanations = new Explanations(solver);
  }

  explain(fn: FunctionSymbol): Explanation {
    return this.explanations.whole(fn);
  }

  /** Call when the code has changed. */
  forget(): void {
    this.followed.clear();
    this.resolutions.clear();
    this.histories.clear();
    this.arrivals.clear();
    this.deadEnds.clear();
    this.reader = undefined;
  }

  private poolReader(): PoolReader {
    return (this.reader ??= new PoolReader((key) => this.solver.pool(key), true));
  }

  /** The taints of an expression as text: the function's inputs, and the sources that are known to reach it. */
  taintsAt(fn: FunctionSymbol, site: Site): Taints {
    return this.poolReader().taints(this.explain(fn).taintsAt(site));
  }

  /** With the sources in pools in their place. */
  hits(fn: FunctionSymbol, which: 'hits' | 'mutedHits' = 'hits'): Hit[] {
    const reader = this.poolReader();
    return this.explanations.endsOf(fn)[which].map((hit) => ({
      ...hit,
      taints: mapTaints(reader.taints(hit.taints), asDanger),
    }));
  }

  resolved(value: Value): Value {
    let resolved = this.resolutions.get(value);
    if (!resolved) {
      const reader = this.poolReader();
      this.resolutions.set(value, (resolved = unlessTooMuch(() => reader.value(value)) ?? reader.text(value)));
    }
    return resolved;
  }

  /** Why some of the function's hits may be missing. */
  failureOf(fn: FunctionSymbol): string | undefined {
    return this.explanations.endsOf(fn).failure;
  }

  /** The way of a taint from its source, or from the function's input. */
  history(taint: Taint, kind: Kind): Event[] {
    return this.histories.get(taint, kind);
  }

  /**
   * One trace for each place where the hit is to be reported. With `atSetters`, those are the calls that put the
   * input into a property, as with any other argument that reaches a sink.
   */
  traces(taint: Taint, kind: Kind, atSetters: boolean): Trace[] {
    const found = this.search([start(taint)], kind, atSetters);
    return (found.length > 0 ? found : [start(taint)]).flatMap((node) => {
      const setter = isSetter(node) && atSetters ? node.taint.cause?.event : undefined;
      const first = setter ? (this.search([node], kind, false)[0] ?? node) : node;
      const before = this.eventsFrom(first, kind);
      const hit = before.at(-1);
      const { events, lastInput } = this.onwards(arrivalOf(first), kind);
      return hit
        ? [{ source: first.taint.origin, events: [...before, ...events], at: setter ?? hit, hit, lastInput }]
        : [];
    });
  }

  /** Every place where a part of the taint is read as input, short of shared state. */
  sourcesOf(taint: Taint, kind: Kind): Event[] {
    const sources: Event[] = [];
    const seen = new Set([taint]);
    const entered = new Set<FunctionSymbol>();
    for (const { origin, cause } of seen) {
      const { event, link, from = [] } = cause ?? {};
      if (event && this.isRead(event)) sources.push(event);
      else if (!link) for (const earlier of relevant(from, kind)) seen.add(earlier);
      else if (link.to === 'summary' && entered.add(link.fn).size <= MAX_FUNCTIONS_WITH_SOURCES)
        for (const earlier of this.follow(link, origin, kind, 0)) seen.add(earlier);
    }
    return sources;
  }

  /** Input is read at a source, or by calling a project's own accessor, which takes the parameter's name. */
  isRead({ action, callee }: Event): boolean {
    if (action !== 'result' || !callee) return action === 'source';
    return this.solver.analysisOf(callee.id)?.summary.decisive.some(([{ position }]) => position === 0) ?? false;
  }

  private eventsFrom(first: Node, kind: Kind): Event[] {
    const events: Event[] = [];
    for (let node: Node | undefined = first; node; node = node.next) {
      const { event, then } = node.taint.cause ?? {};
      if (event) events.push(event);
      if (then) events.push(...this.history(then, kind));
      if (events.length > 2 * MAX_EVENTS) shorten(events);
    }
    return shorten(events);
  }

  /** Breadth first, so that traces are short. Returns the first source, and with `atSetters` every setter. */
  private search(starts: readonly Node[], kind: Kind, atSetters: boolean): Node[] {
    // The nearest writer of each pool nearly always leads to a source, and each other one costs an analysis.
    const found = atSetters ? [] : this.searchThrough(starts, kind, false, 1);
    return found.length > 0 ? found : this.searchThrough(starts, kind, atSetters, MAX_WRITERS);
  }

  private searchThrough(starts: readonly Node[], kind: Kind, atSetters: boolean, writers: number): Node[] {
    const seen = new Set<Taint>();
    if (atSetters) return this.walk(starts, kind, atSetters, writers, seen, undefined);
    const deadEnds = this.deadEnds.get(`${kind} ${writers}`) ?? new Set<Taint>();
    this.deadEnds.set(`${kind} ${writers}`, deadEnds);
    const found = this.walk(starts, kind, atSetters, writers, seen, deadEnds);
    if (found.length === 0) for (const taint of seen) deadEnds.add(taint);
    return found;
  }

  private walk(
    starts: readonly Node[],
    kind: Kind,
    atSetters: boolean,
    writers: number,
    seen: Set<Taint>,
    deadEnds: ReadonlySet<Taint> | undefined,
  ): Node[] {
    const visited = new Set<string>();
    const found: Node[] = [];
    const links: [Node, Link][] = [];
    let hasSource = false;
    let queue = [...starts];
    for (let followed = 0; ; followed++) {
      for (const node of queue) {
        const { taint } = node;
        if (seen.has(taint) || deadEnds?.has(taint)) continue;
        seen.add(taint);
        const { cause } = taint;
        if (atSetters && isSetter(node)) found.push(node);
        else if (!cause || cause.event?.action === 'source' || cause.event?.action === 'parameter') {
          if (!hasSource) found.push(node);
          hasSource = true;
          if (!atSetters) return found;
        } else if (cause.link) links.push([node, cause.link]);
        else {
          const { isBeyondSharedState } = node;
          const earlier = relevant(cause.from, kind);
          for (const from of atSetters ? earlier : nearestOf(earlier))
            if (!seen.has(from)) queue.push({ taint: from, next: node, isBeyondSharedState });
        }
      }
      const [node, link] = links[followed] ?? [];
      if (!node || !link || (followed >= MAX_LINKS && found.length > 0)) return found;
      const visit = `${link.to === 'pool' ? link.key : link.fn.id}\n${link.path}\n${node.taint.origin.key}`;
      if (visited.has(visit)) {
        queue = [];
        continue;
      }
      visited.add(visit);
      const isBeyondSharedState = node.isBeyondSharedState || link.to === 'pool';
      queue = this.follow(link, node.taint.origin, kind, writers).map((taint) => ({
        taint,
        next: node,
        isBeyondSharedState,
      }));
    }
  }

  follow(link: Link, origin: Origin, kind: Kind, writers: number): Taints {
    const key = [link.to === 'pool' ? link.key : link.fn.id, link.path, origin.key, kind, writers].join('\n');
    let taints = this.followed.get(key);
    if (!taints) {
      const values =
        link.to === 'pool'
          ? this.flowsInto(link, origin, kind, writers)
          : outputsOf(this.explanations.endsOf(link.fn).summary);
      this.followed.set(key, (taints = relevant(taintsAlong(values, link.path, origin), kind)));
    }
    return taints;
  }

  /** What the writers that are nearest to a source put into a pool. */
  private flowsInto(
    { key, path }: Link & { to: 'pool' },
    origin: Origin,
    kind: Kind,
    writers: number,
  ): [string, Value][] {
    const ranked = this.solver.contributionsTo(key).map(({ fn, value }) => {
      const taints = relevant(taintsAlong([['', value]], path, origin, true), kind);
      return { fn, distance: Math.min(...taints.map(({ distance, kinds }) => distance + (kinds & kind ? 0 : 100))) };
    });
    // An object's method that sets a global is mostly one route's action, and seldom runs before the reader.
    const isAction = ({ signature }: FunctionSymbol): number =>
      Number(key.startsWith('global ') && signature.kind === 'method' && !signature.isStatic);
    const nearest = ranked
      .filter(({ distance }) => distance < Infinity)
      .sort((a, b) => a.distance - b.distance || isAction(a.fn) - isAction(b.fn));
    return (nearest.length > 0 ? nearest : ranked)
      .slice(0, writers)
      .map(({ fn }) => ['', this.resolved(this.explanations.endsOf(fn).flows.get(key) ?? NOTHING)]);
  }

  /** From an argument on to the sink, through as few calls as possible. */
  private onwards(argument: Taint, kind: Kind): Pick<Trace, 'events' | 'lastInput'> {
    const seen = new Set<Taint>();
    const queue: { taint: Taint; way: readonly Taint[] }[] = [{ taint: argument, way: [] }];
    for (const { taint, way } of queue) {
      const { onwards, event } = taint.cause ?? {};
      if (!onwards || !event?.callee) {
        const events = shorten(way.flatMap((arrival) => this.history(arrival, kind)));
        return { events, lastInput: events.length > 0 ? taint.origin : undefined };
      }
      const sink = onwards.cause
        ? onwards
        : this.explanations.endsOf(event.callee).summary.sinks.find(({ origin }) => origin === onwards.origin);
      if (!sink || seen.has(sink)) continue;
      seen.add(sink);
      for (const arrival of this.arrivals.get(sink, kind)) queue.push({ taint: arrival, way: [...way, arrival] });
    }
    return { events: [], lastInput: undefined };
  }
}

/** Takes out the middle of a way that is too long. */
function shorten(events: Event[]): Event[] {
  events.splice(MAX_EVENTS / 2, Math.max(0, events.length - MAX_EVENTS));
  return events;
}

/** Escaping that does not fit the sink counts as none. */
function asDanger(taint: Taint): Taint | undefined {
  const kinds = dangerAtSink(taint);
  return kinds ? taintOf(taint.origin, { ...taint, kinds, escaped: kinds & ~taint.kinds }, taint.cause) : undefined;
}

function start(taint: Taint): Node {
  return { taint, next: undefined, isBeyondSharedState: false };
}

/** The step at which the search reached the sink, past any merges. */
function arrivalOf(first: Node): Taint {
  let last = first.taint;
  for (let node: Node | undefined = first; node; node = node.next)
    if (node.taint.cause?.event ?? node.taint.cause?.then) last = node.taint;
  while (last.cause && !last.cause.event) last = last.cause.then ?? last.cause.from[0] ?? taintOf(last.origin, last);
  return last;
}

function isSetter({ taint, isBeyondSharedState }: Node): boolean {
  const event = taint.cause?.event;
  return isBeyondSharedState && event?.action === 'stored' && !event.fn.isDependency;
}
