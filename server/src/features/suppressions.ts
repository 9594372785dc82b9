/* Phan's suppression comments. */
import type { Span } from '../syntax/ir';
import type { SourceText } from '../syntax/source-text';
import type { Codebase } from '../taint/codebase';
import type { Candidate, Range } from './report';

const DIRECTIVE =
  /@(suppress|phan-file-suppress|phan-suppress(?:-(?:next|next-next|current|previous)-line)?)[ \t]+([\w-]+(?:[ \t]*,[\s*]*[\w-]+)*)/g;
const LINE_OFFSETS: Record<string, number | undefined> = {
  'phan-suppress-previous-line': -1,
  'phan-suppress-current-line': 0,
  'phan-suppress-next-line': 1,
  'phan-suppress-next-next-line': 2,
};

/** What phan-taint-check once reported under these names, it now tells apart. */
const OLDER_NAMES = new Map([
  ['SecurityCheckMulti', /^SecurityCheck-/],
  ['SecurityCheck-OTHER', /-(?:RCE|PathTraversal|ReDoS)$/],
]);

interface Suppression {
  readonly names: readonly string[];
  readonly covers: Span;
}

function suppressionsIn(codebase: Codebase, path: string): Suppression[] {
  const source = codebase.source(path);
  const { suppressions = [], functions = [], classLayouts = [] } = codebase.symbolsOf(path)?.ir ?? {};
  const documented = [...functions.map(({ layout }) => layout), ...classLayouts];
  return suppressions.flatMap((comment) =>
    [...source.slice(comment).matchAll(DIRECTIVE)].flatMap(({ 1: tag = '', 2: list = '', index }) => {
      const covers =
        tag.includes('-line') || tag.includes('-file')
          ? coverage(source, tag, comment.start + index)
          : documented.find(({ docblock }) => docblock?.start === comment.start);
      return covers ? [{ names: list.split(/[\s*,]+/), covers }] : [];
    }),
  );
}

function coverage(source: SourceText, tag: string, offset: number): Span {
  const lines = LINE_OFFSETS[tag];
  return lines === undefined ? { start: 0, end: source.text.length } : source.lineSpan(source.lineAt(offset) + lines);
}

/** A finding in a call that spans lines can be suppressed on the call's line, on the argument's, or between. */
export function withoutSuppressed<Item extends Candidate>(codebase: Codebase, candidates: readonly Item[]): Item[] {
  const byPath = new Map<string, Suppression[]>();
  const isSuppressed = (rule: string, { path, span, expression }: Range): boolean => {
    const suppressions = byPath.get(path) ?? suppressionsIn(codebase, path);
    byPath.set(path, suppressions);
    return suppressions.some(
      ({ names, covers }) =>
        covers.start <= expression.start &&
        span.start <= covers.end &&
        names.some((name) => name === rule || OLDER_NAMES.get(name)?.test(rule)),
    );
  };
  return candidates.filter(
    (candidate) => ![candidate, candidate.otherEnd].some((end) => end && isSuppressed(candidate.rule, end)),
  );
}
