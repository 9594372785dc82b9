/** Long work that can be paused, or given up, between any two steps. */
export type Steps<Result> = Generator<undefined, Result, undefined>;

/** Undefined if `shouldPause` has said so first. The same steps can then be resumed. */
export function advanceSteps<Result>(steps: Steps<Result>, shouldPause: () => boolean): { value: Result } | undefined {
  while (!shouldPause()) {
    const step = steps.next();
    if (step.done) return step;
  }
  return undefined;
}

export function toEnd<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
