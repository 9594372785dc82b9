/* Applies every escaping fix that holds, in rounds, until none is left. */
import type { Codebase } from '../../taint/codebase';
import { findingsOf, type ReportSettings } from '../findings';
import type { Finding } from '../report';
import { EscapePlanner } from './escape';
import type { Edit, Fix } from './fix';
import { editKey, Trial, type Attempt } from './verify';

export interface FixAllOptions {
  readonly settings: ReportSettings;
  /** All that the codebase has now. */
  readonly findings: readonly Finding[];
  /** Only findings in these files are fixed, and only these files change. */
  readonly isSelected: (path: string) => boolean;
  /** Whether all findings are built again after each round, and not only those that it affects. */
  readonly isThorough: boolean;
}

export interface FixAllResult {
  readonly files: ReadonlyMap<string, { readonly before: string; readonly after: string }>;
  /** In the selected files. */
  readonly remaining: number;
}

/** Each round removes a finding or rules out a fix, so this is only a guard. */
const MAX_ROUNDS = 50;

/** With `keeps`, the codebase is left with the fixed texts. */
export function fixAll(codebase: Codebase, options: FixAllOptions, keeps = false): FixAllResult {
  const { settings, isSelected, isThorough } = options;
  const originals = new Map<string, string>();
  const rejected = new Set<string>();
  const keyOf = ({ finding, fix }: Attempt): string =>
    [finding.fingerprint, fix.path, ...fix.edits.map(({ text }) => text)].join('\n');
  let { findings } = options;
  try {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const planner = new EscapePlanner(codebase);
      const attempts = findings
        .filter(({ path }) => isSelected(path))
        .flatMap((finding) => {
          const all = planner.plan(finding).map((fix) => ({ finding, fix }));
          return all.find((attempt) => isSelected(attempt.fix.path) && !rejected.has(keyOf(attempt))) ?? [];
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
      if (good.length > 0) findings = trial.findings ?? findingsOf(codebase, settings);
    }
    const files = [...originals].map(
      ([path, before]) => [path, { before, after: codebase.source(path).text }] as const,
    );
    return {
      files: new Map(files.filter(([, { before, after }]) => before !== after)),
      remaining: findings.filter(({ path }) => isSelected(path)).length,
    };
  } finally {
    if (!keeps) {
      for (const [path, text] of originals) codebase.setFile(path, text);
      codebase.settle();
      codebase.solver.takeAnalysed();
    }
  }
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
