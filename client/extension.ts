/* Starts the server, and shows what it computes. */
import { commands, window, workspace, type ExtensionContext } from 'vscode';
import { LanguageClient, State, TransportKind } from 'vscode-languageclient/node';
import { EXTENSIONS_NOTIFICATION, STATUS_NOTIFICATION, type InitializationOptions } from '../shared/protocol';
import { setConfidence } from './confidence-setting';
import { createConfiguration } from './create-configuration';
import { SentDocuments } from './documents';
import { Filters } from './filters';
import { FindingActions } from './finding-actions';
import { findingCommands, type Commands } from './finding-commands';
import { FindingsView } from './findings-view';
import { fixWorkspace } from './fix-all';
import { FlowMarks } from './flow-marks';
import { InputsView } from './inputs-view';
import { offerOnSquiggles, withFlowLinks, withoutPlaceholders } from './squiggles';
import { StatusItem } from './status-item';
import { notice, type ServerState } from './wording';

let client: LanguageClient | undefined;

function createClient(context: ExtensionContext, documents: SentDocuments): LanguageClient {
  const server = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
  return new LanguageClient('phaint', 'Phaint', server, {
    documentSelector: documents.selector,
    middleware: { provideCodeActions: withoutPlaceholders, provideHover: withFlowLinks },
    initializationOptions: (): InitializationOptions => ({ allowPlugins: workspace.isTrusted, pushDiagnostics: true }),
  });
}

/** VS Code's own message for a command that fails blames the extension, whatever the cause. */
function reporting(command: Commands[string]): Commands[string] {
  return async (...args) => {
    try {
      await command(...args);
    } catch (error) {
      void window.showErrorMessage(notice(error instanceof Error ? error.message : String(error)));
    }
  };
}

/** The views are returned for tests, and are no stable interface. */
export async function activate(
  context: ExtensionContext,
): Promise<{ findings: FindingsView; inputs: InputsView; marks: FlowMarks; actions: FindingActions }> {
  const documents = new SentDocuments(context.workspaceState);
  const server = (client = createClient(context, documents));
  const marks = new FlowMarks();
  const findings = new FindingsView(server, new Filters(marks), context.workspaceState);
  const actions = new FindingActions(server, context);
  const inputs = new InputsView(server);
  const statusItem = new StatusItem();
  const show = (state: ServerState): void => [statusItem, findings, inputs].forEach((each) => each.show(state));
  const restart = async (): Promise<void> => {
    // A client that has failed to start cannot be stopped, and one whose server is slow to end has stopped all the same.
    if (server.isRunning()) await server.stop().catch(() => undefined);
    await server.start();
  };
  const all: Commands = {
    restart,
    showLog: () => server.outputChannel.show(),
    createConfiguration,
    showLowConfidence: () => setConfidence('low'),
    hideLowConfidence: () => setConfidence('medium'),
    fixAll: () => fixWorkspace(server),
    ...findingCommands(findings, marks, actions),
  };
  context.subscriptions.push(
    marks,
    findings,
    findings.filters,
    inputs,
    statusItem,
    offerOnSquiggles(),
    ...Object.entries(all).map(([name, action]) => commands.registerCommand(`phaint.${name}`, reporting(action))),
    workspace.onDidGrantWorkspaceTrust(restart),
    server.onDidChangeState(({ newState }) => {
      if (newState !== State.Running) show(newState === State.Starting ? 'starting' : 'stopped');
    }),
    server.onNotification(STATUS_NOTIFICATION, show),
    server.onNotification(EXTENSIONS_NOTIFICATION, ({ extensions }: { extensions: string[] }) => {
      if (!documents.follow(server, extensions)) return;
      server.info(`Starting again, to follow the open files of: ${extensions.join(', ')}`, undefined, false);
      restart().catch(() => show('stopped'));
    }),
  );
  await commands.executeCommand('setContext', 'phaint.isActive', true);
  // The client has told the user why, and the views must stay to say that nothing is analysed.
  await server.start().catch(() => show('stopped'));
  return { findings, inputs, marks, actions };
}

export function deactivate(): Promise<void> | undefined {
  return client?.isRunning() ? client.stop() : undefined;
}
