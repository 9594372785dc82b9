/* From the engine's hits to the findings that a user sees. */
import { createHash } from 'node:crypto';
import { isAtLeast, type Confidence } from '../../../shared/confidence';
import {
  ruleInfo,
  SEVERITIES,
  UNUSED_SUPPRESSION,
  type Rule,
  type RuleSettings,
  type Severity,
} from '../../../shared/rules';
import type { FunctionSymbol } from '../symbols/declarations';
import { toEnd, type Steps } from '../symbols/steps';
import type { Codebase } from '../taint/codebase';
import { Kind } from '../taint/domain/kinds';
import { debugReports, invalidAnnotations } from './annotation-findings';
import { flowFindings, hitsByPlace } from './flow-findings';
import { inputNames, type Inflow } from './input-names';
import { inspectionIssues } from './inspection';
import {
  compareTexts,
  confidenceOf,
  type Candidate,
  type Finding,
  type HiddenFinding,
  type SuppressedFinding,
} from './report';
import { psalmRulesIn, suppressedAmong, unreadableIgnores, unusedSuppressions } from './suppressions';

export interface ReportSettings {
  readonly rules: RuleSettings;
  readonly minimumSeverity: Severity;
  /** The least that is shown. */
  readonly confidence: Confidence;
  /** With one, findings get their `intake`. */
  readonly baseline?: string;
  /** With this too, and so do the suppressed ones. */
  readonly namesInputs?: boolean;
  /** With any, there may be rules that are not known, as a plugin need not have run. */
  readonly plugins?: readonly string[];
}

/** A part of the findings. */
export interface Scope {
  readonly functions: readonly FunctionSymbol[];
  /** Those of them that the solver has not caught up with. */
  readonly edited?: ReadonlySet<FunctionSymbol>;
}

export interface Gathered {
  readonly findings: Finding[];
  readonly hidden: HiddenFinding[];
  /** Those of the hidden ones that would be shown but for a comment. */
  readonly suppressed: SuppressedFinding[];
}

/** The codebase must have settled. Sorted by path, position and rule. */
export function findingsOf(codebase: Codebase, settings: ReportSettings, scope?: Scope): Finding[] {
  return toEnd(gatherFindings(codebase, settings, scope)).findings;
}

export function* gatherFindings(codebase: Codebase, settings: ReportSettings, scope?: Scope): Steps<Gathered> {
  const isOn = (rule: Rule): boolean => severityOf(codebase, rule, settings) !== undefined;
  // Psalm's suppressions count anywhere in a trace.
  const tracesLow = settings.confidence === 'low' || psalmRulesIn(codebase).length > 0;
  if (settings.confidence === 'low') yield* codebase.solution.followLow();
  const direct: Candidate[] = [];
  const ofAnyObject: Candidate[] = [];
  for (const fn of scope?.functions ?? codebase.ownFunctions()) {
    const isEdited = scope?.edited?.has(fn) ?? false;
    if (fn.signature.annotations.length > 0) direct.push(...invalidAnnotations(codebase, fn));
    if (isEdited || codebase.analyses.analysisOf(fn.id)?.hasDebugRequests) direct.push(...debugReports(codebase, fn));
    for (const hits of hitsByPlace(codebase.solution.hitsOf(fn.id))) {
      for (const { candidate, isOfAnyObject } of flowFindings(codebase, hits, isOn, tracesLow))
        (isOfAnyObject ? ofAnyObject : direct).push(candidate);
      yield;
    }
  }
  return yield* findingsAmong(codebase, { direct, ofAnyObject }, settings, scope);
}

