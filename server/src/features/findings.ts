/* From the engine's hits to the findings that a user sees. */
import { createHash } from 'node:crypto';
import { RULES, SEVERITIES, type Rule, type RuleSettings, type Severity } from '../../../shared/rules';
import type { FunctionSymbol } from '../symbols/declarations';
import { spanOf, type Span } from '../syntax/ir';
import { contractOf } from '../taint/annotations';
import type { Codebase } from '../taint/codebase';
import { Context } from '../taint/contexts/context';
import { contextsOf, startOf } from '../taint/domain/flow';
import { eachKind, Kind, kindNames } from '../taint/domain/kinds';
import { dangerOf, mergeTaints } from '../taint/domain/taint';
import { flatten } from '../taint/domain/traverse';
import type { Hit } from '../taint/interpret/findings';
import type { Event } from '../taint/trace/cause';
import { aimOf } from '../taint/trace/tracer';
import { escapesItself, placements } from './placement';
import type { Candidate, Finding, Problem, Range } from './report';
import { withoutSuppressed } from './suppressions';
import { DANGERS, messageFor, placeOf, stepsOf } from './wording';

const UNLIKELY = 'SecurityCheck-LikelyFalsePositive';

export interface ReportSettings {
  readonly rules: RuleSettings;
  readonly minimumSeverity: Severity;
}

function ownFunctions(codebase: Codebase): FunctionSymbol[] {
  return codebase
    .ownPaths()
    .sort()
    .flatMap((path) => [...(codebase.symbolsOf(path)?.functions.values() ?? [])]);
}

/** The codebase must have settled. Sorted by path, position and rule. */
export function findingsOf(
  codebase: Codebase,
  settings: ReportSettings,
  only?: (fn: FunctionSymbol) => boolean,
): Finding[] {
  const direct: Candidate[] = [];
  const pooled: Candidate[] = [];
  for (const fn of ownFunctions(codebase)) {
    if (only && !only(fn)) continue;
    if (fn.signature.annotations.length > 0) direct.push(...invalidAnnotations(fn));
    if (codebase.solver.analysisOf(fn.id)?.hasDebugRequests) direct.push(...debugReports(codebase, fn));
    if (codebase.solver.analysisOf(fn.id)?.hasMutedHits && severityOf(UNLIKELY, settings)) {
      for (const hit of mergedBySite(codebase.tracer.hits(fn, 'mutedHits')))
        direct.push(...candidatesFor(codebase, hit, settings, UNLIKELY));
    }
    if (!codebase.solver.hasHits(fn.id)) continue;
    for (const hit of mergedBySite(codebase.tracer.hits(fn)))
      (hit.isGuess ? pooled : direct).push(...candidatesFor(codebase, hit, settings));
  }
  // A flow that is reported for one object need not be reported again for its whole class.
  const flows = new Set(direct.map(endsOf));
  const candidates = [...direct, ...pooled.filter((candidate) => !flows.has(endsOf(candidate)))];
  const own = candidates.filter(({ path }) => codebase.roleOf(path) === 'own');
  return withFingerprints(codebase, withoutSuppressed(codebase, distinct(own)), settings);
}

function endsOf({ rule, steps }: Candidate): string {
  return [rule, ...[steps[0], steps.at(-1)].map((step) => `${step?.path}:${step?.span.start}`)].join('\n');
}

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function distinct(candidates: readonly Candidate[]): Candidate[] {
  const byPlace = new Map<string, Candidate>();
  for (const candidate of candidates) {
    const { path, expression, rule, flow, message } = candidate;
    const key = `${path}\n${expression.start}\n${rule}\n${flow ? '' : message}`;
    if (!byPlace.has(key)) byPlace.set(key, candidate);
  }
  return [...byPlace.values()].sort(
    (a, b) => compare(a.path, b.path) || a.span.start - b.span.start || compare(a.rule, b.rule),
  );
}

function severityOf(rule: Rule, { rules, minimumSeverity }: ReportSettings): Severity | undefined {
  const setting = rules[rule] ?? RULES[rule];
  const usual = RULES[rule] === 'off' ? 'low' : RULES[rule];
  const severity = setting === true ? usual : setting;
  if (severity === false || severity === 'off') return undefined;
  return SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(minimumSeverity) ? severity : undefined;
}

