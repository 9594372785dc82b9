/* The whole past of a taint. A trace picks one way through it. */
import { limitOf } from '../domain/distance';
import { dangerAtSink } from '../domain/flow';
import type { Kind } from '../domain/kinds';
import type { Taint, Taints } from '../domain/taint';
import { relevant } from './candidates';
import type { Tracer } from './tracer';

/** In a large project, every recorded way of a taint may be longer than its distance says. The least long ones then count. */
const DETOURS = [0, 2, 4, 8, Infinity];

/** The taints, and every dangerous one that they were made from, through all callees and all writers of shared state. */
export function wholeHistory(tracer: Tracer, taints: Taints, aim: Kind): Set<Taint> {
  let history = new Set<Taint>();
  for (const detour of DETOURS) {
    history = historyWithin(tracer, taints, aim, detour);
    if ([...history].some(({ cause }) => cause?.event?.action === 'source')) break;
  }
  return history;
}

function historyWithin(tracer: Tracer, taints: Taints, aim: Kind, detour: number): Set<Taint> {
  const history = new Set<Taint>();
  // Many links lead to the same list of taints.
  const ahead = new Map<Taints, number>();
  // By the distance that a taint has yet to go to the sink. The shortest way is walked first.
  const queues: (Taint[] | undefined)[] = [[...taints]];
  for (let toGo = 0; toGo < queues.length; toGo++) {
    for (const taint of queues[toGo] ?? []) {
      if (history.has(taint)) continue;
      history.add(taint);
      if (taint.cause?.then) queues[toGo]?.push(taint.cause.then);
      const earlier = madeFrom(tracer, taint, aim);
      const nearest = earlier.reduce((least, { distance }) => Math.min(least, distance), taint.distance);
      const rest = toGo + taint.distance - nearest;
      if ((ahead.get(earlier) ?? Infinity) <= rest) continue;
      if (taint.cause?.link) ahead.set(earlier, rest);
      // What is too far away is dropped before it arrives.
      for (const each of earlier)
        if (!each.origin.isSource || each.distance + rest <= limitOf(each.origin) + detour)
          (queues[rest] ??= []).push(each);
    }
  }
  return history;
}

function madeFrom(tracer: Tracer, { origin, cause }: Taint, aim: Kind): Taints {
  if (!cause || cause.event?.action === 'source') return [];
  const { link, from } = cause;
  if (link) return tracer.follow(link, origin, aim, Infinity);
  const best = relevant(from, aim);
  // Beside raw input, input that is escaped for another context counts too.
  return best.length === from.length ? best : from.filter((each) => best.includes(each) || dangerAtSink(each) & aim);
}
