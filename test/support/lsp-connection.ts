import { spawn } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { folderWith } from './folders';

/** The built server on a new folder, for tests that take each step of the protocol themselves. */
export function connect(files) {
  const folder = folderWith(files);
  const child = spawn(process.execPath, ['dist/phaint.js', 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const heard = [];
  connection.onRequest((method, params) => (heard.push({ method, params }), { applied: true, success: true }));
  connection.onNotification((method, params) => void heard.push({ method, params }));
  connection.listen();
  onTestFinished(() => void child.kill());
  const uri = (name) => pathToFileURL(path.join(folder, name)).href;
  return {
    child,
    folder,
    uri,
    heard: (wanted) => heard.filter(({ method }) => method === wanted).map(({ params }) => params),
    send: (...args) => connection.sendNotification(...args),
    request: (...args) => connection.sendRequest(...args),
    /** Resolves once the first scan has begun. */
    async start(capabilities, more = {}) {
      const result = await connection.sendRequest('initialize', {
        processId: null,
        rootUri: uri(''),
        capabilities,
        ...more,
      });
      await connection.sendNotification('initialized', {});
      await connection.sendRequest('textDocument/completion', {
        textDocument: { uri: uri('') },
        position: { line: 0, character: 0 },
      });
      return result.capabilities;
    },
    open: (name, text) =>
      connection.sendNotification('textDocument/didOpen', {
        textDocument: { uri: uri(name), languageId: 'php', version: 1, text },
      }),
  };
}
