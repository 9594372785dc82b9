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
import type { Location } from '../shared/protocol';
import { isIn, rangeOf } from './tree';

/** A finding. One that is known only from its squiggle has no fingerprint. */
export interface Flow extends Location {
  readonly steps: readonly Location[];
  readonly fingerprint?: string;
}

const NUMBER = { margin: '0 0.3em 0 0', fontWeight: 'bold' };

function usualMark(): TextEditorDecorationType {
  return window.createTextEditorDecorationType({
    backgroundColor: new ThemeColor('phaint.stepBackground'),
    before: {
      ...NUMBER,
      color: new ThemeColor('editor.foreground'),
      backgroundColor: new ThemeColor('phaint.stepBackground'),
    },
  });
}

/** It has a frame and a filled number, since a theme's own highlights may be faint. */
function currentMark(): TextEditorDecorationType {
  const colour = new ThemeColor('phaint.currentStepBorder');
  return window.createTextEditorDecorationType({
    backgroundColor: new ThemeColor('phaint.currentStepBackground'),
    outlineColor: colour,
    outlineStyle: 'solid',
    outlineWidth: '2px',
    overviewRulerColor: colour,
    before: { ...NUMBER, color: new ThemeColor('editor.background'), backgroundColor: colour },
  });
}

export class FlowMarks {
  flow: Flow | undefined;
  steps: readonly Location[] = [];
  current = 0;
  /** It is opening the file of a step. */
  isMoving = false;
  private readonly usual = usualMark();
  private readonly active = currentMark();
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
  async show(finding: Flow, step?: number): Promise<void> {
    this.flow = finding;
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
    this.isMoving = true;
    try {
      await window.showTextDocument(Uri.parse(step.uri), {
        selection: rangeOf(step).with(start, start),
        preserveFocus: true,
      });
    } finally {
      this.isMoving = false;
    }
    this.paint();
  }

  clear(): void {
    this.flow = undefined;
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
