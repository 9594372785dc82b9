// A project ten times the size of another.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const COPIES = 10;

/**
 * Each copy gets its own names for the functions and classes that the project declares.
 * @param {string} folder
 * @param {string[]} files
 * @param {string} target
 */
export function writeCopies(folder, files, target) {
  const texts = files.map((file) => readFileSync(file, 'latin1'));
  const declared = new Set(
    texts.flatMap((text) =>
      [...text.matchAll(/^(?:(?:abstract |final )?class|function|interface|trait) (\w+)/gm)].map(([, name]) => name),
    ),
  );
  for (let copy = 0; copy < COPIES; copy++) {
    files.forEach((file, at) => {
      const copied = path.join(target, `copy${copy}`, path.relative(folder, file));
      mkdirSync(path.dirname(copied), { recursive: true });
      writeFileSync(
        copied,
        texts[at]?.replace(/(?<![$\w])\w+/g, (name) => (declared.has(name) ? `${name}_${copy}` : name)) ?? '',
        'latin1',
      );
    });
  }
}
