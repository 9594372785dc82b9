/* The protocol thread's handle on the analysis thread, which it restarts if it dies. */
import {
  createMessageConnection,
  PortMessageReader,
  PortMessageWriter,
  type MessageConnection,
  type RequestType,
} from 'vscode-languageserver/node';
import { startWorker } from '../workspace/threads';
import { CHANGE, MISTAKE, PROGRESS, RESULTS, type Change, type Results } from './messages';

const MAX_RESTARTS = 3;

export interface AnalysisListener {
  onResults(results: Results, isLatest: boolean): void;
  onProgress(message: string, percentage: number): void;
  onMistake(message: string): void;
  /** The new thread knows nothing, and must be told again. */
  onRestart(): void;
}

export class AnalysisClient {
  private connection: MessageConnection | undefined;
  private sequence = 0;
  private restarts = 0;

  constructor(private readonly listener: AnalysisListener) {
    this.start();
  }

  private start(): void {
    const { listener } = this;
    const worker = startWorker('analysis-worker');
    const connection = createMessageConnection(new PortMessageReader(worker), new PortMessageWriter(worker));
    connection.onNotification(RESULTS, (results) => listener.onResults(results, results.sequence === this.sequence));
    connection.onNotification(PROGRESS, ({ message, percentage }) => listener.onProgress(message, percentage));
    connection.onNotification(MISTAKE, ({ message }) => listener.onMistake(message));
    connection.listen();
    this.connection = connection;
    worker.on('error', (error) => {
      connection.dispose();
      this.connection = undefined;
      const triesAgain = this.restarts++ < MAX_RESTARTS;
      listener.onMistake(
        `The analysis stopped: ${error.message}. ${triesAgain ? 'It is starting again.' : 'Restart the editor to try again.'}`,
      );
      if (!triesAgain) return;
      this.start();
      listener.onRestart();
    });
  }

  send(change: Change): void {
    void this.connection?.sendNotification(CHANGE, { sequence: ++this.sequence, change });
  }

  async request<Params, Result>(type: RequestType<Params, Result, void>, params: Params): Promise<Result | null> {
    return (await this.connection?.sendRequest<Result>(type.method, params)) ?? null;
  }
}
