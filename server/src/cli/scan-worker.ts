import { parentPort, workerData } from 'node:worker_threads';
import { runFix, runScan, type Invocation } from './command';

const { command, invocation } = workerData as { command: 'scan' | 'fix'; invocation: Invocation };
parentPort?.postMessage((command === 'fix' ? runFix : runScan)(invocation));
