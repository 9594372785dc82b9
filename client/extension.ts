/* Starts the server. Everything that is shown, the scan command included, is the server's work. */
import { workspace, type ExtensionContext } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { readSettings, SETTINGS_SECTION } from '../shared/settings';

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const server = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
  const { extensions } = readSettings(workspace.getConfiguration().get(SETTINGS_SECTION));
  client = new LanguageClient('phaint', 'Phaint', server, {
    documentSelector: [
      { scheme: 'file', language: 'php' },
      { scheme: 'file', language: 'blade' },
      { scheme: 'untitled', language: 'php' },
      ...['phtml', 'inc', 'twig', ...extensions].map((extension) => ({
        scheme: 'file',
        pattern: `**/*.${extension.replace(/^\*?\./, '')}`,
      })),
    ],
  });
  await client.start();
}

export function deactivate(): Promise<void> | undefined {
  return client?.stop();
}
