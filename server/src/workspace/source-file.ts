import { readFileSync, statSync } from 'node:fs';
import { decode } from './decode';
import { reasonOf } from './errors';

const MAX_FILE_BYTES = 20_000_000;

export function readSource(absolute: string): { readonly text?: string; readonly failure?: string } {
  try {
    const stats = statSync(absolute);
    if (!stats.isFile()) return { failure: 'it is not a regular file' };
    if (stats.size > MAX_FILE_BYTES) return { failure: `it is larger than ${MAX_FILE_BYTES / 1e6} MB` };
    // The files of /proc claim to be empty, and some never end.
    const text = stats.size === 0 ? '' : decode(readFileSync(absolute));
    return text === undefined ? { failure: 'it is not text in UTF-8, UTF-16 or a single-byte code page' } : { text };
  } catch (error) {
    return { failure: reasonOf(error) };
  }
}
