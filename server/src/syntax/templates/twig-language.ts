import type { Span } from '../ir';
import {
  isUnquotedAttribute,
  rewrites,
  startsValue,
  tagAround,
  type TagRewrite,
  type TemplateLanguage,
} from './language';
import { translateTwig } from './twig';

const OUTPUT = /(\{\{[-~]?\s*)(.+?)(\s*[-~]?\}\})/gs;
const ESCAPING_FILTERS = /(?:\s*\|\s*(?:raw|e|escape)\b(?:\([^()]*\))?)+$/;
/** Markup that the expression adds by itself would become text. */
const MAKES_MARKUP = /['"][^'"]*<|\|\s*(?:json_encode|markdown_to_html|trans)\b/;
/** A filter binds more tightly than any operator. */
const OPERAND = /^(?:[\w.|]|\[[^[\]]*\]|\((?:[^()]|\([^()]*\))*\))+$/;

function escapes(template: string, span: Span, isInScript: boolean): TagRewrite[] {
  const tag = tagAround(OUTPUT, template, span);
  const [, open = '', written = '', close = ''] = tag ?? [];
  if (!tag || MAKES_MARKUP.test(written)) return [];
  const value = written.replace(ESCAPING_FILTERS, '');
  const filtered = (filter: string): [string, string] => [
    `${open}${OPERAND.test(value) ? value : `(${value})`}|${filter}${close}`,
    filter,
  ];
  const whole = { start: tag.index, end: tag.index + tag[0].length };
  if (isInScript) return startsValue(template, whole) ? [] : rewrites(tag, [filtered("e('js')")]);
  if (isUnquotedAttribute(template, whole)) return rewrites(tag, [filtered("e('html_attr')")]);
  return rewrites(tag, [[open + value + close, "Twig's autoescaping"], filtered('e')]);
}

export const TWIG: TemplateLanguage = {
  translate: translateTwig,
  comment: (text) => `{# ${text} #}`,
  holdsPhp: false,
  escapes,
  advice: "autoescaping, or with the e filter's strategy for that place",
};

const RAW = /\|\s*raw\s*[-~]?\}\}/;
const TAG = /\{%[-~]?\s*(?:extends|include|block|for|if|autoescape|macro)\s[^%]*%\}/;
/** PHP, and the front matter of a site generator. */
const OTHER = /<\?(?:php\s|=)|^---/i;

/** Jinja and Liquid look the same, and what Twig cannot read may be right in them. */
const LIKELY_TWIG: TemplateLanguage = {
  ...TWIG,
  translate(translation) {
    translateTwig(translation);
    translation.problems.length = 0;
  },
};

/** For a file whose extension does not say that it is Twig's. */
export function twigIn(text: string): TemplateLanguage | undefined {
  if (OTHER.test(text)) return undefined;
  return RAW.test(text) ? TWIG : TAG.test(text) ? LIKELY_TWIG : undefined;
}
