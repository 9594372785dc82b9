/*
 * A method that reads `$this->name` may be given any object of its class, and so also reads the cell of that property.
 * What it returns from there reaches only the callers that do not know their object either.
 */
import { ANY_KEY, ELEMENTS, fieldName, LISTED, type Origin, type Step } from '../domain/origin';
import { locate, type CallSite, type Holder } from '../graph/flow-graph';
import { MAX_PATH_FIELDS } from '../limits';

/** What `ifShared` in a callee means at one call: nothing, `shared` if it holds, or the caller's own conditions. */
export function sharingAt(call: CallSite, property: Origin): readonly Holder[] {
  const { root, steps } = locate(property);
  // Callers pass the globals that a function names.
  if (root.kind === 'global' && property.fieldCount === 0) return [];
  const argument = call.arguments.find((each) => each.root === root);
  if (!argument) return SHARED;
  const [first = '', ...rest] = steps;
  const { holders, parts } = argument;
  const isAnyPart = first === ELEMENTS || first === ANY_KEY || first === LISTED;
  const part = isAnyPart ? [...(parts?.values() ?? [])].flat() : parts?.get(fieldName(first) ?? first);
  const below = (all: readonly Holder[], way: readonly Step[]): Holder[] =>
    all.map((holder) => {
      const origin = holder === 'shared' ? undefined : holder.along(way);
      return origin?.isExact && origin.fieldCount <= MAX_PATH_FIELDS ? origin : 'shared';
    });
  // The caller has written the property itself, and passes what it holds.
  if (rest.length === 0) return part ? holders.filter((holder) => holder === 'shared') : below(holders, steps);
  if (part && !isAnyPart) return below(part, rest);
  return holders.length > 0 || part ? [...below(holders, steps), ...below(part ?? [], rest)] : SHARED;
}

const SHARED: readonly Holder[] = ['shared'];
