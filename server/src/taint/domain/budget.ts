/*
 * Counts the work on values, in steps, so that it ends at the same point on every machine. The count must not depend
 * on what was computed earlier, or an edit could give another result than a fresh scan. So work on two values that may
 * be one object is charged only if they differ, and work whose result is cached is `uncounted`.
 */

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

export function stepsLeft(): number {
  return left;
}

export function uncounted<Result>(work: () => Result): Result {
  return withBudget(Infinity, work);
}
