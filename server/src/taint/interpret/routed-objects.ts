/*
 * A router hands the object that wraps the request to code that it picks at run time. Such an object counts for every
 * function that takes its class. Other objects, such as events, hold something else each time, and stay apart.
 */
import { Type } from '../../syntax/types';
import { isFreshInput } from '../domain/taint';
import { forEachPart } from '../domain/traverse';
import { SHARED_OBJECT, type Value } from '../domain/value';
import type { Frame } from './frame';
import { objectSlot } from './objects';
import { escapeObjects } from './shared-state';

const MAX_CALLS_AWAY = 4;
/** A request may hold an object for each superglobal, and be held by a controller. */
const MAX_NESTING = 2;

/** For a value that unknown code gets, here or so many calls further on. */
export function route(frame: Frame, value: Value, callsAway: number): void {
  forEachPart(value, ({ objects, taints, type }) => {
    escapeObjects(
      frame,
      objects.filter((id) => wrapsRequest(frame, id, MAX_NESTING)),
    );
    if (!(type & Type.Object) || callsAway > MAX_CALLS_AWAY) return;
    for (const { origin } of taints) {
      const { isFollowed, root } = origin;
      if (isFollowed && root.kind !== 'variable')
        frame.routed.set(root, Math.min(callsAway, frame.routed.get(root) ?? callsAway));
    }
  });
}

function wrapsRequest(frame: Frame, id: number, nesting: number): boolean {
  if (id === SHARED_OBJECT) return false;
  return [...(frame.state.get(objectSlot(frame, id)).shape?.known.values() ?? [])].some(
    ({ type, taints, objects }) =>
      ((type & ~Type.Inert) === Type.Array && taints.some(isFreshInput)) ||
      (nesting > 0 && objects.some((inner) => wrapsRequest(frame, inner, nesting - 1))),
  );
}
