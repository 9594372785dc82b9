/* The names of a project's files, and the texts of a few, for what must be known before its code is analysed. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import type { ProjectFiles } from '../models/kit/framework';
import { attempt } from './errors';
import { SKIPPED_FOLDERS } from './wordpress-headers';

/** Enough for `wp-content/plugins/name/build/blocks/card`. */
const MAX_DEPTH = 6;
/** The search comes before an editor's first findings. */
const ASSETS = /^(?:css|images|img|fonts|languages|uploads|tinymce)$/;
/** A larger file is a dump of data. */
const MAX_BYTES = 5_000_000;

/** What cannot be read is left out here, and the search for PHP files reports it. */
export function projectFilesIn(root: string, packages: readonly string[]): ProjectFiles {
  const textOf = (file: string): string => {
    const absolute = path.join(root, file);
    const stats = statSync(absolute);
    return stats.isFile() && stats.size <= MAX_BYTES ? readFileSync(absolute, 'utf8') : '';
  };
  return { paths: pathsIn(root, '', MAX_DEPTH).sort(), packages, textOf: (file) => attempt(() => textOf(file)) ?? '' };
}

function pathsIn(root: string, folder: string, depth: number): string[] {
  return (attempt(() => readdirSync(path.join(root, folder), { withFileTypes: true })) ?? []).flatMap((entry) => {
    const { name } = entry;
    const file = folder === '' ? name : `${folder}/${name}`;
    if (!entry.isDirectory()) return [file];
    return depth > 0 && !SKIPPED_FOLDERS.test(name) && !ASSETS.test(name) ? pathsIn(root, file, depth - 1) : [];
  });
}
