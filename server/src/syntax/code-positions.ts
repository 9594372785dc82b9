import { tokenize } from './parser/tokenizer';
import { T } from './parser/tokens';

/** The nearest offset, at or before one, where a PHP comment can go: outside HTML, strings and other comments. */
export function commentPosition(text: string, offset: number): number | undefined {
  const { types, starts, ends, comments } = tokenize(text);
  const open: unknown[] = [];
  let outerStart = 0;
  let index = 0;
  for (; (ends[index] ?? Infinity) <= offset && index < types.length - 1; index++) {
    const type = types[index];
    const isQuote = type === '"' || type === '`';
    if (type === T.heredocEnd || (isQuote && open.at(-1) === type) || (type === '}' && open.length > 0)) open.pop();
    else if (isQuote || type === T.heredocStart) {
      if (open.push(type) === 1) outerStart = starts[index] ?? 0;
    } else if (open.length > 0 && (type === T.curlyOpen || type === T.dollarCurlyOpen || type === '{')) open.push(type);
  }
  if (open.length > 0) return outerStart;
  const start = starts[index] ?? offset;
  const isAfterClose = index === 0 || types[index - 1] === T.html || text.startsWith('?>', starts[index - 1]);
  const isOutside =
    types[index] === T.html ||
    text.startsWith('<?=', start) ||
    (isAfterClose && !text.slice(ends[index - 1] ?? 0, offset).includes('<?'));
  if (isOutside) return undefined;
  return comments.find((comment) => comment.start < offset && offset < comment.end)?.start ?? Math.min(start, offset);
}
