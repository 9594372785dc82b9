import type { FunctionSymbol } from '../../symbols/declarations';
import type { Site } from '../../syntax/ir';
import type { Kind } from '../domain/kinds';
import type { Taints } from '../domain/taint';
import type { Value } from '../domain/value';
import type { Target } from './targets';

/** Untrusted input at a sink, or at an argument that reaches one. */
export interface Hit {
  readonly fn: FunctionSymbol;
  readonly site: Site;
  /** The call that the value is an argument of. */
  readonly call: Site | undefined;
  readonly kind: Kind;
  readonly taints: Taints;
  /** Some of it was in a property of the function's own object. */
  readonly fromOwnProperty: boolean;
  /** All of it comes from what any object of a class may hold, and not from one that is known to. */
  readonly isPooled: boolean;
}

export interface DebugRequest {
  readonly site: Site;
  readonly name: string;
  readonly value: Value;
}

/** What an analysis gives besides the summary. Callees analysed in place add to their caller's. */
export class Output {
  readonly contributions = new Map<string, Value>();
  readonly hits = new Map<string, Hit>();
  readonly debugRequests = new Map<string, DebugRequest>();
  /** The value of each of the function's expressions, and what each call may run. Kept only when tracing. */
  readonly values = new Map<Site, Value>();
  readonly callees = new Map<Site, readonly Target[]>();
  specialisations = 0;
  steps = 0;
}
