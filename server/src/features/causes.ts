/* The places on a finding's way at which one repair could clear it, and others with it. */
import type { Cause } from '../../../shared/causes';
import type { FunctionSymbol } from '../symbols/declarations';
import type { Codebase } from '../taint/codebase';
import { Kind } from '../taint/domain/kinds';
import type { Event } from '../taint/trace/cause';
import type { Candidate, Place } from './report';
import { excerpt, placeOf } from './wording';

/** Those nearest to the sink come first, since a repair there breaks the least. */
export function possibleCauses(codebase: Codebase, { flow }: Candidate): (Cause & Place)[] {
  if (!flow) return [];
  const { events } = flow.trace;
  // Where an accessor hands the input out, the line that reads the whole request is no place for a repair.
  const hasAccessor = events.some((event) => event.action === 'result' && codebase.tracer.isRead(event));
  const causesAt = (event: Event): (Cause & Place)[] => {
    const { action, callee, subject } = event;
    const place = placeOf(event);
    if (action === 'sink' || action === 'saved')
      return [{ kind: action === 'sink' ? 'sink' : 'store', name: subject ?? excerpt(codebase, place), ...place }];
    if (action === 'source')
      return hasAccessor || flow.kind === Kind.Escaped
        ? []
        : [{ kind: 'input', name: excerpt(codebase, place), ...place }];
    return (action === 'result' || action === 'through') && callee && isNamed(callee)
      ? [{ kind: 'function', name: callee.title, path: callee.path, span: callee.layout.name }]
      : [];
  };
  return events
    .flatMap(causesAt)
    .filter(({ path }) => codebase.roleOf(path) === 'own')
    .reverse();
}

function isNamed({ signature: { kind } }: FunctionSymbol): boolean {
  return kind === 'function' || kind === 'method';
}
