/* The results of the last scan of each project, on disk. Whatever goes wrong with them, the scan runs as without. */
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { type Steps } from '../symbols/steps';
import { attempt } from '../workspace/errors';
import type { IncludedFiles, Sought } from '../workspace/included-files';
import type { Project } from '../workspace/project';
import type { Results } from './results';

const MAX_BYTES = 100_000_000;
const MAX_ENTRIES = 200;

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === 'darwin' ? path.join(homedir(), 'Library/Caches') : path.join(homedir(), '.cache');
  return path.join(
    [XDG_CACHE_HOME, LOCALAPPDATA].find((folder) => folder && path.isAbsolute(folder)) ?? usual,
    'phaint',
  );
}

function digest(...parts: readonly (string | Buffer)[]): string {
  return parts.reduce((hash, part) => hash.update(part).update('\0'), createHash('sha256')).digest('hex');
}

export class CacheEntry {
  private constructor(
    private readonly file: string,
    private readonly key: string,
    /** Which files are included shows only once the others are parsed, so an entry lists them beside its key. */
    private readonly included: IncludedFiles,
  ) {}

  /** What a plugin reads is not known, so with one there is no entry. A project in a temporary folder needs a lasting `name`. */
  static *for(project: Project, name = project.options.root): Steps<CacheEntry | undefined> {
    const { options, environment, unread, signs, included } = project;
    if (options.allowsPlugins && options.configuration.plugins.length > 0) return undefined;
    const contents = yield* project.digest();
    const settled = {
      ...options,
      root: name,
      configurationFolder: path.relative(options.root, options.configurationFolder),
    };
    return attempt(() => {
      const key = digest(
        readFileSync(__filename),
        JSON.stringify([settled, environment, [...unread].sort(), [...signs].sort()]),
        contents,
      );
      return new CacheEntry(path.join(cacheFolder(), digest(__filename, name, ...options.selection)), key, included);
    });
  }

  read(): Results | undefined {
    return attempt(() => {
      const text = readFileSync(this.file, 'utf8');
      const cut = text.indexOf('\n');
      if (text.slice(0, cut) !== digest(this.key, text.slice(cut + 1))) return undefined;
      const { results, sought } = JSON.parse(text.slice(cut + 1)) as { results: Results; sought: Sought };
      if (!this.included.isAs(sought)) return undefined;
      attempt(() => utimesSync(this.file, new Date(), new Date()));
      return results;
    });
  }

  write(results: Results): void {
    const folder = path.dirname(this.file);
    const temporary = path.join(folder, randomUUID());
    attempt(() => {
      const payload = JSON.stringify({ results, sought: this.included.sought });
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      writeFileSync(temporary, `${digest(this.key, payload)}\n${payload}`, { mode: 0o600 });
      renameSync(temporary, this.file);
    });
    attempt(() => rmSync(temporary, { force: true }));
    attempt(() => prune(folder));
  }
}

/** Keeps the entries that were used last. */
function prune(folder: string): void {
  const entries = readdirSync(folder).flatMap((name) => {
    const stats = statSync(path.join(folder, name), { throwIfNoEntry: false });
    return stats?.isFile() ? [{ name, stats }] : [];
  });
  let bytes = 0;
  entries
    .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)
    .forEach(({ name, stats }, index) => {
      bytes += stats.size;
      if (bytes > MAX_BYTES || index >= MAX_ENTRIES) rmSync(path.join(folder, name), { force: true });
    });
}
