import type { Span } from '../ir';
import type { Translation } from './translation';

export interface TagRewrite {
  readonly span: Span;
  readonly text: string;
  /** Completes "Escape with". */
  readonly means: string;
}

export interface TemplateLanguage {
  readonly translate: (translation: Translation) => void;
  readonly comment: (text: string) => string;
  /** Whether a comment must not be put there. By default, the tags of Blade and Twig are looked for. */
  readonly isInTag?: (template: string, offset: number) => boolean;
  /** Its expressions are PHP, which a fix may rewrite as such. */
  readonly holdsPhp: boolean;
  /** The ways to escape all that the tag around `span` prints. Which one fits is found by trying them in order. */
  readonly escapes: (template: string, span: Span, isInScript: boolean) => TagRewrite[];
  /** Completes "Print it with". */
  readonly advice: string;
}

/** The match of a tag's pattern that overlaps `span`. */
export function tagAround(pattern: RegExp, template: string, { start, end }: Span): RegExpExecArray | undefined {
  return [...template.matchAll(pattern)].find((tag) => tag.index < end && start < tag.index + tag[0].length);
}

/** Each form is a text to put in the tag's place, and what it escapes with. */
export function rewrites(
  tag: RegExpExecArray,
  forms: readonly (readonly [text: string, means: string])[],
): TagRewrite[] {
  const span = { start: tag.index, end: tag.index + tag[0].length };
  return forms.filter(([text]) => text !== tag[0]).map(([text, means]) => ({ span, text, means }));
}

/** The span of a tag with the quotes around it, if it is all that stands between them. */
export function withQuotes(template: string, { start, end }: Span): Span | undefined {
  const quote = template.charAt(start - 1);
  return /["']/.test(quote) && template.charAt(end) === quote ? { start: start - 1, end: end + 1 } : undefined;
}

export function isUnquotedAttribute(template: string, { start, end }: Span): boolean {
  return /\s[\w:-]+=$/.test(template.slice(Math.max(0, start - 80), start)) && /[\s>]/.test(template.charAt(end));
}

/** In a script: whether a tag stands where an expression starts, and so in no string. */
export function startsValue(template: string, { start }: Span): boolean {
  return /^[^'"`]*[=(,:[]\s*$/.test(
    template.slice(template.lastIndexOf('\n', start) + 1, start).replace(/<[^<>]*>|\bon\w+=["']/g, ''),
  );
}
