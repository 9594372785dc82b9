/* `phaint fix`: applies the escaping fixes that are beyond doubt, or shows them as a diff. */
import path from 'node:path';
import { gatherFindings } from '../features/findings';
import { fixAll, type FixAllResult } from '../features/fixes/fix-all';
import type { Finding } from '../features/report';
import { toEnd } from '../symbols/steps';
import { configuredBaseline } from '../workspace/baseline';
import { reasonOf } from '../workspace/errors';
import { realPathIn, whyUntouchable } from '../workspace/own-files';
import type { Project } from '../workspace/project';
import { changedBytes, replaceFile } from '../workspace/rewrite-file';
import { WriteLock } from '../workspace/write-lock';
import type { Outcome } from './command';
import type { FixOptions } from './options';
import { patchOf } from './patch';
import { analyseFor, nothingToScan, projectsOf, shownPath, type Setting } from './projects';
import { scopeWarnings } from './scope-warning';
import { count, hiddenNotice, notices, printable } from './text-report';

interface Tally {
  read: number;
  found: number;
  /** For their confidence. */
  hidden: number;
  readonly unread: { file: string; message: string }[];
  readonly warnings: string[];
  readonly declined: string[];
  readonly failures: string[];
  /** One for each changed file. */
  readonly output: Buffer[];
}

export function fix(options: FixOptions, setting: Setting): Outcome<Uint8Array> {
  const tally: Tally = {
    read: 0,
    found: 0,
    hidden: 0,
    unread: [],
    warnings: [],
    declined: [],
    failures: [],
    output: [],
  };
  for (const project of projectsOf(options, setting))
    write(project, plan(project, options, setting, tally), options, setting, tally);
  const { read, found, unread, declined, failures, output } = tally;
  if (read === 0) throw nothingToScan(options.paths, unread);
  const files = count(output.length, 'file');
  const summary =
    failures.length > 0
      ? `Changed ${files}, and failed on ${failures.length}.`
      : `${options.isDryRun ? 'Would fix' : 'Fixed'} ${found - declined.length} of ${count(found, 'finding')}, in ${files}.` +
        (declined.length > 0 ? ' "phaint scan" says what to do about the rest.' : '');
  return {
    status: failures.length > 0 ? 2 : declined.length > 0 || (options.isDryRun && found > 0) ? 1 : 0,
    output: Buffer.concat(output),
    errors: notices([
      ...unread.map(({ file, message }) => `${file}: ${message}`),
      ...tally.warnings,
      ...declined,
      ...failures,
      ...hiddenNotice(tally.hidden),
      summary,
    ]),
  };
}

function plan(project: Project, options: FixOptions, setting: Setting, tally: Tally): FixAllResult['files'] {
  const settings = project.options.configuration;
  const baseline = configuredBaseline(settings, setting.folder);
  const isBaselined = (finding: Finding): boolean => baseline.hides(finding);
  const { findings, hidden } = analyseFor(project, setting, () => toEnd(gatherFindings(project.codebase, settings)));
  const { codebase, notes } = project.analysed;
  const shown = (file: string): string => shownPath(project, file, setting);
  const isSelected = (file: string): boolean => project.isSelected(file);
  tally.unread.push(...notes.map(([file, message]) => ({ file: shown(file), message })));
  for (const [file, reason] of project.unread)
    if (isSelected(file)) tally.unread.push({ file: shown(file), message: `Not analysed: ${reason}.` });
  tally.warnings.push(...scopeWarnings(project, setting.folder));
  tally.read += project.selectedFiles().length;
  tally.found += findings.filter((finding) => isSelected(finding.path) && !isBaselined(finding)).length;
  tally.hidden += hidden.filter(({ path: file, cause }) => cause === 'lowConfidence' && isSelected(file)).length;
  const { files, declined } = fixAll(
    codebase,
    {
      settings,
      findings,
      isSelected,
      isBaselined,
      whyUntouchable: (file) => whyUntouchable(project, file),
      fixesLow: options.confidence === 'low',
      isThorough: true,
    },
    true,
  );
  for (const {
    finding: { path: file, span, rule },
    reason,
  } of declined)
    tally.declined.push(`${shown(file)}:${codebase.source(file).lineAt(span.start) + 1} ${rule} is left: ${reason}.`);
  return files;
}

function write(
  project: Project,
  files: FixAllResult['files'],
  { isDryRun }: FixOptions,
  setting: Setting,
  tally: Tally,
): void {
  const { root } = project.options;
  const lock = new WriteLock(setting.writeLock);
  for (const [file, { before, after }] of [...files].sort(([a], [b]) => (a < b ? -1 : 1))) {
    // Git applies no patch through a link.
    const shown = shownPath(project, realPathIn(root, file), setting);
    try {
      const bytes = changedBytes(path.join(root, file), before, after);
      if (!isDryRun) lock.during(() => replaceFile(path.join(root, file), bytes.after));
      tally.output.push(
        isDryRun ? patchOf(shown, bytes.before, bytes.after) : Buffer.from(`Fixed ${printable(shown)}\n`),
      );
    } catch (error) {
      tally.failures.push(`Cannot write ${shown}: ${reasonOf(error)}. It is unchanged.`);
    }
  }
}
