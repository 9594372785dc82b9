/* `phaint fix`: applies the verified escaping fixes, or shows them as a diff. */
import { createTwoFilesPatch } from 'diff';
import path from 'node:path';
import { findingsOf } from '../features/findings';
import { fixAll } from '../features/fixes/fix-all';
import { reasonOf } from '../workspace/errors';
import { relativePath } from '../workspace/file-finder';
import { rewriteFile } from '../workspace/rewrite-file';
import type { Outcome } from './command';
import type { FixOptions } from './options';
import { nothingToScan, projectsOf } from './scan';
import { count, printable } from './text-report';

export function fix(options: FixOptions, folder: string): Outcome {
  const totals = { read: 0, changed: 0, found: 0, remaining: 0 };
  const unread: { file: string; message: string }[] = [];
  const failures: string[] = [];
  let output = '';
  for (const project of projectsOf(options, folder)) {
    const {
      codebase,
      options: { root, configuration: settings },
    } = project;
    const shown = (file: string): string => relativePath(folder, path.join(root, file));
    const isSelected = (file: string): boolean => project.isSelected(file);
    const findings = findingsOf(codebase, settings);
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
    errors: notes.map((note) => `phaint: ${printable(note)}\n`).join(''),
  };
}

function diffOf(file: string, before: string, after: string): string {
  return createTwoFilesPatch(`a/${file}`, `b/${file}`, before, after, undefined, undefined, { context: 3 }).replace(
    /^=+\n/,
    '',
  );
}
