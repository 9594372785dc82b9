/* The JSON report. Paths are relative to the current folder, with `/`. Lines and columns start at 1. */
import type { Cause } from './causes';
import type { Confidence } from './confidence';
import type { Rule, Severity } from './rules';
import type { SetAsidePath } from './set-aside';

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface ReportedFinding extends Position {
  readonly rule: Rule;
  readonly severity: Severity;
  /** How likely it is to be real. */
  readonly confidence: Confidence;
  /** What the analysis has assumed on the way, as plain sentences. */
  readonly guesses: readonly string[];
  readonly message: string;
  readonly fingerprint: string;
  readonly endLine: number;
  readonly endColumn: number;
  /** The number of its weakness in the Common Weakness Enumeration, if its rule has one. */
  readonly cwe?: number;
  /** From the source to the sink. */
  readonly trace: readonly (Position & { readonly message: string })[];
  /** Where other input is read that arrives in the same value, if any is. */
  readonly otherInputs?: readonly (Position & { readonly name: string })[];
}

/** A place that is behind several findings. */
export interface ReportedCause extends Cause, Position {
  /** Their positions in the report's `findings`, from 0. */
  readonly findings: readonly number[];
}

export interface ReportedProblem {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

export interface Report {
  readonly findings: ReportedFinding[];
  /** The one behind the most findings comes first. A finding has one at most. */
  causes: ReportedCause[];
  /** Whatever was skipped, cut short or only partly parsed. */
  readonly problems: ReportedProblem[];
  readonly stats: {
    files: number;
    lines: number;
    /** How many findings are left out, by cause. Each is counted once: as suppressed, or else for its confidence. */
    hidden: { lowConfidence: number; suppressed: number; baselined: number };
    /** Present with `--diff`. `existing` is how many findings are left out since the commit has them too. */
    diff?: { readonly ref: string; readonly commit: string; existing: number };
    /** Present if flows of low confidence were too many to follow for a count, so that there may be more such findings. */
    hasUncountedLowConfidence?: true;
    /** Present if copies of libraries, or tests, were taken as dependencies although the configuration does not say so. */
    dependencies?: SetAsidePath[];
    /** How many of the baseline's entries for the scanned paths have no finding any more. */
    staleBaselineEntries: number;
  };
}
