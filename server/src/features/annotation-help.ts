/* Completion and help inside comments. They need only the text, and so never wait for the analysis. */
import { IGNORE_TAG } from '../../../shared/ignore-comments';
import { ruleInfo, RULES, shortRuleName } from '../../../shared/rules';
import type { Span } from '../syntax/ir';
import { FLAG_MEANINGS, PREFIX_MEANINGS, TYPE_NAMES } from '../taint/spec/directive-words';

export interface Completion {
  readonly label: string;
  readonly help: string;
  readonly kind: 'tag' | 'parameter' | 'word' | 'rule';
  /** What it replaces. */
  readonly span: Span;
}

const TAGS = new Map([
  ['@param-taint', 'Says what a function does with a parameter: `@param-taint $text escapes_html`.'],
  ['@return-taint', "Says what a function's result is dangerous for: `@return-taint none`."],
  ['@suppress', "Suppresses rules in the docblock's function or class."],
  ['@phan-suppress-current-line', 'Suppresses rules on this line.'],
  ['@phan-suppress-next-line', 'Suppresses rules on the next line.'],
  ['@phan-suppress-next-next-line', 'Suppresses rules on the line after the next.'],
  ['@phan-suppress-previous-line', 'Suppresses rules on the line before.'],
  ['@phan-file-suppress', 'Suppresses rules in the whole file.'],
]);

const IGNORE_HELP = `Hides a rule on this line or, if the comment stands alone, on the next: \`${IGNORE_TAG} XSS: reason\`. At a sink, it hides every finding that ends there.`;

function meaningOf(word: string): string | undefined {
  if (word === 'none') return 'The parameter reaches neither a sink nor the result, or the result is safe.';
  const [prefix = '', meaning] =
    [...PREFIX_MEANINGS].find(([each]) => word.startsWith(each) && TYPE_NAMES.includes(word.slice(each.length))) ?? [];
  return (
    FLAG_MEANINGS.get(word) ??
    meaning?.replace('TYPE', word.endsWith('tainted') ? 'every use' : `\`${word.slice(prefix.length)}\``)
  );
}

const WORDS = [
  ...[...PREFIX_MEANINGS.keys()]
    .flatMap((prefix) => TYPE_NAMES.map((type) => prefix + type))
    .filter((word) => !word.endsWith('_none')),
  ...FLAG_MEANINGS.keys(),
];

/** What could stand at the end of the line's text before the word at `offset`. */
function choicesAt(
  text: string,
  offset: number,
): { span: Span; choices: [string, string][]; kind: Completion['kind'] } | undefined {
  const lineStart = text.lastIndexOf('\n', offset - 1) + 1;
  const start = offset - (/[@$&.\w-]*$/.exec(text.slice(Math.max(lineStart, offset - 80), offset))?.[0].length ?? 0);
  const span = { start, end: offset + (/^[\w-]*/.exec(text.slice(offset, offset + 80))?.[0].length ?? 0) };
  const before = text.slice(Math.max(lineStart, start - 400), start);
  if (!/^\s*\*|\/\*|\/\/|#|\{\{--|\{\*/.test(before)) return undefined;
  const typed = text.slice(span.start, span.end);
  if (typed.length > 1 && IGNORE_TAG.startsWith(typed) && /(?:[*#]|\/\/|--)\s*$/.test(before))
    return { span, kind: 'tag', choices: [[IGNORE_TAG, IGNORE_HELP]] };
  if (new RegExp(`${IGNORE_TAG}\\s+(?:[\\w-]+\\s*,\\s*)*$`).test(before))
    return {
      span,
      kind: 'rule',
      choices: Object.keys(RULES).map((rule) => [shortRuleName(rule), `${ruleInfo(rule)?.title}.`]),
    };
  if (text[start] === '@') return { span, kind: 'tag', choices: [...TAGS] };
  if (/@param-taint\s+$/.test(before))
    return { span, kind: 'parameter', choices: parametersAfter(text, offset).map((name) => [name, '']) };
  if (/@[\w-]*suppress[\w-]*\s+(?:[\w-]+\s*,\s*)*$/.test(before) && !before.includes('@psalm'))
    return { span, kind: 'rule', choices: Object.keys(RULES).map((rule) => [rule, `${ruleInfo(rule)?.title}.`]) };
  const [, tag] = /@(param-taint\s+\S+|return-taint)\s+(?:\w+\s*,\s*)*$/.exec(before) ?? [];
  const words = WORDS.filter((word) => tag !== 'return-taint' || !/^(?:exec_|validates_|asserts_|array_ok)/.test(word));
  return tag === undefined
    ? undefined
    : { span, kind: 'word', choices: words.map((word) => [word, meaningOf(word) ?? '']) };
}

/** Those of the function that follows the docblock. */
function parametersAfter(text: string, offset: number): string[] {
  const [, list = ''] = /\*\/[^{;]*?\b(?:function|fn)\b[^(]*\(([^{;]*)/.exec(text.slice(offset, offset + 20_000)) ?? [];
  return (
    list
      .split(/\)\s*(?:use\b|=>)/)[0]
      ?.replace(/'[^']*'|"[^"]*"/g, '')
      .match(/&?(?:\.\.\.)?\$\w+/g) ?? []
  );
}

export function completionsAt(text: string, offset: number): Completion[] {
  const found = choicesAt(text, offset);
  return found?.choices.map(([label, help]) => ({ label, help, kind: found.kind, span: found.span })) ?? [];
}

export function annotationHelpAt(text: string, offset: number): { span: Span; markdown: string } | undefined {
  const { span, choices = [] } = choicesAt(text, offset + Number(text[offset] === '@')) ?? {};
  const [word, help] = choices.find(([label]) => label === text.slice(span?.start, span?.end)) ?? [];
  return span && help ? { span, markdown: `**Phaint**: \`${word}\`\n\n${help}` } : undefined;
}
