/* Links give a file several names. The project knows it by one, and the editor or the disk may use any. */
import { lstatSync, readdirSync, type Dirent } from 'node:fs';
import path from 'node:path';
import { attempt } from '../workspace/errors';
import { FileFinder, isWithin, relativePath } from '../workspace/file-finder';
import type { ProjectOptions } from '../workspace/project';
import { contains, realPathOf } from './real-paths';

type Kind = Pick<Dirent, 'isDirectory' | 'isSymbolicLink'>;

/** The links of a project, as they were when it was made. */
export class Links {
  /** By path in the project: where a link leads. The root comes first, and links in the order of a scan. */
  readonly targets: Map<string, string>;
  /** The project's own names for the selected folders, which may have been opened through a link. */
  readonly selection: readonly string[];
  private readonly finder: FileFinder;

  constructor({ root, configurationFolder, configuration, selection }: ProjectOptions) {
    this.finder = new FileFinder(root, configurationFolder, configuration, selection);
    this.targets = new Map([['', realPathOf(root)]]);
    const seen = new Set<string>();
    for (const [start, real] of this.targets)
      for (const [link, entry] of this.linksAt(start, real, seen))
        if (link !== start) this.targets.set(link, realPathOf(entry));
    this.selection = selection.map((each) => this.pathOf(realPathOf(path.join(root, each))) ?? each);
  }

  /** The project's path for a real one. As in a scan, that is the first name under which the file is read. */
  pathOf(real: string): string | undefined {
    const names = [...this.targets]
      .filter(([, target]) => contains(target, real))
      .map(([link, target]) => [link, relativePath(target, real)].filter((part) => part !== '').join('/'));
    if (names.length < 2) return names[0];
    const isFolder = kindOf(real)?.isDirectory() ?? false;
    const isRead = (name: string): boolean =>
      (isFolder || this.finder.hasPhpExtension(name)) && this.hasRole(name, isFolder);
    return names.find(isRead) ?? names[0];
  }

  /** Whether a link, or what one leads to, has come or gone at or below a path that has changed. */
  areAffectedBy(entry: string): boolean {
    const file = this.pathOf(entry);
    const isAbove = (link: string): boolean => file !== undefined && isWithin(link, file);
    return (
      [...this.targets].some(([link, target]) => contains(entry, target) || isAbove(link)) ||
      (file !== undefined && this.linksAt(file, entry, new Set()).length > 0)
    );
  }

  /** Whether a scan comes to a file by itself. */
  isListed(file: string): boolean {
    return !file.startsWith('../') && !path.isAbsolute(file) && this.hasRole(file, false);
  }

  /** It follows none. */
  private linksAt(file: string, real: string, seen: Set<string>, kind = kindOf(real)): [string, string][] {
    if (kind?.isSymbolicLink()) return this.hasRole(file, true) || this.hasRole(file, false) ? [[file, real]] : [];
    if (!kind?.isDirectory() || seen.has(real) || !this.hasRole(file, true)) return [];
    seen.add(real);
    return entriesOf(real).flatMap((entry) =>
      this.linksAt(file === '' ? entry.name : `${file}/${entry.name}`, path.join(real, entry.name), seen, entry),
    );
  }

  private hasRole(file: string, isFolder: boolean): boolean {
    return attempt(() => this.finder.roleOf(file, isFolder)) !== undefined;
  }
}

function kindOf(file: string): Kind | undefined {
  return attempt(() => lstatSync(file, { throwIfNoEntry: false }));
}

function entriesOf(folder: string): Dirent[] {
  return (attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [])
    .filter((entry) => !entry.isFile())
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
