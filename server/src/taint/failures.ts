/* The functions that were not fully analysed. */
import type { FunctionSymbol } from '../symbols/declarations';
import type { Codebase } from './codebase';

export interface Failure {
  readonly fn: FunctionSymbol;
  /** The function itself or, for a dependency's, the nearest of the project's own that leads to it. */
  readonly own: FunctionSymbol;
  readonly reason: string;
}

/** The codebase must have settled. */
export function failuresOf(codebase: Codebase): Failure[] {
  const { solver, tracer } = codebase;
  const notable = [
    ...codebase.ownFunctions().filter(({ id }) => solver.isNotable(id)),
    ...solver.notableDependencies(),
  ];
  return notable.flatMap((fn) => {
    const reason =
      solver.analysisOf(fn.id)?.failure ??
      (solver.isUnsettled(fn.id) ? 'its result kept changing' : undefined) ??
      // Its findings come from a second analysis, which can fail where the first did not.
      (!fn.isDependency && solver.hasHits(fn.id) ? tracer.failureOf(fn) : undefined);
    const own = reason === undefined ? undefined : solver.nearestOwnCaller(fn);
    return own && reason !== undefined ? [{ fn, own, reason }] : [];
  });
}
