/* Which documents go to the server. */
import type { Memento } from 'vscode';
import type { DocumentSelector, LanguageClient } from 'vscode-languageclient/node';

/** Those of common templates and frameworks are sent from the start, which spares most projects a restart. */
const USUAL = 'php phtml inc twig tpl smarty html htm xhtml ctp module install theme profile engine'.split(' ');
const KEY = 'extensions';

/** Each of `extensions` with a `/` is the path of a file. */
function selectorFor(extensions: readonly string[]): DocumentSelector {
  const literal = (name: string): string => name.replace(/[*?[\]{}]/g, '?');
  return [
    { scheme: 'file', language: 'php' },
    { scheme: 'file', language: 'blade' },
    { scheme: 'untitled', language: 'php' },
    ...[...USUAL, ...extensions].map((each) => ({
      scheme: 'file',
      pattern: each.includes('/') ? `**/${literal(each.replace(/^(?:\.{0,2}\/)+/, ''))}` : `**/*.${literal(each)}`,
    })),
  ];
}

/** The server says which extensions it analyses. They are remembered for the workspace's next start. */
export class SentDocuments {
  private extensions: readonly string[];

  constructor(private readonly memory: Memento) {
    this.extensions = memory.get(KEY, []);
  }

  get selector(): DocumentSelector {
    return selectorFor(this.extensions);
  }

  /** Returns whether the client must start again, since only then does it read its selector. */
  follow(client: LanguageClient, extensions: readonly string[]): boolean {
    void this.memory.update(KEY, extensions);
    const added = extensions.filter((each) => !USUAL.includes(each) && !this.extensions.includes(each));
    this.extensions = [...this.extensions, ...added];
    client.clientOptions.documentSelector = this.selector;
    return added.length > 0;
  }
}
