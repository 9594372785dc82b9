import { UNUSED_SUPPRESSION } from '../../../../shared/rules';
import type { Codebase } from '../../taint/codebase';
import type { ReportSettings } from '../findings';
import type { Finding } from '../report';
import { plannedAnnotations, plannedDeclarations, spellingFixes, type DeclaringFix } from './annotate';
import { EscapePlanner } from './escape';
import type { Fix } from './fix';
import { suppressionFixes } from './suppress';
import { removalFixes } from './unsuppress';
import { Trial } from './verify';

/** `all` are the codebase's findings. It is changed to try a fix, and is as before afterwards. */
export function fixesFor(
  codebase: Codebase,
  finding: Finding,
  all: readonly Finding[],
  settings: ReportSettings,
): Fix[] {
  if (finding.rule === UNUSED_SUPPRESSION) return removalFixes(codebase, finding);
  const first = [modelFixes, spellingFixes].flatMap((offer) => offer(codebase, finding));
  const suppressions = suppressionFixes(codebase, finding);
  const annotations = plannedAnnotations(codebase, finding);
  const planned = new EscapePlanner(codebase).plan(finding);
  if (planned.length + annotations.length === 0) return [...first, ...suppressions];
  const trial = new Trial(codebase, settings, all);
  try {
    const works = (fix: Fix): boolean => trial.sift([{ finding, fix }], false).length > 0;
    const certain = planned.find((fix) => !fix.doubt && works(fix));
    // One that is better but for its doubt, such as a prepared statement, is left to the user's choice.
    const doubtful = planned.slice(0, certain && planned.indexOf(certain)).find((fix) => fix.doubt && works(fix));
    return [
      ...(certain ? [certain] : []),
      ...(doubtful ? [withWarning(doubtful)] : []),
      ...first,
      ...annotations.filter(works).map(withWarning),
      ...suppressions,
    ];
  } finally {
    trial.apply([]);
  }
}

/** Those that clear the finding. The codebase is as before afterwards. */
export function declarationsFor(
  codebase: Codebase,
  finding: Finding,
  all: readonly Finding[],
  settings: ReportSettings,
): DeclaringFix[] {
  const planned = plannedDeclarations(codebase, finding);
  if (planned.length === 0) return [];
  const trial = new Trial(codebase, settings, all);
  try {
    return planned.filter((fix) => trial.sift([{ finding, fix }], false).length > 0);
  } finally {
    trial.apply([]);
  }
}

export function withWarning<Offer extends Pick<Fix, 'title' | 'doubt'>>(fix: Offer): Offer {
  return fix.doubt === undefined ? fix : { ...fix, title: `${fix.title} (check first: ${fix.doubt})` };
}

function modelFixes(codebase: Codebase, { rule, message, path, span }: Finding): Fix[] {
  return codebase.program.models.models.flatMap(({ fixes }) => {
    const fix = fixes?.[rule]?.({ rule, message, path, span }, codebase.source(path).text);
    return fix ? [{ kind: 'plugin', title: fix.title, path, edits: fix.edits } as const] : [];
  });
}
