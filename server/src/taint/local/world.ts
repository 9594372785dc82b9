import type { Hierarchy } from '../../symbols/hierarchy';
import type { IncludeGraph } from '../../symbols/include-graph';
import type { Query } from '../../symbols/queries';
import type { SymbolTable } from '../../symbols/symbol-table';
import type { Value } from '../domain/value';
import type { SourceName } from '../spec/model';
import type { ModelSet } from '../spec/model-set';
import type { CallFacts } from './facts/facts';
import type { LocalCallee } from './wires/graph-builder';
import type { Recordings } from './instances';
import type { Interest } from './facts/interest';

export interface Program {
  readonly symbols: SymbolTable;
  readonly hierarchy: Hierarchy;
  readonly includes: IncludeGraph;
  readonly models: ModelSet;
  readonly sources: ReadonlySet<SourceName>;
}

/** All that an analysis learns of other code comes through here, so that the scheduler knows what it depends on. */
export interface World {
  readonly program: Program;
  readonly recordings: Recordings;
  answer<Result>(query: Query<Result>): Result;
  /** Undefined until the callee has been analysed. */
  factsOf(callee: LocalCallee, interest: Interest): CallFacts | undefined;
  /** The join of what all functions have contributed under a key. */
  shared(key: string): Value;
}
