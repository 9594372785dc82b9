/* The loops, handlers and conversions that are open at the current point. */
import type { Site, Statement } from '../../syntax/ir';
import type { Value } from '../domain/value';
import type { Clause } from '../graph/flow-graph';
import type { ElementUpdate } from './eval/element-updates';
import type { Copying } from './eval/keyed-loops';
import type { Snapshot } from './state/state';

export interface JumpTarget {
  broken?: Snapshot;
  continued?: Snapshot;
}

/** An open `try`: the states from which its handlers can be entered, and what was thrown. */
export interface Handler {
  state: Snapshot | undefined;
  thrown: Value;
  /** Where exceptions from callees arrive. */
  readonly clauses: readonly Clause[];
}

export class Control {
  readonly jumps: JumpTarget[] = [];
  readonly handlers: Handler[] = [];
  /** In a script, it sees the exceptions that nothing catches. */
  uncaught: Clause | undefined;
  readonly loopHeads = new Map<Statement, Snapshot>();
  readonly labels = new Map<string, Snapshot | undefined>();
  loopDepth = 0;
  conversionDepth = 0;
  /** The open branches that run only while debugging. */
  debuggingDepth = 0;
  /** The open `catch` blocks. */
  catchDepth = 0;
  /** The expression whose value the current statement drops. */
  discarded: Site | undefined;
  /** The open loops that assign to the element that they are at. */
  readonly currentElements: ElementUpdate[] = [];
  readonly copying: Copying[] = [];
}
