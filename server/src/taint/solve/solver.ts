/*
 * Pushes the sources through all flow graphs, matching calls with returns and writes with reads.
 *
 * A function is walked once for each tainted part of an input, whoever passes it, and what comes out is applied to
 * every such caller. Facts are only ever added, the least doubtful first, so each has its surest derivation. Where a
 * function has used up its `Allowance`, they are about larger parts of values.
 */

import { andThen, keeping, UNCHANGED, type Flow } from '../domain/flow';
import { doubtOf, Guess, LOW } from '../domain/guesses';
import { Kind } from '../domain/kinds';
import { ESCAPER, Origin, PASSED_REQUEST, REQUEST, THIS } from '../domain/origin';
import { objectsCell, propertyIn } from '../graph/cells';
import {
  ANY_THROWABLE,
  RESULT,
  SUNK,
  THROWN,
  type ArgumentPort,
  type Callee,
  type CallSite,
  type CellPort,
  type OutputPort,
  type Port,
} from '../graph/flow-graph';
import { copiedStep, Path, STRING_STEP, unnamedStep } from '../graph/paths';
import {
  MAX_COARSE_PATHS,
  MAX_KEYED_CALLS,
  MAX_PATHS,
  MAX_LOW_PATH_LENGTH,
  MAX_OTHER_WAYS,
  MAX_PATH_LENGTH,
  WIRES_PER_FACT,
} from '../limits';
import { Agenda } from './agenda';
import { Allowances } from './allowance';
import { answersForSinks, applied, isKnownException, isReportedAtCall, sinkFlow, valuesOf } from './arrivals';
import type { Derivation, Entry, Fact, State } from './facts';
import { readAlong, without } from './matching';
import { Reads } from './reads';
import { Routine, type Caller, type Linker } from './routine';
import { sharingAt } from './sharing';
import { Slot, Slots } from './slots';
import { dependsOnKey, StoredKeys } from './stored-keys';

const START: Derivation = { is: 'start' };
const THROWN_PORT: OutputPort = { is: 'output', name: THROWN, isOfObject: false };
const SUNK_PORT: OutputPort = { is: 'output', name: SUNK, isOfObject: false };
const PUBLISHED: CellPort = { is: 'cell', cell: undefined, guess: Guess.None };
const NOT_AS_HTML = keeping(Kind.All & ~Kind.Html);

/** Within one doubt, raw input and short paths go first, since they make the others needless. */
const LENGTHS = MAX_PATH_LENGTH + 2;
const RANKS = 2 * LENGTHS;
const ENTERED: State = { source: undefined, doubt: 0, ifShared: undefined, isAnswered: false };

class Cell {
  readonly slots = new Slots();
  readonly facts: Fact[] = [];
  readonly readers: Routine[] = [];

  constructor(readonly name: string) {}
}

export class Solver {
  /** The path of a value that is tainted as a whole. */
  readonly whole = new Path();
  /** While it is set, nothing reaches a cell or the values of a callee, so that other functions' findings stay. */
  isIsolated = false;
  private readonly routines = new Map<string, Routine | undefined>();
  private readonly refined = new Map<CallSite | ArgumentPort, Routine | undefined>();
  private readonly reads = new Reads(this.whole, (callee) => this.routineOf(callee));
  private readonly allowances = new Allowances();
  private readonly cells = new Map<string, Cell>();
  private readonly storedKeys = new StoredKeys();
  private readonly agenda = new Agenda<() => void>(RANKS * (LOW + 1));

  constructor(private readonly linker: Linker) {}

  routineOf(callee: Callee): Routine | undefined {
    const { routines } = this;
    let routine = routines.get(callee.key);
    if (!routine && !routines.has(callee.key)) {
      const graph = this.linker.graphOf(callee);
      routines.set(callee.key, (routine = graph && new Routine(callee, graph, this.allowances.of(graph))));
    }
    return routine;
  }

  allRoutines(): Routine[] {
    return [...this.routines.values()].filter((routine) => routine !== undefined);
  }

