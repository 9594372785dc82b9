/* Where a flow through a property or global is reported: at the setter's call, or where the value is used. */
import type { Span } from '../syntax/ir';
import type { Codebase } from '../taint/codebase';
import { Guess } from '../taint/domain/guesses';
import type { Event } from '../taint/trace/cause';
import type { Trace } from '../taint/trace/tracer';
import { placeOf } from './wording';

export interface Placed {
  readonly trace: Trace;
  /** The other end, where a suppression counts too. */
  readonly otherEnd?: Event;
  /** The finding's range starts here, at its function's name, and not at its own expression. */
  readonly head?: Span;
}

export function placed({ program }: Codebase, trace: Trace): Placed {
  const { events, hit, at, lastInput } = trace;
  const { placement = {} } = program.models.models.findLast((model) => model.placement) ?? {};
  const setter = at === hit ? events.slice(0, events.indexOf(hit)).findLast(({ action }) => action === 'stored') : at;
  // What has been saved is escaped where it is used.
  if (!setter || setter.fn.isDependency || trace.guesses & Guess.Stored)
    return { trace, head: placement.fromHead ? headOf(trace) : undefined };
  // In `show($note)`, the property is used inside `show`.
  const use = lastInput?.fieldCount ? (events.at(-1) ?? hit) : hit;
  const isByOrder = placement.atLaterEnd && use.fn.path === setter.fn.path;
  const isAtSetter = isByOrder ? placeOf(use).span.start < placeOf(setter).span.start : at !== hit;
  return isAtSetter
    ? { trace: { ...trace, at: setter }, otherEnd: hit }
    : { trace: { ...trace, at: hit }, otherEnd: setter };
}

/** Only if the input came in by a parameter of the function in which the finding stands. */
function headOf({ events, hit }: Trace): Span | undefined {
  const before = events.slice(0, events.indexOf(hit));
  return before.some(({ action, fn }) => action === 'parameter' && fn === hit.fn) ? hit.fn.layout.name : undefined;
}

const MAX_FUNCTIONS_BETWEEN_ESCAPERS = 3;

/** Whether the way from one escaper to another is worth a finding. */
export function isEscapedTwice(codebase: Codebase, { events }: Trace): boolean {
  const [first] = events;
  // Text from far away is mostly markup that is shown as source, or has passed a switch.
  const { size } = new Set(events.map(({ fn }) => fn));
  if (size < MAX_FUNCTIONS_BETWEEN_ESCAPERS) return true;
  return size === MAX_FUNCTIONS_BETWEEN_ESCAPERS && !(first && isBehindTag(codebase, first));
}

function isBehindTag(codebase: Codebase, event: Event): boolean {
  const { path, span } = placeOf(event);
  return />['"]\s*\.\s*$/.test(codebase.source(path).slice({ start: Math.max(0, span.start - 20), end: span.start }));
}
