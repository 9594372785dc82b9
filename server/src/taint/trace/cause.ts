/* How a taint came to be. Causes are recorded only when a function is analysed again to explain a result. */
import type { FunctionSymbol } from '../../symbols/declarations';
import type { Site } from '../../syntax/ir';
import type { Taint } from '../domain/taint';
import type { CallModel } from '../spec/model';

export interface Location {
  readonly fn: FunctionSymbol;
  readonly site: Site;
}

export type Action =
  | 'source'
  | 'parameter'
  | 'assigned'
  | 'returned'
  | 'thrown'
  | 'escaped'
  /** Past a check, or through a cleaner, that cannot be judged. */
  | 'unjudged'
  /** Into a call, and out again through its result or an argument. */
  | 'through'
  /** Out of a call that had it from elsewhere. */
  | 'result'
  /** Into a call that keeps it in a property or other lasting state. */
  | 'stored'
  /** Into a database, a cache or a file, and out of one. */
  | 'saved'
  | 'loaded'
  /** Into a call that reaches a sink. */
  | 'passed'
  | 'sink';

export interface Event extends Location {
  readonly action: Action;
  /** The function or construct concerned. */
  readonly subject?: string;
  readonly callee?: FunctionSymbol;
  /** The callee's parameter that takes the value. */
  readonly position?: number;
  readonly model?: CallModel;
  /** What a model has to say of this step. */
  readonly remark?: string;
  /** For an argument, its call. */
  readonly call?: Site;
}

export interface Cause {
  readonly from: readonly Taint[];
  /** For a merge: how many in a row have led to it. */
  readonly merges?: number;
  readonly event?: Event;

  /** Where a named element was last taken from an array that is input as a whole, such as `$query['a']`. */
  readonly element?: Location;
}