function withFingerprints(codebase: Codebase, candidates: readonly Candidate[], settings: ReportSettings): Finding[] {
  const counts = new Map<string, number>();
  return candidates.flatMap((candidate) => {
    const { rule, path, expression, flow } = candidate;
    const severity = severityOf(rule, settings);
    if (!severity) return [];
    const code = codebase.source(path).slice(expression).replace(/\s+/g, '');
    const identity = [rule, path, flow?.trace.at.fn.title, code].join('\n');
    const occurrence = (counts.get(identity) ?? 0) + 1;
    counts.set(identity, occurrence);
    const fingerprint = createHash('sha256').update(`${identity}\n${occurrence}`).digest('hex').slice(0, 16);
    return [{ ...candidate, severity, fingerprint }];
  });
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

function candidatesFor(codebase: Codebase, hit: Hit, settings: ReportSettings, as?: Rule): Candidate[] {
  const { taints, fromOwnProperty } = hit;
  return eachKind(dangerOf(taints)).flatMap((kind) => {
    const rule = as ?? DANGERS.get(kind)?.rule;
    const [nearest] = taints.filter(({ kinds }) => kinds & kind).sort((a, b) => a.distance - b.distance);
    if (!rule || !nearest || !severityOf(rule, settings)) return [];
    // Escaping twice is a blemish, and not worth a guess at what shared state holds.
    if (kind === Kind.Escaped && hit.isGuess && !codebase.program.models.distrustsState) return [];
    // Where it lands matters only if it is escaped.
    const landing = nearest.escaped & kind ? nearest.contexts.landsIn(startOf(kind)) & contextsOf(kind) : Context.None;
    return codebase.tracer
      .traces(nearest, aimOf(kind, landing), fromOwnProperty)
      .filter((trace) => kind !== Kind.Escaped || !escapesItself(trace, nearest.distance > 0))
      .flatMap((trace) => placements(codebase, trace))
      .map(({ trace, otherEnd }) => ({
        rule,
        ...rangeOf(codebase, trace.at),
        otherEnd: otherEnd && rangeOf(codebase, otherEnd),
        message: messageFor(codebase, kind, trace, landing),
        steps: stepsOf(codebase, trace.events, kind),
        flow: { kind, trace, landing },
      }));
  });
}

function rangeOf(codebase: Codebase, event: Event): Range {
  const { path, span: expression } = placeOf(event);
  return { path, span: withCallLine(codebase, event, expression), expression };
}

/** phan-taint-check reports a call on its first line, and that is where existing suppressions are. */
function withCallLine(codebase: Codebase, { fn, call }: Event, argument: Span): Span {
  if (call === undefined) return argument;
  const source = codebase.source(fn.path);
  const { start } = spanOf(fn.layout, call);
  return source.lineAt(start) < source.lineAt(argument.start) ? { start, end: argument.end } : argument;
}

function invalidAnnotations({ path, signature, layout }: FunctionSymbol): Candidate[] {
  const rule = 'SecurityCheckInvalidAnnotation';
  return (contractOf(signature)?.errors ?? []).map((message) => ({
    rule,
    path,
    span: layout.name,
    expression: layout.name,
    message,
    steps: [],
  }));
}

function debugReports(codebase: Codebase, fn: FunctionSymbol): Candidate[] {
  const { tracer, solver } = codebase;
  const listed = (kinds: Kind): string => kindNames(kinds).join(', ') || 'none';
  return [...tracer.explain(fn).output.debugRequests.values()].map(({ site, name, value, method }) => {
    const { path, span } = placeOf({ fn, site });
    const sinks = (method && solver.analysisOf(method.id)?.summary.sinks) ?? [];
    const reached = sinks.reduce((all, { origin, kinds }) => (origin.position === 0 ? all | kinds : all), Kind.None);
    const message = method
      ? `The first parameter of ${method.title} reaches sinks for: ${listed(reached)}`
      : `Variable $${name} has taintedness: ${listed(dangerOf(flatten(tracer.resolved(value))))}`;
    return { rule: 'SecurityCheckDebugTaintedness', path, span, expression: span, message, steps: [] };
  });
}

export function problemsOf(codebase: Codebase): Problem[] {
  const { solver } = codebase;
  const syntax = codebase.ownPaths().flatMap((path) =>
    (codebase.symbolsOf(path)?.ir.problems ?? []).map(({ offset, message }) => ({
      path,
      offset,
      message,
      isSyntaxError: message.startsWith('Syntax'),
    })),
  );
  const analysis = ownFunctions(codebase).flatMap(({ id, path, layout, title }) => {
    const failure = solver.analysisOf(id)?.failure ?? (solver.isUnsettled(id) ? 'its result kept changing' : undefined);
    const message = `The analysis of ${title} was cut short because ${failure}.`;
    return failure === undefined ? [] : [{ path, offset: layout.name.start, message, isSyntaxError: false }];
  });
  return [...syntax, ...analysis].sort((a, b) => compare(a.path, b.path) || a.offset - b.offset);
}
