/* The edit of `phaint.json` that declares one function's behaviour. */
import { modify } from 'jsonc-parser';
import { existsSync, readFileSync } from 'node:fs';
import type { Span } from '../syntax/ir';
import { decode } from './decode';

export interface ConfigurationEdit {
  /** Undefined if the file is to be made. */
  readonly before: string | undefined;
  readonly edits: readonly { readonly span: Span; readonly text: string }[];
}

export function declaringEdit(file: string, name: string, key: string, words: string): ConfigurationEdit {
  const before = existsSync(file) ? decode(readFileSync(file)) : undefined;
  const indentation = /^[ \t]+(?=")/m.exec(before ?? '')?.[0] ?? '  ';
  const formattingOptions = {
    insertSpaces: !indentation.includes('\t'),
    tabSize: indentation.length,
    insertFinalNewline: before === undefined,
  };
  const edits = modify(before ?? '', ['functions', name, key], words, { formattingOptions });
  return {
    before,
    edits: edits.map(({ offset, length, content }) => ({
      span: { start: offset, end: offset + length },
      text: content,
    })),
  };
}
