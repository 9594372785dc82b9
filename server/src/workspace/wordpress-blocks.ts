/* The files in which WordPress's blocks declare their attributes. */
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { BlockSchemas } from '../models/wordpress/blocks';
import { fieldAt } from './composer';
import { SKIPPED_FOLDERS } from './wordpress-headers';

export const BLOCK_FILE = 'block.json';
/** Enough for `wp-content/plugins/name/build/blocks/card`. */
const MAX_DEPTH = 6;
/** The search comes before an editor's first findings. */
const ASSETS = /^(?:css|images|img|fonts|languages|uploads|tinymce)$/;

/** The deepest folders come first, so that the longest end of a path decides. */
export function blockSchemasIn(root: string): BlockSchemas {
  return schemasBelow(root, '', MAX_DEPTH).sort(([a], [b]) => b.length - a.length || (a < b ? -1 : 1));
}

function schemasBelow(root: string, folder: string, depth: number): [string, unknown][] {
  const attempt = (read: () => [string, unknown][]): [string, unknown][] => {
    try {
      return read();
    } catch {
      // Without its schema, all of a block's attributes count as input.
      return [];
    }
  };
  return attempt(() =>
    readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
      const file = folder === '' ? entry.name : `${folder}/${entry.name}`;
      if (entry.isDirectory())
        return depth > 0 && ![SKIPPED_FOLDERS, ASSETS].some((names) => names.test(entry.name))
          ? schemasBelow(root, file, depth - 1)
          : [];
      return entry.name === BLOCK_FILE
        ? attempt(() => [[folder, fieldAt(JSON.parse(readFileSync(path.join(root, file), 'utf8')), 'attributes')]])
        : [];
    }),
  );
}
