/* Gives callers what a function has from its own sources, its callees or cells. */
import { Guess, LOW } from '../domain/guesses';
import { PASSED_REQUEST, type Origin } from '../domain/origin';
import { RESULT, THROWN, type CallSite, type OutputPort } from '../graph/flow-graph';
import { innermostProperty } from '../graph/paths';
import { MAX_KEYED_CALLS } from '../limits';
import { Carriers } from './carriers';
import type { Fact } from './facts';
import type { Caller, Routine } from './routine';
import { TO_CLASS } from './shared-cells';
import { sharingAt } from './sharing';
import type { Solver } from './solver';
import { dependsOnKey, isByChance } from './stored-keys';

export class Returns {
  private readonly carriers = new Carriers();

  constructor(private readonly solver: Solver) {}

  addCaller(callee: Routine, caller: Caller): void {
    callee.callers.push(caller);
    // Where it puts its input may depend on a key that its callers know.
    if (callee.isKeyed) this.noteKeyed(caller[0]);
    if (callee.readsFreshInput || callee.isKeyed) return this.solver.soon(() => this.listen(caller));
    if (callee.hasFacts && callee.own.outputs.some((fact) => !this.offer(caller, fact))) return;
    callee.bystanders.push(caller);
  }

  /** The function has read input by a computed key. Its callers may know the key, and those who hand it on may be told it. */
  noteKeyed(first: Routine): void {
    const pending = [first];
    for (const routine of pending) {
      if (routine.isKeyed !== undefined) continue;
      routine.isKeyed = !routine.isRefined && this.solver.linker.takesKey(routine.callee);
      if (!routine.isKeyed) continue;
      for (const caller of routine.bystanders.splice(0)) this.solver.soon(() => this.listen(caller));
      for (const [caller] of routine.callers) pending.push(caller);
    }
  }

  giveOut(routine: Routine, port: OutputPort, fact: Fact): void {
    if (port.isOfObject) this.solver.cells.store(TO_CLASS, fact, undefined);
    if (routine.keyless?.size && dependsOnKey(fact))
      for (const listener of routine.keyless) this.listenWithKeys(routine, listener);
    for (const caller of routine.listeners) this.giveBack(caller, fact);
    if (routine.keyless?.size) this.giveBackWithoutKeys(routine.keyless, fact);
    if (routine.bystanders.length > 0)
      routine.bystanders = routine.bystanders.filter((caller) => this.offer(caller, fact));
  }

  /** Returns false if the output is worth an analysis for this call, which the caller then listens to. */
  private offer(caller: Caller, fact: Fact): boolean {
    const [, call] = caller;
    const { name, isOfObject } = fact.port as OutputPort;
    const isTaken = call.outputs.some(([wanted]) => wanted === name);
    const isInSomeObject = isOfObject ? !passesOwnObject(call, name) : fact.path.fieldCount > 0 && fact.doubt > 0;
    const isWorthIt = isTaken && fact.doubt < LOW && !isInSomeObject;
    if (isWorthIt || (name === THROWN && fact.doubt === 0 && call.clauses.length > 0)) {
      this.solver.soon(() => this.listen(caller));
      return false;
    }
    if (isTaken || name === THROWN) this.giveBack(caller, fact);
    return true;
  }

  private listen(caller: Caller, mayIgnoreKeys = true): void {
    if (mayIgnoreKeys && this.listenWithoutKeys(caller)) return;
    const callee = this.solver.calls.calleeOf(caller[1]);
    if (!callee) return;
    this.solver.activate(callee, false);
    callee.listeners.push(caller);
    for (const fact of callee.own.outputs) this.giveBack(caller, fact);
  }

  /** Returns whether that is enough for now. */
  private listenWithoutKeys(listener: Caller): boolean {
    const { solver } = this;
    const { storedKeys } = solver.cells;
    const [, call] = listener;
    const general = solver.routineOf(call.callee);
    if (!general || general.callers.length <= MAX_KEYED_CALLS || general.readsFreshInput) return false;
    const plain = solver.linker.withoutKeys(call);
    if (!plain || plain.keys.some((key) => storedKeys.matches(key))) return false;
    const callee = solver.routineOf(plain.callee, true);
    if (!callee || callee.own.outputs.some(dependsOnKey)) return false;
    solver.activate(callee, false);
    (callee.keyless ??= new Set()).add(listener);
    for (const key of plain.keys) storedKeys.whenMatched(key, () => this.listenWithKeys(callee, listener));
    for (const fact of callee.own.outputs) this.giveBackWithoutKeys([listener], fact);
    return true;
  }

  /** No input is stored under their keys, so what a computed key finds is hardly theirs. */
  private giveBackWithoutKeys(listeners: Iterable<Caller>, fact: Fact): void {
    const guess = isByChance(fact) ? Guess.SharedKey : Guess.None;
    for (const listener of listeners) this.giveBack(listener, fact, guess);
  }

  private listenWithKeys({ keyless }: Routine, listener: Caller): void {
    if (keyless?.delete(listener)) this.solver.soon(() => this.listen(listener, false));
  }

  private giveBack([caller, call]: Caller, from: Fact, guess = Guess.None): void {
    const { source, doubt, ifShared, path, flow } = from;
    const { name, isOfObject } = from.port as OutputPort;
    // The project's own callers pass their own arguments, and get nothing back of the framework's.
    if (source === PASSED_REQUEST && name === RESULT) return;
    const isCarried = isOfObject ? !passesOwnObject(call, name) : path.fieldCount > 1;
    const property = isCarried ? innermostProperty(path) : undefined;
    if (property && !this.carriers.admit(caller.graph.fn, property, doubt >= LOW))
      return this.solver.leaveToClass(from, property, Guess.None);
    // Which of many methods runs matters little for a sure flow. One that rests on a guess meets most of them by chance.
    const isOneOfMany = doubt > 0 && from.entry?.routine.graph.isDispatch === true;
    const forAnyCall = this.solver.linker.isRefused(call) ? Guess.AnyCall : Guess.None;
    const guesses = guess | forAnyCall | call.guess | (isOneOfMany ? Guess.Override : call.ownGuess);
    for (const holder of ifShared ? sharingAt(call, ifShared) : ['shared' as const]) {
      const state = { source, doubt, ifShared: holder === 'shared' ? undefined : holder, isAnswered: false };
      this.solver.calls.arrive(caller.own, call, from, flow, state, { is: 'return', from, call, guesses }, 0);
    }
  }
}

/** Whether the caller has made the object that it passes, so that no cell stands in for its properties. */
function passesOwnObject(call: CallSite, root: Origin): boolean {
  return call.arguments.some((port) => port.root === root && port.holders.length === 0);
}
