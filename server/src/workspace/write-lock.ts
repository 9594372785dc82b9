/* Keeps an interrupt from ending the process while another thread is halfway through replacing a file. */
export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const [FREE, TAKEN] = [0, 1];

export class WriteLock {
  private readonly state: Int32Array;

  constructor(readonly buffer = new SharedArrayBuffer(4)) {
    this.state = new Int32Array(buffer);
  }

  private take(): void {
    while (Atomics.compareExchange(this.state, 0, FREE, TAKEN) !== FREE) Atomics.wait(this.state, 0, TAKEN);
  }

  /** For the thread that writes. */
  during(write: () => void): void {
    this.take();
    try {
      write();
    } finally {
      Atomics.store(this.state, 0, FREE);
      Atomics.notify(this.state, 0);
    }
  }

  /** For the main thread. The process still ends by the signal, as its parent expects. */
  deferSignals(): void {
    for (const signal of SIGNALS)
      process.once(signal, () => {
        this.take();
        process.kill(process.pid, signal);
      });
  }
}
