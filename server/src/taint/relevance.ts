/*
 * What part of a summary a caller depends on. Most calls pass constants or drop the result, and so need no new
 * analysis when only the fate of the callee's arguments, or its result, has changed.
 */
import { Type } from '../syntax/types';
import { isDefinite } from './domain/arrays';
import { UNMOVED } from './domain/context-map';
import { Kind } from './domain/kinds';
import type { Origin } from './domain/origin';
import { NO_PROVISOS } from './domain/provisos';
import { filterTaints, isFreshInput, mapTaints, taintOf, type Taint } from './domain/taint';
import { flatten, mapAllTaints, mapShape, someTaint } from './domain/traverse';
import { isInert, makeShape, modify, NOTHING, ofType, type Value } from './domain/value';
import { isOpen } from './interpret/printing';
import { EMPTY_SUMMARY, sameSummary, Use, type Summary } from './summary';

/** Bits: one for each of the first arguments that may be tainted or an object, and those below. */
export type Interest = number;

const LAST_ARGUMENT = 20;
export const RECEIVER: Interest = 1 << (LAST_ARGUMENT + 1);
export const RESULT: Interest = 1 << (LAST_ARGUMENT + 2);
/** The caller has globals of its own. */
export const GLOBALS: Interest = 1 << (LAST_ARGUMENT + 3);
/** The caller has been analysed often, and now heeds only what can make a direct flow. */
export const ESSENTIALS: Interest = 1 << (LAST_ARGUMENT + 4);
/** The caller is printing a tag, a script or the like. */
export const MARKUP: Interest = 1 << (LAST_ARGUMENT + 5);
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
  const isTerse = (interest & ESSENTIALS) !== 0;
  const isEssential = ({ origin, kinds }: Taint): boolean =>
    origin.kind !== 'pool' && origin.fieldCount === 0 && (kinds & Kind.Tainted) !== 0;
  const isLiveTaint = (taint: Taint): boolean => isLive(taint.origin) && (!isTerse || isEssential(taint));
  const live = (value: Value): Value => {
    const rest = essence(mapAllTaints(value, (taints) => filterTaints(taints, isLiveTaint)));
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
  if (isTerse) {
    const flat = (value: Value): Value =>
      ofType(
        Type.Any,
        mapTaints(flatten(value), (taint) =>
          taintOf(taint.origin.root, { ...taint, contexts: UNMOVED, provisos: NO_PROVISOS }),
        ),
      );
    const tainted = [...assigned]
      .map(([origin, value]) => [origin, flat(value)] as const)
      .filter(([, value]) => !isInert(value));
    const sinks = flat(ofType(Type.Any, filterTaints(summary.sinks, isLiveTaint))).taints;
    return {
      ...EMPTY_SUMMARY,
      returns: summary.returns,
      returned: flat(returned),
      sinks,
      relays: summary.relays,
      checks: summary.checks,
      callsToHit: summary.callsToHit,
      wrapsRequest: summary.wrapsRequest,
      assigned: new Map(tainted),
    };
  }
  const handsOut = returned !== NOTHING || fields.size + assigned.size > 0;
  return {
    ...summary,
    returned,
    thrown: live(summary.thrown),
    sinks: filterTaints(summary.sinks, isLiveTaint),
    printed: interest & MARKUP || isOpen(summary.printed) ? summary.printed : undefined,
    assigned,
    fields,
    objects: handsOut ? summary.objects.map(live) : [],
    escaping: summary.escaping.filter(([origin]) => isLive(origin)),
    routed: summary.routed.filter(([origin]) => isLive(origin)),
    decisive: summary.decisive.filter(
      ([, use]) =>
        (use !== Use.Key && use !== Use.Names && use !== Use.Mode) ||
        returned !== NOTHING ||
        (interest & (ARGUMENTS | RECEIVER)) !== 0,
    ),
  };
}

/** Without the details that seldom matter and often change: exact types, clean keys, and distances. */
function essence(value: Value): Value {
  const { shape } = value;
  const known = [...(shape?.known ?? [])].filter(([, part]) => value.taints.length > 0 || !isInert(part));
  const parts =
    shape && !shape.isInert
      ? mapShape(makeShape(new Map(known), shape.listed, shape.rest, shape.keys), essence)
      : undefined;
  const taints = mapTaints(value.taints, (taint) =>
    taint.distance > 0 && !taint.origin.isSource ? taintOf(taint.origin, { ...taint, distance: 0 }) : taint,
  );
  const constants = value.type === Type.String ? value.constants : undefined;
  return modify(value, {
    type: Type.Any,
    text: isInert(value) ? undefined : value.text,
    constants,
    taints,
    shape: parts,
  });
}
