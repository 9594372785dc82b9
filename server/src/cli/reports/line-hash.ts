/*
 * The `primaryLocationLineHash` by which GitHub knows an alert again. Its upload action computes the same, and warns
 * of every result that has another.
 */
import { readFileSync } from 'node:fs';

const WINDOW = 100;
const BASE = 37n;
const END_OF_FILE = '\uffff';

/** For each line: the characters from its start on, blanks aside, and its number among the lines that have the same. */
function windowsOf(text: string): (readonly [window: string, occurrence: number])[] {
  const dense = text.replace(/\r\n?/g, '\n').replace(/[ \t]/g, '') + END_OF_FILE;
  const counts = new Map<string, number>();
  return [0, ...Array.from(dense.matchAll(/\n/g), ({ index }) => index + 1)].map((start) => {
    const window = dense.slice(start, start + WINDOW);
    const occurrence = (counts.get(window) ?? 0) + 1;
    counts.set(window, occurrence);
    return [window, occurrence];
  });
}

function hashOf(window: string): string {
  let hash = 0n;
  for (let at = 0; at < WINDOW; at++) hash = BigInt.asUintN(64, hash * BASE + BigInt(window.charCodeAt(at) || 0));
  return hash.toString(16);
}

export class LineHashes {
  private readonly files = new Map<string, ReturnType<typeof windowsOf>>();

  /** Undefined if the file is gone or has become shorter. */
  at(absolute: string, line: number): string | undefined {
    const windows = this.files.get(absolute) ?? windowsOf(textOf(absolute));
    this.files.set(absolute, windows);
    const found = windows[line - 1];
    return found && `${hashOf(found[0])}:${found[1]}`;
  }
}

/** GitHub takes every file as UTF-8, with its byte order mark. */
function textOf(absolute: string): string {
  try {
    return readFileSync(absolute, 'utf8');
  } catch {
    return '';
  }
}
