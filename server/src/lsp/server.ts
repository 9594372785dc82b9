/* The protocol thread. It keeps the documents and talks to the client, and never analyses. */
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  CodeLensRefreshRequest,
  DidChangeConfigurationNotification,
  DidChangeTextDocumentNotification,
  DidChangeWatchedFilesNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  ExecuteCommandRequest,
  LogMessageNotification,
  MessageType,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  type InitializeResult,
  type ProgressToken,
  type WorkDoneProgressReporter,
} from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import { SCAN_COMMAND, STATUS_NOTIFICATION, type InitializationOptions, type Status } from '../../../shared/protocol';
import { readSettings, SETTINGS_SECTION } from '../../../shared/settings';
import { CONFIGURATION_FILE } from '../workspace/configuration';
import { AnalysisClient, type AnalysisListener } from './analysis-client';
import { ACTION_COMMANDS, runCommand } from './commands';
import { Delivery } from './delivery';
import { pullOverrides, type Overrides } from './folder-settings';
import type { Change, Notice, Publication, Update } from './messages';
import { answerRequests, requestCapabilities, type ServerState } from './requests';
import { answerTriage } from './triage-requests';
import { editSupportOf, type EditSupport } from './workspace-edits';

export class Server implements AnalysisListener, ServerState {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly analysis = new AnalysisClient(this);
  capabilities: ClientCapabilities = {};
  clientName: string | undefined;
  private folders: string[] = [];
  settings = readSettings(undefined);
  private overrides: Overrides = {};
  private clientWatches = false;
  private status: Status = { state: 'busy', files: 0, findings: 0, problems: 0, analysed: 0 };
  private isConfigured = false;
  private readonly scans = new Set<WorkDoneProgressReporter>();
  private waiting: (() => void)[] = [];
  private waitingForIdle: (() => void)[] = [];
  /** A problem that comes and goes while someone types is still said only once. */
  private readonly warned = new Set<string>();
  private allowsPlugins = false;
  private showedHints = false;
  private readonly delivery: Delivery;

  constructor(private readonly connection: Connection) {
    this.delivery = new Delivery(connection, (uri) => this.documents.get(uri)?.version);
  }

  get editSupport(): EditSupport {
    return editSupportOf(this.capabilities);
  }

  async whenIdle(): Promise<Status> {
    while (this.status.state !== 'idle') await new Promise<void>((resolve) => this.waitingForIdle.push(resolve));
    return this.status;
  }

  listen(): void {
    const { connection, documents, analysis } = this;
    connection.onInitialize((params) => this.initialize(params));
    connection.onInitialized(() => void this.start());
    connection.onDidChangeConfiguration(
      ({ settings }) => void this.reconfigure((settings as Record<string, unknown> | null)?.[SETTINGS_SECTION]),
    );
    connection.onDidChangeWatchedFiles(({ changes }) => this.onDiskChange(changes.map(({ uri }) => uri)));
    answerRequests(connection, documents, analysis, this);
    answerTriage(connection, analysis, this);
    connection.onRequest(ExecuteCommandRequest.type, ({ command, arguments: args, workDoneToken }, token) => {
      if (command !== SCAN_COMMAND) return runCommand(connection, this, command, args);
      token.onCancellationRequested(() => this.cancelScans());
      return this.scan(() => this.send({ type: 'rescan' }), workDoneToken);
    });
    documents.onDidChangeContent(({ document }) => this.sendDocument(document, document.getText()));
    documents.onDidClose(({ document }) => this.sendDocument(document, undefined));
    documents.listen(connection);
    connection.listen();
  }

