// The built command and server, as the benchmark drives them. Times are in milliseconds.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';

// Not through `console`, which the server redirects to its client.
const REPORT_MEMORY = `data:text/javascript,${encodeURIComponent(`
  import { writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  const report = () => writeSync(2, 'memory ' + process.resourceUsage().maxRSS / 1024 + ' ' + process.memoryUsage.rss() / 2 ** 20 + '\\n');
  if (isMainThread) process.on('exit', report), setInterval(report, 500).unref();
`)}`;

/**
 * @param {string} folder
 * @param {string} cache
 * @param {string[]} args
 * @param {string} command the built script
 */
export function launch(folder, cache, args, command = 'dist/phaint.js') {
  const start = performance.now();
  const options = { cwd: folder, env: { ...process.env, XDG_CACHE_HOME: cache } };
  const child = spawn(process.execPath, ['--import', REPORT_MEMORY, path.resolve(command), ...args], options);
  const megabytes = { peak: 0, now: 0 };
  /** @type {string[]} */
  const errors = [];
  createInterface(child.stderr).on('line', (line) => {
    const [word, peak, now] = line.split(' ');
    if (word === 'memory') Object.assign(megabytes, { peak: Math.round(Number(peak)), now: Math.round(Number(now)) });
    else errors.push(line);
  });
  return { child, megabytes, errors, elapsed: () => performance.now() - start };
}

/**
 * @param {string} folder
 * @param {string} cache
 */
export async function timeCommand(folder, cache) {
  const { child, megabytes, elapsed } = launch(folder, cache, ['scan', '--format', 'json']);
  const [output] = await Promise.all([text(child.stdout), once(child, 'close')]);
  return { time: elapsed(), peak: megabytes.peak, output };
}

/**
 * @param {string} folder
 * @param {string} cache
 */
export async function startServer(folder, cache) {
  const { child, megabytes, elapsed } = launch(folder, cache, ['lsp', '--stdio']);
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const events = new EventEmitter();
  let isIdle = false;
  let version = 0;
  connection.onRequest(() => null);
  connection.onNotification('phaint/status', ({ state }) => {
    isIdle = state === 'idle';
    if (isIdle) events.emit('idle');
  });
  connection.onNotification(
    'textDocument/publishDiagnostics',
    (params) => void events.emit(`version ${params.version}`, params.diagnostics),
  );
  connection.listen();
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: pathToFileURL(folder).href,
    capabilities,
  });
  await connection.sendNotification('initialized', {});
  const open = new Set();
  return {
    megabytes,
    elapsed,
    isIdle: () => isIdle,
    idle: async () => isIdle || once(events, 'idle'),
    /**
     * Opens or changes a document, and waits for its diagnostics.
     * @param {string} file
     * @param {string} contents
     */
    async write(file, contents) {
      const textDocument = { uri: pathToFileURL(file).href, version: ++version };
      const start = performance.now();
      const published = once(events, `version ${version}`);
      isIdle = false;
      await (open.has(file)
        ? connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text: contents }] })
        : connection.sendNotification('textDocument/didOpen', {
            textDocument: { ...textDocument, languageId: 'php', text: contents },
          }));
      open.add(file);
      const [diagnostics] = await published;
      return { time: performance.now() - start, count: /** @type {unknown[]} */ (diagnostics).length };
    },
    /**
     * @param {string} file
     * @param {number} line
     */
    async hover(file, line) {
      const start = performance.now();
      await connection.sendRequest('textDocument/hover', {
        textDocument: { uri: pathToFileURL(file).href },
        position: { line, character: 8 },
      });
      return performance.now() - start;
    },
    async stop() {
      await connection.sendRequest('shutdown');
      await Promise.all([connection.sendNotification('exit'), once(child, 'close')]);
    },
  };
}
