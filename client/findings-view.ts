import { commands, ThemeColor, ThemeIcon, TreeItemCollapsibleState, Uri } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { hiddenText, messageWithConfidence } from '../shared/confidence';
import { FINDINGS_REQUEST, type ListedFinding, type Overview, type Spot } from '../shared/protocol';
import { ruleInfo, SEVERITIES, shortRuleName, type Severity } from '../shared/rules';
import { setAsideText, type SetAsidePath } from '../shared/set-aside';
import { fileName, grouped, Node, opening, placeName, Tree, type Listing } from './tree';

const ICONS: Record<Severity, ThemeIcon> = {
  critical: new ThemeIcon('error', new ThemeColor('problemsErrorIcon.foreground')),
  normal: new ThemeIcon('warning', new ThemeColor('problemsWarningIcon.foreground')),
  low: new ThemeIcon('info', new ThemeColor('problemsInfoIcon.foreground')),
};
/** With more findings, the groups start closed. */
const MAX_UNFOLDED = 50;

export class FindingsView extends Tree {
  private grouping: 'rule' | 'file' = 'rule';

  constructor(private readonly server: LanguageClient) {
    super('phaint.findings', 'No findings');
  }

  groupBy(grouping: 'rule' | 'file'): void {
    this.grouping = grouping;
    void commands.executeCommand('setContext', 'phaint.groupsByFile', grouping === 'file');
    this.refresh();
  }

  protected async list(): Promise<Listing> {
    const { findings, problems, lowConfidence, dependencies } =
      await this.server.sendRequest<Overview>(FINDINGS_REQUEST);
    const isByRule = this.grouping === 'rule';
    const rank = ({ severity }: ListedFinding): number => SEVERITIES.indexOf(severity);
    const groups = isByRule
      ? grouped(
          [...findings].sort((a, b) => rank(b) - rank(a)),
          ({ rule }) => rule,
        )
      : grouped(findings, fileName);
    const collapsibleState =
      findings.length > MAX_UNFOLDED ? TreeItemCollapsibleState.Collapsed : TreeItemCollapsibleState.Expanded;
    const nodes = groups.map(([name, members]) => {
      const [{ uri = '', severity = 'normal' } = {}] = members;
      const look = isByRule
        ? { iconPath: ICONS[severity], tooltip: name }
        : { iconPath: ThemeIcon.File, resourceUri: Uri.parse(uri) };
      const details = { ...look, id: name, description: String(members.length), collapsibleState };
      return new Node(
        (isByRule ? ruleInfo(name)?.title : undefined) ?? name,
        details,
        members.map((finding) => findingNode(finding, isByRule)),
      );
    });
    const isEmpty = findings.length === 0;
    if (lowConfidence > 0) nodes.push(hiddenNode(lowConfidence));
    if (problems.length > 0) nodes.push(problemsNode(problems, isEmpty));
    if (dependencies.length > 0) nodes.push(dependenciesNode(dependencies));
    return { roots: nodes, isEmpty };
  }
}

function findingNode(finding: ListedFinding, isByRule: boolean): Node {
  const { code, rule, severity, confidence, steps, fingerprint, uri, range } = finding;
  const showing = (step?: number): Node['command'] => ({
    title: 'Show the Flow',
    command: 'phaint.showFlow',
    arguments: [finding, step],
  });
  const place = isByRule ? placeName(finding) : `${shortRuleName(rule)}, line ${range.start.line + 1}`;
  const details = {
    id: `${uri} ${fingerprint}`,
    description: confidence === 'high' ? place : `${place}, ${confidence} confidence`,
    tooltip: `${fileName(finding)}\n${messageWithConfidence(finding, '\n')}`,
    iconPath: isByRule ? undefined : ICONS[severity],
    command: showing(),
  };
  const children = steps.map(
    (step, at) =>
      new Node(`${at + 1}. ${step.message}`, {
        description: placeName(step),
        tooltip: `${fileName(step)}\n${step.message}`,
        command: showing(at),
      }),
  );
  return new Node(code, details, children);
}

function hiddenNode(amount: number): Node {
  const title = 'Show findings of lower confidence';
  return new Node(title, {
    id: 'hidden',
    description: String(amount),
    tooltip: `${hiddenText(amount)}. A click sets phaint.confidence to "low".`,
    iconPath: new ThemeIcon('eye'),
    command: { title, command: 'phaint.showLowConfidence' },
  });
}

function dependenciesNode(all: readonly SetAsidePath[]): Node {
  const details = {
    id: 'dependencies',
    description: String(all.length),
    tooltip: setAsideText(all),
    iconPath: new ThemeIcon('library'),
    collapsibleState: TreeItemCollapsibleState.Collapsed,
  };
  const children = all.map(({ path, kind }) => new Node(path, { description: kind }));
  return new Node('Taken as dependencies', details, children);
}

function problemsNode(problems: readonly Spot[], isAlone: boolean): Node {
  const { Expanded, Collapsed } = TreeItemCollapsibleState;
  const collapsibleState = isAlone && problems.length <= MAX_UNFOLDED ? Expanded : Collapsed;
  const children = problems.map(
    (problem) =>
      new Node(placeName(problem), {
        description: problem.message,
        tooltip: problem.message,
        command: opening(problem),
      }),
  );
  return new Node(
    'Not fully analysed',
    { id: 'problems', description: String(problems.length), iconPath: new ThemeIcon('eye-closed'), collapsibleState },
    children,
  );
}
