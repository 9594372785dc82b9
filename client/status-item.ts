import { StatusBarAlignment, window } from 'vscode';
import type { Status } from '../shared/protocol';

const counted = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

export class StatusItem {
  private readonly item = window.createStatusBarItem('phaint.status', StatusBarAlignment.Left);

  constructor() {
    this.item.name = 'Phaint';
  }

  show({ state, files, findings, problems, provisional }: Status): void {
    const totals =
      files === 0 && state === 'busy'
        ? 'scanning'
        : [counted(findings, 'finding'), ...(problems > 0 ? [`${problems} not fully analysed`] : [])].join(', ');
    const tooltip =
      state === 'idle'
        ? `Analysed ${counted(files, 'file')}.`
        : provisional
          ? 'The findings of the open file are provisional.'
          : 'Analysing.';
    this.set(`$(${state === 'busy' ? 'sync~spin' : 'shield'}) Phaint: ${totals}`, tooltip, 'phaint.findings.focus');
  }

  showStopped(): void {
    this.set('$(error) Phaint: stopped', 'Click to restart.', 'phaint.restart');
  }

  private set(text: string, tooltip: string, command: string): void {
    Object.assign(this.item, { text, tooltip, command }).show();
  }

  dispose(): void {
    this.item.dispose();
  }
}
