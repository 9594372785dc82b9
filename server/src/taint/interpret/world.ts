import type { FunctionSymbol } from '../../symbols/declarations';
import type { Hierarchy } from '../../symbols/hierarchy';
import { IncludeGraph } from '../../symbols/include-graph';
import type { Query } from '../../symbols/queries';
import type { SymbolTable } from '../../symbols/symbol-table';
import type { Value } from '../domain/value';
import type { SourceName } from '../model';
import type { ModelSet } from '../model-set';
import { type Interest } from '../relevance';
import type { Summary } from '../summary';
import type { Recordings } from './in-place';

export interface Program {
  readonly symbols: SymbolTable;
  readonly hierarchy: Hierarchy;
  readonly includes: IncludeGraph;
  readonly models: ModelSet;
  readonly sources: ReadonlySet<SourceName>;
}

/** All that an analysis learns of other code comes through here, so that the solver knows what it depends on. */
export interface World {
  readonly program: Program;
  /** Absent where causes are recorded, which belong to one analysis. */
  readonly recordings?: Recordings;
  answer<Result>(query: Query<Result>): Result;
  /** Undefined until the function has been analysed. */
  summaryOf(fn: FunctionSymbol, interest: Interest): Summary | undefined;
  /** The join of what all functions have contributed under a key. */
  shared(key: string): Value;
}
