/* Writes `phaint-ignore` with the user's reason. */
import { ignoreText } from '../../../../shared/ignore-comments';
import { commentPosition } from '../../syntax/code-positions';
import { templateLanguageOf } from '../../syntax/languages';
import type { SourceText } from '../../syntax/source-text';
import type { TemplateLanguage } from '../../syntax/templates/language';
import type { Codebase } from '../../taint/codebase';
import type { Finding, Place } from '../report';
import { insertion, type Edit, type Fix } from './fix';

/** On the finding's line, and on its sink's if that is another in the project's own code. That one hides more. */
export function ignoreFixes(codebase: Codebase, finding: Finding, reason: string): (Fix & { isAtSink: boolean })[] {
  const lineOf = ({ path, span }: Place): string => `${path}:${codebase.source(path).lineAt(span.start) + 1}`;
  const sink = finding.flow && finding.steps.at(-1);
  const isInside = sink?.path === finding.path && isOnLinesOf(codebase, sink, finding);
  const places: [string, Place][] = [['Suppress this finding', finding]];
  if (sink && !isInside && codebase.roleOf(sink.path) === 'own')
    places.push([`Suppress every finding that ends at the sink, ${lineOf(sink)}`, sink]);
  return places.flatMap(([title, place]) => {
    const edit = commentFor(codebase, place, ignoreText(finding.rule, reason));
    return edit ? [{ kind: 'suppress', title, path: place.path, edits: [edit], isAtSink: place !== finding }] : [];
  });
}

function isOnLinesOf(codebase: Codebase, inner: Place, { path, span }: Place): boolean {
  const source = codebase.source(path);
  return (
    source.lineAt(inner.span.start) <= source.lineAt(span.end) &&
    source.lineAt(span.start) <= source.lineAt(inner.span.end)
  );
}

/** Above the line or, where that starts in HTML or in a string, within it. */
function commentFor(codebase: Codebase, { path, span }: Place, text: string): Edit | undefined {
  const source = codebase.source(path);
  const language = templateLanguageOf(path, source.text);
  if (language) return commentAbove(source, span.start, language, text);
  const line = source.lineAt(span.start);
  const { start } = source.lineSpan(line);
  if (commentPosition(source.text, start) === start)
    return insertion(startAbove(source, start), `${source.indentationAt(start)}// ${text}${source.lineEnding}`);
  const inside = [span.start, span.end].flatMap((offset) => commentPosition(source.text, offset) ?? []);
  const position = inside.find((offset) => offset >= start);
  return position === undefined ? undefined : insertion(position, `/* ${text} */ `);
}

/** Undefined where the line starts inside a tag, which a comment would break. */
export function commentAbove(
  source: SourceText,
  offset: number,
  { comment, isInTag: isInOwnTag }: TemplateLanguage,
  text: string,
): Edit | undefined {
  const { start } = source.lineSpan(source.lineAt(offset));
  const before = source.text.slice(0, start);
  const isInTag =
    isInOwnTag?.(source.text, start) ??
    /(?:\{[{%]|\{!!|@php\b(?!\s*\()|<\?)(?![^]*?(?:[}%!]\}|@endphp|\?>))/.test(before.slice(-2000));
  return isInTag
    ? undefined
    : insertion(startAbove(source, start), source.indentationAt(start) + comment(text) + source.lineEnding);
}

/** One of Phan's comments for the next line must stay right above that. */
function startAbove(source: SourceText, offset: number): number {
  const line = source.lineAt(offset);
  const above = source.lineSpan(line - 1);
  const isPhans = line > 0 && /^\s*(?:\/\/|#|\{\{--|\{[#*])\s*@phan-suppress-next-line\b/.test(source.slice(above));
  return (isPhans ? above : source.lineSpan(line)).start;
}
