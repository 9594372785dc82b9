/*
 * Pushes the sources through all flow graphs, matching calls with returns and writes with reads.
 *
 * A function is walked once for each tainted part of an input, whoever passes it, and what comes out is applied to
 * every such caller. Facts are only ever added, the least doubtful first, so each has its surest derivation. Where a
 * function has used up its `Allowance`, they are about larger parts of values.
 */

import { UNCHANGED, type Flow } from '../domain/flow';
import { BY_KEY, doubtOf, Guess, LOW } from '../domain/guesses';
import { Kind } from '../domain/kinds';
import { ESCAPER, type Origin } from '../domain/origin';
import type { Callee, Port } from '../graph/flow-graph';
import { innermostProperty, Path, STRING_STEP, type PathStep } from '../graph/paths';
import {
  MAX_COARSE_PATHS,
  MAX_LOW_FACTS,
  MAX_LOW_PATH_LENGTH,
  MAX_OTHER_WAYS,
  MAX_PATH_LENGTH,
  MAX_PATHS,
  WIRES_PER_FACT,
} from '../limits';
import { Agenda } from './agenda';
import { Allowances } from './allowance';
import { answersForSinks, applied, valuesOf } from './arrivals';
import { Calls, hasWider, SUNK_PORT } from './calls';
import { ENTERED, leastDoubt, type Derivation, type Entry, type Fact, type State } from './facts';
import { readAlong, without } from './matching';
import { Returns } from './returns';
import { Routine, type Linker } from './routine';
import { FOR_ALL, isToClass, SharedCells, TO_CLASS } from './shared-cells';
import { Slot, type Slots } from './slots';

const START: Derivation = { is: 'start' };

/** Within one doubt, raw input and short paths go first, since they make the others needless. */
const LENGTHS = MAX_PATH_LENGTH + 2;
const RANKS = 2 * LENGTHS;

export class Solver {
  /** The path of a value that is tainted as a whole. */
  readonly whole = new Path();
  readonly cells: SharedCells;
  readonly calls: Calls;
  readonly returns: Returns;
  /** While it is set, nothing reaches a cell or the values of a callee, so that other functions' findings stay. */
  isIsolated = false;
  /** How many more facts of low confidence it follows. */
  lowFactsLeft = MAX_LOW_FACTS;
  private readonly routines = new Map<string, Routine | undefined>();
  private readonly allowances = new Allowances();
  private readonly agenda = new Agenda<Fact | (() => void)>(RANKS * (LOW + 1));

  constructor(readonly linker: Linker) {
    this.cells = new SharedCells(this);
    this.calls = new Calls(this);
    this.returns = new Returns(this);
  }

  routineOf(callee: Callee, isRefined = false): Routine | undefined {
    const { routines } = this;
    let routine = routines.get(callee.key);
    if (!routine && !routines.has(callee.key)) {
      const graph = this.linker.graphOf(callee);
      routines.set(callee.key, (routine = graph && new Routine(callee, graph, this.allowances.of(graph), isRefined)));
    }
    return routine;
  }

  allRoutines(): Routine[] {
    return [...this.routines.values()].filter((routine) => routine !== undefined);
  }

  /** Works until no fact is left to follow, or `shouldPause` says so. Returns whether none is. */
  run(shouldPause: () => boolean = () => false): boolean {
    for (;;) {
      const work = this.agenda.next(this.lowFactsLeft > 0 ? Infinity : LOW * RANKS);
      if (!work) return true;
      if (typeof work === 'function') work();
      else if (!work.slot.supersedes(work)) this.follow(work);
      if (shouldPause()) return false;
    }
  }

  /** After `run`: whether there are facts of low confidence that it has not followed. */
  get hasLowLeft(): boolean {
    return !this.agenda.isEmpty;
  }

  /** For work that must not start in the middle of another. */
  soon(work: () => void): void {
    this.agenda.add(0, work);
  }

  /** Follows a function's sources, the cells that it reads, and what its callees add. */
  activate(routine: Routine, reports: boolean): void {
    const pending = [routine];
    for (const each of pending) {
      const wasActive = each.isActive;
      if (wasActive && (each.reports || !reports)) continue;
      each.isActive = true;
      each.reports ||= reports;
      for (const call of each.graph.calls) {
        const callee = this.routineOf(call.callee);
        if (!callee) continue;
        pending.push(callee);
        if (wasActive) continue;
        callee.isRefined = false;
        callee.allowance.noteCall();
        this.returns.addCaller(callee, [each, call]);
      }
      if (!wasActive) this.start(each);
    }
  }

