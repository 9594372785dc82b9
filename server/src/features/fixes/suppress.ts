import { commentPosition } from '../../syntax/code-positions';
import { templateLanguageOf } from '../../syntax/languages';
import type { SourceText } from '../../syntax/source-text';
import { type TemplateLanguage } from '../../syntax/templates/language';
import type { Codebase } from '../../taint/codebase';
import { functionAt } from '../hover';
import type { Finding } from '../report';
import { addToDocblock } from './docblocks';
import { insertion, type Edit, type Fix } from './fix';

export function suppressionFixes(codebase: Codebase, finding: Finding): Fix[] {
  const { path, rule, span } = finding;
  const source = codebase.source(path);
  const language = templateLanguageOf(path, source.text);
  const fn = functionAt(codebase, path, span.start);
  const inFunction =
    fn && fn.signature.kind !== 'script' ? addToDocblock(source, fn.layout, `@suppress ${rule}`) : undefined;
  const scopes = language
    ? inTemplate(source, finding, language)
    : {
        'on this line': forLine(source, finding),
        'in this function': inFunction,
        'in this file': forFile(source, rule),
      };
  return Object.entries(scopes).flatMap(([scope, edit]) =>
    edit ? [{ kind: 'suppress', title: `Suppress ${rule} ${scope}`, path, edits: [edit] }] : [],
  );
}

function forLine(source: SourceText, { rule, span }: Finding): Edit | undefined {
  const { text, lineEnding } = source;
  const line = source.lineAt(span.start);
  const { start } = source.lineSpan(line);
  const above = source.lineSpan(line - 1);
  // A second comment would push the first away from its line.
  const existing = line > 0 ? /@phan-suppress-next-line[ \t]+(?=\w)/.exec(source.slice(above)) : null;
  if (existing) return insertion(above.start + existing.index + existing[0].length, `${rule}, `);
  if (commentPosition(text, start) === start)
    return insertion(start, `${source.indentationAt(start)}// @phan-suppress-next-line ${rule}${lineEnding}`);
  const position = commentPosition(text, span.start);
  const tag = position === undefined ? undefined : ['current', 'next', 'next-next'][line - source.lineAt(position)];
  return position === undefined || tag === undefined
    ? undefined
    : insertion(position, `/* @phan-suppress-${tag}-line ${rule} */ `);
}

function forFile({ text, lineEnding }: SourceText, rule: string): Edit | undefined {
  const tag = /<\?(?:php\b|=|(?!xml))(?:[ \t]*(?=[\r\n]))?/i.exec(text);
  if (!tag) return undefined;
  const end = tag.index + tag[0].length;
  return insertion(
    end,
    !/[\r\n]/.test(text.charAt(end))
      ? ` /* @phan-file-suppress ${rule} */`
      : `${lineEnding}// @phan-file-suppress ${rule}`,
  );
}

/** Blade wants `@extends` first, so the file's comment goes last. */
function inTemplate(
  source: SourceText,
  { rule, span }: Finding,
  language: TemplateLanguage,
): Record<string, Edit | undefined> {
  return {
    'on this line': commentAbove(source, span.start, language, `@phan-suppress-next-line ${rule}`),
    'in this file': insertion(source.text.length, language.comment(`@phan-file-suppress ${rule}`)),
  };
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
  return isInTag ? undefined : insertion(start, source.indentationAt(start) + comment(text) + source.lineEnding);
}
