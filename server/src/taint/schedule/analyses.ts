/* Keeps an analysis of every function current: its facts for its callers, and its graph for the solver. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Query } from '../../symbols/queries';
import type { SymbolChanges } from '../../symbols/symbol-table';
import { join } from '../domain/operations';
import { siteCountOf } from '../../syntax/ir';
import { truncate } from '../domain/traverse';
import { NOTHING, sameValue, UNKNOWN, type Value } from '../domain/value';
import { MAX_DEPTH } from '../limits';
import { analyse, type Analysis } from '../local/analyse';
import { joinFacts, sameFacts, usualFacts, type CallFacts } from '../local/facts/facts';
import { IN_ALL, type Interest } from '../local/facts/interest';
import { outlineOf } from '../local/facts/outline';
import { general } from '../local/given';
import { Nesting, Recordings } from '../local/instances';
import { isMixed, isTypesKey, sharedTypesHold } from '../local/state/shared-state';
import type { LocalCallee } from '../local/wires/graph-builder';
import type { Program, World } from '../local/world';
import { MAX_RUNS, Scheduler } from './scheduler';
import { Timeline, type Lattice } from './timeline';
import { MAX_HEIGHT, Stage, Unit, type Recorder, type Run } from './unit';

const VALUES: Lattice<Value> = { empty: NOTHING, join: (a, b) => truncate(join(a, b), MAX_DEPTH), same: sameValue };
/** Readers make nothing of mixed types, and so need not hear of more. */
const TYPES: Lattice<Value> = {
  ...VALUES,
  same: (a, b) => (isMixed(a) && isMixed(b)) || sameValue(a, b),
  stillHolds: sharedTypesHold,
};
/** Null until the function has been analysed. */
const FACTS: Lattice<CallFacts | null> = {
  empty: null,
  join: (a, b) => (a && b ? joinFacts(a, b) : (a ?? b)),
  same: (a, b) => (a && b ? sameFacts(a, b) : a === b),
};
const MAX_SPARE_RUNS = 6;
/** A function with more is not analysed again at once. */
const MAX_PROMPT_STEPS = 2000;
const MAX_PROMPT_SITES = 150;

const COSTLY_INTERVAL = 8;
const SCRIPT_INTERVAL = 32;

/** A costly function waits for the cheap ones to settle. A script stands above all that it calls, and waits for those too. */
function intervalOf({ layout, signature }: FunctionSymbol, { steps }: Analysis): number {
  if (steps <= MAX_PROMPT_STEPS && siteCountOf(layout) <= MAX_PROMPT_SITES) return 1;
  return signature.kind === 'script' ? SCRIPT_INTERVAL : COSTLY_INTERVAL;
}

/** It outlasts edits of its function, so that readers of its facts need not find it again. */
class Subject {
  readonly facts = new Timeline<CallFacts | null, Unit>(FACTS);
  /** A dependency's function is analysed only while some caller writes here. */
  readonly demand: Timeline<Value, Unit> | undefined;
  height = 0;
  unit: Unit<Analysis | undefined> | undefined;

  constructor(public callee: LocalCallee) {
    this.demand = callee.fn.isDependency || callee.members ? new Timeline(VALUES) : undefined;
  }
}

export class Analyses {
  readonly scheduler = new Scheduler();
  private analysed = new Set<string>();
  private readonly subjects = new Map<string, Subject>();
  private readonly contributions = new Map<string, Timeline<Value, Unit>>();
  private readonly recordings = new Recordings();

  constructor(private readonly program: Program) {}

  apply({ edited, removed }: SymbolChanges): void {
    for (const { id } of removed) {
      const unit = this.subjects.get(id)?.unit;
      if (unit) this.scheduler.remove(unit);
      this.subjects.delete(id);
    }
    for (const fn of edited) {
      const known = this.subjects.get(fn.id);
      if (known) this.start(Object.assign(known, { callee: general(fn) }));
      else if (!fn.isDependency) this.subjectOf(general(fn));
    }
  }

  reorder(heights: ReadonlyMap<FunctionSymbol, number>): void {
    for (const [fn, height] of heights) {
      if (fn.isDependency) continue;
      const subject = this.subjectOf(general(fn));
      if (subject.height === height) continue;
      const spare = [...(subject.unit?.spare ?? []), ...(subject.unit?.runs ?? [])].slice(-MAX_SPARE_RUNS);
      subject.height = height;
      this.start(subject, spare);
    }
  }

  /** The ids of the functions that were analysed since the last call. */
  takeAnalysed(): ReadonlySet<string> {
    const { analysed } = this;
    this.analysed = new Set();
    return analysed;
  }

  analysisOf(id: string): Analysis | undefined {
    return this.subjects.get(id)?.unit?.result;
  }

  /** Whether the function was still changing when the scheduler gave up on it. */
  isUnsettled(id: string): boolean {
    return (this.subjects.get(id)?.unit?.runs.length ?? 0) >= MAX_RUNS;
  }

