/* After `$ok = is_numeric($a)`, a test of `$ok` is one of `$a`. */
import type { Scalar } from '../../../syntax/ir';
import { Type } from '../../../syntax/types';
import { modify } from '../../domain/operations';
import { isTruthy } from '../../domain/scalars';
import { constant, type Value } from '../../domain/value';
import type { Frame } from '../frame';
import type { Snapshot } from '../state/state';
import type { Outcomes } from './refinements';

/** What one variable is if a result is true or false, for as long as it still has the value `seen`. */
interface Difference {
  readonly slot: number;
  readonly seen: Value;
  readonly whenTrue: Value;
  readonly whenFalse: Value;
}

const remembered = new WeakMap<Value, readonly Difference[]>();

/** Goes on with either outcome, and returns a result by which they can be told apart again. */
export function remember({ state }: Frame, result: Value, whenTrue: Snapshot, whenFalse: Snapshot): Value {
  const differing: Omit<Difference, 'seen'>[] = [];
  for (let slot = 0; slot < Math.max(whenTrue.length, whenFalse.length); slot++) {
    if (whenTrue[slot] !== whenFalse[slot])
      differing.push({
        slot,
        whenTrue: whenTrue[slot] ?? state.initial(slot),
        whenFalse: whenFalse[slot] ?? state.initial(slot),
      });
  }
  state.restore(state.merge(whenFalse, whenTrue));
  if (differing.length === 0) return result;
  const own = modify(result, {});
  remembered.set(
    own,
    differing.map((each) => ({ ...each, seen: state.get(each.slot) })),
  );
  return own;
}

export function recall({ state }: Frame, outcomes: Outcomes): void {
  for (const difference of remembered.get(outcomes.value) ?? []) {
    for (const outcome of ['whenTrue', 'whenFalse'] as const) {
      const snapshot = outcomes[outcome];
      if (snapshot && (snapshot[difference.slot] ?? state.initial(difference.slot)) === difference.seen)
        snapshot[difference.slot] = difference[outcome];
    }
  }
}

/** For `$ok === false` and the like, where that says no more than the truth of `$ok`. */
export function recallCompared(
  frame: Frame,
  value: Value,
  scalar: Scalar,
  isStrict: boolean,
  outcomes: Outcomes,
): void {
  const { type } = constant(scalar);
  const isByTruth = type === Type.Bool ? !isStrict || value.type === type : scalar === 0 && value.type === type;
  const [equal, other] = [outcomes.whenTrue, isByTruth ? outcomes.whenFalse : undefined];
  if (isTruthy(scalar)) recall(frame, { value, whenTrue: equal, whenFalse: other });
  // A function that also gives numbers means an error by `false`.
  else if (isByTruth || scalar === 0) recall(frame, { value, whenTrue: other, whenFalse: equal });
}
