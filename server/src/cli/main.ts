#!/usr/bin/env node
import { createRequire } from 'node:module';
import { isatty } from 'node:tty';
import { version } from '../../../package.json';
import { WriteLock } from '../workspace/write-lock';
import { HELP } from './help';
import { ProgressBar } from './progress-bar';
import { COMMANDS, runInWorker, type AnyOutcome } from './run-in-worker';
import { scratchFolder } from './scratch-folder';

function usesColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : isatty(process.stdout.fd) && TERM !== 'dumb';
}

async function run(args: string[]): Promise<AnyOutcome | undefined> {
  const [command, ...rest] = args;
  if (command === 'help' || args.includes('--help') || args.includes('-h'))
    return { status: 0, output: HELP, errors: '' };
  if (command === '--version') return { status: 0, output: `${version}\n`, errors: '' };
  if (command === 'lsp') {
    // A bundle of its own, so that a scan does not load it.
    createRequire(__filename)('./server.js');
    return undefined;
  }
  const known = COMMANDS.find((each) => each === command);
  if (known === undefined) {
    const mistake = command === undefined ? 'Name a command' : `Unknown command ${JSON.stringify(command)}`;
    return {
      status: 2,
      output: '',
      errors: `phaint: ${mistake}. Use scan, fix, inputs, init or lsp, as in "phaint scan [PATH...]", or see "phaint --help".\n`,
    };
  }
  const bar = new ProgressBar();
  const lock = new WriteLock();
  if (known === 'fix') lock.deferSignals();
  const task = {
    command: known,
    args: rest,
    folder: process.cwd(),
    usesColour: usesColour(),
    ownsProcess: true,
    writeLock: lock.buffer,
    scratch: rest.some((each) => each.startsWith('--diff')) ? scratchFolder() : undefined,
  };
  return runInWorker(task, bar.draw).finally(() => bar.erase());
}

function finish(outcome: AnyOutcome | undefined): void {
  if (!outcome) return;
  process.exitCode = outcome.status;
  // A reader such as `head` may close the pipe early, which is no failure of the scan.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE')
      finish({ status: 2, output: '', errors: `phaint: Cannot write the report: ${error.message}\n` });
  });
  if (outcome.errors) process.stderr.write(outcome.errors);
  if (outcome.output.length > 0) process.stdout.write(outcome.output);
}

run(process.argv.slice(2)).then(finish, (error: unknown) => {
  finish({
    status: 2,
    output: '',
    errors: `phaint: The scan failed: ${error instanceof Error ? error.stack : String(error)}\n`,
  });
});
