/* Marks the steps of one finding in the code, and walks along them. */
import {
  commands,
  Disposable,
  ThemeColor,
  Uri,
  window,
  workspace,
  type DecorationOptions,
  type TextEditorDecorationType,
} from 'vscode';
import type { ListedFinding, Spot } from '../shared/protocol';
import { rangeOf } from './tree';

function markType(background: string): TextEditorDecorationType {
  const number = {
    color: new ThemeColor('button.foreground'),
    backgroundColor: new ThemeColor('button.background'),
    margin: '0 0.3em 0 0',
    fontWeight: 'bold',
  };
  return window.createTextEditorDecorationType({ backgroundColor: new ThemeColor(background), before: number });
}

export class FlowMarks {
  steps: readonly Spot[] = [];
  current = 0;
  private readonly usual = markType('editor.wordHighlightBackground');
  private readonly active = markType('editor.findMatchHighlightBackground');
  private readonly resources = Disposable.from(
    this.usual,
    this.active,
    window.onDidChangeVisibleTextEditors(() => this.paint()),
    // The steps are no longer where they were.
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && this.steps.some((step) => isIn(step, document.uri))) this.clear();
    }),
  );

  /** By default it goes to the step at which the finding stands. */
  async show(finding: ListedFinding, step?: number): Promise<void> {
    this.steps = finding.steps.length > 0 ? finding.steps : [finding];
    const own = this.steps.findLastIndex(
      ({ uri, range }) => uri === finding.uri && range.end.line === finding.range.end.line,
    );
    await this.goTo(step ?? Math.max(0, own));
  }

  async step(by: number): Promise<void> {
    await this.goTo(Math.min(this.steps.length - 1, Math.max(0, this.current + by)));
  }

  private async goTo(index: number): Promise<void> {
    const step = this.steps[index];
    if (!step) return;
    this.current = index;
    const { start } = rangeOf(step);
    await window.showTextDocument(Uri.parse(step.uri), {
      selection: rangeOf(step).with(start, start),
      preserveFocus: true,
    });
    this.paint();
  }

  clear(): void {
    this.steps = [];
    this.paint();
  }

  private paint(): void {
    void commands.executeCommand('setContext', 'phaint.showsFlow', this.steps.length > 0);
    for (const editor of window.visibleTextEditors) {
      const marks = (isActive: boolean): DecorationOptions[] =>
        this.steps.flatMap((step, at) =>
          isIn(step, editor.document.uri) && (at === this.current) === isActive
            ? [{ range: rangeOf(step), renderOptions: { before: { contentText: `\u00a0${at + 1}\u00a0` } } }]
            : [],
        );
      editor.setDecorations(this.usual, marks(false));
      editor.setDecorations(this.active, marks(true));
    }
  }

  dispose(): void {
    this.resources.dispose();
  }
}

function isIn({ uri }: Spot, document: Uri): boolean {
  return Uri.parse(uri).toString() === document.toString();
}
