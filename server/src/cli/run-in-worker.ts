/* Runs a command on a thread of its own, and again without a plugin that hangs. */
import type { Progress } from '../results/progress';
import { Supervisor } from '../workspace/threads';
import type { Outcome } from './command';

export const COMMANDS = ['scan', 'fix', 'inputs', 'init'] as const;

export interface Task {
  readonly command: (typeof COMMANDS)[number];
  readonly args: string[];
  readonly folder: string;
  readonly usesColour: boolean;
  /** It does not when it runs as a library. */
  readonly ownsProcess?: boolean;
  readonly writeLock?: SharedArrayBuffer;
  readonly scratch?: string;
}

export type AnyOutcome = Outcome<string | Uint8Array>;

export function runInWorker(task: Task, onProgress?: (progress: Progress) => void): Promise<AnyOutcome> {
  const supervisor = new Supervisor();
  return new Promise((resolve, reject) => {
    const start = (): void => {
      const worker = supervisor.start('scan-worker', task, (error, isPluginFault) => {
        if (isPluginFault) start();
        else reject(error ?? new Error('The analysis ended without a result.'));
      });
      worker.on('message', (message: AnyOutcome | Progress) => {
        if ('percentage' in message) onProgress?.(message);
        else resolve(message);
      });
    };
    start();
  });
}
