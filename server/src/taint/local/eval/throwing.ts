/* Any call may throw, and so lead to the handlers around it. */
import { arrayOf } from '../../domain/arrays';
import { join } from '../../domain/operations';
import type { Value } from '../../domain/value';
import type { Frame } from '../frame';

/** Control may leave for a handler here. */
export function mayThrow(frame: Frame, thrown: Value): void {
  const handler = frame.control.handlers.at(-1);
  if (!handler) {
    frame.exits.thrown = addThrown(frame.exits.thrown, thrown);
    return;
  }
  handler.state = frame.state.addTo(handler.state);
  handler.thrown = addThrown(handler.thrown, thrown);
}

function addThrown(all: Value, thrown: Value): Value {
  return (thrown.shape?.isInert ?? true) ? all : join(all, thrown);
}

/** For an exception of PHP's own. It is seldom caught far away, and so counts only inside a `try`. */
export function throwQuoting(frame: Frame, className: string, message: Value): void {
  if (frame.control.handlers.length > 0) mayThrow(frame, arrayOf(new Map([[className.toLowerCase(), message]])));
}
