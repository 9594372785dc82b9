/* Which files belong to a project, and in what role. */
import { readdirSync, readFileSync, realpathSync, statSync, type Dirent } from 'node:fs';
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import type { SetAsidePath } from '../../../shared/set-aside';
import type { Role } from '../taint/codebase';
import type { Configuration } from './configuration';
import { decode } from './decode';
import { reasonOf } from './errors';
import { SetAside } from './set-aside';
import { isTemplateFile } from './template-files';

const EXTENSIONS = ['php', 'phtml', 'inc', 'twig'];
const NEVER_READ = new Set(['.git', '.hg', '.svn', 'node_modules']);
export const IGNORE_FILE = '.gitignore';

export interface Listing {
  readonly files: Map<string, Role>;
  /** Folders and links that could not be read, with the reason. */
  readonly failures: Map<string, string>;
  /** The files of other extensions in the project's own folders. Their roles have not been asked for. */
  readonly others: string[];
}

export function isWithin(file: string, folder: string): boolean {
  return folder === '' || file === folder || file.startsWith(`${folder}/`);
}

/** Whether a relative path leaves the folder that it starts from. */
export function isOutside(file: string): boolean {
  return file === '..' || file.startsWith('../') || path.isAbsolute(file);
}

/** Relative to `root`, with `/`. The root itself is the empty string. */
export function relativePath(root: string, absolute: string): string {
  return path.relative(root, absolute).split(path.sep).join('/');
}

/** The innermost of the folders that the file is in, or else the root. */
function nearest(file: string, folders: readonly string[]): string {
  return folders.reduce((a, b) => (b.length > a.length && isWithin(file, b) ? b : a), '');
}

function patterns(lines: readonly string[] | string): Ignore {
  return ignore({ allowRelativePaths: true, ignorecase: false }).add(lines);
}

export class FileFinder {
  readonly aside: SetAside;
  private readonly extensions: Set<string>;
  /** Files that are PHP whatever their extension. */
  private readonly scripts: Set<string>;
  private readonly excluded: Ignore;
  private readonly dependencies: Ignore;
  private readonly claimed: Ignore;
  private readonly ownPaths: readonly string[];
  private readonly ignoreFiles = new Map<string, Ignore | undefined>();

