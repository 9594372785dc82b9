/* The files that a project includes and does not list, as they lie outside its root or git ignores them. */
import { createHash } from 'node:crypto';
import { realpathSync, statSync } from 'node:fs';
import path, { posix } from 'node:path';
import { resolveSuffix } from '../symbols/includes';
import type { Steps } from '../symbols/steps';
import { pathsIncludedBy, type IncludedPaths, type Place } from '../symbols/written-includes';
import type { Codebase } from '../taint/codebase';
import { isWithin, relativePath } from './file-finder';
import { readSource } from './source-file';

/** What is at a path, if that is a file which may be read. */
interface Found {
  /** Its path with links resolved, relative to the root. */
  readonly real: string;
  readonly text?: string;
  readonly failure?: string;
}

/** Each path that was looked at, with a digest of what was there. */
export type Sought = readonly (readonly [path: string, digest: string])[];

export interface Surroundings {
  readonly root: string;
  readonly mayRead: (file: string) => boolean;
  readonly unsavedText: (file: string) => string | undefined;
}

export class IncludedFiles {
  /** Those that could not be read, with the reason. */
  unread = new Map<string, string>();
  /** By folder and written path. Every edit asks again, and resolving paths is most of the work. */
  private readonly resolved = new Map<string, string>();
  private looks = new Map<string, Found | undefined>();

  constructor(private readonly surroundings: () => Surroundings) {}

  /** A file that changes or appears at one of them may change the results. */
  get paths(): string[] {
    return [...this.looks.keys()];
  }

  get sought(): Sought {
    return this.paths.map((file) => [file, this.digestOf(file)]);
  }

  isAs(sought: Sought): boolean {
    return sought.every(([file, digest]) => this.digestOf(file) === digest);
  }

  /** Returns whether any path at or below `start` had been looked at. */
  forget(start: string): boolean {
    if (start === '') this.resolved.clear();
    const stale = [...this.looks].filter(
      ([file, found]) => isWithin(file, start) || isWithin(found?.real ?? file, start),
    );
    for (const [file] of stale) this.looks.delete(file);
    return stale.length > 0;
  }

  /** Puts into the codebase all that its own files include, directly or not, and takes out what they no longer do. */
  *follow(codebase: Codebase): Steps<void> {
    const root = this.surroundings().root.split(path.sep).join('/');
    const absolute = (file: string): string => posix.join(root, file);
    const reached = new Set(codebase.ownPaths());
    const looked = new Set<string>();
    const unread = new Map<string, string>();
    const isListed = (file: string): boolean => codebase.roleOf(file) !== undefined && !codebase.isIncluded(file);
    // Those reached before this round, so that the order of files does not matter.
    let known = new Set<string>();
    // A file that is left from before must not keep itself in by its own constants.
    const declarationsOf: Place['declarationsOf'] = (name) =>
      codebase.program.symbols
        .constants(name)
        .filter((each) => known.has(each.path))
        .map((each) => ({ file: absolute(each.path), value: each.ir.value }));
    const reach = (file: string): boolean => {
      if (reached.has(file)) return true;
      if (!isListed(file)) looked.add(file);
      const found: Found | undefined = isListed(file) ? { real: file } : this.lookAt(file);
      if (!found) return false;
      if (isListed(found.real)) reached.add(found.real);
      else if (found.failure !== undefined) unread.set(file, found.failure);
      else {
        codebase.setFile(file, found.text, 'dependency', true);
        reached.add(file);
      }
      return true;
    };
    // An included file may define the constant that an earlier include needs.
    while (reached.size > known.size) {
      known = new Set(reached);
      const constants = new Map<string, string[]>();
      for (const from of known) {
        const ir = codebase.symbolsOf(from)?.ir;
        if (!ir?.includers.length) continue;
        for (const include of pathsIncludedBy(ir, { file: absolute(from), declarationsOf, constants }))
          for (const candidates of this.candidatesFor(include, from, codebase)) candidates.some(reach);
        yield;
      }
    }
    for (const file of codebase.paths())
      if (codebase.isIncluded(file) && !reached.has(file)) codebase.setFile(file, undefined);
    this.looks = new Map([...this.looks].filter(([file]) => looked.has(file)));
    this.unread = unread;
  }

  /** For each path that an include may have: the files that it may mean, of which the first that exists counts. */
  private candidatesFor({ paths, suffix }: IncludedPaths, from: string, codebase: Codebase): string[][] {
    const { root } = this.surroundings();
    // PHP tries the working directory too, which is that of whichever script was requested.
    const folders = [posix.dirname(from)];
    while (folders.at(-1) !== '.') folders.push(posix.dirname(folders.at(-1) ?? '.'));
    const at = (folder: string, target: string): string => {
      const key = `${folder}\0${target}`;
      let file = this.resolved.get(key);
      if (file === undefined) this.resolved.set(key, (file = relativePath(root, path.resolve(root, folder, target))));
      return file;
    };
    const written = paths.map((each) => each.replaceAll('\\', '/')).filter((each) => !/^\w{2,}:|\0/.test(each));
    if (paths.length > 0)
      return written.map((each) =>
        path.isAbsolute(each) ? [at('.', each)] : folders.map((folder) => at(folder, each)),
      );
    // As in `$_SERVER['DOCUMENT_ROOT'] . '/config.php'`. Such a guess stays inside the root.
    if (suffix === undefined || suffix.includes('..')) return [];
    const isKnown = resolveSuffix(codebase.program.symbols, suffix, from).some((file) => !codebase.isIncluded(file));
    const tail = `./${suffix.replaceAll('\\', '/')}`;
    return isKnown ? [] : [folders.filter((folder) => !folder.startsWith('..')).map((folder) => at(folder, tail))];
  }

  private lookAt(file: string): Found | undefined {
    if (!this.looks.has(file)) this.looks.set(file, this.read(file));
    return this.looks.get(file);
  }

  private read(file: string): Found | undefined {
    const { root, mayRead, unsavedText } = this.surroundings();
    const absolute = path.join(root, file);
    try {
      if (path.isAbsolute(file) || !statSync(absolute, { throwIfNoEntry: false })?.isFile()) return undefined;
      const real = relativePath(realpathSync.native(root), realpathSync.native(absolute));
      if (!mayRead(file) || !mayRead(real)) return undefined;
      const text = unsavedText(file);
      return { real, ...(text === undefined ? readSource(absolute) : { text }) };
    } catch {
      // PHP could not include it either.
      return undefined;
    }
  }

  private digestOf(file: string): string {
    const found = this.lookAt(file);
    return found ? createHash('sha256').update(JSON.stringify(found)).digest('hex') : '';
  }
}
