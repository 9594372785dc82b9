/* The files that say which values are no text: the attributes of WordPress's blocks, the columns of tables, and Symfony's routes. */
import { posix } from 'node:path';
import type { ProjectFiles } from '../models/kit/framework';
import { schemaOf, type Schema } from '../models/sql/schema';
import { routeTableOf, type RouteTable } from '../models/symfony/route-table';
import type { BlockSchemas } from '../models/wordpress/blocks';
import { fieldAt } from './composer';
import { attempt } from './errors';

export const BLOCK_FILE = 'block.json';

export function isSqlFile(name: string): boolean {
  return /\.sql$/i.test(name);
}

export function isRouteFile(file: string): boolean {
  return /(?:^|\/)config\/(?:.*[/_-])?rout(?:es?|ing)(?![a-z]).*\.(?:ya?ml|xml)$/i.test(file);
}

/**
 * The deepest folders come first, so that the longest end of a path decides. Without its schema, all of a block's
 * attributes may hold input.
 */
export function blockSchemasIn(project: ProjectFiles): BlockSchemas {
  const attributesIn = (file: string): BlockSchemas[number][] => {
    const block: unknown = JSON.parse(project.textOf(file));
    const [folder, render] = [file.slice(0, -BLOCK_FILE.length).replace(/\/$/, ''), fieldAt(block, 'render')];
    const template = typeof render === 'string' ? posix.join(folder, render.replace(/^file:/, '')) : undefined;
    return [[folder, fieldAt(block, 'attributes'), template]];
  };
  return project.paths
    .filter((file) => posix.basename(file) === BLOCK_FILE)
    .flatMap((file) => attempt(() => attributesIn(file)) ?? [])
    .sort(([a], [b]) => b.length - a.length || (a < b ? -1 : 1));
}

export function tableSchemaIn(project: ProjectFiles): Schema {
  return schemaOf(project.paths.filter(isSqlFile).map((file) => project.textOf(file)));
}

export function routeTableIn(project: ProjectFiles): RouteTable {
  return routeTableOf(project.paths.filter(isRouteFile).map((file) => project.textOf(file)));
}
