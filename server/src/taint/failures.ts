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
  const { analyses } = codebase;
  return [...codebase.ownFunctions(), ...analyses.dependencies()].flatMap((fn) => {
    const reason =
      analyses.analysisOf(fn.id)?.failure ?? (analyses.isUnsettled(fn.id) ? 'its result kept changing' : undefined);
    const own = reason === undefined ? undefined : analyses.nearestOwnCaller(fn);
    return own && reason !== undefined ? [{ fn, own, reason }] : [];
  });
}
