import type { Layout } from '../../syntax/ir';
import type { SourceText } from '../../syntax/source-text';
import { insertion, type Edit } from './fix';

/** Adds a line to a function's docblock, or gives it one. `replaces` matches an older line that must go. */
export function addToDocblock(source: SourceText, { docblock, start }: Layout, line: string, replaces?: RegExp): Edit {
  const { lineEnding, text } = source;
  const indentation = source.indentationAt(docblock?.start ?? start);
  const row = (content: string): string => `${lineEnding}${indentation} * ${content}`.trimEnd();
  const close = `${lineEnding}${indentation} */`;
  if (!docblock) {
    const startsLine = text.slice(source.lineSpan(source.lineAt(start)).start, start) === indentation;
    return insertion(start, startsLine ? `/**${row(line)}${close}${lineEnding}${indentation}` : `/** ${line} */ `);
  }
  const body = text.slice(docblock.start, docblock.end - 2);
  const old = replaces?.exec(body);
  if (old)
    return { span: { start: docblock.start + old.index, end: docblock.start + old.index + old[0].length }, text: line };
  if (!/[\r\n]/.test(body)) {
    const content = body.slice(3).trim();
    return { span: docblock, text: `/**${content === '' ? '' : row(content)}${row(line)}${close}` };
  }
  const contentEnd = docblock.start + body.trimEnd().length;
  const closesOnOwnLine = /[\r\n]/.test(text.slice(contentEnd, docblock.end));
  return closesOnOwnLine
    ? insertion(contentEnd, row(line))
    : { span: { start: contentEnd, end: docblock.end }, text: row(line) + close };
}
