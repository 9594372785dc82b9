import { ConfigurationTarget, workspace } from 'vscode';
import type { Confidence } from '../shared/confidence';
import { SETTINGS_SECTION } from '../shared/settings';

/** It goes into the user's settings, so as to add no file to the project, unless a workspace's or folder's would override it. */
export async function setConfidence(confidence: Confidence): Promise<void> {
  const settings = workspace.getConfiguration(SETTINGS_SECTION);
  const isOverridden = settings.inspect('confidence')?.workspaceValue !== undefined;
  await settings.update(
    'confidence',
    confidence,
    isOverridden ? ConfigurationTarget.Workspace : ConfigurationTarget.Global,
  );
  for (const folder of workspace.workspaceFile ? (workspace.workspaceFolders ?? []) : []) {
    const own = workspace.getConfiguration(SETTINGS_SECTION, folder);
    if (own.inspect('confidence')?.workspaceFolderValue !== undefined)
      await own.update('confidence', confidence, ConfigurationTarget.WorkspaceFolder);
  }
}
