/* How a list of findings is filtered and grouped. */
import { groupByCause, type Cause } from './causes';
import type { Confidence } from './confidence';
import type { ListedFinding, Location } from './protocol';
import { ruleInfo, SEVERITIES, type Severity } from './rules';

export const GROUPINGS = ['cause', 'rule', 'file'] as const;
export type Grouping = (typeof GROUPINGS)[number];

/** What is missing or empty lets all through. */
export interface Filter {
  /** As `pathOf` names it. */
  readonly file?: string;
  readonly severities?: readonly Severity[];
  readonly confidences?: readonly Confidence[];
  /** Words that must all occur. One that starts with `!` must not. */
  readonly text?: string;
}

export interface FindingGroup {
  readonly by: Grouping;
  /** The rule or the file's path, or what tells the cause from others. */
  readonly key: string;
  readonly cause?: Cause & Location;
  readonly findings: readonly ListedFinding[];
}

type PathOf = (place: Location) => string;

export function filtered(findings: readonly ListedFinding[], filter: Filter, pathOf: PathOf): ListedFinding[] {
  const { file, severities = [], confidences = [], text = '' } = filter;
  const words = text.toLowerCase().match(/\S+/g) ?? [];
  const hasWords = (finding: ListedFinding): boolean => {
    const { range, code, rule, message, possibleCauses } = finding;
    const place = `${pathOf(finding)}:${range.start.line + 1}`;
    const parts = [place, code, rule, ruleInfo(rule)?.title, message, ...possibleCauses.map(({ name }) => name)];
    const whole = parts.join('\n').toLowerCase();
    return words.every((word) => (/^!./.test(word) ? !whole.includes(word.slice(1)) : whole.includes(word)));
  };
  return findings.filter(
    (finding) =>
      (file === undefined || pathOf(finding) === file) &&
      (severities.length === 0 || severities.includes(finding.severity)) &&
      (confidences.length === 0 || confidences.includes(finding.confidence)) &&
      (words.length === 0 || hasWords(finding)),
  );
}

/** Undefined if nothing is filtered. */
export function filterText(filter: Filter, shown: number, all: number): string | undefined {
  const { file, severities = [], confidences = [], text = '' } = filter;
  const parts = [
    file !== undefined && (file === '' ? 'no file is open' : `in ${file}`),
    severities.length > 0 && `${severities.join(' or ')} severity`,
    confidences.length > 0 && `${confidences.join(' or ')} confidence`,
    text.trim() !== '' && `"${text.trim()}"`,
  ].filter((part) => part !== false);
  return parts.length === 0 ? undefined : `Showing ${shown} of ${all}: ${parts.join(', ')}.`;
}

export function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups];
}

/** Findings that share no cause follow the others, by rule. */
export function groupsOf(findings: readonly ListedFinding[], by: Grouping, pathOf: PathOf): FindingGroup[] {
  if (by === 'file') return grouped(findings, pathOf).map(([key, members]) => ({ by, key, findings: members }));
  const rank = ({ severity }: ListedFinding): number => SEVERITIES.indexOf(severity);
  const worstFirst = [...findings].sort((a, b) => rank(b) - rank(a));
  const keyOf = ({ kind, uri, range: { start } }: Cause & Location): string =>
    `${kind} ${uri}:${start.line}:${start.character}`;
  const causes = by === 'cause' ? groupByCause(worstFirst, (each) => each.possibleCauses, keyOf) : [];
  const taken = new Set(causes.flatMap((group) => group.findings));
  const rest = worstFirst.filter((finding) => !taken.has(finding));
  return [
    ...causes.map((group) => ({ by, key: keyOf(group.cause), ...group })),
    ...grouped(rest, ({ rule }) => rule).map(([key, members]) => ({ by: 'rule' as const, key, findings: members })),
  ];
}

/** For each path, as little of its end as tells it from the others. */
export function shortNames(paths: Iterable<string>): Map<string, string> {
  const names = new Map<string, string>();
  let open = [...new Set(paths)];
  for (let depth = 1; open.length > 0; depth++) {
    const groups = grouped(open, (path) => path.split('/').slice(-depth).join('/'));
    for (const [name, [path = '', other]] of groups) if (other === undefined) names.set(path, name);
    open = open.filter((path) => !names.has(path));
  }
  return names;
}
