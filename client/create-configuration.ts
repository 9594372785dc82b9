import { Uri, window, workspace, WorkspaceEdit } from 'vscode';

const TEMPLATE = `{
  // Patterns, as in .gitignore, of files that are not read.
  "exclude": [],
  // What is untrusted besides the request, such as "database".
  "sources": [],
  "rules": {}
}
`;

/** An existing file is opened as it is. */
export async function createConfiguration(): Promise<void> {
  const folders = workspace.workspaceFolders ?? [];
  if (folders.length === 0) return void window.showInformationMessage('Phaint: Open a folder first.');
  const folder = folders.length > 1 ? await window.showWorkspaceFolderPick() : folders[0];
  if (!folder) return;
  const file = Uri.joinPath(folder.uri, 'phaint.json');
  const edit = new WorkspaceEdit();
  edit.createFile(file, { ignoreIfExists: true, contents: Buffer.from(TEMPLATE) });
  await workspace.applyEdit(edit);
  await window.showTextDocument(file);
}
