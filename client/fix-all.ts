/* Fix All for the workspace, in VS Code's preview of a refactoring. */
import { Position, ProgressLocation, window, workspace, WorkspaceEdit } from 'vscode';
import type { LanguageClient, WorkspaceEdit as ProtocolEdit } from 'vscode-languageclient/node';
import { FIX_ALL_REQUEST, type FixAllAnswer } from '../shared/protocol';
import { counted, notice } from './wording';

export async function fixWorkspace(server: LanguageClient): Promise<void> {
  const answer = await window.withProgress(
    { location: ProgressLocation.Notification, title: 'Phaint: trying fixes', cancellable: true },
    (_, token) =>
      Promise.race([
        server.sendRequest<FixAllAnswer<ProtocolEdit>>(FIX_ALL_REQUEST, token),
        new Promise<undefined>((resolve) => token.onCancellationRequested(() => resolve(undefined))),
      ]),
  );
  if (!answer) return;
  const { edit, fixed, left } = answer;
  const files = (await server.protocol2CodeConverter.asWorkspaceEdit(edit)).entries();
  const rest = `${counted(left, 'finding')} ${left === 1 ? 'has' : 'have'} no fix that is beyond doubt.`;
  const [[first] = []] = files;
  if (!first) return void window.showInformationMessage(notice(left > 0 ? rest : 'There is nothing to fix.'));
  const previewed = new WorkspaceEdit();
  const label = `Fixes for ${counted(fixed, 'finding')}`;
  for (const [uri, edits] of files)
    for (const { range, newText } of edits) previewed.replace(uri, range, newText, { label, needsConfirmation: false });
  // Only an edit that needs confirmation opens the preview, and it starts unticked. So an empty one does that.
  previewed.insert(first, new Position(0, 0), '', { label, needsConfirmation: true });
  if ((await workspace.applyEdit(previewed, { isRefactoring: true })) && left > 0)
    void window.showInformationMessage(notice(`${rest} They stay in the Findings view.`));
}
