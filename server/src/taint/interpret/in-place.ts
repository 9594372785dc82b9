/*
 * Many functions make the same call, such as `$this->load->helper('url')`, and each is analysed several times. So an
 * analysis in place is recorded with all that it has asked, and stands for another that gets the same answers. Its
 * steps are charged either way, so nothing but the time depends on what has been recorded.
 */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Query } from '../../symbols/queries';
import { measured, spend } from '../domain/budget';
import type { Origin } from '../domain/origin';
import { sameValue, sameValues, type Value } from '../domain/value';
import type { Interest } from '../relevance';
import type { Summary } from '../summary';
import { summarise } from './analyse';
import { Output } from './findings';
import { Frame, type Specialisation } from './frame';
import type { KnownRequest } from './known-request';
import type { World } from './world';

export const MAX_SPECIALISATIONS = 100;
const MAX_CALLS = 2000;
const MAX_PER_CALL = 4;

/** Asks again, and says whether the answer is the same. */
type Question = (world: World, caller: Specialisation) => boolean;

/** They are made here, since a closure that was made where it is asked would keep the caller's frame alive. */
const ASK = {
  query:
    (query: Query<unknown>, answer: unknown): Question =>
    (world) =>
      world.answer(query) === answer,
  summary:
    (fn: FunctionSymbol, interest: Interest, summary: Summary | undefined): Question =>
    (world) =>
      world.summaryOf(fn, interest) === summary,
  shared:
    (key: string, value: Value): Question =>
    (world) =>
      world.shared(key) === value,
  sources:
    (root: Origin, sources: Value): Question =>
    (_, caller) =>
      sameValue(caller.sourcesOf(root), sources),
  request:
    (request: KnownRequest): Question =>
    (_, caller) =>
      sameValues(caller.request(), request),
};

interface Recording {
  readonly given: Specialisation['given'];
  /** In order, so that none is asked again that a new analysis would not ask as well. */
  readonly questions: readonly Question[];
  readonly summary: Summary;
  readonly output: Output;
  /** How many it has added to the count of specialisations. */
  readonly nested: number;
  readonly steps: number;
}

/** By call, the oldest first. They hold until the code changes. */
export type Recordings = Map<string, readonly Recording[]>;

export function summariseInPlace(frame: Frame, callee: FunctionSymbol, specialisation: Specialisation): Summary {
  const { world, output, tracing } = frame;
  const { recordings } = world;
  if (!recordings || specialisation.twins.size > 0)
    return summarise(new Frame(callee, world, output, tracing, specialisation));
  let callersSteps = 0;
  const atCallersCost = <Result>(work: () => Result): Result => {
    const { result, steps } = measured(work);
    callersSteps += steps;
    return result;
  };
  let request: KnownRequest | undefined;
  const caller: Specialisation = {
    ...specialisation,
    sourcesOf: (root) => atCallersCost(() => specialisation.sourcesOf(root)),
    request: () => (request ??= atCallersCost(specialisation.request)),
  };
  const key = keyOf(callee, caller, output);
  const earlier = recordings.get(key) ?? [];
  const hasRoom = ({ nested }: Recording): boolean => output.specialisations + nested < MAX_SPECIALISATIONS;
  let recording = earlier.find(
    (each) =>
      hasRoom(each) && sameValues(each.given, caller.given) && each.questions.every((ask) => ask(world, caller)),
  );
  if (!recording) {
    recording = record(frame, callee, caller);
    if (hasRoom(recording)) recordings.set(key, [recording, ...earlier.slice(0, MAX_PER_CALL - 1)]);
    const [oldest] = recordings.keys();
    if (oldest !== undefined && recordings.size > MAX_CALLS) recordings.delete(oldest);
  }
  spend(recording.steps + callersSteps);
  takeOver(frame, recording);
  return recording.summary;
}

function keyOf({ id }: FunctionSymbol, { given, depth }: Specialisation, { isCoarse }: Output): string {
  return [id, depth, isCoarse, ...[...given.values()].map(({ constants, classes }) => constants ?? classes)].join('\n');
}

function record(frame: Frame, callee: FunctionSymbol, caller: Specialisation): Recording {
  const { world } = frame;
  const questions = new Map<unknown, Question>();
  const listening: World = {
    ...world,
    answer: (query) => {
      const answer = world.answer(query);
      if (!questions.has(query)) questions.set(query, ASK.query(query, answer));
      return answer;
    },
    summaryOf: (fn, interest) => {
      const summary = world.summaryOf(fn, interest);
      questions.set(`${interest} ${fn.id}`, ASK.summary(fn, interest, summary));
      return summary;
    },
    shared: (key) => {
      const value = world.shared(key);
      questions.set(key, ASK.shared(key, value));
      return value;
    },
  };
  const specialisation: Specialisation = {
    ...caller,
    sourcesOf: (root) => {
      const sources = caller.sourcesOf(root);
      questions.set(root, ASK.sources(root, sources));
      return sources;
    },
    request: () => {
      const request = caller.request();
      questions.set(caller, ASK.request(request));
      return request;
    },
  };
  const before = frame.output.specialisations;
  const output = new Output(frame.output.isCoarse);
  output.specialisations = before;
  const { result: summary, steps } = measured(() =>
    summarise(new Frame(callee, listening, output, false, specialisation)),
  );
  const nested = output.specialisations - before;
  return { given: caller.given, questions: [...questions.values()], summary, output, nested, steps };
}

function takeOver(frame: Frame, { output: added, nested }: Recording): void {
  const { output } = frame;
  for (const [key, value] of added.contributions) frame.contribute(key, value);
  for (const [pool, value] of added.flows) frame.flow(pool, value);
  for (const [key, request] of added.debugRequests) output.debugRequests.set(key, request);
  for (const remark of added.remarks) output.remarks.add(remark);
  output.hasMutedHits ||= added.hasMutedHits;
  output.readsRequest ||= added.readsRequest;
  output.specialisations += nested;
}
