/* Warns where a project's root cuts off code that a scan from further up would see. */
import { existsSync, readdirSync, type Dirent } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import path from 'node:path';
import { COMPOSER_FILE } from '../workspace/composer';
import { CONFIGURATION_FILE, markedRoot } from '../workspace/configuration';
import { isOutside, relativePath } from '../workspace/file-finder';
import type { Project } from '../workspace/project';
import { SKIPPED_FOLDERS } from '../workspace/wordpress-headers';

const MAX_FOLDERS = 500;

/** `folder` is where the command runs. */
export function scopeWarnings(project: Project, folder: string): string[] {
  const { root, selection } = project.options;
  const has = (name: string): boolean => existsSync(path.join(root, name));
  const parent = path.dirname(root);
  if (has(CONFIGURATION_FILE) || parent === root) return [];
  const shown = (absolute: string): string => `"${relativePath(folder, absolute) || '.'}"`;
  const cut = `The project was taken to begin at ${shown(root)}, so code outside it is read only if it is included, and calls from there are not seen.`;
  const keep = `If ${shown(root)} is a project of its own, give it a ${CONFIGURATION_FILE}.`;
  const configured = markedRoot(parent, [CONFIGURATION_FILE]);
  if (configured !== undefined)
    return [`${cut} There is a ${CONFIGURATION_FILE} above it: scan ${shown(configured)} for the whole. ${keep}`];
  if (has('.git')) return [];
  const isBelowFolder = root !== folder && !isOutside(relativePath(folder, root));
  const outer = markedRoot(parent) ?? (isBelowFolder ? folder : undefined);
  if (outer !== undefined && !holdsUnrelatedProjects(outer))
    return hasPhpBeside(project, outer, MAX_FOLDERS) ? [`${cut} Scan ${shown(outer)} for the whole. ${keep}`] : [];
  if (has(COMPOSER_FILE) || holdsUnrelatedProjects(parent)) return [];
  // A folder that is named is mostly the whole project, and those beside it are others.
  return hasPhpBeside(project, parent, selection.includes('') ? 1 : MAX_FOLDERS)
    ? [`${cut} There is more PHP in ${shown(parent)}. Put a ${CONFIGURATION_FILE} in the project's top folder.`]
    : [];
}

function holdsUnrelatedProjects(folder: string): boolean {
  return [homedir(), tmpdir(), path.dirname(folder)].includes(folder);
}

/** Whether `outer` has PHP that is not under the project's root. The nearest folders are looked at first. */
function hasPhpBeside(project: Project, outer: string, maxFolders: number): boolean {
  const folders = [outer];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const child = path.join(folder, entry.name);
      if (entry.isFile() && !entry.name.startsWith('.') && project.hasPhpExtension(entry.name)) return true;
      const isWanted = entry.isDirectory() && child !== project.options.root && !SKIPPED_FOLDERS.test(entry.name);
      if (isWanted && folders.length < maxFolders) folders.push(child);
    }
  }
  return false;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
