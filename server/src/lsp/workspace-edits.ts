/* Edits in the form that the client can apply. */
import type { ClientCapabilities, TextEdit, WorkspaceEdit } from 'vscode-languageserver/node';
import type { Edit } from '../features/fixes/fix';
import type { SourceText } from '../syntax/source-text';

export interface EditSupport {
  readonly takesVersions: boolean;
  readonly createsFiles: boolean;
  /** It has said what it can do with an edit, and creating a file is not among that. */
  readonly refusesNewFiles: boolean;
  /** It can ask the user before it applies an edit. */
  readonly confirms: boolean;
}

/** The text that an edit was computed from. */
export interface EditTarget {
  readonly uri: string;
  /** Null for a file that is not open, whose text is the one on disk. */
  readonly version: number | null;
  readonly source: SourceText;
  readonly isNew?: boolean;
}

export interface FileChange extends EditTarget {
  readonly edits: readonly Edit[];
}

const ANNOTATION = 'phaint';

export function editSupportOf({ workspace }: ClientCapabilities): EditSupport {
  const { applyEdit, workspaceEdit: stated } = workspace ?? {};
  const takesVersions = stated?.documentChanges === true;
  const createsFiles = stated?.resourceOperations?.includes('create') === true;
  return {
    takesVersions,
    createsFiles,
    refusesNewFiles: !createsFiles && (stated ?? applyEdit) !== undefined,
    confirms: takesVersions && stated.changeAnnotationSupport !== undefined,
  };
}

export function workspaceEdit(target: EditTarget, edits: readonly Edit[], support: EditSupport): WorkspaceEdit {
  return combinedEdit([{ ...target, edits }], support);
}

/** One edit for all files, so that one undo takes it back. With a `question`, the user is asked first. */
export function combinedEdit(
  files: readonly FileChange[],
  { takesVersions, createsFiles, confirms }: EditSupport,
  question?: string,
): WorkspaceEdit {
  const created = createsFiles ? files.filter(({ isNew }) => isNew) : [];
  if (!takesVersions && created.length === 0)
    return { changes: Object.fromEntries(files.map((file) => [file.uri, textEdits(file)])) };
  const asks = confirms && question !== undefined && files.length > 0;
  return {
    documentChanges: [
      ...created.map(({ uri }) => ({ kind: 'create', uri }) as const),
      ...files.map((file) => ({
        textDocument: { uri: file.uri, version: file.version },
        edits: textEdits(file).map((edit) => (asks ? { ...edit, annotationId: ANNOTATION } : edit)),
      })),
    ],
    ...(asks && { changeAnnotations: { [ANNOTATION]: { label: question, needsConfirmation: true } } }),
  };
}

function textEdits({ source, edits }: FileChange): TextEdit[] {
  return edits.map(({ span, text }) => ({
    range: { start: source.positionAt(span.start), end: source.positionAt(span.end) },
    newText: text,
  }));
}