  private start(routine: Routine): void {
    for (const name of routine.graph.cells) this.cells.addReader(name, routine);
    if (!routine.graph.hasSources) return;
    for (const [source, edges] of routine.edges) {
      if (!source.isSource) continue;
      for (const edge of edges) {
        const { to, write, only } = edge.wire;
        const via = { is: 'wire', from: undefined, edge, guesses: edge.taint.guesses } as const;
        const path = ((only && without(this.whole, only)) ?? this.whole).underAll(write);
        this.add(routine.own, to, path, edge.taint, { ...ENTERED, source }, via);
      }
    }
  }

  /** The function as it is entered with one tainted part. */
  entryOf(routine: Routine, root: Origin, path: Path, floor = 0): Entry {
    const known = routine.entriesAt(root).get(path);
    if (known && known.floor <= floor) return known;
    const entry = routine.enter(root, path, floor);
    this.spread(entry, root, {
      entry,
      port: undefined,
      path,
      flow: UNCHANGED,
      slot: new Slot(),
      via: START,
      ...ENTERED,
    });
    return entry;
  }

  /** Sends a fact along the wires that read `root`. */
  spread(entry: Entry, root: Origin, from: Fact): void {
    const isCell = root.kind === 'cell';
    for (const edge of entry.routine.edgesFor(root, from.path.head)) {
      const { wire, taint } = edge;
      const match = readAlong(from.path, edge.read, this.whole, isCell);
      const isReplaced =
        wire.only && (from.doubt < LOW || match?.path.head?.is === 'key' || match?.path.head?.is === 'field');
      const path = match && (isReplaced ? without(match.path, wire.only) : match.path);
      const flow = path && applied(from, taint);
      if (!flow) continue;
      if ((match.guesses | taint.guesses) & BY_KEY && !entry.root && from.doubt < LOW)
        this.returns.noteKeyed(entry.routine);
      const state = isCell
        ? { source: from.source, doubt: from.doubt, ifShared: from.ifShared && wire.ifShared, isAnswered: false }
        : from;
      const via = { is: 'wire', from, edge, guesses: match.guesses | taint.guesses } as const;
      this.add(entry, wire.to, path.underAll(wire.write), flow, state, via);
    }
  }

  /** `inner` is the doubt of a callee's part in it. */
  add(entry: Entry, port: Port, path: Path, flow: Flow, state: State, via: Derivation, inner = 0): void {
    if (entry.isAbandoned || (port.is === 'argument' && !this.calls.isRead(port, path))) return;
    const property = path.fieldCount > 0 && !isToClass(port) ? innermostProperty(path) : undefined;
    if (property && path.fieldCount > 1) {
      // An object that lies deep in others is left to the cells of its class. Objects often hold each other in a circle.
      if (property.head?.is === 'field' && property.head.isCopy) return;
      if (state.doubt + entry.floor >= doubtOf(Guess.AnyObject))
        return this.add(entry, TO_CLASS, property, flow, state, via, inner);
    }
    if (property && port.is === 'argument' && !this.calls.mayCarry(port, property, state.doubt + entry.floor))
      return this.add(entry, FOR_ALL, property, flow, state, via, inner);
    this.derive(entry.slotsOf(port), entry, port, path, flow, state, via, inner);
  }

