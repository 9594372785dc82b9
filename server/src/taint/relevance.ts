/*
 * What part of a summary a caller depends on. Most calls pass constants or drop the result, and so need no new
 * analysis when only the fate of the callee's arguments, or its result, has changed.
 */
import { isDefinite } from './domain/arrays';
import type { Origin } from './domain/origin';
import { filterTaints, isFreshInput, type Taint } from './domain/taint';
import { mapAllTaints, someTaint } from './domain/traverse';
import { isInert, NOTHING, type Value } from './domain/value';
import { EMPTY_SUMMARY, sameSummary, Use, type Summary } from './summary';

/** Bits: one for each of the first arguments that may be tainted or an object, and those below. */
export type Interest = number;

const LAST_ARGUMENT = 20;
export const RECEIVER: Interest = 1 << (LAST_ARGUMENT + 1);
export const RESULT: Interest = 1 << (LAST_ARGUMENT + 2);
/** The caller has globals of its own. */
export const GLOBALS: Interest = 1 << (LAST_ARGUMENT + 3);
const ARGUMENTS: Interest = RECEIVER - 1;

/** An argument also counts for the parameters before it, if one of them collects the rest. */
export function argumentInterest(position: number, firstCollecting = Infinity): Interest {
  return (
    (1 << Math.min(position, LAST_ARGUMENT)) |
    (position > firstCollecting ? 1 << Math.min(firstCollecting, LAST_ARGUMENT) : 0)
  );
}

const views = new WeakMap<Summary, Map<Interest, Summary>>();

export function looksAlike(a: Summary | null, b: Summary | null, interest: Interest): boolean {
  return sameSummary(viewOf(a ?? EMPTY_SUMMARY, interest), viewOf(b ?? EMPTY_SUMMARY, interest));
}

function viewOf(summary: Summary, interest: Interest): Summary {
  const known = views.get(summary) ?? new Map<Interest, Summary>();
  const view = known.get(interest) ?? project(summary, interest);
  views.set(summary, known.set(interest, view));
  return view;
}

function project(summary: Summary, interest: Interest): Summary {
  const isLive = ({ kind, position }: Origin): boolean => {
    if (kind === 'parameter') return (interest & (position < 0 ? ARGUMENTS : argumentInterest(position))) !== 0;
    return kind !== 'this' || (interest & RECEIVER) !== 0;
  };
  const isLiveTaint = ({ origin }: Taint): boolean => isLive(origin);
  const live = (value: Value): Value => {
    const rest = mapAllTaints(value, (taints) => filterTaints(taints, isLiveTaint));
    return isInert(rest) && !rest.constants?.length ? NOTHING : rest;
  };
  const liveValues = (
    values: ReadonlyMap<Origin, Value>,
    keeps: (origin: Origin, value: Value) => boolean,
  ): Map<Origin, Value> =>
    new Map([...values].flatMap(([origin, value]) => (keeps(origin, live(value)) ? [[origin, live(value)]] : [])));
  const returned = interest & RESULT ? live(summary.returned) : NOTHING;
  const fields = liveValues(summary.fields, isLive);
  const assigned = liveValues(summary.assigned, (origin, value) => {
    if (origin.kind !== 'global' || someTaint(value, isFreshInput)) return true;
    return (interest & GLOBALS) !== 0 && (value !== NOTHING || isDefinite(summary.assigned.get(origin) ?? NOTHING));
  });
  const handsOut = returned !== NOTHING || fields.size + assigned.size > 0;
  return {
    ...summary,
    returned,
    thrown: live(summary.thrown),
    sinks: filterTaints(summary.sinks, isLiveTaint),
    assigned,
    fields,
    objects: handsOut ? summary.objects.map(live) : [],
    escaping: summary.escaping.filter(isLive),
    decisive: summary.decisive.filter(
      ([, use]) => use !== Use.Key || returned !== NOTHING || (interest & (ARGUMENTS | RECEIVER)) !== 0,
    ),
  };
}
