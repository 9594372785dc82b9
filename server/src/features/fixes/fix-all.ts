/* Applies every escaping fix that is beyond doubt and works, in rounds, until none is left. */
import type { Codebase } from '../../taint/codebase';
import { findingsOf, type ReportSettings } from '../findings';
import type { Finding, Place } from '../report';
import { EscapePlanner } from './escape';
import { moved, type Edit, type Fix } from './fix';
import { editKey, editsByPath, Trial, type Attempt } from './verify';

export interface FixAllOptions {
  readonly settings: ReportSettings;
  /** All that the codebase has now. */
  readonly findings: readonly Finding[];
  /** Only findings in these files are fixed, and only these files change. */
  readonly isSelected: (path: string) => boolean;
  /** Which of their findings are to be fixed. Absent means all. */
  readonly isWanted?: (finding: Finding) => boolean;
  /** Why a selected file must stay as it is. */
  readonly whyUntouchable?: (path: string) => string | undefined;
  /** Such a finding stays, and so does every line of its flow. */
  readonly isBaselined?: (finding: Finding) => boolean;
  /** Whether findings of low confidence are fixed too. To show them is not to ask for that. */
  readonly fixesLow?: boolean;
  /** Whether all findings are built again after each round, and not only those that it affects. */
  readonly isThorough: boolean;
}

export interface FixAllResult {
  readonly files: ReadonlyMap<string, { readonly before: string; readonly after: string }>;
  /** The findings that are left in the selected files, as their texts are after the fixes. */
  readonly declined: readonly { readonly finding: Finding; readonly reason: string }[];
}

/** Each round removes a finding or rules out a fix, so this is only a guard. */
const MAX_ROUNDS = 50;

const NO_FIX = 'no place was found where an escaper is right';
const UNASKED = 'its confidence is low, and only "--confidence low" asks for such a fix';
const DOES_NOT_WORK = 'escaping would not clear it, or would add another finding';

/** With `keeps`, the codebase is left with the fixed texts. */
export function fixAll(codebase: Codebase, options: FixAllOptions, keeps = false): FixAllResult {
  const { settings, isSelected, isThorough, fixesLow, whyUntouchable, isBaselined = () => false } = options;
  const originals = new Map<string, string>();
  const rejected = new Set<string>();
  const keyOf = ({ finding, fix }: Attempt): string =>
    [finding.fingerprint, fix.path, ...fix.edits.map(({ text }) => text)].join('\n');
  let { findings } = options;
  // They are known by their places from here on, since a fix can renumber the fingerprints of equal code.
  let baselined = findings.filter(isBaselined).map((finding): Place[] => [finding, ...finding.steps]);
  const isOpen = (finding: Finding): boolean =>
    isSelected(finding.path) &&
    options.isWanted?.(finding) !== false &&
    !baselined.some(([own]) => own?.path === finding.path && own.span.start === finding.span.start);
  const objectionTo = (attempt: Attempt): string | undefined => {
    const { fix } = attempt;
    if (!isSelected(fix.path)) return `its fix is in ${fix.path}, which was not asked for`;
    if (baselined.some((places) => places.some((place) => touches(codebase, fix, place))))
      return 'its fix would change a finding of the baseline';
    return whyUntouchable?.(fix.path) ?? fix.doubt ?? (rejected.has(keyOf(attempt)) ? DOES_NOT_WORK : undefined);
  };
  const reasons = new Map<Finding, string>();
  try {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const planner = new EscapePlanner(codebase);
      const attempts = findings.filter(isOpen).flatMap((finding) => {
        if (finding.confidence === 'low' && !fixesLow) {
          reasons.set(finding, UNASKED);
          return [];
        }
        const all = planner.plan(finding).map((fix) => ({ finding, fix }));
        const objections = all.map(objectionTo);
        reasons.set(finding, objections.at(-1) ?? NO_FIX);
        return all[objections.indexOf(undefined)] ?? [];
      });
      const batch = withoutConflicts(attempts);
      if (batch.length === 0) break;
      for (const { fix } of batch)
        if (!originals.has(fix.path)) originals.set(fix.path, codebase.source(fix.path).text);
      const trial = new Trial(codebase, settings, findings);
      const likely = trial.sift(batch, false);
      const good = isThorough ? trial.sift(likely, true) : likely;
      trial.apply(good);
      for (const attempt of batch) if (!good.includes(attempt)) rejected.add(keyOf(attempt));
      if (good.length === 0) continue;
      findings = trial.findings ?? findingsOf(codebase, settings);
      const edits = editsByPath(good);
      baselined = baselined.map((places) => places.map((place) => after(place, edits.get(place.path) ?? [])));
    }
    const files = [...originals].map(
      ([path, before]) => [path, { before, after: codebase.source(path).text }] as const,
    );
    return {
      files: new Map(files.filter(([, texts]) => texts.before !== texts.after)),
      declined: findings.filter(isOpen).map((finding) => ({ finding, reason: reasons.get(finding) ?? DOES_NOT_WORK })),
    };
  } finally {
    if (!keeps) {
      for (const [path, text] of originals) codebase.setFile(path, text);
      codebase.settle();
      codebase.analyses.takeAnalysed();
    }
  }
}

function after({ path, span }: Place, edits: readonly Edit[]): Place {
  return { path, span: { start: moved(span.start, edits, 'start'), end: moved(span.end, edits, 'end') } };
}

/** Whether a fix changes one of the lines of a place. */
function touches(codebase: Codebase, fix: Fix, { path, span }: Place): boolean {
  const source = codebase.source(path);
  return (
    fix.path === path &&
    fix.edits.some(
      (edit) =>
        source.lineAt(edit.span.start) <= source.lineAt(span.end) &&
        source.lineAt(span.start) <= source.lineAt(edit.span.end),
    )
  );
}

/** A fix that touches what an earlier one changes waits for the next round, unless it is the same. */
function withoutConflicts(attempts: readonly Attempt[]): Attempt[] {
  const taken = new Map<string, Edit[]>();
  const seen = new Set<string>();
  const keyOf = ({ path, edits }: Fix): string => [path, ...edits.map(editKey)].join('\n');
  return attempts.filter(({ fix }) => {
    if (seen.has(keyOf(fix))) return true;
    const others = taken.get(fix.path) ?? [];
    if (
      fix.edits.some(({ span }) => others.some((other) => span.start <= other.span.end && other.span.start <= span.end))
    )
      return false;
    seen.add(keyOf(fix));
    taken.set(fix.path, [...others, ...fix.edits]);
    return true;
  });
}
