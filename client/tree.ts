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
import { emptyText, failureOf, SCANNING, type ServerState } from './wording';

export class Node extends TreeItem {
  parent: Node | undefined;

  constructor(
    label: string,
    details: Partial<TreeItem>,
    readonly children: readonly Node[] = [],
  ) {
    super(label, children.length > 0 ? TreeItemCollapsibleState.Collapsed : TreeItemCollapsibleState.None);
    Object.assign(this, details);
    for (const child of children) child.parent = this;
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

export function isIn({ uri }: Location, document: Uri): boolean {
  return Uri.parse(uri).toString() === document.toString();
}

export interface Listing {
  readonly roots: Node[];
  /** It has none of what the view is about, whatever else it shows. */
  readonly isEmpty: boolean;
  /** What a list that is not empty leaves out. */
  readonly note?: string;
}

/** VS Code asks for the roots only while the view is visible. */
export abstract class Tree implements TreeDataProvider<Node> {
  private readonly changes = new EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  protected readonly view: TreeView<Node>;
  protected state: ServerState = 'starting';
  /** What is on show, and the state in which it was asked for. */
  private shown: { state: ServerState; isEmpty: boolean; note?: string; error?: string } | undefined;

  /** `none` says what an empty list has none of. */
  constructor(
    id: string,
    private readonly none: string,
  ) {
    this.view = window.createTreeView(id, { treeDataProvider: this, showCollapseAll: true, canSelectMany: true });
    this.view.message = this.message;
  }

  protected abstract list(): Promise<Listing>;

  /** It stands above the list. An empty list is vouched for only if it was asked for in the current state. */
  get message(): string | undefined {
    const { state, shown } = this;
    const failure = failureOf(state);
    if (failure !== undefined || shown?.isEmpty === false) return failure ?? shown?.note;
    return shown?.state === state ? (shown.error ?? emptyText(state, this.none)) : SCANNING;
  }

  show(state: ServerState): void {
    this.state = state;
    this.view.message = this.message;
    if (typeof state === 'string' || state.state === 'idle') this.refresh();
  }

  getTreeItem(node: Node): TreeItem {
    return node;
  }

  getParent(node: Node): Node | undefined {
    return node.parent;
  }

  async getChildren(node?: Node): Promise<Node[]> {
    if (node) return [...node.children];
    const { state } = this;
    const nothing: Listing = { roots: [], isEmpty: true };
    const { roots, ...outcome } =
      state === 'starting' || failureOf(state) !== undefined
        ? nothing
        : await this.list().catch((error) => ({ ...nothing, error: `The server gave no list. ${String(error)}` }));
    // A late answer must not undo a newer one.
    if (this.shown?.state !== this.state || state === this.state) this.shown = { state, ...outcome };
    this.view.message = this.message;
    return roots;
  }

  refresh(): void {
    this.changes.fire(undefined);
  }

  dispose(): void {
    this.view.dispose();
  }
}
