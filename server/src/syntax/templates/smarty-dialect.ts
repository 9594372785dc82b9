/* Whether a file is a Smarty template, and how it is written. Its extensions are used for PHP and other languages too. */

export interface Dialect {
  readonly open: string;
  readonly close: string;
  /** A tag may start with a blank, as in Smarty 2. Otherwise such a brace is text. */
  readonly allowsBlanks: boolean;
  /** It has something that the languages which look like Smarty do not. */
  readonly isSure: boolean;
}

/** An application may choose its own. These are the usual ones, after the default. */
const DELIMITERS = [
  '{ }',
  '{{ }}',
  '<{ }>',
  '<!--{ }-->',
  '[{ }]',
  '-{ }-',
  '{% %}',
  '<% %>',
  '[[ ]]',
  '{[ ]}',
  '[% %]',
];

const TAG = String.raw`(?:\$[a-z_]\w*|/(?:if|foreach|section|block|literal)\b|(?:include|extends)\s+(?:file\s*=|['"$])|(?:assign|eval)\s+var\s*=|\w+(?:\s+\w+=(?:"[^"\n]*"|'[^'\n]*'|\w+))*\s+\w+="?\$[a-z_]|(?:if|foreach)\s[^{}\n]{0,80}\$\w|\*\s)`;
const SURE =
  /\$smarty\.\w|\bfrom\s*=\s*\$|\{\/?literal\}|\|\s*escape\s*(?:\}|:\s*['"])|\bnofilter\b|\binclude\s+file\s*=|\bassign\s+var\s*=|\bsection\s+name\s*=/;
/** RainTPL, Dwoo, Fenom, Latte, ThinkPHP and Go. */
const FOREIGN =
  /\{(?:loop|if|include|function)="|\{\/(?:loop|with|volist|template)?\}|\{(?:var|set|default)\s+\$|\sn:(?:if|foreach|href)=|\|noescape\b|<\/volist>|\{\{-?\s*(?:end|define|range)\b/;
const PHP = /<\?(?:php\s|=|\s)/i;

export function literally(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

const CANDIDATES = DELIMITERS.map((pair) => {
  const [open = '', close = ''] = pair.split(' ');
  const closed = String.raw`(?=[^{}]{0,400}?${literally(close)})`;
  // `${$a}` is JavaScript's or the shell's.
  const tags = open === '{' ? String.raw`(?<!\$)\{${TAG}` : literally(open) + TAG + closed;
  const spaced = String.raw`${literally(open)}\s+/(?:if|foreach|section)\s*${literally(close)}`;
  return { open, close, tags: new RegExp(`${tags}|${spaced}`, 'gi'), spaced: new RegExp(spaced) };
});

/** Undefined for a text that is not Smarty's. */
export function dialectOf(text: string): Dialect | undefined {
  const counts = CANDIDATES.map(({ open, tags }) => (text.includes(open) ? (text.match(tags)?.length ?? 0) : 0));
  // The default's braces are inside most of the others, which win if they account for nearly all of its tags.
  const [usual = 0, ...others] = counts;
  const most = Math.max(...others);
  const chosen = most > 0 && most >= 0.8 * usual ? CANDIDATES[others.indexOf(most) + 1] : CANDIDATES[0];
  if (!chosen || usual + most === 0) return undefined;
  const isSure = SURE.test(text);
  if (text.trimStart().search(PHP) === 0 || (!isSure && (PHP.test(text) || FOREIGN.test(text)))) return undefined;
  const { open, close, spaced } = chosen;
  return { open, close, allowsBlanks: spaced.test(text), isSure: isSure && !FOREIGN.test(text) };
}
