import type { FunctionSymbol } from '../../symbols/declarations';
import type { Site } from '../../syntax/ir';
import type { Taints } from '../domain/taint';
import type { Text } from '../domain/text';
import type { Value } from '../domain/value';
import type { Target } from './targets';

/** Sources or pools at a sink, or at an argument that reaches one. */
export interface Hit {
  readonly fn: FunctionSymbol;
  readonly site: Site;
  readonly taints: Taints;
  /** They were in a property of the function's own object. */
  readonly fromOwnProperty: boolean;
  /** They are what any object of a class may hold, and not what one is known to. */
  readonly isGuess: boolean;
}

export interface DebugRequest {
  readonly site: Site;
  readonly name: string;
  readonly value: Value;
  /** It is about the sinks that the first parameter of this method reaches, and not about a variable. */
  readonly method?: FunctionSymbol;
}

/** What an analysis gives besides the summary. Callees analysed in place add to their caller's. */
export class Output {
  /** What others' summaries may depend on, by key: classes, callables and constants. */
  readonly contributions = new Map<string, Value>();
  /** What goes into each pool. */
  readonly flows = new Map<string, Value>();
  readonly debugRequests = new Map<string, DebugRequest>();
  hasMutedHits = false;
  readsRequest = false;
  readonly remarks = new Set<string>();
  /** This and the collections below are kept only when tracing. */
  readonly hits: Hit[] = [];
  readonly mutedHits: Hit[] = [];
  /** Values as they were before a check made them safer. */
  readonly checked: Value[] = [];
  readonly values = new Map<Site, Value>();
  readonly callees = new Map<Site, readonly Target[]>();
  /** For fixes, when tracing: how far the page had got before each printed value. */
  readonly printedBefore = new Map<Site, Text>();
  specialisations = 0;

  /** See `affordable`. */
  constructor(readonly isCoarse: boolean) {}
}
