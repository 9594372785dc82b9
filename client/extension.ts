/* Starts the server, and shows what it computes. */
import { commands, workspace, type ExtensionContext } from 'vscode';
import { LanguageClient, State, TransportKind } from 'vscode-languageclient/node';
import { STATUS_NOTIFICATION, type InitializationOptions, type Status } from '../shared/protocol';
import { readSettings, SETTINGS_SECTION } from '../shared/settings';
import { createConfiguration } from './create-configuration';
import { FindingsView } from './findings-view';
import { FlowMarks } from './flow-marks';
import { InputsView } from './inputs-view';
import { StatusItem } from './status-item';

let client: LanguageClient | undefined;

function createClient(context: ExtensionContext): LanguageClient {
  const server = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
  const { extensions } = readSettings(workspace.getConfiguration().get(SETTINGS_SECTION));
  return new LanguageClient('phaint', 'Phaint', server, {
    documentSelector: [
      { scheme: 'file', language: 'php' },
      { scheme: 'file', language: 'blade' },
      { scheme: 'untitled', language: 'php' },
      ...['phtml', 'inc', 'twig', ...extensions].map((extension) => ({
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
  const actions: Record<string, (...args: never[]) => unknown> = {
    restart: () => server.restart(),
    showLog: () => server.outputChannel.show(),
    createConfiguration,
    groupByRule: () => findings.groupBy('rule'),
    groupByFile: () => findings.groupBy('file'),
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
    server.onDidChangeState(({ newState }) => newState === State.Stopped && statusItem.showStopped()),
    server.onNotification(STATUS_NOTIFICATION, (status: Status) => {
      statusItem.show(status);
      if (status.state === 'idle') for (const view of [findings, inputs]) view.refresh();
    }),
  );
  await server.start();
  await commands.executeCommand('setContext', 'phaint.isActive', true);
  return { findings, inputs, marks };
}

export function deactivate(): Promise<void> | undefined {
  return client?.stop();
}
