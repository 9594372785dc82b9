/* The protocol thread's handle on the analysis thread, which it restarts if it dies. */
import {
  createMessageConnection,
  PortMessageReader,
  PortMessageWriter,
  type MessageConnection,
  type RequestType,
} from 'vscode-languageserver/node';
import { Supervisor } from '../workspace/threads';
import {
  CHANGE,
  DISK_CHANGE,
  MISTAKE,
  NOTICE,
  PROGRESS,
  PROVISIONAL,
  RESTART,
  RESULTS,
  type Change,
  type Notice,
  type Publication,
  type Update,
} from './messages';

/** In a row, with no results in between. */
const MAX_FAILURES = 3;

export interface AnalysisListener {
  onUpdate(update: Update, isLatest: boolean): void;
  onProvisional(publication: Publication): void;
  onProgress(message: string, percentage: number): void;
  onMistake(message: string): void;
  onNotice(notice: Notice): void;
  onDiskChange(uris: string[]): void;
  /** There will be no more results. */
  onFailure(message: string): void;
  /** The new thread knows nothing, and must be told again. */
  onRestart(): void;
}

export class AnalysisClient {
  private connection: MessageConnection | undefined;
  private sequence = 0;
  private failures = 0;

  constructor(
    private readonly listener: AnalysisListener,
    private readonly supervisor = new Supervisor(),
  ) {
    this.start();
  }

  private start(): void {
    const { listener, supervisor } = this;
    let isWanted = false;
    const worker = supervisor.start('analysis-worker', undefined, (error, isPluginFault) => {
      connection.dispose();
      this.connection = undefined;
      if (!isWanted && !isPluginFault) {
        const stopped = `The analysis stopped: ${error?.message ?? 'its thread was ended'}.`;
        if (++this.failures > MAX_FAILURES) return listener.onFailure(`${stopped} Restart the server to try again.`);
        listener.onMistake(`${stopped} It is starting again.`);
      }
      if (isWanted) supervisor.failedPlugins.clear();
      this.start();
      listener.onRestart();
    });
    const connection = createMessageConnection(new PortMessageReader(worker), new PortMessageWriter(worker));
    connection.onNotification(RESULTS, (update) => {
      this.failures = 0;
      listener.onUpdate(update, update.sequence === this.sequence);
    });
    connection.onNotification(PROVISIONAL, (publication) => listener.onProvisional(publication));
    connection.onNotification(PROGRESS, ({ message, percentage }) => listener.onProgress(message, percentage));
    connection.onNotification(MISTAKE, ({ message }) => listener.onMistake(message));
    connection.onNotification(NOTICE, (notice) => listener.onNotice(notice));
    connection.onNotification(DISK_CHANGE, ({ uris }) => listener.onDiskChange(uris));
    connection.onNotification(RESTART, () => {
      isWanted = true;
      void worker.terminate();
    });
    connection.listen();
    this.connection = connection;
  }

  send(change: Change): void {
    void this.connection?.sendNotification(CHANGE, { sequence: ++this.sequence, change });
  }

  /** Null if the thread ends before it answers. */
  async request<Params, Result>(type: RequestType<Params, Result, void>, params: Params): Promise<Result | null> {
    const { connection } = this;
    try {
      return (await connection?.sendRequest<Result>(type.method, params)) ?? null;
    } catch (error) {
      if (connection === this.connection) throw error;
      return null;
    }
  }
}
