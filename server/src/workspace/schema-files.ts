/* The files that say which values are no text: the attributes of WordPress's blocks, the columns of tables, and Symfony's routes. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path, { posix } from 'node:path';
import { schemaOf, type Schema } from '../models/sql/schema';
import { routeTableOf, type RouteTable } from '../models/symfony/route-table';
import type { BlockSchemas } from '../models/wordpress/blocks';
import { fieldAt } from './composer';
import { SKIPPED_FOLDERS } from './wordpress-headers';

export const BLOCK_FILE = 'block.json';
/** Enough for `wp-content/plugins/name/build/blocks/card`. */
const MAX_DEPTH = 6;
/** The search comes before an editor's first findings. */
const ASSETS = /^(?:css|images|img|fonts|languages|uploads|tinymce)$/;
/** A larger file is a dump of data. */
const MAX_BYTES = 5_000_000;

export function isSqlFile(name: string): boolean {
  return /\.sql$/i.test(name);
}

export function isRouteFile(file: string): boolean {
  return /(?:^|\/)config\/(?:.*[/_-])?rout(?:es?|ing)(?![a-z]).*\.(?:ya?ml|xml)$/i.test(file);
}

/** Relative to the root, and sorted. */
export function schemaFilesIn(root: string, folder = '', depth = MAX_DEPTH): string[] {
  const entries = attempt(() => readdirSync(path.join(root, folder), { withFileTypes: true }));
  return entries
    .flatMap((entry) => {
      const { name } = entry;
      const file = folder === '' ? name : `${folder}/${name}`;
      if (!entry.isDirectory()) return name === BLOCK_FILE || isSqlFile(name) || isRouteFile(file) ? [file] : [];
      return depth > 0 && !SKIPPED_FOLDERS.test(name) && !ASSETS.test(name) ? schemaFilesIn(root, file, depth - 1) : [];
    })
    .sort();
}

/** The deepest folders come first, so that the longest end of a path decides. */
export function blockSchemasIn(root: string, files: readonly string[]): BlockSchemas {
  const attributesIn = (file: string): BlockSchemas[number][] => {
    const block: unknown = JSON.parse(textOf(root, file));
    const [folder, render] = [file.slice(0, -BLOCK_FILE.length).replace(/\/$/, ''), fieldAt(block, 'render')];
    const template = typeof render === 'string' ? posix.join(folder, render.replace(/^file:/, '')) : undefined;
    return [[folder, fieldAt(block, 'attributes'), template]];
  };
  return files
    .filter((file) => posix.basename(file) === BLOCK_FILE)
    .flatMap((file) => attempt(() => attributesIn(file)))
    .sort(([a], [b]) => b.length - a.length || (a < b ? -1 : 1));
}

export function tableSchemaIn(root: string, files: readonly string[]): Schema {
  return schemaOf(files.filter(isSqlFile).flatMap((file) => attempt(() => [textOf(root, file)])));
}

export function routeTableIn(root: string, files: readonly string[]): RouteTable {
  return routeTableOf(files.filter(isRouteFile).flatMap((file) => attempt(() => [textOf(root, file)])));
}

function textOf(root: string, file: string): string {
  const absolute = path.join(root, file);
  const stats = statSync(absolute);
  return stats.isFile() && stats.size <= MAX_BYTES ? readFileSync(absolute, 'utf8') : '';
}

/** Without its schema, all of a block's attributes and a table's columns may hold input. */
function attempt<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch {
    return [];
  }
}
