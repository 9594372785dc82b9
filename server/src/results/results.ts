/* What a project's analysis has found, as plain data that needs the analysis no longer. */
import type { Cause } from '../../../shared/causes';
import type { Graded } from '../../../shared/confidence';
import type { Rule, RuleInfo, Severity } from '../../../shared/rules';
import { ruleInfo } from '../../../shared/rules';
import type { SetAsidePath } from '../../../shared/set-aside';
import { possibleCauses } from '../features/causes';
import { declarationMistakes, idleDeclarations } from '../features/declared-functions';
import { gatherFindings } from '../features/findings';
import { misspellingOf } from '../features/misspellings';
import { problemsOf } from '../features/problems';
import type { Finding, HiddenFinding, Intake, Place } from '../features/report';
import { type TraceStep } from '../features/report';
import { toEnd, type Steps } from '../symbols/steps';
import type { Codebase } from '../taint/codebase';
import { blindSpots, type Survey } from '../workspace/blind-spots';
import { CONFIGURATION_FILE, type Configuration } from '../workspace/configuration';

/** From 0, in UTF-16 code units. */
export interface Point {
  readonly line: number;
  readonly character: number;
}

export interface Located {
  /** Relative to the project's root. */
  readonly path: string;
  readonly range: { readonly start: Point; readonly end: Point };
}

export interface Note extends Located {
  readonly message: string;
}

export interface LocatedFinding extends Note, Graded {
  readonly rule: Rule;
  readonly severity: Severity;
  readonly fingerprint: string;
  readonly intake?: Intake;
  /** The word that it is about, which an editor underlines in place of `range`. */
  readonly misspelt?: Located['range'];
  /** Its first line of code. */
  readonly code: string;
  readonly steps: readonly Note[];
  readonly otherInputs: readonly Note[];
  /** For `groupByCause`. */
  readonly possibleCauses: readonly (Cause & Located)[];
}

export interface LocatedProblem extends Note {
  readonly isSyntaxError: boolean;
  /** It is about the whole project, whichever part is reported on. */
  readonly isGeneral: boolean;
}

export interface Results {
  readonly findings: readonly LocatedFinding[];
  readonly hidden: readonly HiddenFinding[];
  /** Those of the hidden ones that would be shown but for a comment, with the reason that it gives, if any. */
  readonly suppressed: readonly (LocatedFinding & { readonly reason: string })[];
  readonly problems: readonly LocatedProblem[];
  /** A warning for each declaration that matches nothing. They are no problems, since no code goes unread. */
  readonly idleDeclarations: readonly string[];
  /** There are flows of low confidence that were not followed, so more findings may be hidden. */
  readonly hasUncountedLow: boolean;
  /** The copies of libraries and the tests that were taken as dependencies. */
  readonly setAside: readonly SetAsidePath[];
  /** The project's own files, with their numbers of lines. */
  readonly files: readonly (readonly [path: string, lines: number])[];
  /** Those that the findings name. */
  readonly rules: readonly (readonly [Rule, RuleInfo])[];
}

/** What results are made from. */
export interface Analysed {
  readonly codebase: Codebase;
  readonly configuration: Configuration;
  /** Files and folders that could not be read, with the reason. */
  readonly unread: ReadonlyMap<string, string>;
  /** Files, each with something that the user should know of it. */
  readonly notes: readonly (readonly [string, string])[];
  /** Documents that are in no project have none. */
  readonly survey?: Survey;
  readonly setAside?: () => readonly SetAsidePath[];
}

const ORIGIN: Point = { line: 0, character: 0 };
const MAX_CODE_LENGTH = 100_000;

export function locate(codebase: Codebase, { path, span }: Place): Located {
  const source = codebase.source(path);
  return { path, range: { start: source.positionAt(span.start), end: source.positionAt(span.end) } };
}

export function locateFinding(codebase: Codebase, finding: Finding): LocatedFinding {
  const { rule, severity, confidence, guesses, fingerprint, intake, message, steps, otherInputs = [] } = finding;
  const noteOf = (step: TraceStep): Note => ({ ...locate(codebase, step), message: step.message });
  const located = locate(codebase, finding);
  const word = misspellingOf(codebase, finding)?.span;
  const source = codebase.source(finding.path);
  const code = source.slice(source.lineSpan(located.range.start.line)).slice(0, MAX_CODE_LENGTH);
  return {
    ...located,
    rule,
    severity,
    confidence,
    guesses,
    fingerprint,
    ...(intake && { intake }),
    ...(word && { misspelt: locate(codebase, { path: finding.path, span: word }).range }),
    message,
    code,
    steps: steps.map(noteOf),
    otherInputs: otherInputs.map(noteOf),
    possibleCauses: possibleCauses(codebase, finding).map(({ kind, name, ...place }) => ({
      kind,
      name,
      ...locate(codebase, place),
    })),
  };
}

export function problemsIn({ codebase, configuration, unread, notes, survey }: Analysed): LocatedProblem[] {
  const atStart = (path: string, message: string, isGeneral: boolean): LocatedProblem => ({
    path,
    range: { start: ORIGIN, end: ORIGIN },
    message,
    isSyntaxError: false,
    isGeneral,
  });
  return [
    ...problemsOf(codebase).map(({ path, offset, message, isSyntaxError }) => ({
      ...locate(codebase, { path, span: { start: offset, end: offset } }),
      message,
      isSyntaxError,
      isGeneral: false,
    })),
    ...[...unread].map(([path, reason]) => atStart(path, `Not analysed: ${reason}.`, false)),
    ...[...notes, ...(survey ? blindSpots(codebase, survey, configuration.acknowledged) : [])].map(([path, message]) =>
      atStart(path, message, true),
    ),
    ...declarationMistakes(codebase, configuration.functions).map((message) =>
      atStart(CONFIGURATION_FILE, message, true),
    ),
  ];
}

/** The codebase must have settled, and must stay as it is until the last step. */
export function* gatherResults(analysed: Analysed): Steps<{ findings: Finding[]; results: Results }> {
  const { codebase, configuration } = analysed;
  const { findings, hidden, suppressed } = yield* gatherFindings(codebase, configuration);
  yield;
  const rules = [...new Set([...findings, ...suppressed].map(({ rule }) => rule))].map((rule) => {
    const { cwe, description } = codebase.program.models.rules.get(rule) ?? {};
    return [rule, ruleInfo(rule) ?? { title: description ?? rule, cwe }] as const;
  });
  const files = codebase
    .ownPaths()
    .sort()
    .map((path) => [path, codebase.source(path).lineCount] as const);
  return {
    findings,
    results: {
      findings: findings.map((finding) => locateFinding(codebase, finding)),
      hidden,
      suppressed: suppressed.map((finding) => ({ ...locateFinding(codebase, finding), reason: finding.reason })),
      hasUncountedLow: codebase.solution.solver.hasLowLeft,
      setAside: analysed.setAside?.() ?? [],
      problems: problemsIn(analysed),
      idleDeclarations: idleDeclarations(codebase, configuration),
      files,
      rules,
    },
  };
}

export function resultsOf(analysed: Analysed): Results {
  return toEnd(gatherResults(analysed)).results;
}
