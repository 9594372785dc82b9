// Times the command and the server against php-parser alone. Usage: npm run bench [-- FOLDER...]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { Engine } from 'php-parser';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { corpus } from './corpus.mjs';

const COMMAND = path.resolve('dist/phaint.js');
// Not through `console`, which the server redirects to its client.
const REPORT_MEMORY = `data:text/javascript,${encodeURIComponent(`
  import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(2, 'peak ' + process.resourceUsage().maxRSS + '\\n'));
`)}`;

/** @typedef {{ seconds: number, megabytes: number, findings: number, problems: number }} Measurement */

/**
 * The files outside `vendor/`, which are those that Phaint always parses.
 * @param {string} folder
 */
function timeParser(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.(?:php|phtml|inc)$/i.test(entry.name))
    .map((entry) => path.join(entry.parentPath, entry.name))
    .filter((file) => !path.relative(folder, file).split(path.sep).includes('vendor'));
  const start = performance.now();
  for (const file of files) {
    const engine = new Engine({
      parser: { version: '8.5', extractDoc: true, suppressErrors: true },
      ast: { withPositions: true },
    });
    try {
      engine.parseCode(readFileSync(file, 'utf8'), file);
    } catch {
      // It rejects some valid files. The time until then counts.
    }
  }
  return { files: files.length, seconds: (performance.now() - start) / 1000 };
}

/**
 * @param {string} folder
 * @param {string[]} args
 */
function launch(folder, args) {
  const start = performance.now();
  const child = spawn(process.execPath, ['--import', REPORT_MEMORY, COMMAND, ...args], { cwd: folder });
  const megabytes = text(child.stderr).then((errors) =>
    Math.max(...Array.from(errors.matchAll(/^peak (\d+)/gm), ([, kilobytes]) => Number(kilobytes) / 1024)),
  );
  return { child, megabytes, seconds: () => (performance.now() - start) / 1000 };
}

/**
 * @param {string} folder
 * @returns {Promise<Measurement>}
 */
async function timeCommand(folder) {
  const { child, megabytes, seconds } = launch(folder, ['scan', '--format', 'json', '--no-cache']);
  const [output] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  /** @type {{ findings: unknown[], problems: unknown[] }} */
  const { findings, problems } = JSON.parse(output);
  return { seconds: seconds(), megabytes: await megabytes, findings: findings.length, problems: problems.length };
}

/**
 * From its start until it has published all diagnostics.
 * @param {string} folder
 * @returns {Promise<Measurement>}
 */
async function timeServer(folder) {
  const { child, megabytes, seconds } = launch(folder, ['lsp', '--stdio']);
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  connection.onRequest('client/registerCapability', () => null);
  /** @type {Promise<import('../shared/protocol').Status>} */
  const idle = new Promise((resolve) => {
    connection.onNotification('phaint/status', (/** @type {import('../shared/protocol').Status} */ status) => {
      if (status.state === 'idle') resolve(status);
    });
  });
  connection.listen();
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: pathToFileURL(folder).href,
    capabilities,
  });
  await connection.sendNotification('initialized', {});
  const { findings, problems } = await idle;
  const elapsed = seconds();
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  return { seconds: elapsed, megabytes: await megabytes, findings, problems };
}

const given = process.argv.slice(2).map((folder) => path.resolve(process.env.INIT_CWD ?? '.', folder));
console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const folder of given.length > 0 ? given : ['wordpress', 'mediawiki'].map(corpus)) {
  const parser = timeParser(folder);
  console.log(
    `\n${path.basename(folder)}: php-parser alone takes P = ${parser.seconds.toFixed(1)} s for ${parser.files} files`,
  );
  for (const [name, measure] of Object.entries({ command: timeCommand, server: timeServer })) {
    const { seconds, megabytes, findings, problems } = await measure(folder);
    const time = `${seconds.toFixed(1)} s = ${(seconds / parser.seconds).toFixed(1)} P`;
    console.log(
      `  ${name.padEnd(7)}  ${time}, ${megabytes.toFixed(0)} MB at peak, ${findings} findings, ${problems} problems`,
    );
  }
}
