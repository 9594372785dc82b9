/* A function that is too much work to analyse in full is analysed again, with less told apart in each value. */
import { flattened, withFlatParts } from '../domain/bounds';
import { weightOf, type Value } from '../domain/value';
import { isCarried } from '../graph/cells';
import { MAX_COARSE_WEIGHT } from '../limits';
import type { CallFacts } from './facts/facts';
import { outlineOf } from './facts/outline';
import type { Frame } from './frame';

/** Returns the value itself, unless the analysis is a coarse one. */
export function affordable({ output }: Frame, value: Value, name = ''): Value {
  if (!output.isCoarse || weightOf(value) <= MAX_COARSE_WEIGHT) return value;
  const flat = withFlatParts(value);
  // The elements of a carried array are as unrelated as variables are.
  return (flat.shape?.size ?? 0) > MAX_COARSE_WEIGHT && !isCarried(name) ? flattened(value) : flat;
}

export function affordableFacts({ output }: Frame, facts: CallFacts): CallFacts {
  return output.isCoarse ? outlineOf(facts) : facts;
}
