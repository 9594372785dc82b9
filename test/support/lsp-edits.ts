import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { EDITOR } from './lsp-client';

/** What VS Code says of itself, as far as fixes go. */
export const FULL_EDITOR = {
  window: { showDocument: { support: true } },
  workspace: {
    ...EDITOR.workspace,
    applyEdit: true,
    codeLens: { refreshSupport: true },
    workspaceEdit: { documentChanges: true, resourceOperations: ['create'], changeAnnotationSupport: {} },
  },
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } }, disabledSupport: true },
  },
};

/** The texts that a workspace edit makes of the files on disk, by their names. */
export function textsAfter(server, { changes, documentChanges }) {
  const files = documentChanges?.map(({ textDocument, edits }) => [textDocument.uri, edits]) ?? Object.entries(changes);
  return Object.fromEntries(
    files.map(([uri, edits]) => {
      const file = fileURLToPath(uri);
      const document = TextDocument.create(uri, 'php', 0, readFileSync(file, 'utf8'));
      return [path.relative(server.folder, file), TextDocument.applyEdits(document, edits)];
    }),
  );
}

export function actionsAt(server, name, line, character, context = {}) {
  const start = { line, character };
  return server.request('textDocument/codeAction', {
    textDocument: { uri: server.uri(name) },
    range: { start, end: start },
    context: { diagnostics: [], ...context },
  });
}
