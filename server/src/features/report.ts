import type { Confidence } from '../../../shared/confidence';
import type { Rule, Severity } from '../../../shared/rules';
import type { Span } from '../syntax/ir';
import type { Context } from '../taint/contexts/context';
import type { Kind } from '../taint/domain/kinds';
import type { Event } from '../taint/trace/cause';
import type { Trace } from '../taint/trace/tracer';
import type { Inflow } from './input-names';
import type { Suppression } from './suppressions';

export interface Place {
  readonly path: string;
  readonly span: Span;
}

export interface TraceStep extends Place {
  readonly message: string;
}

export interface Range extends Place {
  /** The offending expression itself. `span` may start earlier, on the line of its call. */
  readonly expression: Span;
}

/**
 * A finding before settings and suppressions have had their say. Its `message`, `steps`, `guesses`, `otherInputs` and
 * `flow.trace` may be built on demand, which is costly: do not read them of one that is hidden, nor spread it.
 */
export interface Candidate extends Range {
  readonly rule: Rule;
  readonly message: string;
  readonly steps: readonly TraceStep[];
  /** Absent means high. */
  readonly confidence?: Confidence;
  /** What the analysis has assumed on the way, as plain sentences. */
  readonly guesses?: readonly string[];
  /** Where other input is read that arrives in the same value. Each message is the input's name. */
  readonly otherInputs?: readonly TraceStep[];
  /** For a flow through a property or global: its other end, where a suppression counts too. */
  readonly otherEnd?: Range;
  readonly ignoredSinks?: IgnoredSinks;
  readonly flow?: {
    readonly kind: Kind;
    readonly trace: Trace;
    /** Of all the inputs that meet in the value. */
    readonly sources: readonly Event[];
    /** The contexts in which it lands, if it is escaped, but not for them. */
    readonly landing: Context;
    readonly inflow: Inflow;
  };
}

/** The `phaint-ignore` comments at the sinks that a value reaches. */
export interface IgnoredSinks {
  readonly comments: readonly Suppression[];
  /** It reaches no other sink. */
  readonly areAll: boolean;
}

export interface Finding extends Candidate {
  readonly severity: Severity;
  readonly confidence: Confidence;
  readonly guesses: readonly string[];
  /** Stays the same when lines move. */
  readonly fingerprint: string;
  /** Only for a baseline or a comparison, since it takes a look at every function that input comes through. */
  readonly intake?: Intake;
}

export interface SuppressedFinding extends Finding {
  /** What its comment says. Empty if that gives none. */
  readonly reason: string;
}

/** A finding that is only counted. */
export interface HiddenFinding {
  readonly path: string;
  readonly cause: 'lowConfidence' | 'suppressed';
  /** One that is hidden for its confidence is sure to have it if the settings name a baseline. */
  readonly fingerprint?: string;
}

export function confidenceOf({ confidence = 'high' }: Candidate): Confidence {
  return confidence;
}

/** What arrives at a finding. */
export interface Intake {
  readonly inputs: readonly string[];
  /** The fingerprint of the first finding with the same rule, function and code. */
  readonly firstEqual: string;
  /** Its number, from 1, among those of them that also have the same inputs. */
  readonly repeat: number;
  /** The title of its function, unless it stands outside any. */
  readonly holder?: string;
  /** A digest of the offending code, which no move and no reformatting changes. */
  readonly code: string;
}

/** Code that was skipped, cut short or only partly parsed. */
export interface Problem {
  readonly path: string;
  readonly offset: number;
  readonly message: string;
  readonly isSyntaxError: boolean;
}

/** An order that no locale changes. */
export function compareTexts(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
