/* The rows of the findings, of their groups and of their steps. */
import { ThemeColor, ThemeIcon, TreeItemCollapsibleState, Uri, type Command } from 'vscode';
import { causeAdvice, causeText, type CauseKind } from '../shared/causes';
import { messageWithConfidence } from '../shared/confidence';
import { shortNames, type FindingGroup, type Grouping } from '../shared/finding-list';
import type { ListedFinding } from '../shared/protocol';
import { ruleInfo, shortRuleName, type Severity } from '../shared/rules';
import { fileName, Node, opening, placeName } from './tree';

const ICONS: Record<Severity, ThemeIcon> = {
  critical: new ThemeIcon('error', new ThemeColor('problemsErrorIcon.foreground')),
  normal: new ThemeIcon('warning', new ThemeColor('problemsWarningIcon.foreground')),
  low: new ThemeIcon('info', new ThemeColor('problemsInfoIcon.foreground')),
};
const CAUSE_ICONS: Record<CauseKind, string> = {
  sink: 'target',
  function: 'symbol-method',
  store: 'database',
  input: 'sign-in',
};
/** `low` alone would read as a severity. */
const CONFIDENCE_NOTES = { high: false, medium: 'medium', low: 'low confidence' } as const;
/** With more rows, their groups start closed. */
export const MAX_UNFOLDED = 50;

/** A finding or a group of them, which its menu acts on. */
export class FindingsNode extends Node {
  findings: readonly ListedFinding[] = [];
}

export function idOf({ uri, fingerprint }: Pick<ListedFinding, 'uri' | 'fingerprint'>): string {
  return `${uri} ${fingerprint}`;
}

export function groupNodes(groups: readonly FindingGroup[], accepted: ReadonlySet<ListedFinding>): FindingsNode[] {
  const all = groups.flatMap(({ findings }) => findings);
  const names = shortNames(all.map(fileName));
  const { Collapsed, Expanded } = TreeItemCollapsibleState;
  return groups.map((group) => {
    const { by, key, findings } = group;
    const { label, ...look } = lookOf(group);
    const details = {
      ...look,
      id: `${by} ${key}`,
      contextValue: findings.every((each) => accepted.has(each)) ? 'group accepted' : 'group new',
      collapsibleState: all.length > MAX_UNFOLDED ? Collapsed : Expanded,
    };
    const rows = findings.map((each) => findingNode(each, names.get(fileName(each)) ?? '', by, accepted.has(each)));
    return Object.assign(new FindingsNode(label, details, rows), { findings });
  });
}

function lookOf({ by, key, cause, findings }: FindingGroup): Partial<Node> & { label: string } {
  if (cause) {
    const label = causeText(cause, findings.length);
    return {
      label,
      description: placeName(cause),
      tooltip: `${label}.\n${causeAdvice(cause)}\n${fileName(cause)}:${cause.range.start.line + 1}`,
      iconPath: new ThemeIcon(CAUSE_ICONS[cause.kind]),
      command: opening(cause),
    };
  }
  const [{ uri = '', severity = 'normal' } = {}] = findings;
  const description = String(findings.length);
  return by === 'file'
    ? { label: key, description, iconPath: ThemeIcon.File, resourceUri: Uri.parse(uri) }
    : { label: ruleInfo(key)?.title ?? key, description, iconPath: ICONS[severity], tooltip: key };
}

function findingNode(finding: ListedFinding, file: string, by: Grouping, isAccepted: boolean): FindingsNode {
  const { code, rule, severity, confidence, steps, range } = finding;
  const line = range.start.line + 1;
  const showing = (step?: number): Command => ({
    title: 'Show the Flow',
    command: 'phaint.showFlow',
    arguments: [finding, step],
  });
  // The code goes last, as it may be longer than the view is wide.
  const notes = [isAccepted && 'accepted', by !== 'rule' && shortRuleName(rule), CONFIDENCE_NOTES[confidence]];
  const details = {
    id: idOf(finding),
    description: [...notes.filter((note) => note !== false), code].join(' · '),
    tooltip: `${fileName(finding)}:${line}\n${code}\n\n${messageWithConfidence(finding, '\n')}`,
    iconPath: isAccepted ? new ThemeIcon('check') : by === 'rule' ? undefined : ICONS[severity],
    contextValue: isAccepted ? 'finding accepted' : 'finding new',
    command: showing(),
  };
  const children = steps.map(
    (step, at) =>
      new Node(`${at + 1}. ${placeName(step)}`, {
        id: `${details.id} ${at}`,
        description: step.message,
        tooltip: `${fileName(step)}\n${step.message}`,
        command: showing(at),
      }),
  );
  return Object.assign(new FindingsNode(`${file}:${line}`, details, children), { findings: [finding] });
}
