/* The package's own export: a scan as a function. */
import path from 'node:path';
import type { Framework, SourceChoice } from '../../../shared/choices';
import type { Confidence } from '../../../shared/confidence';
import type { Report } from '../../../shared/report';
import type { Severity } from '../../../shared/rules';
import { runInWorker } from './run-in-worker';

export type { Confidence };
export type * from '../../../shared/report';

/** As the flags of `phaint scan`. */
export interface ScanOptions {
  /** What paths are relative to, in the options and in the report. By default, the current folder. */
  readonly cwd?: string;
  readonly paths?: readonly string[];
  readonly frameworks?: readonly Framework[];
  readonly sources?: readonly SourceChoice[];
  readonly minimumSeverity?: Severity;
  readonly confidence?: Confidence;
  readonly config?: string;
  readonly exclude?: readonly string[];
  readonly baseline?: string;
  readonly diff?: string;
  readonly allowPlugins?: boolean;
  readonly unusedSuppressions?: boolean;
  /** By default true. */
  readonly cache?: boolean;
}

/** Runs on a thread of its own. It rejects, with the cause as the message, where the command would exit with 2. */
export async function scan(options: ScanOptions = {}): Promise<Report> {
  const { cwd = '.', paths = [], exclude = [] } = options;
  const flags = {
    format: 'json',
    framework: options.frameworks?.join(),
    sources: options.sources?.join(),
    'minimum-severity': options.minimumSeverity,
    confidence: options.confidence,
    config: options.config,
    baseline: options.baseline,
    diff: options.diff,
    'allow-plugins': options.allowPlugins,
    'unused-suppressions': options.unusedSuppressions,
    'no-cache': options.cache === false,
  };
  const args = Object.entries(flags).flatMap(([name, value]) =>
    value ? [value === true ? `--${name}` : `--${name}=${value}`] : [],
  );
  const { status, output, errors } = await runInWorker({
    command: 'scan',
    args: [...args, ...exclude.map((pattern) => `--exclude=${pattern}`), '--', ...paths],
    folder: path.resolve(cwd),
    usesColour: false,
  });
  if (status === 2) throw new Error(errors.replace(/^phaint: /gm, '').trim());
  return JSON.parse(output as string) as Report;
}
