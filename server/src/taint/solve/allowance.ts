/*
 * How many facts the solver may derive in one function before it merges keys there. Every function has a share of its
 * own, so that a costly one takes no precision from the cheap ones. What it needs beyond that comes from a reserve.
 */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { FlowGraph } from '../graph/flow-graph';
import {
  FACTS_PER_FUNCTION,
  FACTS_PER_WIRE,
  MAX_DEPENDENCY_WIRES,
  MAX_RESERVED_FACTS,
  RESERVED_FACTS,
} from '../limits';

export class Allowances {
  reserve = RESERVED_FACTS;
  private readonly byFunction = new Map<FunctionSymbol, Allowance>();

  /** One for all the graphs of a function. */
  of({ fn, wires, isDispatch }: FlowGraph): Allowance {
    const known = isDispatch ? undefined : this.byFunction.get(fn);
    if (known) return known;
    const size = fn.isDependency && !isDispatch ? Math.min(wires.length, MAX_DEPENDENCY_WIRES) : wires.length;
    const allowance = new Allowance(this, FACTS_PER_FUNCTION + FACTS_PER_WIRE * size);
    if (!isDispatch) this.byFunction.set(fn, allowance);
    return allowance;
  }
}

export class Allowance {
  private spent = 0;

  constructor(
    private readonly all: Allowances,
    private share: number,
  ) {}

  /** Each call may need a graph and entries of its own. */
  noteCall(): void {
    this.share += FACTS_PER_WIRE;
  }

  spend(facts: number): void {
    this.spent += facts;
    if (this.spent > this.share) this.all.reserve -= Math.min(facts, this.spent - this.share);
  }

  get isExhausted(): boolean {
    return this.spent - this.share > MAX_RESERVED_FACTS;
  }

  /** The reserve is not for flows of low confidence. */
  isUsedUp(isLow: boolean): boolean {
    return this.spent > this.share && (isLow || this.all.reserve <= 0 || this.isExhausted);
  }
}
