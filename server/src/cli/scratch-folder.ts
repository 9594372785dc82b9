import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { SIGNALS } from '../workspace/write-lock';

/**
 * A folder for the worker's temporary files, which goes when the process ends, even by an interrupt.
 * Undefined if none can be made. The worker then finds that out for itself, and says why.
 */
export function scratchFolder(): string | undefined {
  let folder: string;
  try {
    folder = mkdtempSync(path.join(tmpdir(), 'phaint-'));
  } catch {
    return undefined;
  }
  // The worker may still be writing, so the folder is looked through anew for each try.
  const remove = (triesLeft = 20): void => {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      if (triesLeft > 0) remove(triesLeft - 1);
    }
  };
  process.once('exit', () => remove());
  for (const signal of SIGNALS)
    process.once(signal, () => {
      remove();
      process.kill(process.pid, signal);
    });
  return folder;
}
