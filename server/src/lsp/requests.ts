/* The requests that ask about code. All but those about comments go on to the analysis thread. */
import type { TextDocument } from 'vscode-languageserver-textdocument';
import {
  CodeActionKind,
  CompletionItemKind,
  MarkupKind,
  type Connection,
  type Range,
  type ServerCapabilities,
  type TextDocuments,
} from 'vscode-languageserver/node';
import { ACTION_KINDS, FINDINGS_REQUEST, FIX_ALL_KIND, INPUTS_REQUEST } from '../../../shared/protocol';
import type { Settings } from '../../../shared/settings';
import { annotationHelpAt, completionsAt, type Completion } from '../features/annotation-help';
import type { Span } from '../syntax/ir';
import type { AnalysisClient } from './analysis-client';
import { CODE_ACTIONS, FINDINGS, HOVER, INLAY_HINTS, INPUTS } from './messages';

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

export function answerRequests(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
  analysis: AnalysisClient,
  settings: () => Settings,
): void {
  connection.onHover(({ textDocument: { uri }, position }) => {
    const document = documents.get(uri);
    const help = document && annotationHelpAt(document.getText(), document.offsetAt(position));
    if (help)
      return { contents: { kind: MarkupKind.Markdown, value: help.markdown }, range: rangeOf(document, help.span) };
    return analysis.request(HOVER, { uri, position });
  });
  connection.onCompletion(({ textDocument: { uri }, position }) => {
    const document = documents.get(uri);
    if (!document) return [];
    return completionsAt(document.getText(), document.offsetAt(position)).map(({ label, help, kind, span }) => ({
      label,
      kind: COMPLETION_KINDS[kind],
      documentation: help === '' ? undefined : { kind: MarkupKind.Markdown, value: help },
      textEdit: { range: rangeOf(document, span), newText: label },
    }));
  });
  connection.languages.inlayHint.on(({ textDocument: { uri }, range }) =>
    settings().inlayHints ? analysis.request(INLAY_HINTS, { uri, range }) : [],
  );
  connection.onCodeAction(
    async ({ textDocument: { uri }, range, context: { only } }) =>
      (await analysis.request(CODE_ACTIONS, { uri, range, only })) ?? [],
  );
  connection.onRequest(
    FINDINGS_REQUEST,
    async () => (await analysis.request(FINDINGS, {})) ?? { findings: [], problems: [] },
  );
  connection.onRequest(INPUTS_REQUEST, async () => (await analysis.request(INPUTS, {})) ?? []);
}