  /** Puts the fact on the agenda, unless it says nothing new. One without a port is in a cell or enters a function. */
  derive(
    slots: Slots,
    entry: Entry | undefined,
    port: Port | undefined,
    wanted: Path,
    flow: Flow,
    earlier: State,
    via: Derivation,
    inner: number,
  ): void {
    const { source, isAnswered } = earlier;
    const sum = earlier.doubt + inner + ('guesses' in via ? doubtOf(via.guesses) : 0);
    const doubt = sum + (port && entry ? entry.floor : 0) < LOW ? sum : LOW;
    const ifShared = doubt < LOW ? earlier.ifShared : undefined;
    // Escaping twice is a blemish. Text that has come this far is as likely to be markup that is shown as source.
    if (source === ESCAPER && doubt === LOW) return;
    const state =
      doubt === earlier.doubt && ifShared === earlier.ifShared ? earlier : { source, doubt, ifShared, isAnswered };
    const factIn = (slot: Slot): Fact => ({
      entry,
      port,
      path: wanted,
      flow,
      slot,
      via,
      source,
      doubt,
      ifShared,
      isAnswered,
    });
    // The values of an entry are all about its own path.
    const hasParts = port !== undefined || !entry;
    const isCoarse = port !== undefined && entry?.routine.allowance.isUsedUp(doubt === LOW) === true;
    const covering = (hasParts ? slots.nearest(wanted) : slots)?.covering(flow, state, isCoarse);
    if (covering) {
      if (source && doubt < LOW && (doubt === 0 || !port || (covering.covered?.size ?? 0) < MAX_OTHER_WAYS))
        covering.noteCovered(via, factIn);
      return;
    }
    if (isCoarse && hasWider(entry) && entry.routine.allowance.isUsedUp(entry.floor === LOW))
      return this.calls.abandon(entry);
    const { slot, steps } = hasParts
      ? slots.make(wanted, maxPathLength(doubt, isCoarse), isCoarse ? MAX_COARSE_PATHS : MAX_PATHS)
      : { slot: slots, steps: undefined };
    const property = steps && port && !isToClass(port) ? innermostProperty(wanted) : undefined;
    if (entry && property && !steps?.includes(property.head as PathStep))
      return this.add(entry, FOR_ALL, property, flow, earlier, via, inner);
    if (steps && 'guesses' in via) {
      const merged = { ...via, guesses: via.guesses | mergingOf(wanted) };
      return this.derive(slots, entry, port, this.whole.underAll(steps), flow, earlier, merged, inner);
    }
    const fact = factIn(slot);
    slot.facts = slot.facts.concat(fact);
    if (port) entry?.routine.allowance.spend(1);
    const isRaw = (flow.kinds & Kind.Classic) === Kind.Classic.valueOf();
    this.agenda.add(leastDoubt(fact) * RANKS + (isRaw ? 0 : LENGTHS) + Math.min(wanted.length, LENGTHS - 1), fact);
  }

  private follow(fact: Fact): void {
    const { entry, port } = fact;
    if (leastDoubt(fact) === LOW) this.lowFactsLeft--;
    if (!entry) return this.cells.follow(fact);
    switch (port?.is) {
      case undefined:
        return this.calls.followValue(entry, fact);
      case 'node': {
        const { routine } = entry;
        const cost = Math.floor(routine.edgesFor(port.origin, fact.path.head).length / WIRES_PER_FACT);
        if (cost > 0 && fact.path.head && routine.allowance.isUsedUp(false)) return this.widen(fact, this.whole);
        routine.allowance.spend(cost);
        return this.spread(entry, port.origin, fact);
      }
      case 'argument':
        return this.calls.pass(entry, port, fact);
      case 'output':
        entry.outputs.push(fact);
        if (!entry.root) return this.returns.giveOut(entry.routine, port, fact);
        return entry.callers.forEach((argument) => this.calls.passThrough(argument, fact));
      case 'sink':
        entry.atSinks.push(fact);
        if (answersForSinks(entry) && !port.isMuted)
          this.add(entry, SUNK_PORT, this.whole, fact.flow, fact, { is: 'sink', from: fact });
        return;
      case 'cell':
        entry.atCells.push(fact);
        for (const value of valuesOf(entry)) this.cells.store(port, fact, value);
    }
  }

  /** To a larger part of its port. An object's property is no part of the data around it, and goes to its class. */
  widen(from: Fact, wider: Path): void {
    const { entry, port, path, flow } = from;
    if (!entry || !port) return;
    const property = innermostProperty(path);
    if (property && property.head !== wider.head) return this.leaveToClass(from, property, Guess.MergedKeys);
    const guesses = path.head === STRING_STEP ? Guess.None : mergingOf(path);
    this.add(entry, port, wider, flow, from, { is: 'widen', from, guesses });
  }

  /** For a property whose object is not followed any further. */
  leaveToClass(from: Fact, property: Path, guesses: Guess): void {
    if (from.entry) this.add(from.entry, FOR_ALL, property, from.flow, from, { is: 'widen', from, guesses });
  }
}

/** An object that is merged with the data around it is as likely to be used for any other of its properties. */
function mergingOf({ fieldCount }: Path): Guess {
  return fieldCount > 0 ? Guess.MergedKeys | Guess.ComputedKey : Guess.MergedKeys;
}

function maxPathLength(doubt: number, isCoarse: boolean): number {
  if (isCoarse) return doubt < LOW ? 1 : 0;
  return doubt < LOW ? MAX_PATH_LENGTH + Number(doubt === 0) : MAX_LOW_PATH_LENGTH;
}
