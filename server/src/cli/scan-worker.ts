import { parentPort, workerData } from 'node:worker_threads';
import { runScan, type Invocation } from './command';

parentPort?.postMessage(runScan(workerData as Invocation));
