/* Until `initialize` and from `shutdown` on, the protocol wants requests refused and notifications dropped. */
import {
  ErrorCodes,
  ExitNotification,
  InitializeRequest,
  Message,
  ResponseError,
  ShutdownRequest,
  type Connection,
  type MessageStrategy,
} from 'vscode-languageserver/node';

/** A strategy cannot answer by itself, so it turns a request into this one. */
const REFUSAL = '$/phaint/refusal';

export class Lifecycle implements MessageStrategy {
  private state: 'new' | 'running' | 'shut down' = 'new';

  listen(connection: Connection): void {
    connection.onRequest(REFUSAL, (error: unknown) =>
      error instanceof ResponseError
        ? error
        : new ResponseError(ErrorCodes.MethodNotFound, `Unhandled method ${REFUSAL}`),
    );
  }

  readonly handleMessage: MessageStrategy['handleMessage'] = (message, next) => {
    if (Message.isNotification(message))
      return this.state === 'running' || message.method === ExitNotification.method ? next(message) : undefined;
    if (!Message.isRequest(message)) return next(message);
    const error = this.admit(message.method);
    const request = error ? { ...message, method: REFUSAL, params: error } : message;
    return next(request);
  };

  /** Returns why not. */
  private admit(method: string): ResponseError | undefined {
    if (this.state === 'shut down')
      return new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.');
    if (method === InitializeRequest.method) {
      if (this.state === 'running')
        return new ResponseError(ErrorCodes.InvalidRequest, 'The server is initialized already.');
      this.state = 'running';
    }
    if (this.state === 'new') return new ResponseError(ErrorCodes.ServerNotInitialized, 'Send "initialize" first.');
    if (method === ShutdownRequest.method) this.state = 'shut down';
    return undefined;
  }
}
