/* Code actions in the form that the client understands. */
import {
  TextDocumentEdit,
  type ClientCapabilities,
  type CodeAction,
  type Command,
  type Location,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { applying, showing } from './commands';

/** One that says nothing of code actions, and could not apply a command's edit either, is best served by literals. */
export function takesLiterals({ textDocument, workspace }: ClientCapabilities): boolean {
  const { codeAction } = textDocument ?? {};
  return codeAction?.codeActionLiteralSupport !== undefined || (codeAction === undefined && !workspace?.applyEdit);
}

/** The first change to another file than the one that the user is looking at. */
function placeElsewhere({ changes = {}, documentChanges = [] }: WorkspaceEdit, own: string): Location | undefined {
  const files = [
    ...Object.entries(changes),
    ...documentChanges.flatMap((each) =>
      TextDocumentEdit.is(each) ? [[each.textDocument.uri, each.edits] as const] : [],
    ),
  ];
  const [uri, edits = []] = files.find(([each]) => each !== own) ?? [];
  // Only the earliest is sure to be in the same place afterwards.
  const [start] = edits.map(({ range }) => range.start).sort((a, b) => a.line - b.line || a.character - b.character);
  return uri === undefined || !start ? undefined : { uri, range: { start, end: start } };
}

export function actionsFor(
  capabilities: ClientCapabilities,
  uri: string,
  actions: readonly CodeAction[],
): (CodeAction | Command)[] {
  const isLiteral = takesLiterals(capabilities);
  return actions.flatMap((action): (CodeAction | Command)[] => {
    const { title, edit } = action;
    if (!edit) return showsDisabled(capabilities) ? [action] : [];
    const place = placeElsewhere(edit, uri);
    if (!isLiteral) return [applying(title, edit, place)];
    return [place ? { ...action, command: showing('Show the change', place) } : action];
  });
}

export function showsDisabled(capabilities: ClientCapabilities): boolean {
  return takesLiterals(capabilities) && capabilities.textDocument?.codeAction?.disabledSupport === true;
}
