/* Absolute paths, with their links resolved. */
import { readlinkSync, realpathSync } from 'node:fs';
import path from 'node:path';

/** As in Linux. It ends a cycle of links. */
const MAX_LINKS = 40;

/** Editors and Windows itself disagree on the case of a drive's letter, and of more. */
const folded = (file: string): string => (process.platform === 'win32' ? file.toLowerCase() : file);

export function contains(folder: string, file: string): boolean {
  return folded(file + path.sep).startsWith(folded(folder.endsWith(path.sep) ? folder : folder + path.sep));
}

/** The folders above a path, the nearest first. */
export function ancestorsOf(file: string): string[] {
  const parent = path.dirname(file);
  return parent === file ? [] : [parent, ...ancestorsOf(parent)];
}

/** Undefined for what is no link. */
export function targetOf(file: string): string | undefined {
  try {
    return path.resolve(path.dirname(file), readlinkSync(file));
  } catch {
    return undefined;
  }
}

/** Unlike `realpath`, it also answers for what has been deleted, and for a link that leads nowhere. */
export function realPathOf(file: string, links = 0): string {
  try {
    return realpathSync(file);
  } catch {
    const entry = entryOf(file, links);
    const target = links < MAX_LINKS ? targetOf(entry) : undefined;
    return target === undefined ? entry : realPathOf(target, links + 1);
  }
}

/** Where a name is kept: for a link, that is the link itself and not what it leads to. */
export function entryOf(file: string, links = 0): string {
  const parent = path.dirname(file);
  return parent === file ? file : path.join(realPathOf(parent, links), path.basename(file));
}
