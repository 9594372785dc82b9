/*
 * Builds traces on demand, by analysing the functions on the way once more with their causes recorded. The solver
 * thus compares and stores none, and a trace depends only on the final result.
 */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Kind } from '../domain/kinds';
import type { Origin } from '../domain/origin';
import type { Taint } from '../domain/taint';
import { mapAllTaints } from '../domain/traverse';
import type { Value } from '../domain/value';
import { explain, type Analysis, type Explanation } from '../interpret/analyse';
import type { Hit } from '../interpret/findings';
import type { Solver } from '../solver/solver';
import { mapOutputs } from '../summary';
import type { Event, Link } from './cause';

export interface Trace {
  readonly source: Origin;
  /** From the source to the final sink. */
  readonly events: readonly Event[];
  /** Where the finding stands. */
  readonly at: Event;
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
const MAX_LINKS = 200;

export class Tracer {
  private readonly explanations = new WeakMap<Analysis, Explanation>();

  constructor(private readonly solver: Solver) {}

  explain(fn: FunctionSymbol): Explanation {
    const analysis = this.solver.analysisOf(fn.id);
    let explanation = analysis && this.explanations.get(analysis);
    if (!explanation) {
      explanation = explain(fn, this.solver.finalWorld());
      if (analysis) this.explanations.set(analysis, explanation);
    }
    return explanation;
  }

  /** The way of a taint from its source, or from the function's input. */
  history(taint: Taint, kind: Kind): Event[] {
    return eventsFrom(this.search([start(taint)], kind, false)[0] ?? start(taint));
  }

  /**
   * One trace for each place where the hit is to be reported. With `atSetters`, those are the calls that put the
   * input into a property, as with any other argument that reaches a sink.
   */
  traces(hit: Hit, atSetters: boolean): Trace[] {
    const { kind, taints } = hit;
    const found = this.search(taints.map(start), kind, atSetters);
    return (found.length > 0 ? found : taints.slice(0, 1).map(start)).flatMap((node) => {
      const setter = isSetter(node) && atSetters ? node.taint.cause?.event : undefined;
      const first = setter ? (this.search([node], kind, false)[0] ?? node) : node;
      const before = eventsFrom(first);
      const at = setter ?? before.at(-1);
      const { events, lastInput } = this.onwards(lastOf(first).taint, kind);
      return at ? [{ source: first.taint.origin, events: [...before, ...events], at, lastInput }] : [];
    });
  }

  /** Breadth first, so that traces are short. Returns the first source, and with `atSetters` every setter. */
  private search(starts: readonly Node[], kind: Kind, atSetters: boolean): Node[] {
    const seen = new Set<Taint>();
    const found: Node[] = [];
    const links: [Node, Link][] = [];
    let hasSource = false;
    let queue = [...starts];
    for (let followed = 0; ; followed++) {
      for (const node of queue) {
        const { taint } = node;
        if (seen.has(taint)) continue;
        seen.add(taint);
        const { cause } = taint;
        if (atSetters && isSetter(node)) found.push(node);
        else if (!cause || cause.event?.action === 'source' || cause.event?.action === 'parameter') {
          if (!hasSource) found.push(node);
          hasSource = true;
          if (!atSetters) return found;
        } else if (cause.link) links.push([node, cause.link]);
        else queue.push(...relevant(cause.from, kind).map((from) => ({ ...node, taint: from, next: node })));
      }
      const [node, link] = links[followed] ?? [];
      if (!node || !link || (followed >= MAX_LINKS && found.length > 0)) return found;
      const isBeyondSharedState = node.isBeyondSharedState || link.to === 'shared';
      queue = this.follow(link, node.taint.origin, kind).map((taint) => ({ taint, next: node, isBeyondSharedState }));
    }
  }

  private follow(link: Link, origin: Origin, kind: Kind): Taint[] {
    const candidates: [string, Taint][] = [];
    const collect = (value: Value, name: string): Value =>
      mapAllTaints(
        value,
        (taints, path) => {
          for (const taint of taints) if (taint.origin === origin) candidates.push([path, taint]);
          return taints;
        },
        name,
      );
    if (link.to === 'summary') mapOutputs(this.explain(link.fn).summary, collect);
    else {
      for (const writer of this.solver.writersOf(link.key)) {
        const value = this.explain(writer).output.contributions.get(link.key);
        if (value) collect(value, '');
      }
    }
    const matching = candidates.filter(([path]) => mayBeSamePart(path, link.path));
    return relevant(
      (matching.length > 0 ? matching : candidates).map(([, taint]) => taint),
      kind,
    );
  }

  /** From an argument on to the sink, through as few calls as possible. */
  private onwards(argument: Taint, kind: Kind): Pick<Trace, 'events' | 'lastInput'> {
    const seen = new Set<Taint>();
    const queue: { taint: Taint; events: readonly Event[] }[] = [{ taint: argument, events: [] }];
    for (const { taint, events } of queue) {
      const { onwards, event } = taint.cause ?? {};
      if (!onwards || !event?.callee) return { events, lastInput: events.length > 0 ? taint.origin : undefined };
      const sink = onwards.cause
        ? onwards
        : this.explain(event.callee).summary.sinks.find(({ origin }) => origin === onwards.origin);
      if (!sink || seen.has(sink)) continue;
      seen.add(sink);
      for (const arrival of arrivals(sink, kind))
        queue.push({ taint: arrival, events: [...events, ...this.history(arrival, kind)] });
    }
    return { events: [], lastInput: undefined };
  }
}

function start(taint: Taint): Node {
  return { taint, next: undefined, isBeyondSharedState: false };
}

/** The step at which the search reached the sink, past any merges. */
function lastOf(node: Node): Node {
  let last = node;
  for (let each: Node | undefined = node; each; each = each.next) if (each.taint.cause?.event) last = each;
  return last;
}

function isSetter({ taint, isBeyondSharedState }: Node): boolean {
  const event = taint.cause?.event;
  return isBeyondSharedState && event?.action === 'stored' && !event.fn.isDependency;
}

/** Those that are dangerous for the kind or, before a decoder, those that are escaped for it. */
function relevant(taints: readonly Taint[], kind: Kind): Taint[] {
  const dangerous = taints.filter(({ kinds }) => kinds & kind);
  return dangerous.length > 0 ? dangerous : taints.filter(({ escaped }) => escaped & kind);
}

/** The separate places at which a merged input meets a sink, direct ones first. */
function arrivals(sink: Taint, kind: Kind): Taint[] {
  const all = new Set([sink]);
  for (const { cause } of all) if (!cause?.event) for (const from of relevant(cause?.from ?? [], kind)) all.add(from);
  const found = [...all].filter(({ cause }) => cause?.event);
  return [...found.filter(({ cause }) => !cause?.onwards), ...found.filter(({ cause }) => cause?.onwards)];
}

function eventsFrom(first: Node): Event[] {
  const events: Event[] = [];
  for (let node: Node | undefined = first; node; node = node.next) {
    const event = node.taint.cause?.event;
    if (event) events.push(event);
  }
  return events;
}

/** A step that starts with NUL stands for keys that are not known. */
function mayBeSamePart(a: string, b: string): boolean {
  const steps = b.split('/');
  const isUnknown = (step: string): boolean => step.startsWith('\0') && !step.startsWith('\0>');
  return a.split('/').every((step, depth) => {
    const other = steps[depth];
    return other === undefined || other === step || isUnknown(step) || isUnknown(other);
  });
}
