import type { Span } from '../ir';
import { quoted, rewrites, tagAround, withQuotes, type TagRewrite, type TemplateLanguage } from './language';
import { translateTwig } from './twig';

const OUTPUT = /(\{\{[-~]?\s*)(.+?)(\s*[-~]?\}\})/gs;
const ESCAPING_FILTERS = /(?:\s*\|\s*(?:raw|e|escape)\b(?:\([^()]*\))?)+$/;
/** Markup that the expression adds by itself would become text. */
const MAKES_MARKUP = /['"][^'"]*<|\|\s*json_encode\b/;
/** A filter binds more tightly than any operator. */
const OPERAND = /^(?:[\w.|]|\[[^[\]]*\]|\((?:[^()]|\([^()]*\))*\))+$/;

function escapes(template: string, span: Span): TagRewrite[] {
  const tag = tagAround(OUTPUT, template, span);
  const [, open = '', written = '', close = ''] = tag ?? [];
  if (!tag || MAKES_MARKUP.test(written)) return [];
  const value = written.replace(ESCAPING_FILTERS, '');
  const filtered = (filter: string): [string, string] => [
    `${open}${OPERAND.test(value) ? value : `(${value})`}|${filter}${close}`,
    filter,
  ];
  const forms = rewrites(tag, [[open + value + close, "Twig's autoescaping"], filtered('e')]);
  const whole = { start: tag.index, end: tag.index + tag[0].length };
  const isUnquoted = quoted(template, { span: whole, text: '', means: '' }).text !== '';
  const isInString =
    withQuotes(template, whole) !== undefined ||
    !/[=(,:[]\s*$/.test(template.slice(Math.max(0, whole.start - 20), whole.start));
  const special = isUnquoted ? [filtered("e('html_attr')")] : isInString ? [filtered("e('js')")] : [];
  return [...forms, ...rewrites(tag, special)];
}

export const TWIG: TemplateLanguage = {
  translate: translateTwig,
  comment: (text) => `{# ${text} #}`,
  holdsPhp: false,
  escapes,
  advice: "autoescaping, or with the e filter's strategy for that place",
};
