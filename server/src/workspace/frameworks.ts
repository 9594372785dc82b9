/* Which frameworks a project uses, and what their own files say. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { mediawiki } from '../models/mediawiki';
import { isManifest, manifestOf, type Manifest } from '../models/mediawiki/manifest';
import { php } from '../models/php';
import { Codebase } from '../taint/codebase';
import { SOURCE_NAMES } from '../taint/model';
import { phpVersionOf, readComposer } from './composer';
import { type Configuration } from './configuration';
import { decode } from './decode';
import { reasonOf } from './errors';
import { relativePath } from './file-finder';

export const FRAMEWORKS = ['mediawiki', 'none'] as const;
export type Framework = (typeof FRAMEWORKS)[number];

export const SOURCE_CHOICES = [...SOURCE_NAMES, 'all'] as const;
export type SourceChoice = (typeof SOURCE_CHOICES)[number];

export const MANIFEST_FILES = ['extension.json', 'skin.json'];

/** All that decides a project's models, as plain data. */
export interface Environment {
  readonly frameworks: readonly Framework[];
  readonly manifests: readonly Manifest[];
  readonly sources: readonly SourceChoice[];
  readonly phpVersion?: number;
}

export function createCodebase({
  frameworks = [],
  manifests = [],
  sources = [],
  phpVersion,
}: Partial<Environment> = {}): Codebase {
  const models = [...php, { phpVersion }, ...(frameworks.includes('mediawiki') ? mediawiki(manifests) : [])];
  const chosen = SOURCE_NAMES.filter((name) => name === 'request' || sources.includes(name) || sources.includes('all'));
  return new Codebase({ models, sources: [...chosen, ...models.flatMap((model) => model.sources ?? [])] });
}

/** Frameworks that are not stated are detected. Files that cannot be read are added to `unread`. */
export function environmentOf(
  root: string,
  { frameworks: stated, sources }: Configuration,
  unread: Map<string, string>,
): Environment {
  const phpVersion = phpVersionOf(readComposer(root, unread));
  if (stated.length > 0 && !stated.includes('mediawiki')) return { frameworks: [], manifests: [], sources, phpVersion };
  const isCore = ['includes/WebStart.php', 'includes/Setup.php'].every((file) => existsSync(path.join(root, file)));
  const named = process.env.SECURITY_CHECK_EXT_PATH;
  const folders = new Set([root, ...(named ? [path.resolve(root, named)] : []), ...(isCore ? bundledIn(root) : [])]);
  const files = [...folders].flatMap((folder) => MANIFEST_FILES.map((name) => path.join(folder, name)));
  const manifests = files
    .filter((file) => existsSync(file))
    .flatMap((file) => {
      try {
        const data: unknown = JSON.parse(decode(readFileSync(file)) ?? '');
        return isManifest(data) ? [manifestOf(data)] : [];
      } catch (error) {
        unread.set(relativePath(root, file), error instanceof SyntaxError ? 'it is not valid JSON' : reasonOf(error));
        return [];
      }
    });
  return {
    frameworks: stated.length > 0 || isCore || manifests.length > 0 ? ['mediawiki'] : [],
    manifests,
    sources,
    phpVersion,
  };
}

/** The folders of the extensions and skins in an installation. */
function bundledIn(root: string): string[] {
  const foldersIn = (folder: string): string[] => {
    try {
      return readdirSync(folder)
        .sort()
        .map((name) => path.join(folder, name));
    } catch {
      // The search for PHP files reports a folder that cannot be read.
      return [];
    }
  };
  return foldersIn(root)
    .filter((folder) => /^(?:extensions|skins)/.test(path.basename(folder)))
    .flatMap(foldersIn);
}
