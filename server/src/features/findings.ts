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
import { spanOf, type Span } from '../syntax/ir';
import type { Codebase } from '../taint/codebase';
import { Context } from '../taint/contexts/context';
import { contextsOf, startOf } from '../taint/domain/flow';
import { Kind } from '../taint/domain/kinds';
import { dangerOf, mergeTaints } from '../taint/domain/taint';
import type { Hit } from '../taint/interpret/findings';
import { aimOf } from '../taint/trace/candidates';
import type { Event } from '../taint/trace/cause';
import { debugReports, invalidAnnotations } from './annotation-findings';
import { inputNames, type Arrival } from './input-names';
import { inspectionIssues } from './inspection';
import { isEscapedTwice, placed } from './placement';
import type { Candidate, Finding, HiddenFinding, Range } from './report';
import { compareTexts, confidenceOf } from './report';
import { unusedSuppressions, withoutSuppressed, type Suppression } from './suppressions';
import { dangersIn, messageFor, otherInputsOf, placeOf, stepsOf } from './wording';

const UNLIKELY = 'SecurityCheck-LikelyFalsePositive';

export interface ReportSettings {
  readonly rules: RuleSettings;
  readonly minimumSeverity: Severity;
  /** The least that is shown. */
  readonly confidence: Confidence;
  /** With one, findings get their `intake`. */
  readonly baseline?: string;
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
}

/** The codebase must have settled. Sorted by path, position and rule. */
export function findingsOf(codebase: Codebase, settings: ReportSettings, scope?: Scope): Finding[] {
  return toEnd(gatherFindings(codebase, settings, scope)).findings;
}

export function* gatherFindings(codebase: Codebase, settings: ReportSettings, scope?: Scope): Steps<Gathered> {
  const { solver, tracer } = codebase;
  const isOn = (rule: Rule): boolean => severityOf(codebase, rule, settings) !== undefined;
  const direct: Candidate[] = [];
  const pooled: Candidate[] = [];
  for (const fn of scope?.functions ?? codebase.ownFunctions()) {
    const isEdited = scope?.edited?.has(fn) ?? false;
    if (fn.signature.annotations.length > 0) direct.push(...invalidAnnotations(codebase, fn));
    if (!isEdited && !solver.isNotable(fn.id)) continue;
    const analysis = solver.analysisOf(fn.id);
    if (isEdited || analysis?.hasDebugRequests) direct.push(...debugReports(codebase, fn));
    if (analysis?.hasMutedHits && isOn(UNLIKELY)) {
      for (const hit of mergedBySite(tracer.hits(fn, 'mutedHits')))
        direct.push(...candidatesFor(codebase, hit, isOn, UNLIKELY));
    }
    if (!isEdited && !solver.hasHits(fn.id)) continue;
    for (const hit of mergedBySite(tracer.hits(fn))) {
      (hit.isGuess ? pooled : direct).push(...candidatesFor(codebase, hit, isOn));
      yield;
    }
  }
  return yield* findingsAmong(codebase, { direct, pooled }, settings, scope);
}

/** `pooled` are the candidates that rest on what any object of a class may hold. */
export function* findingsAmong(
  codebase: Codebase,
  { direct, pooled }: Record<'direct' | 'pooled', readonly Candidate[]>,
  settings: ReportSettings,
  scope?: Scope,
): Steps<Gathered> {
  const isOn = (rule: Rule): boolean => severityOf(codebase, rule, settings) !== undefined;
  const candidates = [...direct, ...(scope ? [] : inspectionIssues(codebase)), ...withoutRepeats(pooled, direct)];
  const own = distinct(candidates.filter(({ path }) => codebase.roleOf(path) === 'own'));
  const used = new Set<Suppression>();
  const left = new Set(withoutSuppressed(codebase, own, used));
  const unused =
    !scope && isOn(UNUSED_SUPPRESSION) ? withoutSuppressed(codebase, unusedSuppressions(codebase, used, isOn)) : [];
  const suppressed = own
    .filter((candidate) => !left.has(candidate) && isOn(candidate.rule))
    .map(({ path }): HiddenFinding => ({ path, cause: 'suppressed' }));
  const { findings, hidden } = withFingerprints(codebase, distinct([...left, ...unused]), settings);
  const shown = [...direct, ...pooled].filter((candidate) => isAtLeast(confidenceOf(candidate), settings.confidence));
  const complete = settings.baseline === undefined ? findings : yield* withIntakes(codebase, findings, shown);
  return { findings: complete.sort(byPlace), hidden: [...hidden, ...suppressed] };
}

