/* A `phaint-ignore` at a sink hides the flows that end there, and must not hide one that also ends elsewhere. */
import type { Kind } from '../taint/domain/kinds';
import type { Hit } from '../taint/solve/hits';
import { hitsBySink, sinkOf } from '../taint/trace/sinks-behind';
import type { Event } from '../taint/trace/cause';
import type { IgnoredSinks } from './report';
import type { Suppression } from './suppressions';

/** The hits that are left, each leading to a sink that is not ignored. If none is left, they are the given ones. */
export function pastIgnoredSinks(
  hits: readonly Hit[],
  kind: Kind,
  ignoresAt: (sink: Event, hit: Hit) => readonly Suppression[],
): { hits: readonly Hit[]; ignoredSinks?: IgnoredSinks } {
  const comments = new Set<Suppression>();
  const isOpen = (hit: Hit): boolean => {
    const found = ignoresAt(sinkOf(hit), hit);
    for (const comment of found) comments.add(comment);
    return found.length === 0;
  };
  const open = hits.flatMap((hit) =>
    isOpen(hit) ? hit : hitsBySink(hit).filter((other) => other.danger & kind && isOpen(other)),
  );
  if (comments.size === 0) return { hits };
  return { hits: open.length > 0 ? open : hits, ignoredSinks: { comments: [...comments], areAll: open.length === 0 } };
}
