import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, vi } from 'vitest';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { folderWith } from './folders';

export const EDITOR = {
  window: { workDoneProgress: true },
  workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
};

/**
 * Starts the built server on a folder, or on a new one with these files, and waits for its first scan. `workspace` has
 * the settings of each of several folders in it.
 */
export async function startServer(files, capabilities = EDITOR, initializationOptions = {}, workspace = {}) {
  const folder = typeof files === 'string' ? files : folderWith(files);
  const child = spawn(process.execPath, ['dist/phaint.js', 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const published = new Map();
  const received = {
    statuses: [],
    progress: [],
    messages: [],
    history: [],
    registrations: [],
    log: [],
    extensions: [],
  };
  connection.onRequest(() => null);
  connection.onRequest(
    'client/registerCapability',
    ({ registrations }) => void received.registrations.push(...registrations),
  );
  connection.onNotification('textDocument/publishDiagnostics', (params) => {
    received.history.push(params);
    published.set(decodeURIComponent(params.uri), params);
  });
  connection.onNotification('phaint/status', (status) => void received.statuses.push(status));
  connection.onNotification('window/showMessage', ({ message }) => void received.messages.push(message));
  connection.onNotification('window/logMessage', ({ message }) => void received.log.push(message));
  connection.onNotification('phaint/extensions', ({ extensions }) => void received.extensions.push(extensions));
  connection.onRequest('workspace/configuration', ({ items }) =>
    items.map(({ scopeUri }) => Object.entries(workspace).find(([name]) => uri(name) === scopeUri)?.[1] ?? null),
  );
  connection.onUnhandledProgress(({ value }) => received.progress.push(value));
  connection.listen();
  onTestFinished(async () => {
    await connection.sendRequest('shutdown');
    const [[status]] = await Promise.all([once(child, 'exit'), connection.sendNotification('exit')]);
    expect(status).toBe(0);
  });

  const uri = (name) => (name.includes(':') ? name : pathToFileURL(path.join(folder, name)).href);
  const until = (assertion) => vi.waitFor(assertion, { timeout: 30_000, interval: 5 });
  const untilIdle = async (action) => {
    const before = received.statuses.length;
    await action();
    await until(() => expect(received.statuses.slice(before).at(-1)?.state).toBe('idle'));
    return received.statuses.at(-1);
  };
  const notify = (method, params) => untilIdle(() => connection.sendNotification(method, params));
  const folders = Object.keys(workspace).map((name) => ({ name, uri: uri(name) }));
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: uri(''),
    ...(folders.length > 0 && { workspaceFolders: folders }),
    capabilities,
    initializationOptions,
  });
  await notify('initialized', {});
  return {
    ...received,
    folder,
    uri,
    until,
    notify,
    untilIdle,
    send: (method, params) => connection.sendNotification(method, params),
    request: (...args) => connection.sendRequest(...args),
    published: (name) => published.get(decodeURIComponent(uri(name))),
    rules: (name) =>
      published
        .get(decodeURIComponent(uri(name)))
        ?.diagnostics.map(({ code }) => code?.replace('SecurityCheck-', '')) ?? [],
    open: (name, text, languageId = 'php') =>
      notify('textDocument/didOpen', { textDocument: { uri: uri(name), languageId, version: 1, text } }),
    close: (name) => notify('textDocument/didClose', { textDocument: { uri: uri(name) } }),
    edit: (name, version, text) =>
      notify('textDocument/didChange', { textDocument: { uri: uri(name), version }, contentChanges: [{ text }] }),
    changedOnDisk: (...names) =>
      notify('workspace/didChangeWatchedFiles', { changes: names.map((name) => ({ uri: uri(name), type: 2 })) }),
  };
}
