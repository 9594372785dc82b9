/* The baselines of one scan: what they hide, which of their entries are stale, and writing a new one. */
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { isReported } from '../features/findings';
import type { HiddenFinding } from '../features/report';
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
  /** By file: the fingerprints of the findings that are hidden for their confidence. */
  private readonly unshown = new Map<string, Set<string>>();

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

  /** The entry of a finding that is hidden for its confidence is not stale, and outlasts a new writing. */
  keep(project: Project, hidden: readonly HiddenFinding[]): void {
    const { baseline: file } = project.options.configuration;
    if (file === undefined) return;
    const fingerprints = this.unshown.get(file) ?? new Set<string>();
    for (const { fingerprint } of hidden) if (fingerprint !== undefined) fingerprints.add(fingerprint);
    this.unshown.set(file, fingerprints);
  }

  /** The entries whose findings are gone, of those that this scan would have shown. */
  countStale(): number {
    return [...this.opened].flatMap(([file, { baseline, configuration, met }]) =>
      baseline.entries.filter(
        (entry) => !met.has(entry.fingerprint) && this.isJudged(file, entry) && isReported(entry.rule, configuration),
      ),
    ).length;
  }

  /** What the file holds for other paths, and for findings below the confidence, stays in it. */
  write(name: string): void {
    const file = path.resolve(this.folder, name);
    const isEmpty = !existsSync(file) || statSync(file).size === 0;
    const kept = isEmpty ? [] : readBaseline(file, name).filter((entry) => !this.isJudged(file, entry));
    writeBaseline(file, name, [...kept, ...this.recorded]);
  }

  /** Whether this scan would show the entry's finding, as far as its path and confidence go. */
  private isJudged(baseline: string, { file, fingerprint }: BaselineEntry): boolean {
    if (this.unshown.get(baseline)?.has(fingerprint)) return false;
    const absolute = path.resolve(path.dirname(baseline), file);
    return this.options.paths.some((each) => !isOutside(relativePath(path.resolve(this.folder, each), absolute)));
  }
}
