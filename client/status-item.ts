import { StatusBarAlignment, window } from 'vscode';
import { failureOf, statusText, type ServerState } from './wording';

export class StatusItem {
  private readonly item = window.createStatusBarItem('phaint.status', StatusBarAlignment.Left);

  constructor() {
    this.item.name = 'Phaint';
  }

  show(state: ServerState): void {
    const { icon, text, tooltip } = statusText(state);
    const command = failureOf(state) === undefined ? 'phaint.findings.focus' : 'phaint.restart';
    Object.assign(this.item, { text: `$(${icon}) Phaint: ${text}`, tooltip, command }).show();
  }

  dispose(): void {
    this.item.dispose();
  }
}
