/* The commands that code actions and lenses name. The client hands them back to the server. */
import {
  ErrorCodes,
  Location,
  LSPErrorCodes,
  ResponseError,
  WorkspaceEdit,
  type ClientCapabilities,
  type Command,
  type Connection,
} from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';

const SHOW_COMMAND = 'phaint.server.show';
const APPLY_COMMAND = 'phaint.server.apply';
export const ACTION_COMMANDS = [SHOW_COMMAND, APPLY_COMMAND];

export function showing(title: string, place: Location): Command {
  return { title, command: SHOW_COMMAND, arguments: [place] };
}

/** `place` is shown afterwards. */
export function applying(title: string, edit: WorkspaceEdit, place?: Location): Command {
  return { title, command: APPLY_COMMAND, arguments: place ? [edit, place] : [edit] };
}

export interface Client {
  readonly capabilities: ClientCapabilities;
  inform(message: string): void;
}

export async function runCommand(
  connection: Connection,
  client: Client,
  command: string,
  [first, second]: readonly unknown[] = [],
): Promise<null> {
  const invalid = (message: string): ResponseError => new ResponseError(ErrorCodes.InvalidParams, message);
  if (command === APPLY_COMMAND) {
    if (!WorkspaceEdit.is(first)) throw invalid(`${command} takes a workspace edit.`);
    const { applied, failureReason = 'the editor gave no reason' } = await connection.workspace.applyEdit(first);
    if (!applied) throw new ResponseError(LSPErrorCodes.RequestFailed, `The fix was not applied: ${failureReason}.`);
    return second === undefined ? null : runCommand(connection, client, SHOW_COMMAND, [second]);
  }
  if (command !== SHOW_COMMAND) throw invalid(`Unknown command ${command}`);
  if (!Location.is(first) || !/^(?:file|untitled):/.test(first.uri))
    throw invalid(`${command} takes a place in a file.`);
  const { uri, range } = first;
  if (client.capabilities.window?.showDocument?.support)
    await connection.window.showDocument({ uri, selection: range, takeFocus: true });
  else client.inform(`See ${URI.parse(uri).fsPath}, line ${range.start.line + 1}.`);
  return null;
}
