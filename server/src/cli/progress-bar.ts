import type { Progress } from '../results/progress';

const WIDTH = 20;
const ERASE_LINE = '\r\u001b[K';

/** On standard error, and only if that is a terminal. */
export class ProgressBar {
  private readonly isShown = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private isDrawn = false;

  readonly draw = ({ message, percentage }: Progress): void => {
    if (!this.isShown) return;
    const bar = '#'.repeat(Math.round((WIDTH * percentage) / 100)).padEnd(WIDTH, '-');
    process.stderr.write(
      ERASE_LINE + `[${bar}] ${percentage}% ${message}`.slice(0, (process.stderr.columns || 80) - 1),
    );
    this.isDrawn = true;
  };

  erase(): void {
    if (this.isDrawn) process.stderr.write(ERASE_LINE);
  }
}