/** `ofAnyObject` are the candidates that rest on what any object of a class may hold. */
export function* findingsAmong(
  codebase: Codebase,
  { direct, ofAnyObject }: Record<'direct' | 'ofAnyObject', readonly Candidate[]>,
  settings: ReportSettings,
  scope?: Scope,
): Steps<Gathered> {
  const isOn = (rule: Rule): boolean => severityOf(codebase, rule, settings) !== undefined;
  const ofFiles = scope
    ? []
    : [...inspectionIssues(codebase), ...unreadableIgnores(codebase, !settings.plugins?.length)];
  const candidates = [...direct, ...ofFiles, ...withoutRepeats(ofAnyObject, direct)];
  const own = distinct(candidates.filter(({ path }) => codebase.roleOf(path) === 'own'));
  const used = new Set([...direct, ...ofAnyObject].flatMap(({ ignoredSinks }) => ignoredSinks?.comments ?? []));
  const reasons = suppressedAmong(codebase, own, used);
  const unused = !scope && isOn(UNUSED_SUPPRESSION) ? unusedSuppressions(codebase, used, isOn) : [];
  const excused = suppressedAmong(codebase, unused);
  const left = [...own, ...unused].filter((candidate) => !reasons.has(candidate) && !excused.has(candidate));
  const { findings, hidden, suppressed } = withFingerprints(codebase, distinct(left), reasons, settings);
  const shown = [...direct, ...ofAnyObject].filter(
    (candidate) => isAtLeast(confidenceOf(candidate), settings.confidence) && !endsIgnored(candidate),
  );
  const { baseline, namesInputs } = settings;
  const complete = baseline !== undefined || namesInputs ? yield* withIntakes(codebase, findings, shown) : findings;
  return {
    findings: complete.sort(byPlace),
    hidden,
    suppressed: namesInputs ? yield* withIntakes(codebase, suppressed, suppressed) : suppressed,
  };
}

/**
 * A flow that is reported for one object need not be reported again, with no more confidence, for its whole class.
 * Low ones are not compared, since that takes their traces.
 */
function withoutRepeats(ofAnyObject: readonly Candidate[], direct: readonly Candidate[]): Candidate[] {
  if (ofAnyObject.every(isLow)) return [...ofAnyObject];
  const flows = new Map<string, Confidence>();
  for (const candidate of direct.filter((each) => !isLow(each))) {
    const ends = endsOf(candidate);
    if (flows.get(ends) !== 'high') flows.set(ends, confidenceOf(candidate));
  }
  return ofAnyObject.filter(
    (candidate) => isLow(candidate) || !isAtLeast(flows.get(endsOf(candidate)) ?? 'low', confidenceOf(candidate)),
  );
}

function endsIgnored({ ignoredSinks }: Candidate): boolean {
  return ignoredSinks?.areAll === true;
}

function isLow(candidate: Candidate): boolean {
  return confidenceOf(candidate) === 'low';
}

function* withIntakes<Each extends Finding>(
  codebase: Codebase,
  findings: readonly Each[],
  all: readonly Candidate[],
): Steps<Each[]> {
  // One candidate stands for all at its place, which may have other inputs.
  const arrivals = new Map<string, Inflow[]>();
  for (const candidate of all) {
    const { flow } = candidate;
    if (flow && flow.kind !== Kind.Escaped)
      arrivals.set(placeKey(candidate), [...(arrivals.get(placeKey(candidate)) ?? []), flow.inflow]);
  }
  const repeats = new Map<string, number>();
  const result: Each[] = [];
  for (const finding of findings) {
    const inputs = inputNames(codebase, arrivals.get(placeKey(finding)) ?? []);
    const firstEqual = fingerprintOf(identityOf(codebase, finding), 1);
    const repeat = counted(repeats, [firstEqual, ...inputs].join('\n'));
    const fn = finding.flow?.trace.at.fn;
    const holder = fn?.signature.kind === 'script' ? undefined : fn?.title;
    const code = fingerprintOf(codeOf(codebase, finding), 1);
    result.push({ ...finding, intake: { inputs, firstEqual, repeat, holder, code } });
    yield;
  }
  return result;
}

function counted(counts: Map<string, number>, key: string): number {
  const count = (counts.get(key) ?? 0) + 1;
  counts.set(key, count);
  return count;
}

function placeKey(candidate: Candidate): string {
  const { path, expression, rule, flow } = candidate;
  return `${path}\n${expression.start}\n${rule}\n${flow ? '' : candidate.message}`;
}

function endsOf({ rule, steps }: Candidate): string {
  return [rule, ...[steps[0], steps.at(-1)].map((step) => `${step?.path}:${step?.span.start}`)].join('\n');
}

