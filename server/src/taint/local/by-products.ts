import type { FunctionSymbol } from '../../symbols/declarations';
import type { Site } from '../../syntax/ir';
import type { Text } from '../domain/text';
import type { Value } from '../domain/value';
import type { Target } from './calls/targets';

export interface DebugRequest {
  readonly site: Site;
  readonly name: string;
  readonly value: Value;
  /** It is about the sinks that the first parameter of this method reaches, and not about a variable. */
  readonly method?: FunctionSymbol;
}

/** What an analysis gives besides its facts and its graph. */
export class Output {
  /** What others' analyses may depend on, by key: classes, callables and constants. */
  readonly contributions = new Map<string, Value>();
  readonly debugRequests = new Map<string, DebugRequest>();
  readsRequest = false;
  readonly remarks = new Set<string>();
  /** Values as they were before a check made them safer. This and the collections below are kept only when tracing. */
  readonly checked: Value[] = [];
  readonly values = new Map<Site, Value>();
  readonly callees = new Map<Site, readonly Target[]>();
  /** For fixes: how far the page had got before each printed value. */
  readonly printedBefore = new Map<Site, Text>();

  /** See `affordable`. */
  constructor(readonly isCoarse: boolean) {}
}
