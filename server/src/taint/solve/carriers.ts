/*
 * An object such as the current user is handed through most of a program, and each of its tainted properties would be
 * followed through each function on the way. So a class has a bound on that, past which its cells take over.
 */
import type { FunctionSymbol } from '../../symbols/declarations';
import { propertyIn } from '../graph/cells';
import type { Path, PathStep } from '../graph/paths';
import { MAX_CARRIERS } from '../limits';

interface Carried {
  readonly functions: Set<FunctionSymbol>;
  /** For all properties of its class. */
  readonly total: { count: number };
}

export class Carriers {
  private readonly byProperty = new Map<PathStep, Carried>();
  private readonly totals = new Map<string, Carried['total']>();

  /** Whether the function may get the property in an object of its own. A flow of low confidence is not worth that. */
  admit(fn: FunctionSymbol, { head }: Path, isLow: boolean): boolean {
    const [cell] = head?.is === 'field' ? head.cells : [];
    if (!head || cell === undefined) return true;
    if (isLow) return false;
    const { functions, total } = this.byProperty.get(head) ?? this.start(head, propertyIn(cell)?.owner ?? cell);
    if (functions.has(fn)) return true;
    if (total.count >= MAX_CARRIERS) return false;
    total.count++;
    functions.add(fn);
    return true;
  }

  private start(step: PathStep, owner: string): Carried {
    const carried = { functions: new Set<FunctionSymbol>(), total: this.totals.get(owner) ?? { count: 0 } };
    this.totals.set(owner, carried.total);
    this.byProperty.set(step, carried);
    return carried;
  }
}
