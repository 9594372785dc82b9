/* Where a flow through a property or global is reported: at the setter's call, or where the value is used. */
import { Codebase } from '../taint/codebase';
import { type Trace } from '../taint/trace/tracer';
import { placeOf } from './wording';

import type { Event } from '../taint/trace/cause';

export interface Placed {
  readonly trace: Trace;
  /** The other end, where a suppression counts too. */
  readonly otherEnd?: Event;
}

export function placed(trace: Trace): Placed {
  const { events, hit, at } = trace;
  const setter = at === hit ? events.slice(0, events.indexOf(hit)).findLast(({ action }) => action === 'stored') : at;
  if (!setter || setter.fn.isDependency) return { trace };
  return { trace, otherEnd: at === hit ? setter : hit };
}

const MAX_FUNCTIONS_BETWEEN_ESCAPERS = 3;

/** Whether the way from one escaper to another is worth a finding. */
export function isEscapedTwice(codebase: Codebase, { events }: Trace, isShared: boolean): boolean {
  const [first, last] = [events[0], events.at(-1)];
  // A global or property that is escaped in place gets its own result back only if the code runs twice.
  if (isShared && first?.fn === last?.fn && first?.site === last?.call) return false;
  // Text from far away is mostly markup that is shown as source, or has passed a switch.
  const { size } = new Set(events.map(({ fn }) => fn));
  if (size < MAX_FUNCTIONS_BETWEEN_ESCAPERS) return true;
  return size === MAX_FUNCTIONS_BETWEEN_ESCAPERS && !(first && isBehindTag(codebase, first));
}

function isBehindTag(codebase: Codebase, event: Event): boolean {
  const { path, span } = placeOf(event);
  return />['"]\s*\.\s*$/.test(codebase.source(path).slice({ start: Math.max(0, span.start - 20), end: span.start }));
}
