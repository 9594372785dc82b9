/* The requests that ask about code. All but those about comments go on to the analysis thread. */
import type { TextDocument } from 'vscode-languageserver-textdocument';
import {
  CodeActionKind,
  CodeActionTriggerKind,
  LSPErrorCodes,
  MarkupContent,
  ResponseError,
  type ClientCapabilities,
  type Connection,
  type Range,
  type RequestType,
  type ServerCapabilities,
  type TextDocuments,
} from 'vscode-languageserver/node';
import {
  ACTION_KINDS,
  FINDINGS_REQUEST,
  FIX_ALL_KIND,
  FIX_ALL_REQUEST,
  INPUTS_REQUEST,
  type Status,
} from '../../../shared/protocol';
import type { Settings } from '../../../shared/settings';
import { annotationHelpAt } from '../features/annotation-help';
import type { Span } from '../syntax/ir';
import { actionsFor, showsDisabled, takesLiterals } from './action-forms';
import type { AnalysisClient } from './analysis-client';
import type { Client } from './commands';
import { completionItems } from './completion';
import { isConfiguration } from './documents';
import { markupFor } from './markup';
import { CODE_ACTIONS, CODE_LENSES, FINDINGS, FIX_ALL, HOVER, INLAY_HINTS, INPUTS } from './messages';
import type { EditSupport } from './workspace-edits';

export function requestCapabilities(client: ClientCapabilities): ServerCapabilities {
  const codeActionKinds = [CodeActionKind.QuickFix, ...Object.values(ACTION_KINDS), FIX_ALL_KIND];
  return {
    hoverProvider: true,
    inlayHintProvider: true,
    codeLensProvider: {},
    completionProvider: { triggerCharacters: ['@', '$', ' '] },
    codeActionProvider: takesLiterals(client) ? { codeActionKinds } : true,
  };
}

function rangeOf(document: TextDocument, { start, end }: Span): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export interface ServerState extends Client {
  readonly clientName: string | undefined;
  readonly settings: Settings;
  readonly editSupport: EditSupport;
  whenIdle(): Promise<Status>;
}

export function answerRequests(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
  analysis: AnalysisClient,
  server: ServerState,
): void {
  /** An empty list would pass for a clean project, so it waits for a whole one, or fails. */
  async function list<Params, Result>(type: RequestType<Params, Result, void>, params: Params): Promise<Result> {
    for (;;) {
      const { failure } = await server.whenIdle();
      if (failure !== undefined) throw new ResponseError(LSPErrorCodes.RequestFailed, failure);
      const answer = await analysis.request(type, params);
      if (answer !== null) return answer;
    }
  }

  connection.onHover(async ({ textDocument: { uri }, position }) => {
    if (isConfiguration(uri)) return null;
    const formats = server.capabilities.textDocument?.hover?.contentFormat;
    const document = documents.get(uri);
    const help = document && annotationHelpAt(document.getText(), document.offsetAt(position));
    if (help) return { contents: markupFor(formats, help.markdown), range: rangeOf(document, help.span) };
    const hover = await analysis.request(HOVER, { uri, position });
    return hover && MarkupContent.is(hover.contents)
      ? { ...hover, contents: markupFor(formats, hover.contents.value) }
      : hover;
  });
  connection.onCompletion(({ textDocument: { uri }, position }) => {
    const document = documents.get(uri);
    if (!document || isConfiguration(uri)) return [];
    const formats = server.capabilities.textDocument?.completion?.completionItem?.documentationFormat;
    return completionItems(document, position, { name: server.clientName, formats });
  });
  connection.onCodeLens(({ textDocument: { uri } }) =>
    isConfiguration(uri) ? [] : analysis.request(CODE_LENSES, { uri }),
  );
  connection.languages.inlayHint.on(({ textDocument: { uri }, range }) =>
    server.settings.inlayHints ? analysis.request(INLAY_HINTS, { uri, range }) : [],
  );
  connection.onCodeAction(async ({ textDocument: { uri }, range, context: { only, triggerKind } }) => {
    if (isConfiguration(uri)) return [];
    const { capabilities, editSupport: support } = server;
    const isAutomatic = triggerKind === CodeActionTriggerKind.Automatic;
    const actions = (await analysis.request(CODE_ACTIONS, { uri, range, only, isAutomatic, support })) ?? [];
    // A menu that lists Fix All among others is no wish to run it.
    if (!showsDisabled(capabilities) && only?.every((kind) => kind.startsWith(CodeActionKind.SourceFixAll)))
      for (const { disabled } of actions) if (disabled) server.inform(disabled.reason);
    return actionsFor(capabilities, uri, actions);
  });
  connection.onRequest(FINDINGS_REQUEST, () => list(FINDINGS, {}));
  connection.onRequest(INPUTS_REQUEST, () => list(INPUTS, {}));
  connection.onRequest(FIX_ALL_REQUEST, () => list(FIX_ALL, { support: server.editSupport }));
}
