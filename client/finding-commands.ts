/* The commands of the findings view, of its rows and of the squiggles. */
import { Uri } from 'vscode';
import type { ListedFinding } from '../shared/protocol';
import type { FindingActions } from './finding-actions';
import { FindingsNode } from './finding-rows';
import type { FindingsView } from './findings-view';
import type { FlowMarks } from './flow-marks';
import { findingOf, flowOf, type Squiggle } from './squiggles';
import type { Node } from './tree';

export type Commands = Record<string, (...args: never[]) => unknown>;

export function findingCommands(view: FindingsView, marks: FlowMarks, actions: FindingActions): Commands {
  const { filters } = view;

  async function findingAt(squiggle: Squiggle): Promise<ListedFinding> {
    const finding = findingOf((await view.overview()).findings, Uri.parse(squiggle.uri), squiggle);
    if (!finding) throw new Error('That finding is gone.');
    return finding;
  }

  /** VS Code gives the selection only if the row is part of it. A key has no row, and acts on the selection. */
  async function chosen(target?: Node | Squiggle, selection?: readonly Node[]): Promise<ListedFinding[]> {
    if (target && 'rule' in target) return [await findingAt(target)];
    const nodes = selection ?? (target ? [target] : view.selection);
    const findings = nodes.flatMap(
      (node) => [node, node.parent].find((each) => each instanceof FindingsNode)?.findings ?? [],
    );
    if (findings.length === 0) throw new Error('Select a finding in the Findings view first.');
    return [...new Set(findings)];
  }

  const withOne =
    (act: (finding: ListedFinding) => Promise<void>) =>
    async (target?: Node | Squiggle): Promise<void> => {
      const [finding] = await chosen(target);
      if (finding) await act(finding);
    };

  async function step(by: number): Promise<void> {
    await marks.step(by);
    if (view.isVisible) await view.follow(marks);
  }

  async function showFlowAt(squiggle: Squiggle): Promise<void> {
    const flow = view.isIdle ? await findingAt(squiggle) : flowOf(Uri.parse(squiggle.uri), squiggle);
    if (!flow) return;
    await marks.show(flow);
    await view.follow(marks);
  }

  return {
    groupByCause: () => view.groupBy('cause'),
    groupByRule: () => view.groupBy('rule'),
    groupByFile: () => view.groupBy('file'),
    filterByFile: () => filters.byCurrentFile(),
    showAllFiles: () => filters.change({ file: undefined }),
    filterBySeverity: () => filters.bySeverity(),
    filterByConfidence: () => filters.byConfidence(view.hasHidden),
    filterByText: () => filters.byText(),
    showAccepted: () => filters.showAccepted(true),
    showOnlyNew: () => filters.showAccepted(false),
    clearFilters: () => filters.clear(),
    fix: withOne((finding) => actions.fix(finding)),
    suppress: withOne((finding) => actions.suppress(finding)),
    explain: withOne((finding) => actions.explain(finding)),
    accept: async (row?: Node, rows?: Node[]) => actions.changeBaseline(await chosen(row, rows), false),
    unaccept: async (row?: Node, rows?: Node[]) => actions.changeBaseline(await chosen(row, rows), true),
    showFlow: marks.show.bind(marks),
    showFlowAt,
    nextStep: () => step(1),
    previousStep: () => step(-1),
    clearFlow: () => marks.clear(),
  };
}
