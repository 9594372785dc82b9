import type { Span } from '../ir';
import { isUnquotedAttribute, startsValue, type TagRewrite, type TemplateLanguage } from './language';
import { translateSmarty } from './smarty';
import { type Dialect } from './smarty-dialect';
import { segmentsOf } from './smarty-lexer';

const STRING = String.raw`'[^'\\]*'|"[^"\\]*"`;
/** A modifier binds more tightly than any operator. */
const OPERAND = new RegExp(String.raw`^\$(?:[\w.|:@$]|->|${STRING}|\[[^[\]]*\]|\([^()]*\))+$`);
const PRINTED = /^(\s*)([$("].*?)(\s+nofilter)?((?:\s+nocache)?\s*)$/s;
const ESCAPING = new RegExp(String.raw`(?:\|(?:raw|smarty:nodefaults|escape(?::(?:${STRING}|\w+))*))+$`);
/** Markup that the expression adds by itself would become text, and an address would be encoded no longer. */
const MAKES_MARKUP =
  /['"][^'"]*<|\|\s*@?(?:nl2br|json_encode|unescape|escape:['"]?(?!html|javascript|quotes|['"]))|\$smarty\.capture|\s\w+=/;

function escapes(dialect: Dialect, template: string, span: Span, isInScript: boolean): TagRewrite[] {
  const tag = segmentsOf(template, dialect).find(({ start, end }) => start < span.end && span.start < end);
  const inside = tag?.kind === 'tag' ? template.slice(tag.inside.start, tag.inside.end) : '';
  const [, before = '', written, , after = ''] = PRINTED.exec(inside) ?? [];
  if (!tag || written === undefined || MAKES_MARKUP.test(written)) return [];
  const whole = { start: tag.start, end: tag.end };
  const value = written.replace(ESCAPING, '');
  const quote = !isInScript && isUnquotedAttribute(template, whole) ? '"' : '';
  const rewrite = (modifiers: string, means = modifiers.replace(/^\|| nofilter/g, '')): TagRewrite => {
    const operand = modifiers === '' || OPERAND.test(value) ? value : `(${value})`;
    return {
      span: whole,
      text: quote + dialect.open + before + operand + modifiers + after + dialect.close + quote,
      means,
    };
  };
  // Entities mean nothing in a script, so there no filter may follow. A handler needs them, and gets them once.
  const kept = /\snofilter\b/.test(inside) ? ' nofilter' : '';
  const forms = isInScript
    ? startsValue(template, whole)
      ? []
      : [rewrite(`|escape:'javascript'${kept}`), rewrite(`|escape:'javascript'|escape:'htmlall'${kept}`)]
    : [rewrite('', quote ? 'quotes' : "Smarty's own escaping"), rewrite('|escape', 'the escape modifier')];
  return forms.filter(({ text }) => text !== template.slice(tag.start, tag.end));
}

export function smartyIn(dialect: Dialect): TemplateLanguage {
  return {
    translate: (translation) => translateSmarty(translation, dialect),
    comment: (text) => `${dialect.open}* ${text} *${dialect.close}`,
    isInTag: (template, offset) =>
      segmentsOf(template, dialect).some(
        ({ kind, start, end, inside }) => start < offset && offset < end && (kind !== 'text' || inside.start > start),
      ),
    holdsPhp: false,
    escapes: (template, span, isInScript) => escapes(dialect, template, span, isInScript),
    advice: 'the escape modifier, in the mode for that place',
  };
}
