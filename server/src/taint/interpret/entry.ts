/*
 * A function that sends the request to a sink by itself is reported whoever calls it, unless all its callers have checked
 * the request, or have sent another content than a page. They say so in shared facts.
 */
import { FunctionSymbol } from '../../symbols/declarations';
import { arrayOf, isDefinite } from '../domain/arrays';
import { keysWith } from '../domain/keys';
import { constant, NOTHING, shapeOf, UNKNOWN } from '../domain/value';
import { NO_VALUES, type Summary } from '../summary';
import { Frame } from './frame';
import { knownRequest, type KnownRequest } from './known-request';
import { isOtherContent, printedText } from './printing';
import { isSubscriber, rolesOf } from './roles';

const MAX_CALLS_AWAY = 3;
const OFF_PAGE = 'off page';
const preparedKey = keysWith('prepared for ');
/** A fact of its own, so that the usual case makes no function run again. */
const unpreparedKey = keysWith('unprepared for ');

/** Call before a callee's summary is applied. */
export function noteEntry(frame: Frame, { id }: FunctionSymbol, { callsToHit }: Summary): void {
  if (callsToHit > MAX_CALLS_AWAY) return;
  frame.callsToHit = Math.min(frame.callsToHit, callsToHit + 1);
  const known = new Map(knownRequest(frame));
  if (isOtherContent(printedText(frame)) || isCalledOffPage(frame)) known.set(OFF_PAGE, constant(true));
  if (known.size > 0) frame.contribute(preparedKey(id), arrayOf(known));
  else frame.contribute(unpreparedKey(id), UNKNOWN);
}

/** Anyone may request a script, and a closure or a framework's callback has callers that are not seen. */
function hasOnlySeenCallers(frame: Frame): boolean {
  const { kind } = frame.fn.signature;
  return (kind === 'function' || kind === 'method') && rolesOf(frame).length === 0 && !isSubscriber(frame);
}

export function exportCallsToHit(frame: Frame): number {
  return frame.callsToHit <= MAX_CALLS_AWAY && hasOnlySeenCallers(frame) ? frame.callsToHit : Infinity;
}

/** What holds at every call. */
function onEntry(frame: Frame): KnownRequest {
  const { world, fn } = frame;
  if (frame.onEntry) return frame.onEntry;
  const prepared = world.shared(preparedKey(fn.id));
  if (prepared === NOTHING) return (frame.onEntry = NO_VALUES);
  // The hit may be gone now, but only for as long as the callers go on telling.
  frame.callsToHit = 0;
  const known = world.shared(unpreparedKey(fn.id)) === NOTHING ? [...shapeOf(prepared).known] : [];
  return (frame.onEntry = new Map(known.filter(([, value]) => isDefinite(value))));
}

export function requestOnEntry(frame: Frame): KnownRequest {
  return frame.specialisation?.request() ?? new Map([...onEntry(frame)].filter(([name]) => name !== OFF_PAGE));
}

export function isCalledOffPage(frame: Frame): boolean {
  return !frame.startsPage && onEntry(frame).has(OFF_PAGE);
}
