/* What can be said of a taint without the solver: which inputs it may come from. See `CallFacts`. */
import type { Site } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import type { Guess } from '../../domain/guesses';
import { modify } from '../../domain/operations';
import { ELEMENTS, KEYS, LISTED, Origin, REST, TEXT, type Step } from '../../domain/origin';
import { forEachPart } from '../../domain/parts';
import { filterTaints, isFreshInput, joinTaints, NO_TAINTS, type Taint, type Taints } from '../../domain/taint';
import { mapAllTaints, mapParts } from '../../domain/traverse';
import { classKey, input, makeShape, SHARED_OBJECT, type Value } from '../../domain/value';
import { MAX_OBJECTS, MAX_TAINTS } from '../../limits';
import { COMPUTED, isMove, textMarks, withFewMoves } from '../facts/facts';
import type { Frame } from '../frame';
import { isDeclared } from '../lookups';
import { escapeObjects } from '../state/object-slots';
import { wireValue } from './wiring';

const COMPUTED_MARK = input(COMPUTED).taints;
const FRESH_MARK = input(COMPUTED.fresh).taints;

export function marksOfTaints({ graph }: Frame, taints: Taints): Taints {
  let marks = NO_TAINTS;
  for (const taint of taints) {
    const { origin } = taint;
    const node = graph.nodeOf(origin);
    const isFresh = isFreshInput(taint);
    if (isFresh || !(node ?? origin.isInput)) marks = joinTaints(marks, isFresh ? FRESH_MARK : COMPUTED_MARK);
    else if (node) marks = joinTaints(marks, node.marks.length > 0 ? textMarks(node.marks) : COMPUTED_MARK);
    else marks = joinTaints(marks, origin.isExact ? input(origin).taints : textMarks([taint]));
    // A constant that is passed through a callee is still that constant.
    if (node && origin.length === 0) marks = joinTaints(marks, filterTaints(node.marks, isMove));
  }
  return withFewMoves(marks);
}

/** For all that is in a value. An object may hold anything. */
export function marksOfAll(frame: Frame, value: Value): Taints {
  let marks = NO_TAINTS;
  forEachPart(value, ({ taints, classes, objects }) => {
    marks = joinTaints(marks, textMarks(marksOfTaints(frame, taints)));
    if (classes.length + objects.length > 0) marks = joinTaints(marks, COMPUTED_MARK);
  });
  return marks;
}

function isLong({ taints, objects }: Value): boolean {
  return taints.length > MAX_TAINTS || objects.length > MAX_OBJECTS;
}

/**
 * Wires a long list of taints to a node that stands for them all, so that no step costs more than a few of them do.
 * Sources stay, and so do a few inputs that may be objects.
 */
export function compacted(frame: Frame, value: Value, site: Site): Value {
  const { taints, shape } = value;

  if (shape && !shape.isInert && (isLong(shape.listed) || isLong(shape.rest) || isLong(shape.keys))) {
    const [listed, rest, keys] = [shape.listed, shape.rest, shape.keys].map((part) => compacted(frame, part, site)) as [
      Value,
      Value,
      Value,
    ];
    if (listed !== shape.listed || rest !== shape.rest || keys !== shape.keys)
      return compacted(frame, modify(value, { shape: makeShape(shape.known, listed, rest, keys) }), site);
  }
  if (value.objects.length > MAX_OBJECTS && value.classes.every((entry) => isDeclared(frame, classKey(entry)))) {
    escapeObjects(frame, value.objects);
    return compacted(frame, modify(value, { objects: [SHARED_OBJECT] }), site);
  }
  if (taints.length <= MAX_TAINTS) return value;
  const staysExact = taints.filter(({ origin }) => origin.isFollowed).length <= MAX_TAINTS / 3;
  const stays = ({ origin }: Taint): boolean =>
    (origin.isSource && origin.isFresh) || (staysExact && origin.isFollowed);
  const merged = taints.filter((taint) => !stays(taint));
  const node = frame.graph.nodeAt(site, 'merge');
  frame.graph.connect(merged, node.port);
  node.marks = joinTaints(node.marks, textMarks(marksOfTaints(frame, merged)));
  const root = merged.some(isFreshInput) ? node.port.origin.fresh : node.port.origin;
  const origin = merged.some(({ origin }) => origin.isExact) ? root : root.extend(TEXT);
  const left = taints.filter(stays).slice(0, taints.length - merged.length);
  return modify(value, { taints: joinTaints(left, input(origin).taints) });
}

/** Puts what only this function can make sense of into a cell, so that the value can be used in any other. */
export function detached(frame: Frame, value: Value, cell: string, guess: Guess, site: Site): Value {
  // Without a guess, a source may as well be read anew where the value is used.
  const isLocal = ({ origin }: Taint): boolean =>
    (guess || !origin.isSource) && origin.kind !== 'cell' ? true : false;
  const root = Origin.of('cell', cell);
  const replace = (part: Value, steps: readonly Step[]): Value => {
    const isObject = part.classes.length > 0 && (part.type & ~Type.Inert) === Type.Object;
    const local = part.taints.filter((taint) => isLocal(taint) && !(isObject && taint.origin.isExact));
    const origin = (local.some(isFreshInput) && !guess ? root.fresh : root).along(steps);
    const own = joinTaints(
      filterTaints(part.taints, (taint) => !isLocal(taint)),
      local.length > 0 ? input(origin).taints : NO_TAINTS,
    );
    const objects = part.objects.length > 0 ? [SHARED_OBJECT] : part.objects;
    return mapParts(modify(part, { taints: own, objects, callables: [] }), (inner, step) =>
      replace(inner, [...steps, readStep(step)]),
    );
  };
  const local = mapAllTaints(value, (taints) => filterTaints(taints, isLocal));
  wireValue(frame, local, frame.graph.cell(cell, guess), { site });
  return replace(value, []);
}

/** For the steps that `mapShape` names. */
export function readStep(step: Step): Step {
  return step === REST ? ELEMENTS : step === '\0listed' ? LISTED : step === '\0keys' ? KEYS : step;
}
