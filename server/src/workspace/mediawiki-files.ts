/* MediaWiki's own files in a project. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { isManifest, manifestOf, type Manifest } from '../models/mediawiki/manifest';
import { decode } from './decode';
import { reasonOf } from './errors';
import { relativePath } from './file-finder';

export const MANIFEST_FILES = ['extension.json', 'skin.json'];

export function isMediaWikiCore(root: string): boolean {
  return ['includes/WebStart.php', 'includes/Setup.php'].every((file) => existsSync(path.join(root, file)));
}

/** Files that cannot be read are added to `unread`. */
export function manifestsIn(root: string, unread: Map<string, string>): Manifest[] {
  const named = process.env.SECURITY_CHECK_EXT_PATH;
  const folders = new Set([
    root,
    ...(named ? [path.resolve(root, named)] : []),
    ...(isMediaWikiCore(root) ? bundledIn(root) : []),
  ]);
  const files = [...folders].flatMap((folder) => MANIFEST_FILES.map((name) => path.join(folder, name)));
  return files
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