  /** Works until no fact is left to follow, or `shouldPause` says so. Returns whether none is. */
  run(shouldPause: () => boolean = () => false): boolean {
    for (let work = this.agenda.next(); work; work = this.agenda.next()) {
      work();
      if (shouldPause()) return false;
    }
    return true;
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
        callee.callers.push([each, call]);
        callee.allowance.noteCall();
        if (callee.hasEmitted) this.agenda.add(0, () => this.listen(each, call));
      }
      if (!wasActive) this.start(each);
    }
  }

  private start(routine: Routine): void {
    for (const name of routine.graph.cells) {
      const cell = this.cellNamed(name);
      cell.readers.push(routine);
      for (const fact of cell.facts) this.spread(routine.own, Origin.of('cell', name), fact);
    }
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
    // Where it puts its input may depend on a key that its callers know.
    if (routine.readsFreshInput) this.agenda.add(0, () => this.emit(routine));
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
  private spread(entry: Entry, root: Origin, from: Fact): void {
    for (const edge of entry.routine.edgesFor(root, from.path.head)) {
      const { wire, taint } = edge;
      const match = readAlong(from.path, edge.read, this.whole, root.kind === 'cell');
      const isReplaced =
        wire.only && (from.doubt < LOW || match?.path.head?.is === 'key' || match?.path.head?.is === 'field');
      const path = match && (isReplaced ? without(match.path, wire.only) : match.path);
      const flow = path && applied(from, taint);
      if (!flow) continue;
      const state = wire.ifShared
        ? { source: from.source, doubt: from.doubt, ifShared: wire.ifShared, isAnswered: false }
        : from;
      const via = { is: 'wire', from, edge, guesses: match.guesses | taint.guesses } as const;
      this.add(entry, wire.to, path.underAll(wire.write), flow, state, via);
    }
  }

  private add(entry: Entry, port: Port, path: Path, flow: Flow, state: State, via: Derivation, inner = 0): void {
    if (entry.isAbandoned || (port.is === 'argument' && !this.isRead(port, path))) return;
    // An object that lies deep in others is left to the cells of its class. Objects often hold each other in a circle.
    const property = path.fieldCount > 1 ? innermostProperty(path) : undefined;
    if (property?.head?.is === 'field' && property.head.isCopy) return;
    if (property && port !== PUBLISHED && state.doubt >= doubtOf(Guess.AnyObject))
      return this.add(entry, PUBLISHED, property, flow, state, via, inner);
    const fact = this.derive(entry.slotsOf(port), entry, port, path, flow, state, via, inner);
    if (fact) this.schedule(fact, () => this.follow(entry, port, fact));
  }

  private isRead({ call, root }: ArgumentPort, { head }: Path): boolean {
    const routine = this.refined.get(call) ?? this.routineOf(call.callee);
    return routine !== undefined && this.reads.mayRead(routine, root, head);
  }

  /** Undefined if it says nothing new. `inner` is the doubt of a callee's part in it. */
  private derive(
    slots: Slots,
    entry: Entry | undefined,
    port: Port | undefined,
    wanted: Path,
    flow: Flow,
    earlier: State,
    given: Derivation,
    inner: number,
  ): Fact | undefined {
    const { source, isAnswered } = earlier;
    const sum = earlier.doubt + inner + ('guesses' in given ? doubtOf(given.guesses) : 0);
    const doubt = sum + (port && entry ? entry.floor : 0) < LOW ? sum : LOW;
    const ifShared = doubt < LOW ? earlier.ifShared : undefined;
    // Escaping twice is a blemish. Text that has come this far is as likely to be markup that is shown as source.
    if (source === ESCAPER && doubt === LOW) return undefined;
    const state =
      doubt === earlier.doubt && ifShared === earlier.ifShared ? earlier : { source, doubt, ifShared, isAnswered };
    // The values of an entry are all about its own path.
    const isCoarse = port !== undefined && entry?.routine.allowance.isUsedUp(doubt === LOW) === true;
    const covering = (port || !entry ? slots.nearest(wanted) : slots).covering(flow, state, isCoarse);
    if (covering) {
      if (source && doubt < LOW && (doubt === 0 || !port || (covering.covered?.size ?? 0) < MAX_OTHER_WAYS))
        covering.noteCovered(given, () => ({
          entry,
          port,
          path: wanted,
          flow,
          slot: covering,
          via: given,
          source,
          doubt,
          ifShared,
          isAnswered,
        }));
      return undefined;
    }
    if (isCoarse && hasWider(entry) && entry.routine.allowance.isUsedUp(entry.floor === LOW))
      return void this.abandon(entry);
    const { slot, steps } =
      port || !entry
        ? slots.make(wanted, maxPathLength(doubt, isCoarse), isCoarse ? MAX_COARSE_PATHS : MAX_PATHS)
        : { slot: slots, steps: undefined };
    const property = steps && entry && port !== PUBLISHED ? innermostProperty(wanted) : undefined;
    if (steps && entry && property && wanted.length - property.length >= steps.length)
      return void this.add(entry, PUBLISHED, property, flow, earlier, given, inner);
    if (steps && 'guesses' in given)
      return this.derive(
        slots,
        entry,
        port,
        this.whole.underAll(steps),
        flow,
        earlier,
        { ...given, guesses: given.guesses | Guess.MergedKeys },
        inner,
      );
    const fact = { entry, port, path: wanted, flow, slot, via: given, source, doubt, ifShared, isAnswered };
    slot.facts = slot.facts.concat(fact);
    if (port) entry?.routine.allowance.spend(1);
    return fact;
  }

  private schedule(fact: Fact, follow: () => void): void {
    const isRaw = (fact.flow.kinds & Kind.Classic) === Kind.Classic.valueOf();
    const rank = leastDoubt(fact) * RANKS + (isRaw ? 0 : LENGTHS) + Math.min(fact.path.length, LENGTHS - 1);
    this.agenda.add(rank, () => {
      if (!fact.slot.supersedes(fact)) follow();
    });
  }

  private follow(entry: Entry, port: Port, fact: Fact): void {
    switch (port.is) {
      case 'node': {
        const { routine } = entry;
        const cost = Math.floor(routine.edgesFor(port.origin, fact.path.head).length / WIRES_PER_FACT);
        if (cost > 0 && fact.path.head && routine.allowance.isUsedUp(false)) return this.widen(fact, this.whole);
        routine.allowance.spend(cost);
        return this.spread(entry, port.origin, fact);
      }
      case 'argument':
        return this.pass(entry, port, fact);
      case 'output':
        return this.giveOut(entry, port, fact);
      case 'sink':
        entry.atSinks.push(fact);
        if (answersForSinks(entry) && !port.isMuted)
          this.add(entry, SUNK_PORT, this.whole, fact.flow, fact, { is: 'sink', from: fact });
        return;
      case 'cell':
        entry.atCells.push(fact);
        for (const value of valuesOf(entry)) this.store(port, fact, value);
    }
  }

  private calleeOf(call: CallSite, port?: ArgumentPort): Routine | undefined {
    const data = port?.isData ? port : undefined;
    const key = data ?? call;
    if (!this.refined.has(key)) {
      const isWorthIt = this.routineOf(call.callee)?.allowance.isUsedUp(false) === false;
      const refined = isWorthIt ? this.linker.refine(call, data?.root) : undefined;
      this.refined.set(key, this.refinedRoutine(refined ?? call.callee));
    }
    return this.refined.get(key);
  }

  private refinedRoutine(callee: Callee): Routine | undefined {
    const isNew = !this.routines.has(callee.key);
    const routine = this.routineOf(callee);
    if (routine && isNew) routine.isRefined = true;
    return routine;
  }

  private pass(entry: Entry, port: ArgumentPort, argument: Fact): void {
    const { call, root } = port;
    const floor = Math.min(leastDoubt(argument) + doubtOf(call.guess), LOW);
    const { path } = argument;
    const isOpen = ({ allowance }: Routine, known: Entry | undefined): boolean =>
      known && known.floor <= floor ? !known.isAbandoned : !allowance.isUsedUp(floor === LOW);
    // A flow that is in doubt anyway is not worth an analysis for this call.
    const refined = floor < LOW ? this.calleeOf(call, port) : undefined;
    const routine =
      refined && isOpen(refined, refined.entriesAt(root).get(path)) ? refined : this.routineOf(call.callee);
    if (!routine || !this.reads.mayRead(routine, root, path.head)) return;
    if (!isOpen(routine, routine.entriesAt(root).get(path))) {
      // Each of a hundred properties of a PDF writer would enter each of its methods. In cells, they share one walk.
      const isTooMany = floor >= doubtOf(Guess.MergedKeys) || routine.allowance.isExhausted;
      if (isTooMany && path.head?.is === 'field' && path.head.cells.length > 0)
        return this.widen(argument, this.whole.under(path.head), PUBLISHED);
      if (!isWidest(path))
        return this.widen(argument, path.head?.is === 'field' ? this.whole.under(path.head) : this.whole);
    }
    const callee = this.entryOf(routine, root, path, floor);
    callee.callers.push(argument);
    entry.callees.push([argument, callee]);
    for (const inner of callee.outputs) this.passThrough(argument, inner);
    if (!this.isIsolated) for (const value of valuesOf(entry)) this.enter(callee, argument, value);
  }

  /** What it has found stays. The rest is found again for a wider part of each caller's argument. */
  private abandon(entry: Entry): void {
    entry.isAbandoned = true;
    for (const argument of entry.callers)
      this.agenda.add(0, () => this.pass(argument.entry as Entry, argument.port as ArgumentPort, argument));
  }

  private widen(from: Fact, wider: Path, port = from.port): void {
    const { entry, path, flow } = from;
    if (entry && port)
      this.add(entry, port, wider, flow, from, {
        is: 'widen',
        from,
        guesses: path.head === STRING_STEP ? Guess.None : Guess.MergedKeys,
      });
  }

  private giveOut(entry: Entry, port: OutputPort, fact: Fact): void {
    entry.outputs.push(fact);
    if (entry.root) return entry.callers.forEach((argument) => this.passThrough(argument, fact));
    if (port.isOfObject) this.store(PUBLISHED, fact, undefined);
    const { routine } = entry;
    if (routine.keyless?.size && dependsOnKey(fact))
      for (const listener of routine.keyless) this.listenWithKeys(routine, listener);
    for (const [caller, call] of routine.listeners) this.giveBack(caller, call, fact);
    routine.keyless?.forEach(([caller, call]) => this.giveBack(caller, call, fact));
    this.emit(routine);
  }

  private emit(routine: Routine): void {
    if (routine.hasEmitted) return;
    routine.hasEmitted = true;
    for (const [caller, call] of routine.callers) this.agenda.add(0, () => this.listen(caller, call));
  }

  private listen(caller: Routine, call: CallSite, mayIgnoreKeys = true): void {
    if (mayIgnoreKeys && this.listenWithoutKeys([caller, call])) return;
    const callee = this.calleeOf(call);
    if (!callee) return;
    this.activate(callee, false);
    callee.listeners.push([caller, call]);
    for (const fact of callee.own.outputs) this.giveBack(caller, call, fact);
  }

  /** Returns whether that is enough for now. */
  private listenWithoutKeys(listener: Caller): boolean {
    const [caller, call] = listener;
    const general = this.routineOf(call.callee);
    if (!general || general.callers.length <= MAX_KEYED_CALLS || general.readsFreshInput) return false;
    const plain = this.linker.withoutKeys(call);
    if (!plain || plain.keys.some((key) => this.storedKeys.matches(key))) return false;
    const callee = this.refinedRoutine(plain.callee);
    if (!callee || callee.own.outputs.some(dependsOnKey)) return false;
    this.activate(callee, false);
    (callee.keyless ??= new Set()).add(listener);
    for (const key of plain.keys) this.storedKeys.whenMatched(key, () => this.listenWithKeys(callee, listener));
    for (const fact of callee.own.outputs) this.giveBack(caller, call, fact);
    return true;
  }

  private listenWithKeys({ keyless }: Routine, listener: Caller): void {
    if (keyless?.delete(listener)) this.agenda.add(0, () => this.listen(...listener, false));
  }

  /** For what a callee has from its own sources, its callees or cells. */
  private giveBack(caller: Routine, call: CallSite, from: Fact): void {
    // The project's own callers pass their own arguments, and get nothing back of the framework's.
    if (from.source === PASSED_REQUEST && (from.port as OutputPort).name === RESULT) return;
    for (const holder of from.ifShared ? sharingAt(call, from.ifShared) : ['shared' as const]) {
      const state = {
        source: from.source,
        doubt: from.doubt,
        ifShared: holder === 'shared' ? undefined : holder,
        isAnswered: false,
      };
      // What a method finds in its object, it does not add by itself.
      const guesses = call.guess | (from.ifShared ? Guess.None : call.ownGuess);
      this.arrive(caller.own, call, from, from.flow, state, { is: 'return', from, call, guesses }, 0);
    }
  }

  private passThrough(from: Fact, inner: Fact): void {
    const { call } = from.port as ArgumentPort;
    const entry = from.entry as Entry;
    const through = { is: 'through', from, inner, flow: inner.flow, guesses: call.guess } as const;
    // A buffer catches what is printed, with all the dangers that it has.
    const onward = inner.port !== SUNK_PORT ? inner.flow : inner.flow.kinds & Kind.Html ? UNCHANGED : undefined;
    const flow = onward && applied(from, onward);
    if (flow)
      this.arrive(
        entry,
        call,
        inner,
        flow,
        from,
        onward === inner.flow ? through : { ...through, flow: UNCHANGED },
        inner.doubt,
      );
    if (inner.port !== SUNK_PORT || !answersForSinks(entry)) return;
    const atSink = sinkFlow(call, inner, false);
    const sunk = atSink && applied(from, atSink);
    if (sunk) this.add(entry, SUNK_PORT, this.whole, sunk, from, { ...through, flow: atSink }, inner.doubt);
  }

  /** Takes a callee's output to where the caller wants it. */
  private arrive(
    entry: Entry,
    call: CallSite,
    out: Fact,
    flow: Flow,
    state: State,
    via: Derivation,
    inner: number,
  ): void {
    const { name } = out.port as OutputPort;
    const { head, tail } = out.path;
    if (name !== THROWN || head?.is !== 'class' || !tail) {
      for (const [wanted, node] of call.outputs)
        if (wanted === name) this.add(entry, node, out.path, flow, state, via, inner);
      return;
    }
    for (const { classes, node } of call.clauses) {
      const isSure = classes.some((each) => each === ANY_THROWABLE || head.lineage.includes(each));
      if (isSure || classes.length === 0 || !isKnownException(head.lineage))
        this.add(entry, node, tail, flow, state, via, inner);
      if (isSure) return;
    }
    this.add(entry, THROWN_PORT, out.path, flow, state, via, inner);
  }

  /** Hands a source to a callee, for the cells that it writes and the findings that stand in it. */
  private enter(callee: Entry, from: Fact, value: Fact | undefined): void {
    const { call, root } = from.port as ArgumentPort;
    const passed = value ? applied(value, from.flow) : from.flow;
    const isOffPage = root === THIS && !(call.output.kinds & Kind.Html);
    const flow = passed && isOffPage ? andThen(passed, NOT_AS_HTML, true) : passed;
    if (!flow) return;
    const isInScript = callee.routine.graph.fn.signature.kind === 'script';
    const isAnswered = !isInScript && (isReportedAtCall(from.port as ArgumentPort) || value?.isAnswered === true);
    const state = {
      source: (value ?? from).source,
      doubt: from.doubt + (value?.doubt ?? 0),
      ifShared: undefined,
      isAnswered,
    };
    this.admit(callee, flow, state, { is: 'enter', from, value, guesses: call.guess });
  }

  /** Adds to the sources that a function is entered with. */
  admit(entry: Entry, flow: Flow, state: State, via: Derivation): void {
    const value = this.derive(entry.values, entry, undefined, entry.path ?? this.whole, flow, state, via, 0);
    if (!value) return;
    this.schedule(value, () => {
      if (this.isIsolated) return;
      for (const fact of entry.atCells) this.store(fact.port as CellPort, fact, value);
      for (const [argument, callee] of entry.callees) this.enter(callee, argument, value);
    });
  }

  private store({ cell, guess, isForRequest }: CellPort, from: Fact, value: Fact | undefined): void {
    const flow = value ? applied(value, from.flow) : from.flow;
    const { source } = value ?? from;
    // Escaped text in shared state is seldom what another escaper takes from there.
    if (!flow || this.isIsolated || source === ESCAPER) return;
    const doubt = from.doubt + (value?.doubt ?? 0);
    const state = {
      source: source === PASSED_REQUEST ? REQUEST : source,
      doubt,
      ifShared: undefined,
      isAnswered: false,
    };
    const put = (name: string, path: Path, own: Guess): void => {
      const wanted = this.asShared(path);
      const target = this.cellNamed(name);
      const fact = this.derive(
        target.slots,
        undefined,
        undefined,
        wanted,
        flow,
        state,
        { is: 'store', from, value, guesses: own },
        0,
      );
      if (!fact) return;
      this.schedule(fact, () => {
        target.facts.push(fact);
        if (fact.doubt < LOW) this.storedKeys.note(fact.path);
        const root = Origin.of('cell', name);
        for (const reader of target.readers) this.spread(reader.own, root, fact);
      });
      const property = propertyIn(name);
      if (property) put(objectsCell(property.owner), wanted.under(copiedStep(property.name)), own);
    };
    // An object that is shared can be reached in other ways too, so its properties go to the cells of its class.
    const { head, tail } = innermostProperty(from.path) ?? {};
    // A function that stores its argument may not know the class, and then neither do those that take it out again.
    const isOfAnyClass = from.entry?.root?.kind === 'parameter' && from.path.fieldCount === 1;
    if (cell !== undefined && (!head || isOfAnyClass)) put(cell, from.path, head ? guess | Guess.AnyObject : guess);
    if (isForRequest && (tail?.head?.is !== 'all' || doubt > 0)) return;
    if (head?.is === 'field' && tail) for (const name of head.cells) put(name, tail, Guess.AnyObject);
  }

  private asShared(path: Path): Path {
    const { head, tail } = path;
    return head && tail
      ? this.asShared(tail).under(head.is === 'computed' ? unnamedStep('shared', [...head.except]) : head)
      : path;
  }

  private cellNamed(name: string): Cell {
    let cell = this.cells.get(name);
    if (!cell) this.cells.set(name, (cell = new Cell(name)));
    return cell;
  }

  factsIn(cell: string): readonly Fact[] {
    return this.cells.get(cell)?.facts ?? [];
  }
}

/** For a fact about an input, that is with the surest caller. */
function leastDoubt({ entry, port, doubt }: Fact): number {
  return Math.min(doubt + (entry && port ? entry.floor : 0), LOW);
}

/** A whole value or property. Their number is bounded by the size of the code. */
function isWidest({ head, length }: Path): boolean {
  return !head || (length === 1 && head.is === 'field');
}

/** Whether another entry can do the work of this one: one for a wider part, or one of the function for any caller. */
function hasWider({ path, routine }: Entry): boolean {
  return path !== undefined && (routine.isRefined || !isWidest(path));
}

function maxPathLength(doubt: number, isCoarse: boolean): number {
  if (isCoarse) return doubt < LOW ? 1 : 0;
  return doubt < LOW ? MAX_PATH_LENGTH + Number(doubt === 0) : MAX_LOW_PATH_LENGTH;
}

function innermostProperty(path: Path): Path | undefined {
  const { head, tail } = path;
  if (!head || !tail || head.is === 'bound') return undefined;
  return innermostProperty(tail) ?? (head.is === 'field' && (head.cells.length > 0 || head.isCopy) ? path : undefined);
}
