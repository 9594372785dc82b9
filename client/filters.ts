/* The filter of the findings view, and the commands that change it. */
import { commands, Disposable, EventEmitter, window, workspace, type TextEditor } from 'vscode';
import { CONFIDENCES } from '../shared/confidence';
import { filterText, type Filter } from '../shared/finding-list';
import { SEVERITIES } from '../shared/rules';
import { setConfidence } from './confidence-setting';
import type { FlowMarks } from './flow-marks';

export class Filters {
  filter: Filter = {};
  /** Otherwise only what is new since the baseline is listed. */
  showsAccepted = false;
  private readonly changes = new EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly resources: Disposable;

  constructor(marks: FlowMarks) {
    this.resources = Disposable.from(
      this.changes,
      window.onDidChangeActiveTextEditor((editor) => {
        // A flow that leads into another file must not take its own finding out of the list.
        if (this.filter.file === undefined || !editor || marks.isMoving) return;
        const file = fileIn(editor);
        if (file !== undefined && file !== this.filter.file) this.change({ file });
      }),
    );
  }

  change(filter: Filter): void {
    this.filter = { ...this.filter, ...filter };
    const contexts = {
      isFiltered: filterText(this.filter, 0, 0) !== undefined,
      filtersByFile: this.filter.file !== undefined,
      showsAccepted: this.showsAccepted,
    };
    for (const [name, value] of Object.entries(contexts))
      void commands.executeCommand('setContext', `phaint.${name}`, value);
    this.changes.fire();
  }

  clear(): void {
    this.filter = {};
    this.change({});
  }

  showAccepted(isShown: boolean): void {
    this.showsAccepted = isShown;
    this.change({});
  }

  byCurrentFile(): void {
    const editor = window.activeTextEditor;
    this.change({ file: (editor && fileIn(editor)) ?? '' });
  }

  async bySeverity(): Promise<void> {
    const severities = await pickSome('severities', SEVERITIES, this.filter.severities);
    if (severities) this.change({ severities });
  }

  /** `hasHidden` says that the settings hide findings for their confidence, which asking for them must undo. */
  async byConfidence(hasHidden: boolean): Promise<void> {
    const confidences = await pickSome('confidences', CONFIDENCES, this.filter.confidences);
    if (!confidences) return;
    this.change({ confidences });
    if (hasHidden && confidences.includes('low')) await setConfidence('low');
  }

  async byText(): Promise<void> {
    const text = await window.showInputBox({
      title: 'Filter findings by text',
      prompt: 'Words in the path, code, rule, message or cause. A word that starts with ! must not occur.',
      placeHolder: 'admin/ sql !test',
      value: this.filter.text,
    });
    if (text !== undefined) this.change({ text });
  }

  dispose(): void {
    this.resources.dispose();
  }
}

/** The log and the old side of a comparison are editors too. */
function fileIn({ document: { uri } }: TextEditor): string | undefined {
  return ['file', 'untitled'].includes(uri.scheme) ? workspace.asRelativePath(uri) : undefined;
}

async function pickSome<Name extends string>(
  what: string,
  leastFirst: readonly Name[],
  picked: readonly Name[] = [],
): Promise<Name[] | undefined> {
  const items = [...leastFirst].reverse().map((label) => ({ label, picked: picked.includes(label) }));
  const options = {
    title: `Show only these ${what}`,
    placeHolder: 'Tick none to show all',
    canPickMany: true,
  } as const;
  return (await window.showQuickPick(items, options))?.map(({ label }) => label);
}
