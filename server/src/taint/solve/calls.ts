/* Takes a tainted argument into its callee, and applies what the callee does with it to the call. */
import { Context } from '../contexts/context';
import { onlyIn } from '../domain/context-map';
import { andThen, keeping, UNCHANGED, type Flow } from '../domain/flow';
import { doubtOf, Guess, LOW } from '../domain/guesses';
import { Kind } from '../domain/kinds';
import { THIS } from '../domain/origin';
import {
  ANY_THROWABLE,
  SUNK,
  THROWN,
  type ArgumentPort,
  type CallSite,
  type CellPort,
  type OutputPort,
} from '../graph/flow-graph';
import { entersObject, mergedStep, unnamedStep, type Path } from '../graph/paths';
import { MAX_ACCESSOR_WIRES } from '../limits';
import { answersForSinks, applied, isKnownException, isReportedAtCall, sinkFlow, valuesOf } from './arrivals';
import { Carriers } from './carriers';
import { leastDoubt, type Derivation, type Entry, type Fact, type State } from './facts';
import { mayBeObject } from './matching';
import { Reads } from './reads';
import type { Routine } from './routine';
import type { Solver } from './solver';

const THROWN_PORT: OutputPort = { is: 'output', name: THROWN, isOfObject: false };
export const SUNK_PORT: OutputPort = { is: 'output', name: SUNK, isOfObject: false };
const SOME_PROPERTY = unnamedStep('computed');
const OUTSIDE_PAGE = onlyIn(Context.All & ~Context.Html);
const NOT_AS_HTML = keeping(Kind.All & ~Kind.Html);

/** A buffer catches what a callee prints, at its place in the markup and with all the other dangers that it has. */
function intoBuffer({ kinds, escaped, restored, contexts }: Flow): Flow | undefined {
  if (kinds & Kind.Html) return { ...UNCHANGED, restored, contexts: contexts.or(OUTSIDE_PAGE) };
  return escaped & Kind.Html ? { kinds: Kind.None, escaped: Kind.Html, restored, contexts } : undefined;
}

export class Calls {
  private readonly refined = new Map<CallSite | ArgumentPort, Routine | undefined>();
  private readonly carriers = new Carriers();
  private readonly reads: Reads;

  constructor(private readonly solver: Solver) {
    this.reads = new Reads(solver.whole, solver.linker, (callee) => solver.routineOf(callee));
  }

  /** False if the callee can make no use of this part of the argument. */
  isRead({ call, root, isObject }: ArgumentPort, path: Path): boolean {
    if (isObject && !mayBeObject(path)) return false;
    const routine = this.refined.get(call) ?? this.solver.routineOf(call.callee);
    return routine !== undefined && this.reads.mayRead(routine, root, path.head);
  }

  /** Whether the object with this property is still told from the others of its class in the callee. */
  mayCarry({ call }: ArgumentPort, property: Path, doubt: number): boolean {
    return this.carriers.admit(call.callee.fn, property, doubt >= LOW);
  }

  /** The callee as it is for what this call knows. */
  calleeOf(call: CallSite, port?: ArgumentPort): Routine | undefined {
    const { solver } = this;
    const data = port?.isData ? port : undefined;
    const key = data ?? call;
    if (!this.refined.has(key)) {
      const isWorthIt = solver.routineOf(call.callee)?.allowance.isUsedUp(false) === false;
      const refined = solver.linker.refine(call, data?.root, isWorthIt);
      this.refined.set(key, solver.routineOf(refined ?? call.callee, true));
    }
    return this.refined.get(key);
  }

  pass(entry: Entry, port: ArgumentPort, argument: Fact): void {
    const { solver } = this;
    const { call, root } = port;
    const { path } = argument;
    const floor = Math.min(leastDoubt(argument) + doubtOf(call.guess), LOW);
    const isOpen = ({ allowance }: Routine, known: Entry | undefined): boolean =>
      known && known.floor <= floor ? !known.isAbandoned : !allowance.isUsedUp(floor === LOW);
    const general = solver.routineOf(call.callee);
    // An analysis for this call is not worth it for a flow that is in doubt anyway, or for an object that only passes by.
    const isWorthIt =
      floor < LOW && (path.fieldCount === 0 || (general?.graph.wires.length ?? 0) <= MAX_ACCESSOR_WIRES);
    const refined = isWorthIt ? this.calleeOf(call, port) : this.refined.get(call);
    const routine = refined && isOpen(refined, refined.entriesAt(root).get(path)) ? refined : general;
    if (!routine || !this.reads.mayRead(routine, root, path.head)) return;
    if (!isOpen(routine, routine.entriesAt(root).get(path))) {
      const { head } = path;
      // Each of a hundred properties of a PDF writer would enter each of its methods. In cells, they share one walk.
      const isTooMany = floor >= doubtOf(Guess.MergedKeys) || routine.allowance.isExhausted;
      if (isTooMany && head?.is === 'field' && head.cells.length > 0)
        return solver.leaveToClass(argument, solver.whole.under(head), Guess.MergedKeys);
      const first = head?.is === 'field' ? head : port.isObject ? SOME_PROPERTY : head && mergedStep(head);
      if (!isWidest(path)) return solver.widen(argument, first ? solver.whole.under(first) : solver.whole);
    }
    const callee = solver.entryOf(routine, root, path, floor);
    const passed = solver.linker.isRefused(call) ? forAnyCall(argument) : argument;
    callee.callers.push(passed);
    entry.callees.push([passed, callee]);
    for (const inner of callee.outputs) this.passThrough(passed, inner);
    if (!solver.isIsolated) for (const value of valuesOf(entry)) this.enter(callee, passed, value);
  }

