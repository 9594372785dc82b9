/* The comments by which WordPress knows a plugin or a theme. */
import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import path from 'node:path';

const HEADER = /^(?:[ \t]*<\?php)?[ \t/*#@]*(?:Plugin|Theme) Name:/im;
const LOADS_CODE = /^[^\n*#/]*\b(?:require|include)(?:_once)?\b(?!.*wp-)/m;
/** WordPress reads no more of a file. */
const HEADER_BYTES = 8192;
export const SKIPPED_FOLDERS = /^(?:\.|vendor$|node_modules$|tests?$)/;

/** Looks in the folder and, for one that holds several plugins, in those directly below it. */
export function hasWordPressHeader(folder: string, depth = 1): boolean {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    // Other applications have plugins with the same comment.
    const isApplication = entries.some(
      ({ name }) => name === 'index.php' && LOADS_CODE.test(startOf(path.join(folder, name))),
    );
    return entries.some((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory())
        return depth > 0 && !isApplication && !SKIPPED_FOLDERS.test(entry.name) && hasWordPressHeader(file, depth - 1);
      return entry.isFile() && /\.php$|^style\.css$/.test(entry.name) && HEADER.test(startOf(file));
    });
  } catch {
    // The search for PHP files reports what cannot be read.
    return false;
  }
}

function startOf(file: string): string {
  const descriptor = openSync(file, 'r');
  try {
    const bytes = Buffer.alloc(HEADER_BYTES);
    return bytes.toString('latin1', 0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}
