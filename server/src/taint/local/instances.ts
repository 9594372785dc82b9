/*
 * A function as it is for what one caller knows. Many make the same call, such as `$this->load->helper('url')`. So an
 * analysis is recorded with all that it has asked, and stands for another that gets the same answers.
 */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Query } from '../../symbols/queries';
import { siteCountOf } from '../../syntax/ir';
import { sameItems } from '../domain/lists';
import type { Value } from '../domain/value';
import { MAX_INSTANCE_DEPTH, MAX_NESTED_INSTANCES, MAX_RECURSIVE_SITES, MAX_SINGLE_STEPS } from '../limits';
import { analyse, type Analysis } from './analyse';
import type { CallFacts } from './facts/facts';
import type { Interest } from './facts/interest';
import { NOTHING_GIVEN } from './given';
import type { LocalCallee } from './wires/graph-builder';
import type { World } from './world';

export interface Instance extends Analysis {
  /** The callees' facts as they were then, for an analysis that explains this one. */
  readonly seen: ReadonlyMap<string, CallFacts | undefined>;
  readonly nesting: Nesting;
}

/** Asks again, and says whether the answer is the same. */
type Question = (world: World) => boolean;

/** They are made here, since a closure that was made where it is asked would keep the caller's frame alive. */
const ASK = {
  query:
    (query: Query<unknown>, answer: unknown): Question =>
    (world) =>
      world.answer(query) === answer,
  facts:
    (callee: LocalCallee, interest: Interest, facts: CallFacts | undefined): Question =>
    (world) =>
      world.factsOf(callee, interest) === facts,
  shared:
    (key: string, value: Value): Question =>
    (world) =>
      world.shared(key) === value,
};

interface Recording {
  readonly fn: FunctionSymbol;
  /** In order, so that none is asked again that a new analysis would not ask as well. */
  readonly questions: readonly Question[];
  readonly instance: Instance;
}

const MAX_RECORDINGS = 50_000;
const MAX_PER_KEY = 3;
/** What an analysis costs besides the steps that it counts. */
const STEPS_TO_START = 200;

/** Those that other callers can use are kept longer. */
function rankOf({ instance: { nesting } }: Recording): number {
  return Number(nesting.isNested && nesting.isSingle);
}

export class Recordings {
  /** The latest first. Recursion gives one callee another analysis for each way into the circle. */
  private readonly byKey = new Map<string, readonly Recording[]>();

  find(world: World, { key, fn }: LocalCallee, wanted: Nesting): Recording | undefined {
    const holds = (recording: Recording): boolean =>
      recording.fn === fn &&
      recording.instance.nesting.standsFor(wanted) &&
      recording.questions.every((ask) => ask(world));
    return this.byKey.get(key)?.find(holds);
  }

  add(key: string, recording: Recording): void {
    if (this.byKey.size >= MAX_RECORDINGS) this.byKey.clear();
    const earlier = (this.byKey.get(key) ?? []).toSorted((a, b) => rankOf(a) - rankOf(b));
    this.byKey.set(key, [recording, ...earlier.slice(0, MAX_PER_KEY - 1)]);
  }
}

/** The instances that one analysis has asked for, and how many more it may. */
export class Nesting {
  /** All that it has asked for, at any depth. */
  private readonly keys = new Set<string>();
  private readonly answers = new Map<string, Instance | undefined>();
  /** The steps of those that hold only in their place: in a circle of calls, or at a bound. No other call can use them. */
  private singles = 0;
  private height = 0;
  private isCut = false;

  /** Each call in a general analysis has all the room, so that the number of other calls changes nothing. */
  constructor(
    /** The instances that are being analysed, this one last. */
    private readonly open: readonly string[] = [],
    private readonly room = MAX_NESTED_INSTANCES,
    private readonly roomForSingles = MAX_SINGLE_STEPS,
  ) {}

  /** With the same room, and none of it used. */
  afresh(): Nesting {
    return new Nesting(this.open, this.room, this.roomForSingles);
  }

  get isNested(): boolean {
    return this.open.length > 1;
  }

  get isSingle(): boolean {
    return this.isCut || this.open.slice(0, -1).some((key) => this.keys.has(key));
  }

  /** Whether an analysis in another's place would have come out the same. */
  standsFor({ open, room, roomForSingles }: Nesting): boolean {
    if (this.isCut) return room === this.room && roomForSingles === this.roomForSingles && sameItems(open, this.open);
    const [own, others] = [this.open, open].map((all) => all.filter((key) => this.keys.has(key)).sort()) as [
      string[],
      string[],
    ];
    const fits = this.keys.size <= room && this.singles < roomForSingles;
    return fits && open.length + this.height <= MAX_INSTANCE_DEPTH && sameItems(own, others);
  }

  /** Undefined if it is left to the solver, which then finds its flows, but tells the caller nothing of its types. */
  instanceFor(world: World, callee: LocalCallee): Instance | undefined {
    const { answers } = this;
    if (!answers.has(callee.key)) answers.set(callee.key, this.find(world, callee));
    return answers.get(callee.key);
  }

  private find(world: World, callee: LocalCallee): Instance | undefined {
    const { open, keys } = this;
    const isInInstance = open.length > 0;
    // A large function that calls itself with other constants, as a `__get` does, would be analysed for each pair of them.
    const key = siteCountOf(callee.fn.layout) > MAX_RECURSIVE_SITES ? callee.fn.id : callee.key;
    const room = this.room - (keys.has(key) ? 0 : keys.size) - 1;
    const roomForSingles = this.roomForSingles - this.singles;
    if (isInInstance) keys.add(key);
    if (open.includes(key)) return undefined;
    if (room < 0 || roomForSingles <= 0 || open.length >= MAX_INSTANCE_DEPTH) return void (this.isCut = true);
    const wanted = new Nesting([...open, key], room, roomForSingles);
    const { instance } = world.recordings.find(world, callee, wanted) ?? record(world, callee, wanted);
    const { nesting } = instance;
    if (!isInInstance) return instance;
    for (const inner of nesting.keys) keys.add(inner);
    this.singles += nesting.singles + (nesting.isSingle ? STEPS_TO_START + instance.steps : 0);
    this.height = Math.max(this.height, nesting.height + 1);
    this.isCut ||= nesting.isCut;
    return instance;
  }
}

function record(world: World, { key, fn, given }: LocalCallee, nesting: Nesting): Recording {
  const questions = new Map<unknown, Question>();
  const seen = new Map<string, CallFacts | undefined>();
  const listening: World = {
    ...world,
    answer: (query) => {
      const answer = world.answer(query);
      if (!questions.has(query)) questions.set(query, ASK.query(query, answer));
      return answer;
    },
    factsOf: (callee, interest) => {
      const facts = world.factsOf(callee, interest);
      questions.set(`${interest} ${callee.key}`, ASK.facts(callee, interest, facts));
      seen.set(callee.key, facts);
      return facts;
    },
    shared: (name) => {
      const value = world.shared(name);
      if (!questions.has(name)) questions.set(name, ASK.shared(name, value));
      return value;
    },
  };
  const instance = { ...analyse(fn, listening, { given: given ?? NOTHING_GIVEN, nesting }), seen, nesting };
  const recording = { fn, questions: [...questions.values()], instance };
  world.recordings.add(key, recording);
  return recording;
}
