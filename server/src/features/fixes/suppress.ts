import { REASON_TO_FILL_IN } from '../../../../shared/ignore-comments';
import { commentPosition } from '../../syntax/code-positions';
import { templateLanguageOf } from '../../syntax/languages';
import type { SourceText } from '../../syntax/source-text';
import { type TemplateLanguage } from '../../syntax/templates/language';
import type { Codebase } from '../../taint/codebase';
import { functionAt } from '../hover';
import type { Finding } from '../report';
import { addToDocblock } from './docblocks';
import { insertion, type Edit, type Fix } from './fix';
import { commentAbove, ignoreFixes } from './ignore';

/** Phaint's own come first. Phan's can cover a function or a file, and hold for phan-taint-check too. */
export function suppressionFixes(codebase: Codebase, finding: Finding): Fix[] {
  const own = ignoreFixes(codebase, finding, REASON_TO_FILL_IN);
  return [...own.map((fix) => ({ ...fix, title: `${fix.title}, with a reason` })), ...phanFixes(codebase, finding)];
}

function phanFixes(codebase: Codebase, finding: Finding): Fix[] {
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
