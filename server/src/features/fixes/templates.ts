/* Fixes in templates, which use the template language's own means. */
import { templateLanguageOf } from '../../syntax/languages';
import type { Codebase } from '../../taint/codebase';
import { Context } from '../../taint/contexts/context';
import { asPrefix, EMPTY_TEXT } from '../../taint/domain/text';
import type { Event } from '../../taint/trace/cause';
import { placeOf } from '../wording';
import type { Fix } from './fix';

export function tagFixes(codebase: Codebase, sink: Event): Fix[] {
  const { path, span } = placeOf(sink);
  const before = codebase.tracer.explain(sink.fn).output.printedBefore.get(sink.site) ?? EMPTY_TEXT;
  const isInScript = (asPrefix(before).landsIn(Context.HtmlText) & (Context.Script | Context.Handler)) !== 0;
  const rewrites = templateLanguageOf(path)?.escapes(codebase.source(path).text, span, isInScript) ?? [];
  return rewrites.map(({ means, ...edit }) => ({ kind: 'escape', title: `Escape with ${means}`, path, edits: [edit] }));
}

const PHP_IN_BLADE = /\{!!.*?!!\}|@php\b.*?@endphp|<\?(?:php|=).*?(?:\?>|$)/gs;

/** Whether a fix that was planned as PHP changes nothing but PHP. */
export function staysInPhp(codebase: Codebase, { path, edits }: Fix): boolean {
  const language = templateLanguageOf(path);
  if (!language) return true;
  const regions = language.holdsPhp ? [...codebase.source(path).text.matchAll(PHP_IN_BLADE)] : [];
  return edits.every(({ span }) =>
    regions.some(({ index, 0: { length } }) => index < span.start && span.end < index + length),
  );
}
