/* What a callback shows of an argument, for a model that lets it decide. */
import type { Site } from '../../../syntax/ir';
import { NOTHING, type Value } from '../../domain/value';
import { callValue } from '../calls/callables';
import type { Frame } from '../frame';
import { guardOf } from '../guards/refinements';

/** See `Call.checkedBy`. The callback answers for what it does with the arguments, and the caller goes on in any case. */
export function checkedBy(
  frame: Frame,
  at: Site,
  callback: Value,
  args: readonly Value[],
  position: number,
  outcome: boolean | undefined,
): Value {
  const { state, equalities } = frame;
  const slot = state.slot('checked argument');
  const before = state.save();
  state.set(slot, args[position] ?? NOTHING);
  const expression = { op: 'variable', at, slot } as const;
  const actuals = args.map((value, each) => ({ value, site: at, ...(each === position ? { expression } : {}) }));
  equalities.guard = undefined;
  callValue(frame, callback, { at, actuals, isPublication: true }, at);
  const returned = state.live ? state.get(slot) : (args[position] ?? NOTHING);
  const refinement = guardOf(frame, expression).find(
    (each) => each.expression === expression && each[outcome ? 'whenTrue' : 'whenFalse'],
  );
  equalities.guard = undefined;
  state.restore(before);
  return (outcome === undefined ? undefined : refinement?.[outcome ? 'whenTrue' : 'whenFalse']?.(returned)) ?? returned;
}
