/* The open documents, and what each is analysed in. */
import path from 'node:path';
import { URI } from 'vscode-uri';
import { templateLanguageOf } from '../syntax/languages';
import { CONFIGURATION_FILE } from '../workspace/configuration';
import { filePathOf } from './folders';
import type { Home } from './home';
import type { LooseDocuments } from './loose-documents';
import type { Change } from './messages';
import type { OpenProject } from './open-project';
import { realPathOf } from './real-paths';

export interface Held {
  readonly home: OpenProject;
  readonly path: string;
}

export interface OpenDocument {
  readonly uri: string;
  readonly languageId: string;
  readonly version: number;
  readonly text: string;
  readonly held: Held | undefined;
  /** The others only give their texts and versions to edits and diagnostics. */
  readonly isPhp: boolean;
}

export function normalised(uri: string): string {
  return URI.parse(uri).toString();
}

export function isConfiguration(uri: string): boolean {
  return path.posix.basename(URI.parse(uri).path) === CONFIGURATION_FILE;
}

export class Documents {
  /** By normalised URI. The one that changed last comes last. */
  private readonly open = new Map<string, OpenDocument>();

  constructor(
    private readonly loose: LooseDocuments,
    private readonly projectOf: (uri: string) => Held | undefined,
  ) {}

  get all(): OpenDocument[] {
    return [...this.open.values()];
  }

  get(uri: string): OpenDocument | undefined {
    return this.open.get(normalised(uri));
  }

  /** Through links, one file can be open under several names. The last one gives it its text. */
  private holding(home: Home, file: string): OpenDocument[] {
    return this.all.filter(({ held }) => held?.home === home && held.path === file);
  }

  /** Those that show a file as it is analysed. */
  showing(home: Home, file: string): OpenDocument[] {
    if (home === this.loose) return [this.get(file) ?? []].flat();
    const documents = this.holding(home, file);
    return documents.filter(({ text }) => text === documents.at(-1)?.text);
  }

  /** Of a file that need not be in any project. */
  withFile(file: string): OpenDocument | undefined {
    const real = realPathOf(file);
    return this.all.findLast(({ uri }) => {
      const own = filePathOf(uri);
      return own !== undefined && realPathOf(own) === real;
    });
  }

  /** Undefined for a document that is analysed by itself, as one is whose file has a newer text under another name. */
  heldAs(uri: string): Held | undefined {
    const document = this.get(uri);
    if (!document) return this.projectOf(uri);
    const { held } = document;
    return held && this.showing(held.home, held.path).includes(document) ? held : undefined;
  }

  set({ uri, languageId, version, text }: Change & { type: 'document' }): void {
    const before = this.get(uri);
    this.open.delete(normalised(uri));
    const after = text === undefined ? undefined : this.placed({ uri, languageId, version, text });
    if (after) this.open.set(normalised(uri), after);
    else this.loose.setText(uri, undefined);
    this.handOver(before, after);
  }

  /** For when the projects or their links have changed. */
  placeAgain(): void {
    for (const [key, before] of this.open) {
      const after = this.placed(before);
      this.open.set(key, after);
      this.handOver(before, after);
    }
  }

  private placed(document: Omit<OpenDocument, 'held' | 'isPhp'>): OpenDocument {
    const { uri, languageId, text } = document;
    const held = this.projectOf(uri);
    const isPhp =
      languageId === 'php' ||
      templateLanguageOf(uri, text) !== undefined ||
      (held?.home.project.hasPhpExtension(held.path) ?? /\.(?:php|phtml|inc|twig)$/i.test(uri));
    return { ...document, held, isPhp: isPhp && !isConfiguration(uri) };
  }

  private handOver(before: OpenDocument | undefined, after: OpenDocument | undefined): void {
    for (const document of [before, after]) {
      if (!document?.held || !document.isPhp) continue;
      const { home, path: file } = document.held;
      const documents = this.holding(home, file).filter(({ isPhp }) => isPhp);
      const latest = documents.at(-1)?.text;
      if (document === after || !documents.some((each) => each === after)) home.setText(file, latest);
      for (const { uri, text } of documents) this.loose.setText(uri, text === latest ? undefined : text);
    }
    // Other schemes show old versions and previews of files, which are no part of the project.
    if (after && !after.held && /^(?:file|untitled):/.test(after.uri))
      this.loose.setText(after.uri, after.isPhp ? after.text : undefined);
  }
}
