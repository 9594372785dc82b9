/* Fix All, for one file's findings or for all of a home. */
import { UNUSED_SUPPRESSION } from '../../../shared/rules';
import { editsBetween } from '../features/fixes/fix';
import { fixAll } from '../features/fixes/fix-all';
import type { Finding } from '../features/report';
import { changeOf, type Editor } from './editor';
import type { Home } from './home';
import type { Snapshot } from './reporter';
import type { FileChange } from './workspace-edits';

export interface Fixed {
  readonly changes: readonly FileChange[];
  readonly fixed: number;
  /** The reason for each finding that stays. */
  readonly left: readonly string[];
}

export interface Reach {
  /** Only the findings that stand in this file, or have their sink in it. */
  readonly path: string;
  /** No other file may change. */
  readonly staysInFile: boolean;
}

export function fixAllIn(home: Home, snapshot: Snapshot, editor: Editor, reach?: Reach): Fixed {
  const { codebase, configuration: settings, findings } = snapshot;
  const isSelected = (file: string): boolean => file === reach?.path || (!reach?.staysInFile && editor.showsFile(file));
  const isWanted = (finding: Finding): boolean =>
    finding.rule !== UNUSED_SUPPRESSION &&
    editor.passes(finding) &&
    (!reach || finding.path === reach.path || finding.steps.at(-1)?.path === reach.path);
  const isBaselined = (finding: Finding): boolean => home.accepted.hides(finding);
  const open = findings.filter((finding) => isSelected(finding.path) && isWanted(finding) && !isBaselined(finding));
  if (open.length === 0) return { changes: [], fixed: 0, left: [] };
  const stale = new Set(codebase.ownPaths().filter((file) => !changeOf(editor, codebase, file, [])));
  const { files, declined } = fixAll(codebase, {
    settings,
    findings,
    isSelected,
    isWanted,
    isBaselined,
    whyUntouchable: (file) =>
      stale.has(file) ? `the editor has another text of ${file}` : home.whyUntouchable?.(file),
    isThorough: false,
  });
  return {
    changes: [...files].flatMap(
      ([file, { before, after }]) => changeOf(editor, codebase, file, editsBetween(before, after)) ?? [],
    ),
    fixed: Math.max(0, open.length - declined.length),
    left: declined.map(({ finding, reason }) => (finding.confidence === 'low' ? 'its confidence is low' : reason)),
  };
}

/** There must be a finding that is left. */
export function whyNothingIsFixed({ left }: Fixed): string {
  const [first = ''] = left;
  return left.length === 1
    ? `Fix All leaves this file's finding: ${first}.`
    : `Fix All leaves this file's ${left.length} findings. The first stays because ${first}.`;
}
