/* Fixes in templates, which use the template language's own means. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { templateLanguageOf } from '../../syntax/languages';
import type { Codebase } from '../../taint/codebase';
import { Context } from '../../taint/contexts/context';
import { contextAfterText, EMPTY_TEXT } from '../../taint/domain/text';
import type { Event } from '../../taint/trace/cause';
import type { Trace } from '../../taint/trace/tracer';
import { placeOf } from '../wording';
import type { Fix } from './fix';
import { argumentsOf, type FunctionCode } from './function-code';
import { doubtAboutTag } from './proof/doubts';
import type { ProjectIndex } from './proof/project-index';

export function tagFixes(index: ProjectIndex, sink: Event): Fix[] {
  const { codebase } = index;
  const { path, span } = placeOf(sink);
  const before = codebase.tracer.explain(sink.fn).output.printedBefore.get(sink.site) ?? EMPTY_TEXT;
  const context = contextAfterText(before, Context.HtmlText) & Context.Html;
  const isInScript = (context & (Context.Script | Context.Handler)) !== 0;
  const { text } = codebase.source(path);
  const rewrites = templateLanguageOf(path, text)?.escapes(text, span, isInScript) ?? [];
  const code = index.read(sink.fn);
  const doubt = rewrites.length > 0 ? doubtAboutTag(index, code, code.at(sink.site), context) : undefined;
  return rewrites.map(({ means, ...edit }) => ({
    kind: 'escape',
    title: `Escape with ${means}`,
    path,
    edits: [edit],
    doubt,
  }));
}

/** A trace has no step for a text that is put together right in the array of a template's variables. This adds one. */
export function withTemplateItem(read: (fn: FunctionSymbol) => FunctionCode, trace: Trace): Trace {
  const { events } = trace;
  const at = events.findLastIndex(({ fn }) => !fn.body.isTemplate);
  const [event, sink] = [events[at], events.at(-1)];
  if (!event || !sink) return trace;
  const code = read(event.fn);
  const { span } = placeOf(sink);
  const names: readonly string[] = read(sink.fn).source.slice(span).match(/\w+/g) ?? [];
  const item = argumentsOf(code.at(event.site))
    .flatMap((argument) => (argument.op === 'array' ? argument.items : []))
    .find(({ key }) => key?.op === 'literal' && names.includes(String(key.value)))?.value;
  if (item?.op !== 'concat') return trace;
  return { ...trace, events: events.toSpliced(at, 0, { fn: event.fn, site: item.at, action: 'stored' }) };
}

const PHP_IN_BLADE = /\{!!.*?!!\}|@php\b.*?@endphp|<\?(?:php|=).*?(?:\?>|$)/gs;

/** Whether a fix that was planned as PHP changes nothing but PHP. */
export function staysInPhp(codebase: Codebase, { path, edits }: Fix): boolean {
  const language = templateLanguageOf(path, codebase.source(path).text);
  if (!language) return true;
  const regions = language.holdsPhp ? [...codebase.source(path).text.matchAll(PHP_IN_BLADE)] : [];
  return edits.every(({ span }) =>
    regions.some(({ index, 0: { length } }) => index < span.start && span.end < index + length),
  );
}
