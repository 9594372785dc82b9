import type { Span } from '../ir';
import { translateBlade } from './blade';
import {
  isUnquotedAttribute,
  rewrites,
  startsValue,
  tagAround,
  withQuotes,
  type TagRewrite,
  type TemplateLanguage,
} from './language';

const ECHO = /\{!!\s*(.+?)\s*!!\}|\{\{(?!--)\s*(.+?)\s*\}\}/gs;
/** Markup that the expression adds by itself would become text. */
const MAKES_MARKUP = /['"][^'"]*<|\b(?:nl2br|json_encode|markdown|strip_tags|__|trans)\s*\(/;

function escapes(template: string, span: Span, isInScript: boolean): TagRewrite[] {
  const tag = tagAround(ECHO, template, span);
  const value = tag?.[1] ?? tag?.[2];
  if (!tag || value === undefined || MAKES_MARKUP.test(value)) return [];
  const whole = { start: tag.index, end: tag.index + tag[0].length };
  const quote = isUnquotedAttribute(template, whole) ? '"' : '';
  if (!isInScript) return rewrites(tag, [[`${quote}{{ ${value} }}${quote}`, '{{ }}']]);
  // It writes quotes of its own, so it cannot be a part of a string.
  const string = withQuotes(template, whole);
  return (string ?? startsValue(template, whole))
    ? [{ span: string ?? whole, text: `@js(${value})`, means: '@js' }]
    : [];
}

export const BLADE: TemplateLanguage = {
  translate: translateBlade,
  comment: (text) => `{{-- ${text} --}}`,
  holdsPhp: true,
  escapes,
  advice: '{{ }}, or in a script with @js()',
};
