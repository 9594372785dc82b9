/* Reads `phaint-ignore RULE: reason`, in a comment of PHP or of a template. */
import { closest } from 'fastest-levenshtein';
import { IGNORE_TAG } from '../../../shared/ignore-comments';
import { shortRuleName, type Rule } from '../../../shared/rules';
import type { Span } from '../syntax/ir';
import type { SourceText } from '../syntax/source-text';
import type { Suppression } from './suppressions';

const DIRECTIVE = new RegExp(
  String.raw`(?<![\w'"\`-])@?(${IGNORE_TAG}[\w-]*)[ \t]*((?:\w[\w-]*(?:[ \t]*,[ \t]*\w[\w-]*)*)?)([ \t]*:)?`,
  'g',
);
/** Smarty's delimiters can be any, so its comments end with a star and whatever marks follow that. */
const COMMENT_END = /\s*(?:-?-\}\}|[-~]?#\}|\*+[^\w\s]+)?\s*$/;
/** What may share a line with a comment that stands alone. */
const NO_CODE = /<\?php|<\?|\?>|\s/gi;
const COMMENT_LINE = /^\s*(?:(?:\/\/|#(?!\[))(?!.*\?>).*|\/\*(?:(?!\*\/).)*\*\/\s*)$/;
const EXAMPLE = `${IGNORE_TAG} XSS: the value is a number`;

/** A comment that hides nothing, since it cannot be read. */
export interface IgnoreMistake {
  readonly span: Span;
  readonly message: string;
  /** A plugin that has not run may have a rule of that name. */
  readonly isUnknownRule: boolean;
}

export interface IgnoreComments {
  readonly suppressions: Suppression[];
  readonly mistakes: IgnoreMistake[];
}

/** `comments` are those of the file that may hold a suppression. */
export function readIgnores(source: SourceText, comments: readonly Span[], rules: readonly Rule[]): IgnoreComments {
  const result: IgnoreComments = { suppressions: [], mistakes: [] };
  const complain = (span: Span, mistake: string, isUnknownRule = false): void =>
    void result.mistakes.push({ span, message: `This ${IGNORE_TAG} hides nothing: ${mistake}`, isUnknownRule });
  for (const comment of comments) {
    const text = source.slice(comment);
    for (const { 0: whole, 1: tag = '', 2: list = '', 3: colon = '', index } of text.matchAll(DIRECTIVE)) {
      const start = comment.start + index;
      const end = start + whole.length - colon.length;
      const reason = colon ? reasonIn(text.slice(index + whole.length)) : '';
      const mistake = mistakeIn(tag, list, reason);
      // Further on in a line, it is as likely to be a sentence about the tag.
      const startsLine = !/\w[^\r\n]*$/.test(text.slice(0, index));
      if (mistake !== undefined) {
        if (startsLine) complain({ start, end }, mistake);
        continue;
      }
      const covers = coverageOf(source, comment, comments);
      for (const { 0: written, index: offset } of list.matchAll(/[\w-]+/g)) {
        const span = { start: end - list.length + offset, end: end - list.length + offset + written.length };
        const name = ruleNamed(written, rules);
        if (name === undefined)
          complain(span, `there is no rule ${written}. Did you mean ${likelyRule(written, rules)}?`, true);
        else result.suppressions.push({ name, span, directive: { start, end }, comment, covers, reason, isOwn: true });
      }
    }
  }
  return result;
}

/** The rest of a directive's line, without the end of its comment. */
export function reasonIn(rest: string): string {
  const reason = (/^.{0,2000}/.exec(rest)?.[0] ?? '').replace(COMMENT_END, '').trim();
  return /[\p{L}\p{N}]/u.test(reason) ? reason : '';
}

function mistakeIn(tag: string, list: string, reason: string): string | undefined {
  if (tag !== IGNORE_TAG) return `the tag has no variants. Write it as in "${EXAMPLE}".`;
  if (list === '') return `it names no rule. Write it as in "${EXAMPLE}".`;
  return reason === '' ? `it gives no reason. Write "${IGNORE_TAG} ${list}: why this is safe".` : undefined;
}

function ruleNamed(written: string, rules: readonly Rule[]): Rule | undefined {
  const wanted = shortRuleName(written).toLowerCase();
  return rules.find((rule) => [rule, shortRuleName(rule)].some((name) => name.toLowerCase() === wanted));
}

function likelyRule(written: string, rules: readonly Rule[]): string {
  const [given, names] = [shortRuleName(written), rules.map(shortRuleName)];
  return names.find((name) => name.toLowerCase().startsWith(given.toLowerCase())) ?? closest(given, names);
}

/** A comment that stands alone covers the next line, past any further lines of comment. Any other covers its own. */
function coverageOf(source: SourceText, comment: Span, comments: readonly Span[]): Span {
  const lines = linesOf(source, comment);
  if (!standsAlone(source, comment)) return lines;
  let line = source.lineAt(lines.end) + 1;
  for (; line < source.lineCount; line++) {
    const next = source.lineSpan(line);
    const isSuppression = comments.some(
      (other) => other.start < next.end && next.start < other.end && standsAlone(source, other),
    );
    if (!isSuppression && !COMMENT_LINE.test(source.slice(next))) return next;
  }
  return lines;
}

function linesOf(source: SourceText, { start, end }: Span): Span {
  return { start: source.lineSpan(source.lineAt(start)).start, end: source.lineSpan(source.lineAt(end - 1)).end };
}

function standsAlone(source: SourceText, comment: Span): boolean {
  const { start, end } = linesOf(source, comment);
  const around = source.slice({ start, end: comment.start }) + source.slice({ start: Math.min(comment.end, end), end });
  return around.replace(NO_CODE, '') === '';
}
