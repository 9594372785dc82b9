/* Where a file of the project really lies, once its links are followed. */
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { isOutside, relativePath } from './file-finder';
import type { Project } from './project';

/** Relative to the real root. A file that is not on disk lies where it is said to. */
export function realPathIn(root: string, file: string): string {
  try {
    return relativePath(realpathSync(root), realpathSync(path.join(root, file)));
  } catch {
    return file;
  }
}

/** A fix must not change what lies outside the project's own code, whatever a link calls it. */
export function whyUntouchable(project: Project, file: string): string | undefined {
  const real = realPathIn(project.options.root, file);
  if (isOutside(real)) return `${file} lies outside the project, behind a link`;
  return real === file || project.roleOf(real) === 'own'
    ? undefined
    : `${file} is a link to ${real}, which is not the project's own code`;
}
