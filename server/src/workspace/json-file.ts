/* Reads JSON that people write: it may have comments, and a mistake is named with its place. */
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { readFileSync } from 'node:fs';
import { SourceText } from '../syntax/source-text';
import { decode } from './decode';
import { reasonOf, UserError } from './errors';

/** `shownName` is what messages call the file. An empty one gives undefined. */
export function readJson(file: string, shownName: string): unknown {
  let text: string | undefined;
  try {
    text = decode(readFileSync(file));
  } catch (error) {
    throw new UserError(`Cannot read ${shownName}: ${reasonOf(error)}.`);
  }
  if (text === undefined) throw new UserError(`${shownName} is not text. Save it as UTF-8.`);
  const errors: ParseError[] = [];
  const data: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (!error) return data;
  const { line, character } = new SourceText(text).positionAt(error.offset);
  const reason = printParseErrorCode(error.error)
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase();
  throw new UserError(
    `${shownName}:${line + 1}:${character + 1}: not valid JSON (${reason}). Correct the syntax there.`,
  );
}
