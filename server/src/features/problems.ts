/* The code that was skipped, cut short or only partly parsed. */
import type { Codebase } from '../taint/codebase';
import { compareTexts, type Problem } from './report';

export function problemsOf(codebase: Codebase): Problem[] {
  const { solver } = codebase;
  const syntax = codebase.ownPaths().flatMap((path) =>
    (codebase.symbolsOf(path)?.ir.problems ?? []).map(({ offset, message }) => ({
      path,
      offset,
      message,
      isSyntaxError: message.startsWith('Syntax'),
    })),
  );
  const notable = codebase.ownFunctions().filter(({ id }) => solver.isNotable(id));
  const analysis = notable.flatMap(({ id, path, layout, title }) => {
    const failure = solver.analysisOf(id)?.failure ?? (solver.isUnsettled(id) ? 'its result kept changing' : undefined);
    const message = `The analysis of ${title} was cut short because ${failure}.`;
    return failure === undefined ? [] : [{ path, offset: layout.name.start, message, isSyntaxError: false }];
  });
  return [...syntax, ...analysis].sort((a, b) => compareTexts(a.path, b.path) || a.offset - b.offset);
}
