/* The edits of `phaint.json` that set one value, such as a function's behaviour. */
import { findNodeAtLocation, modify, parseTree, type ParseError } from 'jsonc-parser';
import { existsSync, readFileSync } from 'node:fs';
import type { Span } from '../syntax/ir';
import { decode } from './decode';

export interface ConfigurationEdit {
  /** Undefined if the file is to be made. */
  readonly before: string | undefined;
  readonly edits: readonly { readonly span: Span; readonly text: string }[];
}

export function declaringEdit(
  file: string,
  unsaved: string | undefined,
  { name, key, words }: { name: string; key: string; words: string },
): ConfigurationEdit | undefined {
  return settingEdit(file, unsaved, ['functions', name, key], words);
}

/** `unsaved` is an editor's text of the file. There is no edit for a text that cannot be read, or is half typed. */
export function settingEdit(
  file: string,
  unsaved: string | undefined,
  keys: string[],
  value: string,
): ConfigurationEdit | undefined {
  const isNew = unsaved === undefined && !existsSync(file);
  const text = isNew ? '' : (unsaved ?? read(file));
  if (text === undefined || !hasRoomFor(text, keys)) return undefined;
  const indentation = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = {
    insertSpaces: !indentation.includes('\t'),
    tabSize: indentation.length,
    insertFinalNewline: isNew,
  };
  const edits = modify(text, keys, value, { formattingOptions });
  return {
    before: isNew ? undefined : text,
    edits: edits.map(({ offset, length, content }) => ({
      span: { start: offset, end: offset + length },
      text: content,
    })),
  };
}

function read(file: string): string | undefined {
  try {
    return decode(readFileSync(file));
  } catch {
    // Reading the configuration reports it.
    return undefined;
  }
}

function hasRoomFor(text: string, keys: readonly string[]): boolean {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const holders = keys.map((_, depth) => tree && findNodeAtLocation(tree, keys.slice(0, depth)));
  return errors.length === 0 && holders.every((node) => !node || node.type === 'object');
}
