/* A commit's files in a temporary folder, with links to all that it shares with the working tree. */
import {
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { attempt } from '../../workspace/errors';
import { isOutside, relativePath } from '../../workspace/file-finder';
import type { Repository, TreeEntry } from './git';

/** What is never read, and what could lead out of the folder. */
const LEFT_OUT = /(?:^|[/\\])(?:\.\.?|\.git|node_modules)(?:[/\\]|$)/i;
/** Of these, only the names matter. */
const MEDIA =
  /\.(?:png|jpe?g|gif|webp|avif|ico|bmp|tiff?|psd|woff2?|[ot]tf|eot|mp[34]|ogg|wav|webm|pdf|zip|t?gz|bz2|xz|jar|map)$/i;
/** Composer links `vendor/name/package` to a folder of the repository. */
const LEVELS_TO_LINK = 2;

/** Unless they say otherwise, the paths that its methods take are absolute, and are those of the working tree with links resolved. */
export class Snapshot {
  /** The submodules whose commits are not at hand. */
  readonly missing: string[] = [];
  /** By path in the snapshot. They are made last, so that nothing is ever written through one. */
  private readonly links = new Map<string, string>();
  private committedLinks = new Set<string>();
  private readonly shared: string[] = [];

  /** `isWanted` says which of the commit's files may be read. */
  constructor(
    private readonly folder: string,
    private readonly repository: Repository,
    private readonly isWanted: (file: string) => boolean,
  ) {}

  /** It repeats the whole path, so that `../` leads to the same names. */
  pathOf(absolute: string): string {
    return path.join(this.folder, absolute.replace(/^(\w):/, '$1'));
  }

  isInRepository(absolute: string): boolean {
    return !isOutside(relativePath(this.repository.top, absolute));
  }

  /** For a path in the snapshot: whether it is there only as the working tree has it. */
  isShared(copy: string): boolean {
    return this.upFrom(copy).some((each) => this.links.has(each) && !this.committedLinks.has(each));
  }

  /** `around` are the files that the working tree's analysis has read, of which those outside the repository are shared. */
  write(commit: string, around: readonly string[]): void {
    this.writeTree(this.repository, commit);
    this.committedLinks = new Set(this.links.keys());
    for (const file of [...this.shared, ...around.filter((each) => !this.isInRepository(each))]) this.share(file);
    for (const [link, target] of this.links) unlessTaken(() => makeLink(link, target));
  }

  private writeTree(repository: Repository, commit: string): void {
    const absolute = (file: string): string => path.join(repository.top, file);
    const entries = repository.filesAt(commit).filter(({ file }) => !LEFT_OUT.test(file));
    const files = entries.filter(
      ({ kind, file }) => kind === 'link' || (kind === 'file' && this.isWanted(absolute(file))),
    );
    const isMedia = ({ kind, file }: TreeEntry): boolean => kind === 'file' && MEDIA.test(file);
    for (const { file } of files.filter(isMedia)) this.writeFile(absolute(file), '');
    for (const [{ kind, file }, contents] of repository.contentsOf(files.filter((each) => !isMedia(each)))) {
      if (kind === 'link') this.copyLink(absolute(file), contents.toString());
      else this.writeFile(absolute(file), contents);
    }
    for (const entry of entries.filter(({ kind }) => kind === 'submodule')) {
      const inner = repository.submodule(entry);
      if (inner) this.writeTree(inner, entry.id);
      else if (existsSync(path.join(absolute(entry.file), '.git'))) this.missing.push(absolute(entry.file));
    }
    const installed = repository.untracked('not ignored').filter((file) => /(?:^|\/)vendor\/$/.test(file));
    for (const file of [...repository.untracked('ignored'), ...installed])
      if (!LEFT_OUT.test(file)) this.shared.push(path.resolve(repository.top, file));
  }

  private writeFile(file: string, contents: string | Buffer): void {
    unlessTaken(() => {
      mkdirSync(path.dirname(this.pathOf(file)), { recursive: true });
      writeFileSync(this.pathOf(file), contents, { flag: 'wx' });
    });
  }

  /** What the commit has at the same path wins. */
  private share(file: string): void {
    const [stats, own] = [file, this.pathOf(file)].map((each) => attempt(() => lstatSync(each)));
    if (!stats || (own && !(own.isDirectory() && stats.isDirectory()))) return;
    if (stats.isSymbolicLink()) this.copyLink(file, readlinkSync(file));
    else if (!own && !hasLink(file, LEVELS_TO_LINK)) this.addLink(file, file);
    else for (const name of attempt(() => readdirSync(file)) ?? []) this.share(path.join(file, name));
  }

  /** One that leads into the repository leads to the commit's version. */
  private copyLink(file: string, written: string): void {
    const target = path.resolve(path.dirname(file), written);
    this.addLink(file, this.isInRepository(target) ? this.pathOf(target) : target);
  }

  /** A path in the snapshot, and the folders around it. */
  private upFrom(copy: string): string[] {
    return copy.length > this.folder.length ? [copy, ...this.upFrom(path.dirname(copy))] : [];
  }

  private addLink(file: string, target: string): void {
    const link = this.pathOf(file);
    if (this.upFrom(link).some((each) => this.links.has(each))) return;
    // With its folder made now, no other link can take that folder's place.
    unlessTaken(() => {
      mkdirSync(path.dirname(link), { recursive: true });
      this.links.set(link, target);
    });
  }
}

function hasLink(folder: string, levels: number): boolean {
  return (attempt(() => readdirSync(folder, { withFileTypes: true })) ?? []).some(
    (entry) =>
      entry.isSymbolicLink() ||
      (levels > 1 && entry.isDirectory() && hasLink(path.join(folder, entry.name), levels - 1)),
  );
}

/** Windows lets anyone link a folder, but not a file. */
function makeLink(link: string, target: string): void {
  if (process.platform !== 'win32') return symlinkSync(target, link);
  const stats = attempt(() => statSync(target));
  if (stats?.isDirectory()) symlinkSync(target, link, 'junction');
  else if (stats?.isFile() && !existsSync(link)) copyFileSync(target, link);
}

/** Two names of a commit can be one on disk, as where case does not count. The first stays. */
function unlessTaken(write: () => void): void {
  try {
    write();
  } catch (error) {
    if (!['EEXIST', 'ENOTDIR', 'EISDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}
