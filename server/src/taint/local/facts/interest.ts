/*
 * What part of a callee's facts a caller depends on. Most calls pass constants or drop the result, and so need no new
 * analysis when only the fate of the callee's arguments, or its result, has changed.
 */
import type { Scalar } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { sameItems } from '../../domain/lists';
import { LISTED, REST, THIS, type Origin, type Step } from '../../domain/origin';
import { filterTaints, isFreshInput, sameTaints, type Taint, type Taints } from '../../domain/taint';
import type { Text } from '../../domain/text';
import { someTaint } from '../../domain/traverse';
import { isInert, NOTHING, ofType, sameValue, sameValues, type Value } from '../../domain/value';
import { isCarriedInput } from '../../graph/cells';
import { isOpen } from '../output/printing';
import {
  holdsCode,
  isMove,
  NO_FIELDS,
  sameFacts,
  Use,
  USUAL_FACTS,
  USUAL_METHOD_FACTS,
  type CallFacts,
  type Checks,
} from './facts';

/** Bits: one for each of the first arguments that may be tainted or an object, and those below. */
export type Interest = number;

const LAST_ARGUMENT = 20;
export const IN_RECEIVER: Interest = 1 << (LAST_ARGUMENT + 1);
export const IN_RESULT: Interest = 1 << (LAST_ARGUMENT + 2);
/** The caller has globals of its own. */
export const IN_GLOBALS: Interest = 1 << (LAST_ARGUMENT + 3);
/** An argument comes straight from a source. */
export const IN_FRESHNESS: Interest = 1 << (LAST_ARGUMENT + 4);
/** The caller is printing a tag, a script or the like. */
export const IN_MARKUP: Interest = 1 << (LAST_ARGUMENT + 5);
/** The receiver is an object that the caller has made, and an argument may be an object or a callback. */
export const IN_OBJECTS: Interest = 1 << (LAST_ARGUMENT + 6);
export const IN_ARGUMENT_OBJECTS: Interest = 1 << (LAST_ARGUMENT + 7);
/** See `usualFacts`. */
export const OF_METHOD: Interest = 1 << (LAST_ARGUMENT + 8);
export const IN_ALL: Interest = 2 * OF_METHOD - 1;
const IN_ARGUMENTS: Interest = IN_RECEIVER - 1;

/** An argument also counts for the parameters before it, if one of them collects the rest. */
export function argumentInterest(position: number, firstCollecting = Infinity): Interest {
  return (
    (1 << Math.min(position, LAST_ARGUMENT)) |
    (position > firstCollecting ? 1 << Math.min(firstCollecting, LAST_ARGUMENT) : 0)
  );
}

/**
 * Whether a caller that has seen the earlier facts need not be analysed again. It must have a node wherever taint may now
 * come out, and a node too many does no harm. With `heedsTypes`, it must also know the classes and constants.
 */
