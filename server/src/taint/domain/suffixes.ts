/* What a text does to the tainted text before it. Only a path has such a place: a slash makes a name that of a folder. */
import { Context } from '../contexts/context';
import { FOLDER_NAME, Segment, SEGMENT } from '../contexts/segments';
import { NOWHERE, placesOf, Variant } from '../contexts/variants';
import { ContextMap } from './context-map';
import { Kind } from './kinds';
import { behind, type Taints } from './taint';
import { stateAfter, type Text } from './text';

const BEFORE_SLASH = ContextMap.byVariant(
  (context, variant) =>
    placesOf(context, variant) |
    (context === Context.LocalPath && variant !== Variant.PathStart ? FOLDER_NAME : NOWHERE),
);
const BEFORE_OTHER = ContextMap.byVariant((context, variant) => placesOf(context, variant) & ~FOLDER_NAME);

export function endedWith(suffix: Text, taints: Taints): Taints {
  const state: Segment = stateAfter(suffix, SEGMENT, Segment.End);
  if (state === Segment.End) return taints;
  const map = state === Segment.Slash ? BEFORE_SLASH : BEFORE_OTHER;
  const isMoved = taints.some(
    ({ kinds, escaped, contexts }) => (kinds | escaped) & Kind.Path && map.after(contexts) !== contexts,
  );
  return isMoved ? behind(map, taints) : taints;
}
