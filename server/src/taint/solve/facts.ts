/* What the solver derives: that a part of a port is tainted, and why. */
import type { Flow } from '../domain/flow';
import { LOW, type Guess } from '../domain/guesses';
import type { Origin, Step } from '../domain/origin';
import type { Taint } from '../domain/taint';
import type { CallSite, Port, Wire } from '../graph/flow-graph';
import type { Path } from '../graph/paths';
import type { Routine } from './routine';
import { Slots, type Slot } from './slots';

/**
 * In a function that was entered with a tainted input, a fact says what has been done to that input, whatever it was.
 * So it holds for every caller. Any other fact has a `source`, and says what the value is.
 */
export interface Fact extends State {
  readonly entry: Entry | undefined;
  readonly port: Port | undefined;
  readonly path: Path;
  readonly flow: Flow;
  readonly slot: Slot;
  readonly via: Derivation;
}

export interface State {
  readonly source: Origin | undefined;
  /** The sum of its guesses, up to `LOW`. */
  readonly doubt: number;
  /** See `Wire`. A fact in a cell that has none counts whoever reads it. */
  readonly ifShared: Origin | undefined;
  /** For a value that enters a function: a finding stands at a call further out, which passes it as an argument. */
  readonly isAnswered: boolean;
}

export const ENTERED: State = { source: undefined, doubt: 0, ifShared: undefined, isAnswered: false };

/** For a fact about an input, that is with the surest caller. */
export function leastDoubt({ entry, port, doubt }: Fact): number {
  return Math.min(doubt + (entry && port ? entry.floor : 0), LOW);
}

export type Derivation =
  /** The input with which a function is entered. */
  | { readonly is: 'start' }
  /** Along a wire, from a fact or from a source. */
  | { readonly is: 'wire'; readonly from: Fact | undefined; readonly edge: Edge; readonly guesses: Guess }
  /** Out of a callee that has it from elsewhere. */
  | { readonly is: 'return'; readonly from: Fact; readonly call: CallSite; readonly guesses: Guess }
  /** Into a callee, and out again or on to a sink. `flow` is what that does. */
  | { readonly is: 'through'; readonly from: Fact; readonly inner: Fact; readonly flow: Flow; readonly guesses: Guess }
  /** To a larger part of the same port. */
  | { readonly is: 'widen'; readonly from: Fact; readonly guesses: Guess }
  /** At a sink of the function itself. */
  | { readonly is: 'sink'; readonly from: Fact }
  /** From an argument into the callee, or from a port into a cell. `value` is what `from`'s function was entered with. */
  | { readonly is: 'enter' | 'store'; readonly from: Fact; readonly value: Fact | undefined; readonly guesses: Guess };

/** One taint of a wire. */
export interface Edge {
  readonly wire: Wire;
  readonly wireIndex: number;
  readonly taint: Taint;
  readonly read: readonly Step[];
}

/** A function as it is entered with one tainted part of one input or, without a `root`, with none. */
export class Entry {
  readonly ports = new Map<Port, Slots>();
  /** Its function's allowance ran out, and its callers have been sent to a wider entry. */
  isAbandoned = false;
  readonly outputs: Fact[] = [];
  readonly atSinks: Fact[] = [];
  readonly atCells: Fact[] = [];
  /** The arguments that enter it, and its own that enter others. */
  readonly callers: Fact[] = [];
  readonly callees: (readonly [argument: Fact, callee: Entry])[] = [];
  /** The sources that it is entered with. */
  readonly values = new Slots();

  constructor(
    readonly routine: Routine,
    readonly root?: Origin,
    readonly path?: Path,
    /** The doubt that the input has already, for the surest caller. */
    readonly floor = 0,
  ) {}

  slotsOf(port: Port): Slots {
    let slots = this.ports.get(port);
    if (!slots) this.ports.set(port, (slots = new Slots()));
    return slots;
  }
}
