import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Engine } from 'php-parser';

/**
 * The files outside `vendor/`, which are those that Phaint always parses.
 * @param {string} folder
 */
export function ownFiles(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.(?:php|phtml|inc)$/i.test(entry.name))
    .map((entry) => path.join(entry.parentPath, entry.name))
    .filter((file) => !path.relative(folder, file).split(path.sep).includes('vendor'))
    .sort();
}

/**
 * P, in milliseconds.
 * @param {string[]} files
 */
export function timeParser(files) {
  const start = performance.now();
  for (const file of files) {
    const engine = new Engine({
      parser: { version: '8.5', extractDoc: true, suppressErrors: true },
      ast: { withPositions: true },
    });
    try {
      engine.parseCode(readFileSync(file, 'utf8'), file);
    } catch {
      // It rejects some valid files. The time until then counts.
    }
  }
  return performance.now() - start;
}
