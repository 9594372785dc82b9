/* `phaint fix`: applies the verified escaping fixes, or shows them as a diff. */
import { createTwoFilesPatch } from 'diff';
import path from 'node:path';
import { findingsOf } from '../features/findings';
import { fixAll } from '../features/fixes/fix-all';
import { reasonOf } from '../workspace/errors';
import { rewriteFile } from '../workspace/rewrite-file';
import type { Outcome } from './command';
import type { FixOptions } from './options';
import { analyseFor, nothingToScan, projectsOf, shownPath, type Setting } from './projects';
import { count, notices, printable } from './text-report';

export function fix(options: FixOptions, setting: Setting): Outcome {
  const totals = { read: 0, changed: 0, found: 0, remaining: 0 };
  const unread: { file: string; message: string }[] = [];
  const failures: string[] = [];
  let output = '';
  for (const project of projectsOf(options, setting)) {
    const { root, configuration: settings } = project.options;
    const findings = analyseFor(project, setting, () => findingsOf(project.codebase, settings));
    const { codebase, notes } = project.analysed;
    const shown = (file: string): string => shownPath(project, file, setting);
    unread.push(...notes.map(([file, message]) => ({ file: shown(file), message })));
    const isSelected = (file: string): boolean => project.isSelected(file);
    const { files, remaining } = fixAll(codebase, { settings, findings, isSelected, isThorough: true }, true);
    totals.read += project.selectedFiles().length;
    totals.found += findings.filter((finding) => isSelected(finding.path)).length;
    totals.remaining += remaining;
    for (const [file, reason] of project.unread)
      if (isSelected(file)) unread.push({ file: shown(file), message: `Not analysed: ${reason}.` });
    for (const [file, { before, after }] of [...files].sort(([a], [b]) => (a < b ? -1 : 1))) {
      try {
        if (!options.isDryRun) rewriteFile(path.join(root, file), before, after);
        output += options.isDryRun ? diffOf(shown(file), before, after) : `Fixed ${printable(shown(file))}\n`;
        totals.changed++;
      } catch (error) {
        failures.push(`Cannot write ${shown(file)}: ${reasonOf(error)}. It is unchanged.`);
      }
    }
  }
  if (totals.read === 0) throw nothingToScan(options.paths, unread);
  const { found, remaining, changed } = totals;
  const summary =
    failures.length > 0
      ? `Changed ${count(changed, 'file')}, and failed on ${failures.length}.`
      : `${options.isDryRun ? 'Would fix' : 'Fixed'} ${found - remaining} of ${count(found, 'finding')}, in ${count(changed, 'file')}.` +
        (remaining > 0 ? ' "phaint scan" says what to do about the rest.' : '');
  const notes = [...unread.map(({ file, message }) => `${file}: ${message}`), ...failures, summary];
  return {
    status: failures.length > 0 ? 2 : remaining > 0 || (options.isDryRun && found > 0) ? 1 : 0,
    output,
    errors: notices(notes),
  };
}

function diffOf(file: string, before: string, after: string): string {
  return createTwoFilesPatch(`a/${file}`, `b/${file}`, before, after, undefined, undefined, { context: 3 }).replace(
    /^=+\n/,
    '',
  );
}
