/* From the solver's hits at one place to the findings that stand there. */

import type { Rule } from '../../../shared/rules';
import { spanOf, type Span } from '../syntax/ir';
import type { Codebase } from '../taint/codebase';
import { Context } from '../taint/contexts/context';
import { contextsIn, placesWith, Variant } from '../taint/contexts/variants';
import type { Flow } from '../taint/domain/flow';
import { doubtOf, Guess, LOW } from '../taint/domain/guesses';
import { Kind } from '../taint/domain/kinds';
import type { Hit } from '../taint/solve/hits';
import { aimOf } from '../taint/trace/candidates';
import type { Event } from '../taint/trace/cause';
import { doubtAlong, flowAlong, wayToHit } from '../taint/trace/ways';
import { hasEarlierString } from './earlier-strings';
import { confidenceWith, sentencesFor } from './guess-wording';
import { pastIgnoredSinks } from './ignored-sinks';
import { placed } from './placement';
import type { Candidate, Range } from './report';
import { guessesAboutTrace, guessesAtSink } from './sink-guesses';
import { isOnlyAt, placesAtSink } from './sink-places';
import { startUpFileFor } from './start-up';
import { hasSuppressions, ignoresAt } from './suppressions';
import { dangersIn, messageFor, otherInputsOf, placeOf, stepsOf } from './wording';

const UNLIKELY = 'SecurityCheck-LikelyFalsePositive';
const REDIRECT = 'SecurityCheck-OpenRedirect';
const REFRESH = placesWith(Variant.Refresh);
const FLIPPED = placesWith(Variant.Flipped);

/** A loop, or a value with several origins, meets one sink many times. Each list has the least doubtful first. */
export function hitsByPlace(hits: readonly Hit[]): Hit[][] {
  const groups = new Map<string, Hit[]>();
  for (const hit of hits) {
    const key = `${hit.port.is === 'sink' ? hit.port.event.site : hit.port.site} ${hit.isMuted}`;
    if (!groups.get(key)?.push(hit)) groups.set(key, [hit]);
  }
  return [...groups.values()].map((group) => group.sort((a, b) => a.doubt - b.doubt));
}

export interface FlowFinding {
  readonly candidate: Candidate;
  /** It rests on what any object of a class may hold. */
  readonly isOfAnyObject: boolean;
}

/** Unless `tracesLow`, those of low confidence are only counted, and get no words. */
export function flowFindings(
  codebase: Codebase,
  hits: readonly Hit[],
  isOn: (rule: Rule) => boolean,
  tracesLow: boolean,
): FlowFinding[] {
  const { tracer } = codebase;
  const kinds = hits.reduce((all, { danger }) => all | danger, Kind.None);
  return dangersIn(codebase, kinds).flatMap(([kind, danger]) => {
    const rule = hits[0]?.isMuted ? UNLIKELY : danger.rule;
    if (!isOn(rule)) return [];
    const ruleFor = (flow: Flow): Rule => (rule !== UNLIKELY && isOnlyAt(REFRESH, flow, kind) ? REDIRECT : rule);
    const { hits: open, ignoredSinks } = pastIgnoredSinks(
      hits.filter((hit) => hit.danger & kind),
      kind,
      (sink, { flow }) =>
        hasSuppressions(codebase, sink.fn.path) ? ignoresAt(codebase, rangeOf(codebase, sink), ruleFor(flow)) : [],
    );
    const all = withoutLesser(open, kind);
    const isRaw = ({ flow }: Hit): number => Number((flow.kinds & kind) !== 0);
    // Where input arrives raw as well, that is the finding.
    const doubtAt = (hit: Hit): number => hit.doubt + doubtOf(guessesAtSink(hit, kind));
    const dangerous = all.toSorted((a, b) => doubtAt(a) - doubtAt(b) || isRaw(b) - isRaw(a));
    return tracer.arrivals(dangerous, kind).flatMap((arrival) => {
      const { way, isAtSetter } = arrival;
      const flow = flowAlong(way) ?? arrival.hit.flow;
      const places = placesAtSink(flow, kind);
      // Where raw input lands matters only for the advice.
      const landing = flow.kinds & kind ? Context.None : contextsIn(places);
      const aim = aimOf(kind, landing);
      const isDetailed = tracesLow || doubtAlong(way) < LOW;
      const { trace, otherEnd, head } = placed(codebase, tracer.trace(arrival, aim, isDetailed));
      if (isOnlyAt(FLIPPED, flow, kind) && !hasEarlierString(codebase, trace)) return [];
      if (!isOn(ruleFor(flow))) return [];
      const startUpFile = isDetailed ? startUpFileFor(codebase, trace, kind, contextsIn(places)) : undefined;
      const further =
        (startUpFile === undefined ? Guess.None : Guess.WeakCheck) |
        guessesAboutTrace(codebase, trace, flow, kind) |
        guessesAtSink(arrival.hit, kind);
      const ways = isAtSetter
        ? [way]
        : dangerous
            .filter(({ doubt }) => doubt < LOW)
            .map(wayToHit)
            .concat(way);
      const sources = kind === Kind.Escaped || !isDetailed ? [] : tracer.sourcesOf(ways, kind, aim);
      const isPassed = sources.some(({ fn, site }) => site < fn.signature.parameters.length);
      const keys = isPassed ? tracer.keysReadOn(ways, arrival.hit.onwards, kind, aim) : [];
      const otherInputs = otherInputsOf(codebase, trace, [...sources, ...keys]);
      const candidate: Candidate = {
        rule: ruleFor(flow),
        ...rangeOf(codebase, trace.at, head),
        otherEnd: otherEnd && rangeOf(codebase, otherEnd),
        ignoredSinks,
        message: isDetailed
          ? messageFor(codebase, kind, trace, { places, isEscaped: landing !== Context.None }, otherInputs)
          : '',
        steps: isDetailed ? stepsOf(codebase, trace.events, kind) : [],
        otherInputs,
        confidence: confidenceWith(doubtAlong(way) + doubtOf(further)),
        guesses: sentencesFor(
          trace.guesses | further,
          startUpFile === undefined ? trace.unjudged : [...trace.unjudged, `what ${startUpFile} does to the request`],
        ),
        flow: { kind, trace, sources, landing, inflow: { ways, kind, aim } },
      };
      return { candidate, isOfAnyObject: (trace.guesses & (Guess.AnyObject | Guess.SharedState | Guess.Stored)) !== 0 };
    });
  });
}

/** One that is only a redirect, or needs a second input, must not stand in for XSS at the same place. */
function withoutLesser(hits: readonly Hit[], kind: Kind): readonly Hit[] {
  const plain = hits.filter(({ flow }) => !isOnlyAt(FLIPPED | REFRESH, flow, kind));
  return plain.some(({ doubt }) => doubt < LOW) ? plain : hits;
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