  /** What it has found stays. The rest is found again for a wider part of each caller's argument. */
  abandon(entry: Entry): void {
    entry.isAbandoned = true;
    for (const argument of entry.callers)
      this.solver.soon(() => this.pass(argument.entry as Entry, argument.port as ArgumentPort, argument));
  }

  passThrough(from: Fact, inner: Fact): void {
    const { call } = from.port as ArgumentPort;
    const entry = from.entry as Entry;
    const through = { is: 'through', from, inner, flow: inner.flow, guesses: call.guess } as const;
    const onward = inner.port === SUNK_PORT ? intoBuffer(inner.flow) : inner.flow;
    const flow = onward && applied(from, onward);
    const via = !onward || onward === inner.flow ? through : { ...through, flow: onward };
    if (flow) this.arrive(entry, call, inner, flow, from, via, inner.doubt);
    if (inner.port !== SUNK_PORT || !answersForSinks(entry)) return;
    const atSink = sinkFlow(call, inner, false);
    const sunk = atSink && applied(from, atSink);
    if (sunk)
      this.solver.add(entry, SUNK_PORT, this.solver.whole, sunk, from, { ...through, flow: atSink }, inner.doubt);
  }

  /** Takes a callee's output to where the caller wants it. */
  arrive(entry: Entry, call: CallSite, out: Fact, flow: Flow, state: State, via: Derivation, inner: number): void {
    const { solver } = this;
    const { name } = out.port as OutputPort;
    const { head, tail } = out.path;
    if (name !== THROWN || head?.is !== 'class' || !tail) {
      for (const [wanted, node] of call.outputs)
        if (wanted === name) solver.add(entry, node, out.path, flow, state, via, inner);
      return;
    }
    for (const { classes, node } of call.clauses) {
      const isSure = classes.some((each) => each === ANY_THROWABLE || head.lineage.includes(each));
      if (isSure || classes.length === 0 || !isKnownException(head.lineage))
        solver.add(entry, node, tail, flow, state, via, inner);
      if (isSure) return;
    }
    solver.add(entry, THROWN_PORT, out.path, flow, state, via, inner);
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
    const { source } = value ?? from;
    const state = { source, doubt: from.doubt + (value?.doubt ?? 0), ifShared: undefined, isAnswered };
    const via = { is: 'enter', from, value, guesses: call.guess } as const;
    // What an included file prints of its variables is no page either. What it saves may come to one yet.
    const isUnseen = call.isOffPage && !isAnswered && ((flow.kinds | flow.escaped) & Kind.Html) !== 0;
    const reported = isUnseen ? andThen(flow, NOT_AS_HTML, true) : flow;
    if (reported) this.admit(callee, reported, state, via);
    if (isUnseen) this.admit(callee, flow, { ...state, isAnswered: true }, via);
  }

  /** Adds to the sources that a function is entered with. */
  admit(entry: Entry, flow: Flow, state: State, via: Derivation): void {
    this.solver.derive(entry.values, entry, undefined, entry.path ?? this.solver.whole, flow, state, via, 0);
  }

  /** For one of those sources. */
  followValue(entry: Entry, value: Fact): void {
    const { isIsolated, cells } = this.solver;
    if (isIsolated) return;
    for (const fact of entry.atCells) cells.store(fact.port as CellPort, fact, value);
    for (const [argument, callee] of entry.callees) this.enter(callee, argument, value);
  }
}

function forAnyCall(from: Fact): Fact {
  if (from.via.is === 'widen' && from.via.guesses === Guess.AnyCall) return from;
  const doubt = Math.min(from.doubt + doubtOf(Guess.AnyCall), LOW);
  return { ...from, doubt, via: { is: 'widen', from, guesses: Guess.AnyCall } };
}

/** A whole value, object or property. Their number is bounded by the size of the code. */
function isWidest({ head, length }: Path): boolean {
  return !head || (length === 1 && (entersObject(head) || head === SOME_PROPERTY || head === mergedStep(head)));
}

/** Whether another entry can do the work of this one: one for a wider part, or one of the function for any caller. */
export function hasWider({ path, routine }: Entry): boolean {
  return path !== undefined && (routine.isRefined || !isWidest(path));
}