  private initialize(params: InitializeParams): InitializeResult {
    // Clients without folders send only `rootUri`.
    const { capabilities, workspaceFolders, rootUri } = params;
    const options = params.initializationOptions as
      (InitializationOptions & Record<string, unknown>) | null | undefined;
    const pulls = capabilities.textDocument?.diagnostic !== undefined && options?.pushDiagnostics !== true;
    if (pulls) this.delivery.mode = capabilities.workspace?.diagnostics?.refreshSupport ? 'pull with refresh' : 'pull';
    this.allowsPlugins = options?.allowPlugins === true;
    this.capabilities = capabilities;
    this.clientName = params.clientInfo?.name;
    this.folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    this.settings = readSettings(options?.[SETTINGS_SECTION] ?? options);
    return {
      serverInfo: { name: 'phaint', version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
        ...requestCapabilities(capabilities),
        diagnosticProvider: pulls
          ? { identifier: 'phaint', interFileDependencies: true, workspaceDiagnostics: true }
          : undefined,
        executeCommandProvider: { commands: [SCAN_COMMAND, ...ACTION_COMMANDS], workDoneProgress: true },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  }

  private async start(): Promise<void> {
    const { connection } = this;
    const { workspace } = this.capabilities;
    this.setStatus(this.status);
    connection.console.info(`Phaint ${version}, on Node.js ${process.versions.node}`);
    if (workspace?.didChangeConfiguration?.dynamicRegistration) {
      void connection.client.register(DidChangeConfigurationNotification.type, { section: SETTINGS_SECTION });
    }
    if (this.capabilities.textDocument?.synchronization?.dynamicRegistration) this.askForConfigurationTexts();
    this.clientWatches = workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    // Everything: any file may be the sign of a framework, and a folder that goes is reported without its files.
    if (this.clientWatches)
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] })
        .catch(() => {
          this.clientWatches = false;
          if (this.isConfigured) this.configure();
        });
    if (workspace?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        this.folders = [
          ...this.folders.filter((uri) => !removed.some((folder) => folder.uri === uri)),
          ...added.map(({ uri }) => uri),
        ];
        void this.openFolders();
      });
    }
    await this.openFolders();
  }

  /** A fix that edits `phaint.json` must start from the editor's text. */
  private askForConfigurationTexts(): void {
    const { client } = this.connection;
    const documentSelector = [{ scheme: 'file', pattern: `**/${CONFIGURATION_FILE}` }];
    void Promise.allSettled([
      client.register(DidOpenTextDocumentNotification.type, { documentSelector }),
      // Whole texts, which do no harm if the client has a reason of its own to send each change too.
      client.register(DidChangeTextDocumentNotification.type, {
        documentSelector,
        syncKind: TextDocumentSyncKind.Full,
      }),
      client.register(DidCloseTextDocumentNotification.type, { documentSelector }),
    ]);
  }

  private async openFolders(): Promise<void> {
    await this.pullSettings();
    await this.scan(() => this.configure());
  }

  /** Settings that are pushed are those of the window, so the folders' own are still asked for. */
  private async pullSettings(pushed?: unknown): Promise<void> {
    if (pushed) this.settings = readSettings(pushed);
    if (!this.capabilities.workspace?.configuration) return;
    this.overrides = await pullOverrides(this.folders, async (scopeUri) => {
      const item = { scopeUri, section: SETTINGS_SECTION };
      const pulled: unknown = await this.connection.workspace.getConfiguration(item).catch(() => undefined);
      if (pulled && !pushed && scopeUri === undefined) this.settings = readSettings(pulled);
      return pulled;
    });
  }

  private async reconfigure(pushed: unknown): Promise<void> {
    await this.pullSettings(pushed);
    if (this.isConfigured) this.configure();
  }

  private configure(): void {
    const isFirst = !this.isConfigured;
    this.isConfigured = true;
    const { folders, settings, overrides, allowsPlugins, clientWatches } = this;
    this.send({ type: 'configure', folders, settings, overrides, allowsPlugins, clientWatches });
    if (isFirst) for (const document of this.documents.all()) this.sendDocument(document, document.getText());
  }

  /** Shows progress from `begin` until the analysis is idle. `given` is the client's own token, if it sent one. */
  private async scan(begin: () => void, given?: ProgressToken): Promise<null> {
    const { window } = this.connection;
    const own = given === undefined ? await window.createWorkDoneProgress().catch(() => undefined) : undefined;
    const progress = own ?? window.attachWorkDoneProgress(given);
    own?.token.onCancellationRequested(() => this.cancelScans());
    progress.begin('Phaint', 0, 'Scanning', true);
    this.scans.add(progress);
    begin();
    if (this.status.failure === undefined) await new Promise<void>((resolve) => this.waiting.push(resolve));
    else this.endScans();
    return null;
  }

  /** What has changed is still analysed, in the background: half a result would pass for a whole one. */
  private cancelScans(): void {
    this.send({ type: 'cancel' });
    this.endScans();
  }

  private endScans(): void {
    for (const progress of this.scans) progress.done();
    this.scans.clear();
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private sendDocument({ uri, languageId, version: documentVersion }: TextDocument, text: string | undefined): void {
    this.send({ type: 'document', uri, languageId, version: documentVersion, text });
  }

  private send(change: Change): void {
    if (!this.isConfigured || this.status.failure !== undefined) return;
    if (this.status.state === 'idle') this.setStatus({ ...this.status, state: 'busy' });
    this.analysis.send(change);
  }

  private setStatus(status: Status): void {
    this.status = status;
    this.delivery.setSettled(status.state === 'idle');
    void this.connection.sendNotification(STATUS_NOTIFICATION, status);
    for (const resolve of this.waitingForIdle.splice(0)) resolve();
  }

  onUpdate({ publications, status, warnings }: Update, isLatest: boolean): void {
    for (const publication of publications) this.delivery.deliver(publication);
    for (const warning of warnings) {
      if (!this.warned.has(warning)) this.show(MessageType.Warning, warning);
      this.warned.add(warning);
    }
    if (!isLatest) return;
    this.endScans();
    this.setStatus(status);
    if (this.capabilities.workspace?.codeLens?.refreshSupport)
      this.connection.sendRequest(CodeLensRefreshRequest.type).catch(() => undefined);
    const { inlayHints } = this.settings;
    if ((inlayHints || this.showedHints) && this.capabilities.workspace?.inlayHint?.refreshSupport)
      this.connection.languages.inlayHint.refresh().catch(() => undefined);
    this.showedHints = inlayHints;
  }

  onProvisional(publication: Publication): void {
    if (!this.status.provisional) this.setStatus({ ...this.status, state: 'busy', provisional: true });
    this.delivery.deliver(publication);
  }

  onProgress(message: string, percentage: number): void {
    for (const progress of this.scans) progress.report(percentage, message);
  }

  inform(message: string): void {
    this.show(MessageType.Info, message);
  }

  onMistake(message: string): void {
    this.show(MessageType.Error, message);
  }

  onNotice({ method, params }: Notice): void {
    void this.connection.sendNotification(method, params);
  }

  onDiskChange(uris: string[]): void {
    this.send({ type: 'files', uris });
  }

  onFailure(failure: string): void {
    this.onMistake(failure);
    this.endScans();
    this.setStatus({
      ...this.status,
      state: 'idle',
      provisional: undefined,
      problems: this.status.problems + 1,
      failure,
    });
  }

  /** VS Code would make a link, even to a command, of `[text](target)` in a file's name. */
  private show(type: MessageType, message: string): void {
    void this.connection.sendNotification(LogMessageNotification.type, { type, message });
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type,
      message: `Phaint: ${message.replaceAll('](', '] (')}`,
    });
  }

  onRestart(): void {
    this.delivery.clear();
    this.isConfigured = false;
    this.configure();
  }
}
