/*
 * Marks the line of a sink whose findings stand at its callers. A mark is a code lens and no diagnostic, so that a client
 * has one diagnostic for each finding.
 */
import type { CodeLens, Position } from 'vscode-languageserver/node';
import { ruleInfo, shortRuleName } from '../../../shared/rules';
import type { LocatedFinding, Note } from '../results/results';
import { showing } from './commands';
import { escaped } from './markup';

export interface SinkMark {
  readonly sink: Note;
  /** They have one rule. */
  readonly findings: readonly [LocatedFinding, ...LocatedFinding[]];
}

export function sinkMarksIn(path: string, findings: readonly LocatedFinding[]): SinkMark[] {
  const marks = new Map<string, SinkMark>();
  for (const finding of findings) {
    const sink = finding.steps.at(-1);
    if (sink?.path !== path) continue;
    const { start, end } = finding.range;
    const { line } = sink.range.start;
    if (finding.path === path && start.line <= line && line <= end.line) continue;
    const key = `${line} ${finding.rule}`;
    const known = marks.get(key);
    marks.set(key, known ? { ...known, findings: [...known.findings, finding] } : { sink, findings: [finding] });
  }
  return [...marks.values()];
}

function sentenceOf({ findings: [{ rule, path, range }, ...others] }: SinkMark): string {
  const more = others.length === 0 ? '' : ` and ${others.length} more ${others.length === 1 ? 'place' : 'places'}`;
  return `${ruleInfo(rule)?.title ?? shortRuleName(rule)}: input arrives here from ${path}:${range.start.line + 1}${more}`;
}

export function lensOf(mark: SinkMark, uriOf: (path: string) => string): CodeLens {
  const [{ path, range }] = mark.findings;
  // VS Code makes an icon of `$(name)`.
  const title = sentenceOf(mark).replaceAll('$(', '$ (');
  return { range: mark.sink.range, command: showing(title, { uri: uriOf(path), range }) };
}

/** What a hover says on a marked sink, in Markdown. */
export function sinkSections(marks: readonly SinkMark[], { line, character }: Position): string[] {
  return marks
    .filter(
      ({
        sink: {
          range: { start, end },
        },
      }) =>
        (line - start.line || character - start.character) >= 0 && (line - end.line || character - end.character) < 0,
    )
    .map((mark) => `**Phaint**: ${escaped(sentenceOf(mark))}.`);
}
