import type { Analysed, Results } from '../results/results';
import { Baseline } from '../workspace/baseline';
import { DEFAULTS, type Configuration } from '../workspace/configuration';
import { createCodebase } from '../workspace/frameworks';
import type { Home } from './home';
import { Reporter, type Snapshot } from './reporter';

/** The documents outside every folder. Their paths are their URIs. */
export class LooseDocuments implements Home {
  analysed: Analysed = { codebase: createCodebase(), configuration: DEFAULTS, unread: new Map(), notes: [] };
  readonly accepted = new Baseline();
  readonly configurationFile = undefined;
  readonly doubts = [];
  private readonly reporter = new Reporter();

  /** It starts without documents. */
  configure(configuration: Configuration): void {
    const { codebase } = this.analysed;
    for (const uri of codebase.paths()) codebase.setFile(uri, undefined);
    this.analysed = { ...this.analysed, configuration };
    this.reporter.outdate();
  }

  setText(uri: string, text: string | undefined): void {
    const { codebase } = this.analysed;
    if (text === undefined && !codebase.roleOf(uri)) return;
    codebase.setFile(uri, text);
    this.reporter.outdate();
  }

  get snapshot(): Snapshot | undefined {
    return this.reporter.snapshot;
  }

  get results(): Results | undefined {
    return this.snapshot?.results;
  }

  uriOf(path: string): string {
    return path;
  }

  isSelected(): boolean {
    return true;
  }

  work(shouldPause: () => boolean): boolean {
    return this.analysed.codebase.settle(shouldPause) && this.reporter.work(this.analysed, shouldPause);
  }

  firstLook(): undefined {
    return undefined;
  }
}
