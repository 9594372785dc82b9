/* What the two views share. Labels and tooltips are plain strings, so text from the analysed code stays text. */
import {
  EventEmitter,
  Range,
  TreeItem,
  TreeItemCollapsibleState,
  Uri,
  window,
  workspace,
  type Command,
  type TreeDataProvider,
  type TreeView,
} from 'vscode';
import type { Location } from '../shared/protocol';

export class Node extends TreeItem {
  constructor(
    label: string,
    details: Partial<TreeItem>,
    readonly children: readonly Node[] = [],
  ) {
    super(label, children.length > 0 ? TreeItemCollapsibleState.Collapsed : TreeItemCollapsibleState.None);
    Object.assign(this, details);
  }
}

export function rangeOf({ range: { start, end } }: Location): Range {
  return new Range(start.line, start.character, end.line, end.character);
}

export function fileName({ uri }: Location): string {
  return workspace.asRelativePath(Uri.parse(uri));
}

export function placeName(place: Location): string {
  return `${fileName(place).split('/').at(-1)}:${place.range.start.line + 1}`;
}

export function opening(place: Location): Command {
  return {
    title: 'Open',
    command: 'vscode.open',
    arguments: [Uri.parse(place.uri), { selection: rangeOf(place), preserveFocus: true }],
  };
}

export function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups];
}

/** VS Code asks for the roots only while the view is visible. */
export abstract class Tree implements TreeDataProvider<Node> {
  private readonly changes = new EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  protected readonly view: TreeView<Node>;

  constructor(id: string) {
    this.view = window.createTreeView(id, { treeDataProvider: this, showCollapseAll: true });
  }

  protected abstract roots(): Promise<Node[]>;

  getTreeItem(node: Node): TreeItem {
    return node;
  }

  async getChildren(node?: Node): Promise<Node[]> {
    return node ? [...node.children] : this.roots();
  }

  refresh(): void {
    this.changes.fire(undefined);
  }

  dispose(): void {
    this.view.dispose();
  }
}
