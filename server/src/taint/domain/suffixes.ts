/* What a text does to the tainted text before it. A slash makes a name that of a folder, and a word makes it a part of a name. */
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

const BEFORE_NAME = ContextMap.byVariant((context, variant) =>
  variant === Variant.Name ? NOWHERE : placesOf(context, variant),
);

/** `$module . '_info'` can only name the few functions that end so. */
export function endedWithName(suffix: string, taints: Taints): Taints {
  const isName = /^\w{3,}$/.test(suffix) && taints.some(({ kinds }) => kinds & Kind.Code);
  return isName ? behind(BEFORE_NAME, taints) : taints;
}
