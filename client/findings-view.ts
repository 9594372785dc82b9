import { commands, ThemeIcon, TreeItemCollapsibleState, type Memento } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { hiddenText } from '../shared/confidence';
import { filtered, filterText, GROUPINGS, groupsOf, type Grouping } from '../shared/finding-list';
import { FINDINGS_REQUEST, type Overview, type Spot } from '../shared/protocol';
import { setAsideText, type SetAsidePath } from '../shared/set-aside';
import type { Filters } from './filters';
import { groupNodes, idOf, MAX_UNFOLDED } from './finding-rows';
import type { FlowMarks } from './flow-marks';
import { fileName, Node, opening, placeName, Tree, type Listing } from './tree';

export class FindingsView extends Tree {
  private grouping: Grouping = 'cause';
  /** The rows of the findings that were last listed, by their ids. */
  private rows = new Map<string | undefined, Node>();

  constructor(
    private readonly server: LanguageClient,
    readonly filters: Filters,
    private readonly memory: Memento,
  ) {
    super('phaint.findings', 'No findings');
    filters.onDidChange(() => this.refresh());
    this.groupBy(GROUPINGS.find((each) => each === memory.get('grouping')) ?? 'cause');
  }

  get isVisible(): boolean {
    return this.view.visible;
  }

  get selection(): readonly Node[] {
    return this.view.selection;
  }

  get isIdle(): boolean {
    return typeof this.state !== 'string' && this.state.state === 'idle';
  }

  /** Whether the settings hide findings for their confidence. */
  get hasHidden(): boolean {
    return typeof this.state !== 'string' && Boolean(this.state.lowConfidence);
  }

  groupBy(grouping: Grouping): void {
    this.grouping = grouping;
    void this.memory.update('grouping', grouping);
    void commands.executeCommand('setContext', 'phaint.grouping', grouping);
    this.refresh();
  }

  overview(): Promise<Overview> {
    return this.server.sendRequest<Overview>(FINDINGS_REQUEST);
  }

  /** Selects the current step's row, unless a filter leaves its finding out. The focus stays where it is. */
  async follow({ flow, current }: FlowMarks): Promise<void> {
    if (flow?.fingerprint === undefined) return;
    // A view that is out of sight has not been asked for its rows.
    if (!this.isVisible) await this.getChildren();
    const row = this.rows.get(idOf({ uri: flow.uri, fingerprint: flow.fingerprint }));
    if (row) await this.view.reveal(row.children[current] ?? row, { select: true, focus: false });
  }

  protected async list(): Promise<Listing> {
    const { findings, accepted, problems, lowConfidence, dependencies } = await this.overview();
    const { filter, showsAccepted } = this.filters;
    const all = showsAccepted ? [...findings, ...accepted] : findings;
    const shown = filtered(all, filter, fileName);
    const roots: Node[] = groupNodes(groupsOf(shown, this.grouping, fileName), new Set(accepted));
    this.rows = new Map(roots.flatMap(({ children }) => children.map((row) => [row.id, row])));
    const isEmpty = all.length === 0;
    if (accepted.length > 0) roots.push(acceptedNode(accepted.length, showsAccepted));
    if (lowConfidence > 0) roots.push(hiddenNode(lowConfidence));
    if (problems.length > 0) roots.push(problemsNode(problems, isEmpty));
    if (dependencies.length > 0) roots.push(dependenciesNode(dependencies));
    return { roots, isEmpty, note: filterText(filter, shown.length, all.length) };
  }
}

function acceptedNode(amount: number, areShown: boolean): Node {
  const title = areShown ? 'Show only what is new since the baseline' : 'Show findings that the baseline accepts';
  return new Node(title, {
    id: 'accepted',
    description: areShown ? undefined : String(amount),
    iconPath: new ThemeIcon('history'),
    command: { title, command: areShown ? 'phaint.showOnlyNew' : 'phaint.showAccepted' },
  });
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
