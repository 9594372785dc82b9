import type { Analysed, Results } from '../results/results';
import type { FunctionSymbol } from '../symbols/declarations';
import type { Baseline } from '../workspace/baseline';
import type { Thresholds } from './folder-settings';
import type { Snapshot } from './reporter';

/** What a document is analysed in: a project, or the documents that are in none. */
export interface Home {
  readonly analysed: Analysed;
  /** Undefined while they are outdated. They may come from the cache, before there is a snapshot. */
  readonly results: Results | undefined;
  readonly snapshot: Snapshot | undefined;
  readonly accepted: Baseline;
  /** A folder may show less than its project is analysed for. */
  readonly thresholds?: Thresholds;
  /** Where a declaration of a dependency's function goes. */
  readonly configurationFile: string | undefined;
  /** Why the results may not be those of the project as it is configured, and as it is on disk. */
  readonly doubts: readonly { readonly path: string; readonly message: string }[];
  uriOf(path: string): string;
  isSelected(path: string): boolean;
  /** Why Fix All must leave a file as it is. */
  whyUntouchable?(path: string): string | undefined;
  /** Returns whether all is done. */
  work(shouldPause: () => boolean): boolean;
  /**
   * Asks about a file without waiting for the rest of the work. Undefined where waiting is quick. `edited` are the
   * functions that the solver has not caught up with.
   */
  firstLook<Answer>(
    path: string,
    look: (analysed: Analysed, edited: ReadonlySet<FunctionSymbol>) => Answer,
  ): { answer: Answer } | undefined;
}
