import type { Project } from '../workspace/project';

/** The share of a scan that reading files is shown to take. */
const READING_PERCENTAGE = 30;
const INTERVAL_MS = 250;

export interface Progress {
  readonly message: string;
  readonly percentage: number;
}

/** Estimates how far one scan has come. */
export class ProgressMeter {
  private mostFiles = 1;
  private mostFunctions = 1;
  private percentage = 0;
  private reportedAt = performance.now();

  constructor(private readonly report: (progress: Progress) => void) {}

  /** It reports only a few times a second. */
  update(projects: readonly Project[]): void {
    const files = projects.reduce((sum, { queuedFiles }) => sum + queuedFiles, 0);
    const functions = projects.reduce((sum, { codebase }) => sum + codebase.analyses.scheduler.pending, 0);
    this.mostFiles = Math.max(this.mostFiles, files);
    this.mostFunctions = Math.max(this.mostFunctions, functions);
    if (performance.now() - this.reportedAt < INTERVAL_MS) return;
    this.reportedAt = performance.now();
    const analysed = this.mostFunctions === 1 ? 0 : 1 - functions / this.mostFunctions;
    const percentage = READING_PERCENTAGE * (1 - files / this.mostFiles) + (100 - READING_PERCENTAGE) * analysed;
    this.percentage = Math.max(this.percentage, Math.round(percentage));
    const message = files > 0 ? `Reading files (${this.mostFiles - files} of ${this.mostFiles})` : 'Following input';
    this.report({ message, percentage: this.percentage });
  }
}
