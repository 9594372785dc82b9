/* Which of the working tree's findings a commit has too. */
import { diffArrays } from 'diff';
import type { HiddenFinding } from '../../features/report';
import type { LocatedFinding, Results } from '../../results/results';
import { renamesAmong, type Texts } from './renames';

/** A file that differs by more lines is not worth lining up. */
const MAX_CHANGED_LINES = 2000;

export interface Side {
  readonly results: Pick<Results, 'findings' | 'suppressed' | 'hidden' | 'files'>;
  readonly textOf: (path: string) => string;
}

export interface Comparison {
  /** The working tree's findings, suppressed or not, that the commit has too. */
  readonly existing: ReadonlySet<LocatedFinding>;
  /** Those that are only counted cannot be told apart, so these are what each file has more of. */
  readonly hidden: readonly HiddenFinding[];
}

type Test = (old: LocatedFinding, current: LocatedFinding) => boolean;

export function compare(before: Side, after: Side): Comparison {
  const renames = renamesAmong(filesOnlyIn(before, after), filesOnlyIn(after, before));
  const oldPath = (path: string): string => renames.get(path) ?? path;
  const tests = testsFor(before, after, oldPath);
  // A finding whose suppression has been taken away is new.
  const existing = (['findings', 'suppressed'] as const).flatMap((list) =>
    paired(before.results[list], after.results[list], tests),
  );
  const counts = new Map<string, number>();
  const add = (key: string, amount: number): number => counts.set(key, (counts.get(key) ?? 0) + amount).get(key) ?? 0;
  for (const { cause, path } of before.results.hidden) add(`${cause} ${path}`, 1);
  return {
    existing: new Set(existing),
    hidden: after.results.hidden.filter(({ cause, path }) => add(`${cause} ${oldPath(path)}`, -1) < 0),
  };
}

/** Of the files that have findings. */
function filesOnlyIn({ results, textOf }: Side, other: Side): Texts {
  const others = new Set(other.results.files.map(([path]) => path));
  const paths = new Set([...results.findings, ...results.hidden].map(({ path }) => path));
  return [...paths].filter((path) => !others.has(path)).map((path) => [path, textOf(path)]);
}

/** What makes two findings with the same rule and code one, the surest first. */
function testsFor(before: Side, after: Side, oldPath: (path: string) => string): Test[] {
  const lineMaps = new Map<string, Map<number, number>>();
  const isInSameFile: Test = (old, current) => old.path === oldPath(current.path);
  const hasSameHolder: Test = (old, current) => old.intake?.holder === current.intake?.holder;
  const isInPlace: Test = (old, current) => isInSameFile(old, current) && hasSameHolder(old, current);
  const isOnSameLine: Test = (old, { path, range }) => {
    const key = `${old.path}\0${path}`;
    if (!lineMaps.has(key)) lineMaps.set(key, keptLines(before.textOf(old.path), after.textOf(path)));
    return lineMaps.get(key)?.get(range.start.line) === old.range.start.line;
  };
  const hasSameInputs: Test = (old, current) => old.intake?.inputs.length === current.intake?.inputs.length;
  const isInRenamedFunction: Test = (old, current) =>
    isInSameFile(old, current) &&
    isMissingFrom(after.textOf(current.path), old) &&
    isMissingFrom(before.textOf(old.path), current);
  const isInMovedFunction: Test = (old, current) => hasSameHolder(old, current) && namesOf(old).length > 0;
  // Of equal findings, the new one is that which has another input, or else that whose line was added.
  return [isInPlace, isInRenamedFunction, isInMovedFunction].flatMap((fits): Test[] => [
    (old, current) => hasSameInputs(old, current) && fits(old, current) && isOnSameLine(old, current),
    (old, current) => hasSameInputs(old, current) && fits(old, current),
    fits,
  ]);
}

/** Each old finding stands for one current one at most, and never for one that has a further input. */
function paired(
  old: readonly LocatedFinding[],
  current: readonly LocatedFinding[],
  tests: readonly Test[],
): LocatedFinding[] {
  const keyOf = ({ rule, intake, fingerprint }: LocatedFinding): string => `${rule} ${intake?.code ?? fingerprint}`;
  const unpaired = new Map<string, LocatedFinding[]>();
  for (const finding of old) if (!unpaired.get(keyOf(finding))?.push(finding)) unpaired.set(keyOf(finding), [finding]);
  const found = new Set<LocatedFinding>();
  for (const test of tests)
    for (const finding of current.filter((each) => !found.has(each))) {
      const equals = unpaired.get(keyOf(finding)) ?? [];
      const inputs = finding.intake?.inputs ?? [];
      const at = equals.findIndex(
        (each) => inputs.every((input) => each.intake?.inputs.includes(input)) && test(each, finding),
      );
      if (at < 0) continue;
      equals.splice(at, 1);
      found.add(finding);
    }
  return [...found];
}

/** Of its class and function. A script and a closure have none. */
function namesOf({ intake }: LocatedFinding): string[] {
  return intake?.holder?.endsWith('()') ? intake.holder.slice(0, -2).split('::') : [];
}

function isMissingFrom(text: string, finding: LocatedFinding): boolean {
  const words = new Set(text.split(/[^\w\u0080-\uffff]+/));
  return namesOf(finding).some((name) => !words.has(name));
}

/** By its number in the new text, the old number of each line that has stayed. */
function keptLines(before: string, after: string): Map<number, number> {
  const linesOf = (text: string): string[] => text.split(/\r\n?|\n/).map((line) => line.trim());
  const changes = diffArrays(linesOf(before), linesOf(after), { maxEditLength: MAX_CHANGED_LINES }) ?? [];
  const kept = new Map<number, number>();
  let [old, current] = [0, 0];
  for (const { added, removed, count } of changes) {
    if (!added && !removed) for (let line = 0; line < count; line++) kept.set(current + line, old + line);
    if (!added) old += count;
    if (!removed) current += count;
  }
  return kept;
}
