/* The way of a taint within one function, from its causes. */
import { dangerAtSink } from '../domain/flow';
import { doubtOf } from '../domain/guesses';
import type { Kind } from '../domain/kinds';
import type { Taint } from '../domain/taint';
import { relevant } from './candidates';
import type { Cause, Event } from './cause';

/** One history can hold another twice, and so double in length with each step. */
export const MAX_EVENTS = 1000;

interface Node {
  readonly taint: Taint;
  readonly next: Node | undefined;
}

function isStart({ cause }: Taint): boolean {
  const action = cause?.event?.action;
  return !cause || cause.from.length === 0 || action === 'source' || action === 'parameter';
}

/** The shortest way from where the taint starts: a source, a parameter, a node or a cell. */
export function localHistory(taint: Taint, aim: Kind): { readonly first: Taint; readonly events: Event[] } {
  const seen = new Set([taint]);
  const queue: Node[] = [{ taint, next: undefined }];
  for (const node of queue) {
    if (isStart(node.taint)) {
      const events: Event[] = [];
      for (let each: Node | undefined = node; each; each = each.next)
        if (each.taint.cause?.event) events.push(each.taint.cause.event);
      return { first: node.taint, events };
    }
    for (const from of earlier(node.taint, aim))
      if (!seen.has(from) && seen.add(from)) queue.push({ taint: from, next: node });
  }
  return { first: taint, events: [] };
}

/** The taint, and every dangerous one that it was made from. */
export function localCauses(taint: Taint, aim: Kind): Cause[] {
  const all = new Set([taint]);
  for (const each of all) {
    if (isStart(each)) continue;
    const best = earlier(each, aim);
    // Beside raw input, input that is escaped for another context counts too.
    for (const from of each.cause?.from ?? []) if (best.includes(from) || dangerAtSink(from) & aim) all.add(from);
  }
  return [...all].flatMap(({ cause }) => cause ?? []);
}

function earlier({ cause }: Taint, aim: Kind): readonly Taint[] {
  const from = cause?.from ?? [];
  const best = from.length > 1 ? relevant(from, aim) : from;
  return best.length > 0 ? best.toSorted((a, b) => doubtOf(a.guesses) - doubtOf(b.guesses)) : from;
}

/** Takes out the middle of a way that is too long. */
export function shortened(events: Event[]): Event[] {
  events.splice(MAX_EVENTS / 2, Math.max(0, events.length - MAX_EVENTS));
  return events;
}
