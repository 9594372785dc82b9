/* The code that was skipped, cut short or only partly parsed. */
import type { Codebase } from '../taint/codebase';
import { failuresOf } from '../taint/failures';
import { compareTexts, type Problem } from './report';

export function problemsOf(codebase: Codebase): Problem[] {
  const syntax = codebase.ownPaths().flatMap((path) =>
    (codebase.symbolsOf(path)?.ir.problems ?? []).map(({ offset, message }) => ({
      path,
      offset,
      message,
      isSyntaxError: message.startsWith('Syntax'),
    })),
  );
  const analysis = failuresOf(codebase).map(({ fn, own, reason }) => {
    const subject = fn === own ? fn.title : `${fn.title} in ${fn.path}, which ${own.title} relies on,`;
    const message = `The analysis of ${subject} was cut short because ${reason}.`;
    return { path: own.path, offset: own.layout.name.start, message, isSyntaxError: false };
  });
  return [...syntax, ...analysis].sort((a, b) => compareTexts(a.path, b.path) || a.offset - b.offset);
}
