/* Removes a suppression that has no effect, and its comment if nothing else is in that. */
import { type Span } from '../../syntax/ir';
import { type SourceText } from '../../syntax/source-text';
import { type Codebase } from '../../taint/codebase';
import { type Finding } from '../report';
import { suppressionsIn, type Suppression } from '../suppressions';
import { type Fix } from './fix';

export function removalFixes(codebase: Codebase, { path, span }: Finding): Fix[] {
  const unused = suppressionsIn(codebase, path).find((each) => each.span.start === span.start);
  if (!unused) return [];
  const edits = [{ span: removed(codebase.source(path), unused), text: '' }];
  return [{ kind: 'suppress', title: `Remove the suppression of ${unused.name}`, path, edits }];
}

function removed(source: SourceText, { span, directive, comment, isOwn, reason }: Suppression): Span {
  const following = /^[ \t]*,[\s*]*/.exec(source.slice({ start: span.end, end: directive.end }));
  if (following) return { start: span.start, end: span.end + following[0].length };
  const preceding = /[ \t]*,[\s*]*$/.exec(source.slice({ start: directive.start, end: span.start }));
  if (preceding) return { start: span.start - preceding[0].length, end: span.end };
  // The rest of its line gives the reason, and goes with it.
  const after = source.slice({ start: directive.end, end: comment.end });
  const length = isOwn
    ? after.indexOf(reason) + reason.length
    : /^[^\r\n@]*?(?=[ \t]*(?:\*\/|--\}\}|[#*]\}|[\r\n@]|$))/.exec(after)?.[0].length;
  const own = { start: directive.start, end: directive.end + (length ?? 0) };
  const rest =
    source.slice({ start: comment.start, end: own.start }) + source.slice({ start: own.end, end: comment.end });
  return withBlanks(source, /\w/.test(rest) ? own : comment);
}

/** With its whole line, if nothing but a docblock's margin is left there. */
function withBlanks({ text }: SourceText, { start, end }: Span): Span {
  const before = text.slice(text.lastIndexOf('\n', start - 1) + 1, start);
  const after = /^[ \t]*\r?\n/.exec(text.slice(end, end + 200));
  if (after && /^[ \t]*\*?[ \t]*$/.test(before)) return { start: start - before.length, end: end + after[0].length };
  return { start: start - (before.length - before.trimEnd().length), end };
}