  /** The dependencies' functions that the project relies on, by id. */
  dependencies(): FunctionSymbol[] {
    const used = [...this.subjects.values()].filter(({ callee, unit }) => callee.fn.isDependency && unit?.result);
    return used.map(({ callee }) => callee.fn).sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  /** The project's own function that is the fewest calls away, which for one of those is itself. */
  nearestOwnCaller({ id }: FunctionSymbol): FunctionSymbol | undefined {
    const ids = new Set([id]);
    for (const each of ids) {
      const { callee, demand } = this.subjects.get(each) ?? {};
      if (!demand) return callee?.fn;
      const callers = demand.writers().map((writer) => writer.id);
      for (const caller of callers.sort())
        if (this.subjects.get(caller)?.unit?.runs.at(-1)?.writes.has(demand)) ids.add(caller);
    }
    return undefined;
  }

  /** The latest state, for analyses that change nothing. */
  finalWorld(): World {
    return {
      program: this.program,
      recordings: this.recordings,
      answer: <Result>(query: Query<Result>) => query.value,
      factsOf: ({ key }) => this.subjects.get(key)?.facts.valueAt(Infinity) ?? undefined,
      shared: (key) => this.contributions.get(key)?.valueAt(Infinity) ?? NOTHING,
    };
  }

  /** As a function's analysis saw it, which may lack changes of callees that were of no interest to it. */
  worldOf(id: string): World {
    const world = this.finalWorld();
    const run = this.subjects.get(id)?.unit?.runs.at(-1);
    const seen = new Map(run?.cells.map((cell, at) => [cell, run.seen[at] as CallFacts | null]));
    return {
      ...world,
      factsOf: (callee, interest) => {
        const facts = this.subjects.get(callee.key)?.facts;
        return facts && seen.has(facts) ? (seen.get(facts) ?? undefined) : world.factsOf(callee, interest);
      },
    };
  }

  private subjectOf(callee: LocalCallee): Subject {
    const known = this.subjects.get(callee.key);
    // A method keeps its id when its signature changes.
    if (known) return callee.members ? Object.assign(known, { callee }) : known;
    const subject = new Subject(callee);
    this.subjects.set(callee.key, subject);
    this.start(subject);
    return subject;
  }

  private start(subject: Subject, spare: readonly Run<Analysis | undefined>[] = []): void {
    const { callee, height, demand } = subject;
    const { key, fn, members } = callee;
    // Dependencies call little of the project, so they go first. No file's name has a say in the order.
    const turn = {
      weight: demand ? 0 : Math.min(height + 1, MAX_HEIGHT),
      name: members ? '' : fn.id.slice(fn.path.length),
    };
    if (subject.unit) this.scheduler.remove(subject.unit);
    subject.unit = new Unit(key, turn, (recorder) => this.compute(subject, recorder), spare);
    this.scheduler.add(subject.unit);
  }

  private read(recorder: Recorder, callee: LocalCallee, interest: Interest): CallFacts | undefined {
    const { demand, facts } = this.subjectOf(callee);
    if (demand) recorder.write(demand, UNKNOWN);
    return recorder.read(facts, interest) ?? undefined;
  }

  private compute({ callee, demand, facts }: Subject, recorder: Recorder): Analysis | undefined {
    if (demand && recorder.read(demand) === NOTHING) return undefined;
    const { fn, members } = callee;
    if (members) {
      const all = members.map((member) => this.read(recorder, general(member), IN_ALL) ?? usualFacts(member));
      // The first object of one method has nothing to do with that of another.
      return void recorder.write(
        facts,
        all.map(outlineOf).reduce((a, b) => (a === b ? a : joinFacts(a, b))),
      );
    }
    this.analysed.add(fn.id);
    const world: World = {
      program: this.program,
      recordings: this.recordings,
      answer: (query) => recorder.answer(query),
      shared: (key) => recorder.read(this.contributionsTo(key)),
      factsOf: (wanted, interest) => this.read(recorder, wanted, interest),
    };
    const analysis = analyse(fn, world, { nesting: new Nesting(), isCoarse: recorder.stage !== Stage.Usual });
    recorder.isStrained = analysis.isCoarse;
    recorder.interval = intervalOf(fn, analysis);
    // A library is met from the top down, so each level of callees would cost a large function another analysis.
    recorder.isFinal = analysis.failure !== undefined || (fn.isDependency && analysis.facts.isCostly);
    recorder.write(facts, recorder.stage === Stage.Last ? joinFacts(analysis.facts, usualFacts(fn)) : analysis.facts);
    for (const [key, value] of analysis.contributions) recorder.write(this.contributionsTo(key), value);
    return analysis;
  }

  private contributionsTo(key: string): Timeline<Value, Unit> {
    let timeline = this.contributions.get(key);
    if (!timeline) this.contributions.set(key, (timeline = new Timeline(isTypesKey(key) ? TYPES : VALUES)));
    return timeline;
  }
}