/** One for each place: the first of the most confident, and if possible one whose sinks are not all ignored. */
function distinct(candidates: readonly Candidate[]): Candidate[] {
  const best = new Map<string, Candidate>();
  for (const candidate of candidates) {
    const key = placeKey(candidate);
    const known = best.get(key);
    if (!known || isBetter(candidate, known)) best.set(key, candidate);
  }
  return [...best.values()].sort(byPlace);
}

function isBetter(a: Candidate, b: Candidate): boolean {
  return endsIgnored(a) === endsIgnored(b) ? !isAtLeast(confidenceOf(b), confidenceOf(a)) : endsIgnored(b);
}

function byPlace(a: Candidate, b: Candidate): number {
  return compareTexts(a.path, b.path) || a.span.start - b.span.start || compareTexts(a.rule, b.rule);
}

function severityOf({ program }: Codebase, rule: Rule, settings: ReportSettings): Severity | undefined {
  return severityUnder(settings, rule, ruleInfo(rule) ?? program.models.rules.get(rule));
}

/** As far as can be told without a project's models. */
export function isReported(rule: string, settings: ReportSettings): boolean {
  return severityUnder(settings, rule, ruleInfo(rule)) !== undefined;
}

function severityUnder(
  { rules, minimumSeverity }: ReportSettings,
  rule: Rule,
  info: { readonly severity?: Severity | 'off' } | undefined,
): Severity | undefined {
  const preset = info?.severity ?? 'normal';
  const setting = rules[rule] ?? preset;
  const usual = preset === 'off' ? 'low' : preset;
  const severity = setting === true ? usual : setting;
  if (severity === false || severity === 'off') return undefined;
  return SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(minimumSeverity) ? severity : undefined;
}

/**
 * Equal findings are told apart by their numbers, which no setting may change. So a hidden one keeps its number, and
 * the low ones, which come and go most, are numbered and returned last. The suppressed ones follow those.
 */
function withFingerprints(
  codebase: Codebase,
  candidates: readonly Candidate[],
  reasons: ReadonlyMap<Candidate, string>,
  settings: ReportSettings,
): Gathered {
  const counts = new Map<string, number>();
  const numbered = (candidate: Candidate): string => {
    const identity = identityOf(codebase, candidate);
    return fingerprintOf(identity, counted(counts, identity));
  };
  const { findings, hidden, suppressed }: Gathered = { findings: [], hidden: [], suppressed: [] };
  for (const candidate of [
    ...candidates.filter((each) => !isLow(each)),
    ...candidates.filter(isLow),
    ...reasons.keys(),
  ]) {
    const severity = severityOf(codebase, candidate.rule, settings);
    if (!severity) continue;
    const confidence = confidenceOf(candidate);
    const reason = reasons.get(candidate);
    if (reason !== undefined) hidden.push({ path: candidate.path, cause: 'suppressed' });
    if (isAtLeast(confidence, settings.confidence)) {
      const { guesses = [] } = candidate;
      const finding = { ...candidate, severity, confidence, guesses, fingerprint: numbered(candidate) };
      if (reason === undefined) findings.push(finding);
      else suppressed.push({ ...finding, reason });
    } else if (reason === undefined) {
      const fingerprint = isLow(candidate) && settings.baseline === undefined ? undefined : numbered(candidate);
      hidden.push({ path: candidate.path, cause: 'lowConfidence', fingerprint });
    }
  }
  return { findings, hidden, suppressed };
}

function identityOf(codebase: Codebase, candidate: Candidate): string {
  const { rule, path, flow } = candidate;
  return [rule, path, flow?.trace.at.fn.title, codeOf(codebase, candidate)].join('\n');
}

function codeOf(codebase: Codebase, { path, expression }: Candidate): string {
  return codebase.source(path).slice(expression).replace(/\s+/g, '');
}

function fingerprintOf(identity: string, occurrence: number): string {
  return createHash('sha256').update(`${identity}\n${occurrence}`).digest('hex').slice(0, 16);
}
