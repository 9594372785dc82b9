/* `phaint inputs`: every request parameter that is read, and what becomes of it. */
import pc from 'picocolors';
import type { Input, InputStatus } from '../../../shared/protocol';
import type { Position, ReportedProblem } from '../../../shared/report';
import { shortRuleName } from '../../../shared/rules';
import { idleDeclarations } from '../features/declared-functions';
import { findingsOf } from '../features/findings';
import { inputsOf, type InputRead } from '../features/inputs';
import { byParameter } from '../results/inputs';
import { locate, problemsIn } from '../results/results';
import type { Outcome } from './command';
import type { InputsOptions } from './options';
import { analyseFor, nothingToScan, projectsOf, type Setting } from './projects';
import { positionOf } from './scan';
import { scopeWarnings } from './scope-warning';
import { count, notices, placeName, printable } from './text-report';

export function inputs(options: InputsOptions, setting: Setting, usesColour: boolean): Outcome {
  const reads: [InputRead, Position][] = [];
  const problems: ReportedProblem[] = [];
  const doubts: string[] = [];
  let files = 0;
  for (const project of projectsOf(options, setting)) {
    const found = analyseFor(project, setting, () =>
      inputsOf(project.codebase, findingsOf(project.codebase, project.options.configuration)),
    );
    for (const read of found.filter(({ path }) => project.isSelected(path)))
      reads.push([read, positionOf(project, locate(project.codebase, read), setting)]);
    for (const problem of problemsIn(project.analysed).filter(
      ({ path, isGeneral }) => isGeneral || project.isSelected(path),
    )) {
      const { file, line } = positionOf(project, problem, setting);
      problems.push({ file, line, message: problem.message });
    }
    doubts.push(...scopeWarnings(project, setting.folder));
    doubts.push(...idleDeclarations(project.codebase, project.options.configuration));
    files += project.selectedFiles().length;
  }
  if (files === 0) throw nothingToScan(options.paths, problems);
  const listed = byParameter(reads);
  const output =
    options.format === 'json'
      ? `${JSON.stringify({ inputs: listed, problems }, null, 2)}\n`
      : asText(listed, usesColour);
  return {
    status: 0,
    output,
    errors: notices([...problems.map(({ file, line, message }) => `${file}:${line} ${message}`), ...doubts]),
  };
}

function asText(listed: readonly Input<Position>[], usesColour: boolean): string {
  const colours = pc.createColors(usesColour);
  const paints: Record<InputStatus, (text: string) => string> = {
    'reaches a sink': colours.red,
    unchecked: colours.yellow,
    escaped: colours.green,
    validated: colours.green,
  };
  const blocks = listed.map(({ name, source, status, reads }) =>
    [
      `${colours.bold(printable(name))} from ${printable(source)}: ${paints[status](status)}`,
      ...reads.map(
        (read) =>
          `  ${placeName(read)} ${read.status}${read.rules.length > 0 ? ` (${read.rules.map(shortRuleName).join(', ')})` : ''}`,
      ),
    ].join('\n'),
  );
  const having = (wanted: InputStatus): number => listed.filter(({ status }) => status === wanted).length;
  const summary = `${count(listed.length, 'input')}: ${having('reaches a sink')} reaching a sink, ${having('unchecked')} unchecked.`;
  return `${[...blocks, colours.bold(summary)].join('\n\n')}\n`;
}
