/* Keeps the results of one codebase, and builds them anew in steps that an edit can cut short. */
import type { Fix } from '../features/fixes/fix';
import type { Finding } from '../features/report';
import { gatherResults, type Analysed, type Results } from '../results/results';
import { advanceSteps, type Steps } from '../symbols/steps';

/** It is right until the codebase next changes. */
export interface Snapshot extends Analysed {
  readonly findings: readonly Finding[];
  readonly results: Results;
  /** An editor asks again whenever the cursor moves. */
  readonly fixes: Map<Finding, Fix[]>;
}

export class Reporter {
  snapshot: Snapshot | undefined;
  private gathering: Steps<{ findings: Finding[]; results: Results }> | undefined;

  outdate(): void {
    this.snapshot = this.gathering = undefined;
  }

  /** The codebase must have settled. Returns whether there is a snapshot. */
  work(analysed: Analysed, shouldPause: () => boolean): boolean {
    if (this.snapshot) return true;
    const gathered = advanceSteps((this.gathering ??= gatherResults(analysed)), shouldPause);
    this.snapshot = gathered && { ...analysed, ...gathered.value, fixes: new Map() };
    return this.snapshot !== undefined;
  }
}
