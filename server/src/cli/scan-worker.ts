import { parentPort, workerData } from 'node:worker_threads';
import { hostFor } from '../workspace/plugins';
import { tuneEngine, type WorkerData } from '../workspace/threads';
import { runFix, runInit, runInputs, runScan } from './command';
import type { Task } from './run-in-worker';

const data = workerData as WorkerData<Task>;
if (data.task.ownsProcess) tuneEngine();
const post = (message: unknown): void => parentPort?.postMessage(message);
const run = { scan: runScan, fix: runFix, inputs: runInputs, init: runInit }[data.task.command];
post(run({ ...data.task, host: hostFor(data), onProgress: post }));
// A plugin may have left a timer running.
setTimeout(() => process.exit(), 100).unref();
