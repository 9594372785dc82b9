/* What can be done with a finding, from its row or its squiggle. */
import { commands, ProgressLocation, Uri, window, workspace, type ExtensionContext } from 'vscode';
import type { CodeAction, LanguageClient, WorkspaceEdit } from 'vscode-languageclient/node';
import type { ListedFinding } from '../shared/protocol';
import { ruleInfo, shortRuleName } from '../shared/rules';
import { BASELINE_REQUEST, reasonMistake, REPAIRS_REQUEST, SUPPRESS_REQUEST } from '../shared/triage';
import type { BaselineChange, FindingName } from '../shared/triage';
import { placeName } from './tree';
import { counted, notice } from './wording';

const MESSAGE_MS = 6000;

const nameOf = ({ uri, fingerprint }: FindingName): FindingName => ({ uri, fingerprint });

export class FindingActions {
  /** The findings of one cause often have one reason. */
  lastReason = '';

  constructor(
    private readonly server: LanguageClient,
    private readonly context: ExtensionContext,
  ) {}

  async fix(finding: ListedFinding): Promise<void> {
    const repairs = await this.ask<CodeAction[]>(REPAIRS_REQUEST, nameOf(finding), 'trying fixes');
    if (repairs.length > 0) return this.applyOneOf(repairs, `Fix ${placeName(finding)}`);
    const explain = 'Explain the Rule';
    void window
      .showInformationMessage(
        notice(`There is no fix for ${placeName(finding)} that a second analysis confirms.`),
        explain,
      )
      .then((choice) => (choice === explain ? this.explain(finding) : undefined));
  }

  async suppress(finding: ListedFinding): Promise<void> {
    const title = `Suppress ${shortRuleName(finding.rule)} at ${placeName(finding)}`;
    const reason = await window.showInputBox({
      title,
      prompt: 'Why is this safe? The reason goes into a phaint-ignore comment.',
      value: this.lastReason,
      validateInput: reasonMistake,
      ignoreFocusOut: true,
    });
    if (reason === undefined) return;
    this.lastReason = reason;
    const places = await this.ask<CodeAction[]>(SUPPRESS_REQUEST, { ...nameOf(finding), reason }, 'suppressing');
    const [first, second] = places;
    if (!first) throw new Error('No comment fits on that line. Quick Fix can suppress the rule for the whole file.');
    await (first.isPreferred && !second ? this.apply(first.edit) : this.applyOneOf(places, title));
  }

  async changeBaseline(findings: readonly ListedFinding[], remove: boolean): Promise<void> {
    const query = { findings: findings.map(nameOf), remove };
    for (const change of await this.ask<BaselineChange[]>(BASELINE_REQUEST, query, 'writing the baseline')) {
      const file = workspace.asRelativePath(Uri.parse(change.uri));
      const done = `${counted(change.findings, 'finding')} ${remove ? 'taken out of' : 'accepted into'} ${file}.`;
      if (change.naming) void window.showInformationMessage(notice(`${done} ${await this.name(change.naming)}`));
      else window.setStatusBarMessage(`Phaint: ${done}`, MESSAGE_MS);
    }
  }

  /** Returns what the user is to know. Their own unsaved changes are not saved for them. */
  private async name({ uri, edit }: NonNullable<BaselineChange['naming']>): Promise<string> {
    const file = Uri.parse(uri);
    const wasDirty = workspace.textDocuments.some((each) => each.isDirty && each.uri.toString() === file.toString());
    if (!(await workspace.applyEdit(await this.server.protocol2CodeConverter.asWorkspaceEdit(edit))))
      throw new Error('phaint.json could not be changed. Name the file there as "baseline".');
    const document = await workspace.openTextDocument(file);
    if (!wasDirty) await document.save();
    if (!document.isDirty) return 'phaint.json now names that baseline. Commit both files.';
    await window.showTextDocument(document);
    return 'Save phaint.json for that baseline to apply.';
  }

  async explain({ rule, message }: ListedFinding): Promise<void> {
    if (!ruleInfo(rule))
      return void window.showInformationMessage(notice(`${rule} is the project's own rule. ${message}`));
    const page = Uri.joinPath(this.context.extensionUri, 'docs', 'rules', `${shortRuleName(rule)}.md`);
    await commands.executeCommand('markdown.showPreviewToSide', page);
  }

  private async ask<Answer>(method: string, params: object, doing: string): Promise<Answer> {
    return await window.withProgress({ location: ProgressLocation.Window, title: `Phaint: ${doing}` }, () =>
      this.server.sendRequest<Answer>(method, params),
    );
  }

  private async applyOneOf(actions: readonly CodeAction[], title: string): Promise<void> {
    const choice = await window.showQuickPick(
      actions.map(({ title: label, edit }) => ({ label, edit })),
      { title },
    );
    await this.apply(choice?.edit);
  }

  /** The change is shown, and left unsaved for the user to look at. */
  private async apply(given: WorkspaceEdit | undefined): Promise<void> {
    if (!given) return;
    const edit = await this.server.protocol2CodeConverter.asWorkspaceEdit(given);
    if (!(await workspace.applyEdit(edit))) throw new Error('The file could not be changed.');
    for (const [uri, [first]] of edit.entries())
      await window.showTextDocument(uri, { selection: first?.range.with({ end: first.range.start }), preview: false });
  }
}
