import path from 'node:path';
import { Worker } from 'node:worker_threads';

/**
 * Starts one of the bundled workers. Analysis recurses as deep as the code nests, and only a worker's stack can be
 * made larger from within.
 */
export function startWorker(name: 'scan-worker' | 'analysis-worker', workerData?: unknown): Worker {
  const resourceLimits = { stackSizeMb: 64, maxYoungGenerationSizeMb: 192, maxOldGenerationSizeMb: 8192 };
  return new Worker(path.join(__dirname, `${name}.js`), { workerData, resourceLimits });
}
