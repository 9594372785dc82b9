/*
 * Counts the work on values, in steps, so that it ends at the same point on every machine. The count must not depend
 * on what was computed earlier, or an edit could give another result than a fresh scan. So work on two values that may
 * be one object is charged only if they differ, and work whose result is cached is `uncounted`.
 */

/** For one piece of work, such as one analysis of a function. The costliest in WordPress takes 2 million. */
export const MAX_STEPS = 3_000_000;

export class TooMuchWork extends Error {}

let left = Infinity;

export function spend(steps: number): void {
  if ((left -= steps) < 0) throw new TooMuchWork();
}

/** For comparing or copying so many items, which is far less work than a step each. */
export function glanceAt(items: number): void {
  spend(items >> 5);
}

/** Throws `TooMuchWork` once `work` has spent more than `steps`. An outer budget is not charged. */
export function withBudget<Result>(steps: number, work: () => Result): Result {
  const outer = left;
  left = steps;
  try {
    return work();
  } finally {
    left = outer;
  }
}

/** Runs `work` on a budget of its own, for the caller to `spend` its steps. */
export function measured<Result>(work: () => Result): { result: Result; steps: number } {
  return withBudget(MAX_STEPS, () => ({ result: work(), steps: MAX_STEPS - left }));
}

/** Undefined if `work` passes the budget. */
export function unlessTooMuch<Result>(work: () => Result): Result | undefined {
  try {
    return withBudget(MAX_STEPS, work);
  } catch (error) {
    if (error instanceof TooMuchWork) return undefined;
    throw error;
  }
}

export function uncounted<Result>(work: () => Result): Result {
  return withBudget(Infinity, work);
}