export function stillHolds(
  earlier: CallFacts | null,
  latest: CallFacts | null,
  interest: Interest,
  heedsTypes: boolean,
): boolean {
  const usual = interest & OF_METHOD ? USUAL_METHOD_FACTS : USUAL_FACTS;
  const [seen, now] = [earlier ?? usual, latest ?? usual];
  if (interest === IN_ALL) return sameFacts(seen, now);
  const isLive = ({ kind, position }: Origin): boolean => {
    if (kind === 'parameter') return (interest & (position < 0 ? IN_ARGUMENTS : argumentInterest(position))) !== 0;
    return kind !== 'this' || (interest & IN_RECEIVER) !== 0;
  };
  const holds = (a: Value, b: Value, withTypes = heedsTypes): boolean =>
    hasNodesFor(a, b, isLive) && (!withTypes || sameTypes(a, b, interest));
  const isHeeded = (origin: Origin, value: Value | undefined): boolean =>
    origin.kind !== 'global' ||
    (interest & IN_GLOBALS) !== 0 ||
    (value !== undefined && someTaint(value, isFreshInput));
  const assignedHolds = (origin: Origin): boolean => {
    const [a, b] = [seen.assigned.get(origin), now.assigned.get(origin)];
    if (isCarriedInput(origin)) return a && b ? sameValue(a, b) : false;
    return !(isHeeded(origin, a) || isHeeded(origin, b)) || (a && b ? holds(a, b) : false);
  };
  const fieldsHold = (origin: Origin): boolean => {
    const [a = NO_FIELDS, b = NO_FIELDS] = [seen.fields.get(origin), now.fields.get(origin)];
    if (!isLive(origin.root)) return true;
    const withTypes = heedsTypes && (interest & (origin.root === THIS ? IN_OBJECTS : IN_ARGUMENT_OBJECTS)) !== 0;
    // Its node for any property also holds what goes into those that it has not heard of.
    if (!withTypes && !a.shape?.known.size && isComputed(seen.fields.get(origin.root) ?? NOTHING)) return true;
    return holds(a, b, withTypes);
  };
  const escaping = ({ escaping: all }: CallFacts): Origin[] =>
    all.filter((root) => isLive(root) && interest & (root === THIS ? IN_OBJECTS : IN_ARGUMENT_OBJECTS));
  const printed = (facts: CallFacts): Text | undefined =>
    interest & IN_MARKUP || isOpen(facts.printed) ? facts.printed : undefined;
  const checks = (facts: CallFacts): Checks =>
    interest & (IN_ARGUMENTS | IN_RECEIVER) ? facts.checks : withoutArguments(facts.checks);
  const decisive = ({ decisive: all }: CallFacts): CallFacts['decisive'] =>
    heedsTypes || all.length === 0 ? all : all.filter(([, use]) => use & Use.Code);
  const handsOut = (interest & IN_RESULT) !== 0 || now.fields.size + now.assigned.size > 0;
  return (
    seen.returns === now.returns &&
    seen.exits === now.exits &&
    seen.returnedPlace === now.returnedPlace &&
    printed(seen) === printed(now) &&
    now.globals.every((global) => seen.globals.includes(global)) &&
    sameItems(decisive(seen), decisive(now), sameItems) &&
    sameItems(escaping(seen), escaping(now)) &&
    sameValues(checks(seen), checks(now)) &&
    (!(interest & IN_RESULT) || holds(seen.result, now.result)) &&
    [...seen.assigned.keys(), ...now.assigned.keys()].every(assignedHolds) &&
    [...seen.fields.keys(), ...now.fields.keys()].every(fieldsHold) &&
    (!handsOut || seen.objects.every((object, at) => holds(object, now.objects[at] ?? NO_FIELDS)))
  );
}

function isComputed({ taints }: Value): boolean {
  return taints.some(({ origin }) => origin.kind === 'output');
}

function hasNodesFor(seen: Value, now: Value, isLive: (root: Origin) => boolean): boolean {
  if (seen === now) return true;
  const hasNode = isComputed(seen);
  const isMarked = (mark: Taint): boolean =>
    !isLive(mark.origin.root) || seen.taints.some((other) => other.origin === mark.origin);
  if (!hasNode && !(now.taints.every(isMarked) && now.objects.length <= seen.objects.length)) return false;
  const [before, after] = [seen.shape, now.shape];
  const inherited = (value: Value): Value => ofType(Type.Any, value.taints);
  for (const [step, part] of before?.known ?? [])
    if (!hasNodesFor(part, after?.known.get(step) ?? (isComputed(now) ? inherited(now) : NOTHING), isLive))
      return false;
  if (!after || after.isInert || hasNode) return true;
  for (const [step, part] of after.known) if (!before?.known.has(step) && !isInert(part)) return false;
  return (['listed', 'rest', 'keys'] as const).every((part) =>
    hasNodesFor(before?.[part] ?? NOTHING, after[part], isLive),
  );
}

/** Without the details that seldom matter and often change: exact types and clean keys. */
function sameTypes(a: Value, b: Value, interest: Interest): boolean {
  if (a === b) return true;
  const telling = ({ taints }: Value): Taints =>
    filterTaints(
      taints,
      (mark) => isMove(mark) || mark.origin.isFresh || (mark.origin.isInput && (interest & IN_FRESHNESS) !== 0),
    );
  const names = (value: Value): readonly Scalar[] => (value.type === Type.String ? (value.constants ?? []) : []);
  const markup = ({ text }: Value): Text | undefined => (isOpen(text) ? text : undefined);
  const parts = ({ shape }: Value): (readonly [Step, Value])[] =>
    shape?.isInert === false
      ? [...shape.known, [LISTED, shape.listed] as const, [REST, shape.rest] as const].filter(
          ([, part]) => holdsCode(part) || names(part).length > 0 || part.taints.some(isMove),
        )
      : [];
  return (
    sameItems(a.classes, b.classes) &&
    sameItems(a.objects, b.objects) &&
    markup(a) === markup(b) &&
    sameItems(names(a), names(b)) &&
    sameTaints(telling(a), telling(b)) &&
    sameItems(a.callables, b.callables, (x, y) => x.target === y.target && sameValue(x.bound, y.bound)) &&
    sameItems(parts(a), parts(b), ([first, x], [second, y]) => first === second && sameTypes(x, y, interest))
  );
}

function withoutArguments(checks: Checks): Checks {
  return checks.size === 0 ? checks : new Map([...checks].filter(([key]) => !/^(?:when\w+|always) \d/.test(key)));
}
