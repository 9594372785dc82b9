import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { PluginWatch } from './plugin-watch';

const MAX_HOOK_SECONDS = 5;
const CHECKS_PER_SECOND = 4;

export interface WorkerData<Task = unknown> {
  readonly task: Task;
  readonly watch: SharedArrayBuffer;
  /** By file: why a plugin must not be loaded again. */
  readonly failedPlugins: ReadonlyMap<string, string>;
}

/** Starts the bundled workers, and ends one in which a plugin hangs. */
export class Supervisor {
  readonly failedPlugins = new Map<string, string>();

  /** `onEnd` is told whether a plugin was to blame, which the next worker then leaves out. */
  start(
    name: 'scan-worker' | 'analysis-worker',
    task: unknown,
    onEnd: (error: Error | undefined, isPluginFault: boolean) => void,
  ): Worker {
    const watch = new PluginWatch();
    const workerData: WorkerData = { task, watch: watch.buffer, failedPlugins: this.failedPlugins };
    // Analysis recurses as deep as the code nests, and only a worker's stack can be made larger from within.
    const resourceLimits = { stackSizeMb: 64, maxYoungGenerationSizeMb: 192, maxOldGenerationSizeMb: 8192 };
    const worker = new Worker(path.join(__dirname, `${name}.js`), { workerData, resourceLimits, stdout: true });
    // What a plugin prints must not get into a report or the protocol.
    worker.stdout.on('data', (chunk: Buffer) => process.stderr.write(chunk));
    let error: Error | undefined;
    let stuck = { call: 0, checks: 0 };
    let hanging: string | undefined;
    const timer = setInterval(() => {
      const { running } = watch;
      stuck =
        running?.call === stuck.call
          ? { ...stuck, checks: stuck.checks + 1 }
          : { call: running?.call ?? -1, checks: 0 };
      if (stuck.checks < MAX_HOOK_SECONDS * CHECKS_PER_SECOND) return;
      hanging = running?.name;
      void worker.terminate();
    }, 1000 / CHECKS_PER_SECOND).unref();
    worker.on('error', (thrown: Error) => (error = thrown));
    worker.on('exit', () => {
      clearInterval(timer);
      const culprit = hanging ?? watch.running?.name;
      const reason =
        hanging === undefined
          ? (error?.message ?? 'it ended the analysis')
          : `it did not return within ${MAX_HOOK_SECONDS} seconds`;
      if (culprit !== undefined) this.failedPlugins.set(culprit, reason);
      onEnd(error, culprit !== undefined);
    });
    return worker;
  }
}

/**
 * This holds for the whole process, so a library must not call it. Call it once the modules are loaded: with other flags,
 * Node.js compiles its own anew.
 */
export function tuneEngine(): void {
  // V8 would let a heap grow to several times what is in use.
  setFlagsFromString('--heap-growing-percent=50');
  // With its usual inlining, a third of a scan's processor time goes into compiling the analysis itself.
  setFlagsFromString('--max-inlined-bytecode-size=80');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
}
