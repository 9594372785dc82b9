/* The baselines of one scan: what they hide, which of their entries are stale, and writing a new one. */
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { isReported } from '../features/findings';
import type { LocatedFinding } from '../results/results';
import {
  Baseline,
  configuredBaseline,
  entryFor,
  readBaseline,
  writeBaseline,
  type BaselineEntry,
} from '../workspace/baseline';
import type { Configuration } from '../workspace/configuration';
import { isOutside, relativePath } from '../workspace/file-finder';
import type { Project } from '../workspace/project';
import type { ScanOptions } from './options';

export class Baselines {
  /** By file, since projects may share one. */
  private readonly opened = new Map<string, { baseline: Baseline; configuration: Configuration; met: Set<string> }>();
  private readonly recorded: BaselineEntry[] = [];

  constructor(
    private readonly options: ScanOptions,
    private readonly folder: string,
  ) {}

  /** Call it before the analysis, so that a bad file is named at once. The result must be asked about every finding. */
  filterFor({ options: { root, configuration } }: Project): (finding: LocatedFinding) => boolean {
    const { baseline: file } = configuration;
    if (file === undefined) return () => false;
    if (this.options.newBaseline !== undefined)
      return (finding) => {
        this.recorded.push(entryFor(relativePath(path.dirname(file), path.join(root, finding.path)), finding));
        return false;
      };
    const opened = this.opened.get(file) ?? {
      baseline: configuredBaseline(configuration, this.folder),
      configuration,
      met: new Set<string>(),
    };
    this.opened.set(file, opened);
    return (finding) => {
      opened.met.add(finding.fingerprint);
      return opened.baseline.hides(finding);
    };
  }

  /** The entries whose findings are gone, of those that this scan would have shown. */
  countStale(): number {
    return [...this.opened].flatMap(([file, { baseline, configuration, met }]) =>
      baseline.entries.filter(
        (entry) => !met.has(entry.fingerprint) && this.isScanned(file, entry) && isReported(entry.rule, configuration),
      ),
    ).length;
  }

  /** What the file holds for other paths stays in it. */
  write(name: string): void {
    const file = path.resolve(this.folder, name);
    const isEmpty = !existsSync(file) || statSync(file).size === 0;
    const kept = isEmpty ? [] : readBaseline(file, name).filter((entry) => !this.isScanned(file, entry));
    writeBaseline(file, name, [...kept, ...this.recorded]);
  }

  private isScanned(baseline: string, { file }: BaselineEntry): boolean {
    const absolute = path.resolve(path.dirname(baseline), file);
    return this.options.paths.some((each) => !isOutside(relativePath(path.resolve(this.folder, each), absolute)));
  }
}
