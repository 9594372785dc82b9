import type { Span } from '../ir';
import { translateBlade } from './blade';
import { quoted, rewrites, tagAround, withQuotes, type TagRewrite, type TemplateLanguage } from './language';

const ECHO = /\{!!\s*(.+?)\s*!!\}|\{\{(?!--)\s*(.+?)\s*\}\}/gs;
/** Markup that the expression adds by itself would become text. */
const MAKES_MARKUP = /['"][^'"]*<|\b(?:nl2br|json_encode|markdown)\s*\(/;

function escapes(template: string, span: Span): TagRewrite[] {
  const tag = tagAround(ECHO, template, span);
  const value = tag?.[1] ?? tag?.[2];
  if (!tag || value === undefined || MAKES_MARKUP.test(value)) return [];
  const whole = { start: tag.index, end: tag.index + tag[0].length };
  return [
    ...rewrites(tag, [[`{{ ${value} }}`, '{{ }}']]),
    quoted(template, { span: whole, text: `{{ ${value} }}`, means: '{{ }} in quotes' }),
    { span: withQuotes(template, whole) ?? whole, text: `@js(${value})`, means: '@js' },
  ];
}

export const BLADE: TemplateLanguage = {
  translate: translateBlade,
  comment: (text) => `{{-- ${text} --}}`,
  holdsPhp: true,
  escapes,
  advice: '{{ }}, or in a script with @js()',
};
