/* Decides what on disk is watched, and what a change there means. */
import { statSync } from 'node:fs';
import path from 'node:path';
import { CONFIGURATION_FILE, findRoot } from '../workspace/configuration';
import { IGNORE_FILE } from '../workspace/file-finder';
import { isEnvironmentFile } from '../workspace/frameworks';
import { PHAN_CONFIGURATION } from '../workspace/phan-config';
import { isInTree, NEVER_WATCHED, type Watched } from './disk-watcher';
import type { Links } from './links';
import type { OpenProject } from './open-project';
import { ancestorsOf, contains, entryOf, realPathOf } from './real-paths';

export interface DiskListener {
  watch(watched: Watched): void;
  /** The session is to be told of it as of any other change. */
  onDiskChange(files: string[]): void;
}

interface Layout {
  readonly folders: readonly string[];
  readonly links: readonly Links[];
  /** The files that the configurations name. */
  readonly consulted: ReadonlySet<string>;
  readonly clientWatches: boolean;
}

export class DiskFollower {
  private watched: Watched = { trees: [], entries: [], leftToClient: [] };
  /** `entries` are the names on the way to it, any of which may be a link. */
  private folders: { folder: string; root: string; real: string; entries: string[] }[] = [];
  private consulted: { file: string; entries: string[] }[] = [];
  /** The folders that have been removed or replaced. A client's watcher may have died with them. */
  private readonly replaced = new Set<string>();
  /** The real paths of files that projects read although no scan lists them, such as an include from outside. */
  private readonly unlisted = new Set<string>();

  constructor(private readonly listener: DiskListener) {}

  /** Call it before the projects' files are listed, so that no change falls between the two. */
  watch({ folders, links, consulted, clientWatches }: Layout): void {
    this.folders = folders.map((folder) => ({
      folder,
      root: findRoot(folder),
      real: realPathOf(folder),
      entries: [folder, ...ancestorsOf(folder)].map((each) => entryOf(each)),
    }));
    this.consulted = [...consulted].map((file) => ({ file, entries: [entryOf(file), realPathOf(file)] }));
    const targets = [...new Set(links.flatMap((each) => [...each.targets.values()]))];
    this.watched = {
      trees: targets.filter((target) => !targets.some((other) => other !== target && isInTree([other], target))),
      entries: [
        ...[...this.folders, ...this.consulted].flatMap(({ entries }) => entries),
        ...folders.flatMap(ancestorsOf).map((folder) => entryOf(path.join(folder, CONFIGURATION_FILE))),
      ],
      leftToClient: this.folders
        .filter(({ folder }) => clientWatches && !this.replaced.has(folder))
        .map(({ real }) => real),
    };
    this.tellWatcher();
  }

  /** The projects have read these files at some time after `since`. */
  watchUnlisted(files: readonly string[], since: number): void {
    const added = files.filter((file) => !this.unlisted.has(file));
    if (added.length === 0) return;
    for (const file of added) this.unlisted.add(file);
    this.tellWatcher();
    const missed = added.filter((file) => hasChangedSince(file, since));
    if (missed.length > 0) this.listener.onDiskChange(missed);
  }

  private tellWatcher(): void {
    this.listener.watch({ ...this.watched, entries: [...this.watched.entries, ...this.unlisted] });
  }

  /** The files that the configurations name, and that a change has touched. */
  consultedAt(entry: string): string[] {
    return this.consulted
      .filter(({ entries }) => entries.some((each) => contains(entry, each)))
      .map(({ file }) => file);
  }

  /** `entries` have their folders' links resolved. `configure` may replace the projects. */
  follow(entries: readonly string[], projects: () => readonly OpenProject[], configure: () => void): void {
    const moved = this.folders.filter((folder) =>
      entries.some((entry) => folder.entries.includes(entry) || contains(entry, folder.real)),
    );
    for (const { folder } of moved) this.replaced.add(folder);
    const before = projects();
    const reshaped = before.filter(({ links }) => moved.length > 0 || entries.some((entry) => reshapes(links, entry)));
    const hasNewRoot = this.folders.some(({ folder, root }) => findRoot(folder) !== root);
    if (reshaped.length > 0 || hasNewRoot || entries.some((entry) => this.configures(entry))) configure();
    for (const open of projects().filter((each) => before.includes(each))) {
      const files = entries.flatMap((entry) => open.pathsAt(entry));
      if (reshaped.includes(open) || files.some(isEnvironmentFile)) open.refresh();
      else {
        for (const file of new Set(files)) open.refresh(file);
        if (files.some((file) => !NEVER_WATCHED.test(file))) open.followSigns();
      }
    }
  }

  private configures(entry: string): boolean {
    return (
      path.basename(entry) === CONFIGURATION_FILE ||
      [PHAN_CONFIGURATION, path.dirname(PHAN_CONFIGURATION)].some((file) =>
        entry.endsWith(path.join(path.sep, file)),
      ) ||
      this.consultedAt(entry).length > 0
    );
  }
}

/** Whether it may change which files a project has, or their names, beyond those at the path itself. */
function reshapes(links: Links, entry: string): boolean {
  return (path.basename(entry) === IGNORE_FILE && links.pathOf(entry) !== undefined) || links.areAffectedBy(entry);
}

function hasChangedSince(file: string, time: number): boolean {
  try {
    return statSync(file).ctimeMs >= time;
  } catch {
    return false;
  }
}
