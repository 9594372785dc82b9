/* Keeps what is known of functions that were analysed again with their causes recorded. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { explain, type Analysis, type Explanation } from '../interpret/analyse';
import type { Output } from '../interpret/findings';
import type { Solver } from '../solver/solver';
import type { Summary } from '../summary';

/** The part of an explanation that traces need. */
export interface Ends extends Pick<Output, 'hits' | 'mutedHits' | 'flows'> {
  readonly summary: Summary;
  readonly failure: string | undefined;
}

/** A whole explanation has the history of every expression, and is too large to keep for each function on a trace. */
const MAX_WHOLE = 32;

export class Explanations {
  private readonly ends = new WeakMap<Analysis, Ends>();
  /** The least recently used comes first. */
  private readonly recent = new Map<Analysis, Explanation>();

  constructor(private readonly solver: Solver) {}

  whole(fn: FunctionSymbol): Explanation {
    const { recent, solver } = this;
    const analysis = solver.analysisOf(fn.id);
    const explanation =
      (analysis && recent.get(analysis)) ?? explain(fn, solver.finalWorld(), analysis?.isCoarse ?? false);
    if (!analysis) return explanation;
    recent.delete(analysis);
    recent.set(analysis, explanation);
    const [oldest] = recent.keys();
    if (oldest && recent.size > MAX_WHOLE) recent.delete(oldest);
    return explanation;
  }

  endsOf(fn: FunctionSymbol): Ends {
    const analysis = this.solver.analysisOf(fn.id);
    const known = analysis && this.ends.get(analysis);
    if (known) return known;
    const { summary, output, failure } = this.whole(fn);
    const ends = { summary, failure, hits: output.hits, mutedHits: output.mutedHits, flows: output.flows };
    if (analysis) this.ends.set(analysis, ends);
    return ends;
  }
}
