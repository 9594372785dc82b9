/* A function that is too much work to analyse in full is analysed again, with less told apart in each value. */
import { withFlatParts } from '../domain/bounds';
import { mapAllTaints } from '../domain/traverse';
import { weightOf, type Value } from '../domain/value';
import type { Frame } from './frame';
import { coarsen } from './pooled-values';

const MAX_COARSE_WEIGHT = 12;

/** Returns the value itself, unless the analysis is a coarse one. */
export function affordable(frame: Frame, value: Value): Value {
  if (!frame.output.isCoarse || weightOf(value) <= MAX_COARSE_WEIGHT) return value;
  return mapAllTaints(withFlatParts(value), (taints) => coarsen(frame, taints));
}
