/* Starts the server, and shows what it computes. */
import { commands, workspace, type ExtensionContext } from 'vscode';
import { LanguageClient, State, TransportKind } from 'vscode-languageclient/node';
import { STATUS_NOTIFICATION, type InitializationOptions } from '../shared/protocol';
import { readSettings, SETTINGS_SECTION } from '../shared/settings';
import { setConfidence } from './confidence-setting';
import { createConfiguration } from './create-configuration';
import { FindingsView } from './findings-view';
import { FlowMarks } from './flow-marks';
import { InputsView } from './inputs-view';
import { StatusItem } from './status-item';
import type { ServerState } from './wording';

/** The server analyses those of templates and of Drupal only in a project that uses them. */
const EXTENSIONS = 'phtml inc twig tpl smarty html htm xhtml module install theme profile engine'.split(' ');

let client: LanguageClient | undefined;

function createClient(context: ExtensionContext): LanguageClient {
  const server = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
  const { extensions } = readSettings(workspace.getConfiguration().get(SETTINGS_SECTION));
  return new LanguageClient('phaint', 'Phaint', server, {
    documentSelector: [
      { scheme: 'file', language: 'php' },
      { scheme: 'file', language: 'blade' },
      { scheme: 'untitled', language: 'php' },
      ...[...EXTENSIONS, ...extensions].map((extension) => ({
        scheme: 'file',
        pattern: `**/*.${extension.replace(/^\*?\./, '')}`,
      })),
    ],
    initializationOptions: (): InitializationOptions => ({ allowPlugins: workspace.isTrusted, pushDiagnostics: true }),
  });
}

/** The views are returned for tests, and are no stable interface. */
export async function activate(
  context: ExtensionContext,
): Promise<{ findings: FindingsView; inputs: InputsView; marks: FlowMarks }> {
  const server = (client = createClient(context));
  const marks = new FlowMarks();
  const findings = new FindingsView(server);
  const inputs = new InputsView(server);
  const statusItem = new StatusItem();
  const show = (state: ServerState): void => [statusItem, findings, inputs].forEach((each) => each.show(state));
  // A client that has failed to start cannot be stopped.
  const restart = (): Promise<void> => (server.isRunning() ? server.restart() : server.start());
  const actions: Record<string, (...args: never[]) => unknown> = {
    restart,
    showLog: () => server.outputChannel.show(),
    createConfiguration,
    groupByRule: () => findings.groupBy('rule'),
    groupByFile: () => findings.groupBy('file'),
    showLowConfidence: () => setConfidence('low'),
    hideLowConfidence: () => setConfidence('medium'),
    showFlow: marks.show.bind(marks),
    nextStep: () => marks.step(1),
    previousStep: () => marks.step(-1),
    clearFlow: () => marks.clear(),
  };
  context.subscriptions.push(
    marks,
    findings,
    inputs,
    statusItem,
    ...Object.entries(actions).map(([name, action]) => commands.registerCommand(`phaint.${name}`, action)),
    workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    server.onDidChangeState(({ newState }) => {
      if (newState !== State.Running) show(newState === State.Starting ? 'starting' : 'stopped');
    }),
    server.onNotification(STATUS_NOTIFICATION, show),
  );
  await commands.executeCommand('setContext', 'phaint.isActive', true);
  // The client has told the user why, and the views must stay to say that nothing is analysed.
  await server.start().catch(() => show('stopped'));
  return { findings, inputs, marks };
}

export function deactivate(): Promise<void> | undefined {
  return client?.isRunning() ? client.stop() : undefined;
}