  /**
   * `base` is the folder that the configuration's paths are relative to. `requested` paths are the project's own
   * code even if git ignores them or they lie in `vendor`: someone asked for them by name.
   */
  constructor(
    private readonly root: string,
    private readonly base: string,
    configuration: Configuration,
    private readonly requested: readonly string[],
  ) {
    const written = (list: readonly string[]): string[] =>
      list.map((each) => each.replaceAll('\\', '/').replace(/^\.\//, '/'));
    this.aside = new SetAside(root);
    this.extensions = new Set(
      [...EXTENSIONS, ...configuration.extensions].map((each) => each.replace(/^\*?\./, '').toLowerCase()),
    );
    this.excluded = patterns(written(configuration.exclude));
    this.dependencies = patterns(written(configuration.dependencies));
    const exceptions = configuration.dependencies.filter((each) => each.startsWith('!'));
    this.claimed = patterns(written(exceptions.map((each) => each.slice(1))));
    const fromRoot = (each: string): string => relativePath(root, path.resolve(base, each.replaceAll('\\', '/')));
    this.ownPaths = configuration.paths.map(fromRoot);
    this.scripts = new Set(configuration.extensions.filter((each) => /[/\\]/.test(each)).map(fromRoot));
  }

  hasPhpExtension(file: string): boolean {
    const name = file.toLowerCase();
    return this.scripts.has(file) || [...this.extensions].some((extension) => name.endsWith(`.${extension}`));
  }

  /** Whether it may be read for an include, wherever it lies and whatever git says. */
  mayInclude(file: string): boolean {
    return !this.excluded.ignores(this.fromBase(file, false)) && !file.split('/').some((name) => NEVER_READ.has(name));
  }

  private fromBase(file: string, isFolder: boolean): string {
    return relativePath(this.base, path.join(this.root, file)) + (isFolder ? '/' : '');
  }

  /** Undefined for what is not read. `isRequested` treats it as asked for by name. */
  roleOf(file: string, isFolder: boolean, isRequested = false): Role | undefined {
    if (file === '') return 'own';
    const fromBase = this.fromBase(file, isFolder);
    if (isOutside(file) || this.excluded.ignores(fromBase)) return undefined;
    // Only the folders below the nearest requested one can still make it a dependency, or ignored.
    const start = nearest(file, this.requested);
    if (
      file
        .slice(start.length)
        .split('/')
        .some((name) => NEVER_READ.has(name))
    )
      return undefined;
    if (this.isDeclaredDependency(file, isFolder))
      return this.requested.includes(file) && !isFolder ? 'own' : 'dependency';
    const leadsToRequested = this.requested.some((each) => isWithin(each, file));
    if (!isRequested && !leadsToRequested && this.isIgnoredByGit(file, isFolder, start)) return undefined;
    const kind = this.unclaimedAround(file, isFolder)?.kind;
    return kind === 'library' ? 'copy' : kind ? 'dependency' : 'own';
  }

  private isDeclaredDependency(file: string, isFolder: boolean): boolean {
    const below = file.slice(nearest(file, this.requested).length).split('/');
    const isListed =
      this.ownPaths.length === 0 || this.ownPaths.some((each) => isWithin(file, each) || each.startsWith('..'));
    const isInVendor = (isFolder ? below : below.slice(0, -1)).some(
      // In `views/vendor`, a Laravel application keeps its own versions of its packages' templates.
      (name, depth) => name === 'vendor' && below[depth - 1] !== 'views',
    );
    return isInVendor || this.dependencies.ignores(this.fromBase(file, isFolder)) || !isListed;
  }

  /** Why a file is a dependency, if the user has not said that it is one. */
  asideAround(file: string): SetAsidePath | undefined {
    return isOutside(file) || this.isDeclaredDependency(file, false) ? undefined : this.unclaimedAround(file, false);
  }

  /** What a user has asked for, or has named under `paths` or with `!` under `dependencies`, is their own. */
  private unclaimedAround(file: string, isFolder: boolean): SetAsidePath | undefined {
    const found = this.aside.around(file, isFolder, nearest(file, [...this.requested, ...this.ownPaths]));
    return found && !this.claimed.ignores(this.fromBase(file, isFolder)) ? found : undefined;
  }

  private isIgnoredByGit(file: string, isFolder: boolean, start: string): boolean {
    const ignores = (target: string, suffix: string): boolean => {
      const names = target.split('/');
      let isIgnored = false;
      for (let depth = 0; depth < names.length; depth++) {
        const result = this.ignoreFileIn(names.slice(0, depth).join('/'))?.test(names.slice(depth).join('/') + suffix);
        if (result?.ignored === true || result?.unignored === true) isIgnored = result.ignored;
      }
      return isIgnored;
    };
    return ignores(file, isFolder ? '/' : '') && (start === '' || !ignores(start, '/'));
  }

  private ignoreFileIn(folder: string): Ignore | undefined {
    if (!this.ignoreFiles.has(folder)) {
      const file = path.join(this.root, folder, IGNORE_FILE);
      const text = statSync(file, { throwIfNoEntry: false })?.isFile() ? decode(readFileSync(file)) : undefined;
      this.ignoreFiles.set(folder, text === undefined ? undefined : patterns(text));
    }
    return this.ignoreFiles.get(folder);
  }

  /** The PHP files at or below a path. Links are followed last, so a file is listed once, under its real name. */
  list(start: string): Listing {
    const listing: Listing = { files: new Map(), failures: new Map(), others: [] };
    const seen = new Set<string>();
    const links = [start];
    const visit = (file: string, real: string, kind: Pick<Dirent, 'isFile' | 'isDirectory'>, around?: Role): void => {
      const isFolder = kind.isDirectory();
      const isOwn = (around ?? 'own') === 'own';
      const isCode = (): boolean =>
        this.hasPhpExtension(file) || this.requested.includes(file) || (isOwn && isTemplateFile(this.root, file));
      const isWanted = isFolder || (kind.isFile() && isCode());
      if (!isWanted && kind.isFile() && isOwn) listing.others.push(file);
      if (!isWanted || seen.has(real)) return;
      this.attempt(listing, file, () => {
        const role = this.roleOf(file, isFolder);
        if (!role) return;
        seen.add(real);
        if (!isFolder) listing.files.set(file, role);
        const entries = isFolder ? readdirSync(real, { withFileTypes: true }) : [];
        for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
          const child = file === '' ? entry.name : `${file}/${entry.name}`;
          if (entry.isSymbolicLink()) links.push(child);
          else visit(child, path.join(real, entry.name), entry, role);
        }
      });
    };
    for (const link of links) {
      const absolute = path.join(this.root, link);
      try {
        visit(link, realpathSync(absolute), statSync(absolute));
      } catch (error) {
        if (link !== start && this.hasPhpExtension(link) && this.roleOf(link, false) === 'own')
          listing.failures.set(link, reasonOf(error));
      }
    }
    return listing;
  }

  private attempt(listing: Listing, file: string, read: () => void): void {
    try {
      read();
    } catch (error) {
      listing.failures.set(file, reasonOf(error));
    }
  }
}
