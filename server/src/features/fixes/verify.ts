/* Tries fixes on the codebase. One is good if its file still parses, its finding is gone and no other has come. */
import { isAtLeast } from '../../../../shared/confidence';
import type { Codebase } from '../../taint/codebase';
import { findingsOf, type ReportSettings } from '../findings';
import type { Finding } from '../report';
import { applyEdits, moved, type Edit, type Fix } from './fix';

export interface Attempt {
  readonly finding: Finding;
  readonly fix: Fix;
}

interface Verdict {
  /** Those whose findings are still there. */
  readonly useless: readonly Attempt[];
  /** The files that a new finding passes through, or that no longer parse. */
  readonly harmed: ReadonlySet<string>;
}

export const editKey = ({ span, text }: Edit): string => `${span.start} ${span.end} ${text}`;

/** Two findings often ask for the same edit. */
export function editsByPath(attempts: readonly Attempt[]): Map<string, Edit[]> {
  const byPath = new Map<string, Map<string, Edit>>();
  for (const { fix } of attempts) {
    const edits = byPath.get(fix.path) ?? new Map<string, Edit>();
    for (const edit of fix.edits) edits.set(editKey(edit), edit);
    byPath.set(fix.path, edits);
  }
  return new Map([...byPath].map(([path, edits]) => [path, [...edits.values()]]));
}

function dangersOf({ solution }: Codebase, id: string): string {
  const places = solution
    .hitsOf(id)
    .map(({ port, danger }) => `${port.is === 'sink' ? port.event.site : port.site} ${danger}`);
  return [...new Set(places)].sort().join();
}

export class Trial {
  /** The text and the number of syntax errors of each file, before it was first changed. */
  private readonly originals = new Map<string, { text: string; errors: number }>();
  private readonly known = new Map<string, Finding[]>();
  /** By function: what reached its sinks. */
  private readonly dangers = new Map<string, string>();
  /** A fix must not add a finding that the default confidence shows, even if the user's does not. */
  private readonly checked: ReportSettings;
  /** All findings, if the last check read them all and the codebase has not changed since. */
  findings: readonly Finding[] | undefined;

  constructor(
    private readonly codebase: Codebase,
    private readonly settings: ReportSettings,
    before: readonly Finding[],
  ) {
    const isNarrow = settings.confidence === 'high';
    this.checked = isNarrow ? { ...settings, confidence: 'medium' } : settings;
    const unseen = isNarrow ? findingsOf(codebase, this.checked).filter(({ confidence }) => confidence !== 'high') : [];
    for (const finding of [...before, ...unseen])
      this.known.set(finding.path, [...(this.known.get(finding.path) ?? []), finding]);
    for (const path of codebase.ownPaths())
      for (const { id } of codebase.symbolsOf(path)?.functions.values() ?? [])
        this.dangers.set(id, dangersOf(codebase, id));
  }

  private errorsIn(path: string): number {
    return this.codebase.symbolsOf(path)?.ir.problems.length ?? 0;
  }

  /** Leaves the codebase with exactly these fixes, and returns the functions that were analysed again. */
  apply(attempts: readonly Attempt[]): ReadonlySet<string> {
    const { codebase, originals } = this;
    const edits = editsByPath(attempts);
    for (const path of edits.keys())
      if (!originals.has(path)) originals.set(path, { text: codebase.source(path).text, errors: this.errorsIn(path) });
    for (const [path, { text }] of originals) {
      const changed = applyEdits(text, edits.get(path) ?? []);
      if (changed !== codebase.source(path).text) this.findings = undefined;
      codebase.setFile(path, changed, codebase.roleOf(path), codebase.isIncluded(path));
    }
    codebase.settle();
    return codebase.analyses.takeAnalysed();
  }

  /** Unless `isThorough`, only the findings of the functions that the fixes affect are built. */
  private check(accepted: readonly Attempt[], batch: readonly Attempt[], isThorough: boolean): Verdict {
    const { codebase } = this;
    const all = [...accepted, ...batch];
    const analysed = this.apply(all);
    const onTraces = new Set(batch.flatMap(({ finding }) => finding.flow?.trace.events.map(({ fn }) => fn.id) ?? []));
    const isAffected = ({ id }: { id: string }): boolean =>
      analysed.has(id) || onTraces.has(id) || this.dangers.get(id) !== dangersOf(codebase, id);
    const after = findingsOf(
      codebase,
      this.checked,
      isThorough ? undefined : { functions: codebase.ownFunctions().filter(isAffected) },
    );
    if (isThorough) this.findings = after.filter(({ confidence }) => isAtLeast(confidence, this.settings.confidence));
    const edits = editsByPath(all);
    const harmed = new Set(
      [...this.originals].filter(([path, { errors }]) => this.errorsIn(path) > errors).map(([path]) => path),
    );
    const remaining = new Set<Finding>();
    for (const finding of after) {
      const own = edits.get(finding.path) ?? [];
      const same = (this.known.get(finding.path) ?? []).filter(
        ({ rule, expression }) =>
          rule === finding.rule &&
          moved(expression.start, own, 'start') < finding.expression.end &&
          finding.expression.start < moved(expression.end, own, 'end'),
      );
      for (const each of same) remaining.add(each);
      if (same.length === 0) for (const { path } of [finding, ...finding.steps]) harmed.add(path);
    }
    return { useless: batch.filter(({ finding }) => remaining.has(finding)), harmed };
  }

  /** The good ones among attempts that do not overlap. A batch that does harm is halved until the cause is alone. */
  sift(batch: readonly Attempt[], isThorough: boolean, accepted: readonly Attempt[] = []): readonly Attempt[] {
    if (batch.length === 0) return accepted;
    const { useless, harmed } = this.check(accepted, batch, isThorough);
    if (useless.length > 0)
      return this.sift(
        batch.filter((each) => !useless.includes(each)),
        isThorough,
        accepted,
      );
    if (harmed.size === 0) return [...accepted, ...batch];
    if (batch.length === 1) return accepted;
    const suspects = batch.filter(({ fix }) => harmed.has(fix.path));
    const isTelling = suspects.length > 0 && suspects.length < batch.length;
    const second = new Set(isTelling ? suspects : batch.slice(batch.length >> 1));
    const first = batch.filter((each) => !second.has(each));
    return this.sift([...second], isThorough, this.sift(first, isThorough, accepted));
  }
}
