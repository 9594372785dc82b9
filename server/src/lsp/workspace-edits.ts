/* Edits in the form that the client can apply. */
import type { ClientCapabilities, WorkspaceEdit } from 'vscode-languageserver/node';
import type { Edit } from '../features/fixes/fix';
import type { SourceText } from '../syntax/source-text';

export interface EditSupport {
  readonly takesVersions: boolean;
  readonly createsFiles: boolean;
}

/** The text that an edit was computed from. */
export interface EditTarget {
  readonly uri: string;
  /** Null for a file that is not open, whose text is the one on disk. */
  readonly version: number | null;
  readonly source: SourceText;
  readonly isNew?: boolean;
}

export function editSupportOf({ workspace }: ClientCapabilities): EditSupport {
  const { documentChanges, resourceOperations } = workspace?.workspaceEdit ?? {};
  return { takesVersions: documentChanges === true, createsFiles: resourceOperations?.includes('create') === true };
}

export function workspaceEdit(
  { uri, version, source, isNew }: EditTarget,
  changes: readonly Edit[],
  { takesVersions, createsFiles }: EditSupport,
): WorkspaceEdit {
  const edits = changes.map(({ span, text }) => ({
    range: { start: source.positionAt(span.start), end: source.positionAt(span.end) },
    newText: text,
  }));
  const versioned = { textDocument: { uri, version }, edits };
  if (isNew && createsFiles) return { documentChanges: [{ kind: 'create', uri }, versioned] };
  return takesVersions ? { documentChanges: [versioned] } : { changes: { [uri]: edits } };
}
