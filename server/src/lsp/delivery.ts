/* Gets diagnostics to the client: pushed, or kept until it pulls them. */
import {
  DocumentDiagnosticReportKind,
  type Connection,
  type Diagnostic,
  type WorkspaceDocumentDiagnosticReport,
} from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import type { Publication } from './messages';

export type DeliveryMode = 'push' | 'pull' | 'pull with refresh';

interface Held extends Publication {
  readonly resultId: string;
}

export class Delivery {
  mode: DeliveryMode = 'push';
  private readonly held = new Map<string, Held>();
  private results = 0;
  private isSettled = false;
  private hasNews = false;
  private waiting: (() => void)[] = [];

  /** `versionOf` is undefined for a document that is not open. */
  constructor(
    private readonly connection: Connection,
    private readonly versionOf: (uri: string) => number | undefined,
  ) {
    const { diagnostics } = connection.languages;
    diagnostics.on(async ({ textDocument: { uri }, previousResultId }) => {
      // A first answer will do if the client can be told to ask again.
      const isAnswered = (): boolean =>
        this.mode === 'pull with refresh' &&
        this.heldFor(uri)?.version === versionOf(uri) &&
        versionOf(uri) !== undefined;
      await this.until(() => this.isSettled || isAnswered());
      return reportOf(this.heldFor(uri), previousResultId);
    });
    diagnostics.onWorkspace(async ({ previousResultIds }) => {
      await this.until(() => this.isSettled);
      const known = new Map(previousResultIds.map(({ uri, value }) => [keyOf(uri), value]));
      const items = [...new Set([...this.held.keys(), ...known.keys()])].map(
        (key): WorkspaceDocumentDiagnosticReport => {
          const held = this.held.get(key);
          return { uri: held?.uri ?? key, version: held?.version ?? null, ...reportOf(held, known.get(key)) };
        },
      );
      return { items };
    });
  }

  private heldFor(uri: string): Held | undefined {
    return this.held.get(keyOf(uri));
  }

  private async until(isReady: () => boolean): Promise<void> {
    while (!isReady()) await new Promise<void>((resolve) => this.waiting.push(resolve));
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  deliver(publication: Publication): void {
    const { uri, version, diagnostics } = publication;
    // For a newer version, newer results are on their way.
    if (version !== this.versionOf(uri)) return;
    if (diagnostics.length === 0 && version === undefined) this.held.delete(keyOf(uri));
    else this.held.set(keyOf(uri), { ...publication, resultId: String(++this.results) });
    this.hasNews = true;
    if (this.mode === 'push') void this.connection.sendDiagnostics(publication);
    this.wake();
  }

  setSettled(isSettled: boolean): void {
    this.isSettled = isSettled;
    this.wake();
    if (!isSettled || !this.hasNews) return;
    this.hasNews = false;
    if (this.mode === 'pull with refresh')
      void Promise.resolve(this.connection.languages.diagnostics.refresh()).catch(() => undefined);
  }

  /** For an analysis that starts again, and knows nothing of what is shown. */
  clear(): void {
    for (const { uri } of [...this.held.values()]) this.deliver({ uri, version: this.versionOf(uri), diagnostics: [] });
  }
}

function keyOf(uri: string): string {
  return URI.parse(uri).toString();
}

function reportOf(
  held: Held | undefined,
  previous: string | undefined,
): { kind: 'full'; resultId: string; items: Diagnostic[] } | { kind: 'unchanged'; resultId: string } {
  const resultId = held?.resultId ?? 'none';
  return resultId === previous
    ? { kind: DocumentDiagnosticReportKind.Unchanged, resultId }
    : { kind: DocumentDiagnosticReportKind.Full, resultId, items: held?.diagnostics ?? [] };
}