/**
 * A flow that is reported for one object need not be reported again, with no more confidence, for its whole class.
 * Low ones are not compared, since that takes their traces.
 */
function withoutRepeats(pooled: readonly Candidate[], direct: readonly Candidate[]): Candidate[] {
  if (pooled.every(isLow)) return [...pooled];
  const flows = new Map<string, Confidence>();
  for (const candidate of direct.filter((each) => !isLow(each))) {
    const ends = endsOf(candidate);
    if (flows.get(ends) !== 'high') flows.set(ends, confidenceOf(candidate));
  }
  return pooled.filter(
    (candidate) => isLow(candidate) || !isAtLeast(flows.get(endsOf(candidate)) ?? 'low', confidenceOf(candidate)),
  );
}

function isLow(candidate: Candidate): boolean {
  return confidenceOf(candidate) === 'low';
}

function* withIntakes(codebase: Codebase, findings: readonly Finding[], all: readonly Candidate[]): Steps<Finding[]> {
  // One candidate stands for all at its place, which may have other inputs.
  const arrivals = new Map<string, Arrival[]>();
  for (const candidate of all) {
    const { flow } = candidate;
    if (flow && flow.kind !== Kind.Escaped)
      arrivals.set(placeKey(candidate), [...(arrivals.get(placeKey(candidate)) ?? []), flow.arrival]);
  }
  const repeats = new Map<string, number>();
  const result: Finding[] = [];
  for (const finding of findings) {
    const inputs = inputNames(codebase, arrivals.get(placeKey(finding)) ?? []);
    const firstEqual = fingerprintOf(identityOf(codebase, finding), 1);
    result.push({
      ...finding,
      intake: { inputs, firstEqual, repeat: counted(repeats, [firstEqual, ...inputs].join('\n')) },
    });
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

/** One for each place: the first of the most confident. */
function distinct(candidates: readonly Candidate[]): Candidate[] {
  const best = new Map<string, Candidate>();
  for (const candidate of candidates) {
    const key = placeKey(candidate);
    const known = best.get(key);
    if (!known || !isAtLeast(confidenceOf(known), confidenceOf(candidate))) best.set(key, candidate);
  }
  return [...best.values()].sort(byPlace);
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
 * the low ones, which come and go most, are numbered and returned last.
 */
function withFingerprints(codebase: Codebase, candidates: readonly Candidate[], settings: ReportSettings): Gathered {
  const counts = new Map<string, number>();
  const numbered = (candidate: Candidate): string => {
    const identity = identityOf(codebase, candidate);
    return fingerprintOf(identity, counted(counts, identity));
  };
  const { findings, hidden }: Gathered = { findings: [], hidden: [] };
  for (const candidate of [...candidates.filter((each) => !isLow(each)), ...candidates.filter(isLow)]) {
    const severity = severityOf(codebase, candidate.rule, settings);
    if (!severity) continue;
    const confidence = confidenceOf(candidate);
    if (isAtLeast(confidence, settings.confidence)) {
      const { guesses = [] } = candidate;
      findings.push({ ...candidate, severity, confidence, guesses, fingerprint: numbered(candidate) });
    } else {
      const fingerprint = isLow(candidate) && settings.baseline === undefined ? undefined : numbered(candidate);
      hidden.push({ path: candidate.path, cause: 'lowConfidence', fingerprint });
    }
  }
  return { findings, hidden };
}

function identityOf(codebase: Codebase, { rule, path, expression, flow }: Candidate): string {
  const code = codebase.source(path).slice(expression).replace(/\s+/g, '');
  return [rule, path, flow?.trace.at.fn.title, code].join('\n');
}

function fingerprintOf(identity: string, occurrence: number): string {
  return createHash('sha256').update(`${identity}\n${occurrence}`).digest('hex').slice(0, 16);
}

/** A loop, or a value with several origins, meets one sink many times. */
function mergedBySite(hits: readonly Hit[]): Hit[] {
  const merged = new Map<string, Hit>();
  for (const hit of hits) {
    const key = [hit.site, hit.isGuess, hit.fromOwnProperty, hit.fn.id].join();
    merged.set(key, { ...hit, taints: mergeTaints(merged.get(key)?.taints ?? [], hit.taints) });
  }
  return [...merged.values()];
}

function candidatesFor(codebase: Codebase, hit: Hit, isOn: (rule: Rule) => boolean, as?: Rule): Candidate[] {
  const { taints, fromOwnProperty } = hit;
  return dangersIn(codebase, dangerOf(taints)).flatMap(([kind, danger]) => {
    const rule = as ?? danger.rule;
    const dangerous = taints.filter(({ kinds }) => kinds & kind).sort((a, b) => a.distance - b.distance);
    const [nearest] = dangerous;
    if (!nearest || !isOn(rule)) return [];
    // Escaping twice is a blemish, and not worth a guess at what shared state holds.
    if (kind === Kind.Escaped && hit.isGuess) return [];
    const places = nearest.contexts.landsIn(startOf(kind)) & contextsOf(kind);
    // Where raw input lands matters only for the advice.
    const landing = nearest.escaped & kind ? places : Context.None;
    const aim = aimOf(kind, landing);
    const sources = kind === Kind.Escaped ? [] : codebase.tracer.sourcesOf(nearest, aim);
    return codebase.tracer
      .traces(nearest, aim, fromOwnProperty)
      .filter((trace) => kind !== Kind.Escaped || isEscapedTwice(codebase, trace, nearest.distance > 0))
      .map((trace) => ({ ...placed(codebase, trace), isPerSetter: trace.at !== trace.hit }))
      .map(({ trace, otherEnd, head, isPerSetter }) => {
        const setter = isPerSetter && trace.at !== trace.hit ? trace.at : undefined;
        const otherInputs = otherInputsOf(codebase, trace, sources);
        return {
          rule,
          ...rangeOf(codebase, trace.at, head),
          otherEnd: otherEnd && rangeOf(codebase, otherEnd),
          message: messageFor(codebase, kind, trace, { places, isEscaped: landing !== Context.None }, otherInputs),
          steps: stepsOf(codebase, trace.events, kind),
          otherInputs,
          ...gradeOf(nearest.distance),
          flow: { kind, trace, sources, landing, arrival: { taints: dangerous, aim, setter } },
        };
      });
  });
}

function gradeOf(distance: number): Pick<Candidate, 'confidence' | 'guesses'> {
  if (distance === 0) return {};
  const guess = 'The flow may pass through shared state, where any write is taken to reach any read.';
  return { confidence: distance >= 8 ? 'low' : 'medium', guesses: [guess] };
}

function rangeOf(codebase: Codebase, event: Event, head?: Span): Range {
  const { path, span: expression } = placeOf(event);
  if (head) return { path, span: { start: head.start, end: expression.end }, expression };
  return { path, span: withCallLine(codebase, event, expression), expression };
}

/** phan-taint-check reports a call on its first line, and that is where existing suppressions are. */
function withCallLine(codebase: Codebase, { fn, call }: Event, argument: Span): Span {
  if (call === undefined) return argument;
  const source = codebase.source(fn.path);
  const { start } = spanOf(fn.layout, call);
  return source.lineAt(start) < source.lineAt(argument.start) ? { start, end: argument.end } : argument;
}
