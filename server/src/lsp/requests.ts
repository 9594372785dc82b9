/* The requests that ask about code. All but those about comments go on to the analysis thread. */
import type { TextDocument } from 'vscode-languageserver-textdocument';
import {
  CodeActionKind,
  CompletionItemKind,
  LSPErrorCodes,
  MarkupKind,
  ResponseError,
  type Connection,
  type Range,
  type RequestType,
  type ServerCapabilities,
  type TextDocuments,
} from 'vscode-languageserver/node';
import { ACTION_KINDS, FINDINGS_REQUEST, FIX_ALL_KIND, INPUTS_REQUEST, type Status } from '../../../shared/protocol';
import type { Settings } from '../../../shared/settings';
import { annotationHelpAt, completionsAt, type Completion } from '../features/annotation-help';
import type { Span } from '../syntax/ir';
import type { AnalysisClient } from './analysis-client';
import { isConfiguration } from './documents';
import { CODE_ACTIONS, FINDINGS, HOVER, INLAY_HINTS, INPUTS } from './messages';
import type { EditSupport } from './workspace-edits';

export const REQUEST_CAPABILITIES: ServerCapabilities = {
  hoverProvider: true,
  inlayHintProvider: true,
  completionProvider: { triggerCharacters: ['@', '$'] },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, ...Object.values(ACTION_KINDS), FIX_ALL_KIND] },
};

const COMPLETION_KINDS: Record<Completion['kind'], CompletionItemKind> = {
  tag: CompletionItemKind.Keyword,
  parameter: CompletionItemKind.Variable,
  word: CompletionItemKind.EnumMember,
  rule: CompletionItemKind.Constant,
};

function rangeOf(document: TextDocument, { start, end }: Span): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export interface ServerState {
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
  async function list<Result>(type: RequestType<object, Result, void>): Promise<Result> {
    for (;;) {
      const { failure } = await server.whenIdle();
      if (failure !== undefined) throw new ResponseError(LSPErrorCodes.RequestFailed, failure);
      const answer = await analysis.request(type, {});
      if (answer !== null) return answer;
    }
  }

  connection.onHover(({ textDocument: { uri }, position }) => {
    if (isConfiguration(uri)) return null;
    const document = documents.get(uri);
    const help = document && annotationHelpAt(document.getText(), document.offsetAt(position));
    if (help)
      return { contents: { kind: MarkupKind.Markdown, value: help.markdown }, range: rangeOf(document, help.span) };
    return analysis.request(HOVER, { uri, position });
  });
  connection.onCompletion(({ textDocument: { uri }, position }) => {
    const document = documents.get(uri);
    if (!document || isConfiguration(uri)) return [];
    return completionsAt(document.getText(), document.offsetAt(position)).map(({ label, help, kind, span }) => ({
      label,
      kind: COMPLETION_KINDS[kind],
      documentation: help === '' ? undefined : { kind: MarkupKind.Markdown, value: help },
      textEdit: { range: rangeOf(document, span), newText: label },
    }));
  });
  connection.languages.inlayHint.on(({ textDocument: { uri }, range }) =>
    server.settings.inlayHints ? analysis.request(INLAY_HINTS, { uri, range }) : [],
  );
  connection.onCodeAction(async ({ textDocument: { uri }, range, context: { only } }) =>
    isConfiguration(uri)
      ? []
      : ((await analysis.request(CODE_ACTIONS, { uri, range, only, support: server.editSupport })) ?? []),
  );
  connection.onRequest(FINDINGS_REQUEST, () => list(FINDINGS));
  connection.onRequest(INPUTS_REQUEST, () => list(INPUTS));
}
