/* Completions in the protocol's terms. */
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { CompletionItemKind, type CompletionItem, type MarkupKind, type Position } from 'vscode-languageserver/node';
import { completionsAt, type Completion } from '../features/annotation-help';
import { markupFor } from './markup';

const KINDS: Record<Completion['kind'], CompletionItemKind> = {
  tag: CompletionItemKind.Keyword,
  parameter: CompletionItemKind.Variable,
  word: CompletionItemKind.EnumMember,
  rule: CompletionItemKind.Constant,
};

/** The protocol has no way to ask for the next list. VS Code and its forks have a command, which others would not know. */
const SUGGEST = { title: 'Suggest', command: 'editor.action.triggerSuggest' };
const KNOWS_SUGGEST = /visual studio code|vs ?code|code - oss|code-server|codium|cursor|windsurf|theia/i;

export function completionItems(
  document: TextDocument,
  position: Position,
  client: { readonly name?: string; readonly formats?: readonly MarkupKind[] },
): CompletionItem[] {
  const text = document.getText();
  return completionsAt(text, document.offsetAt(position)).map(({ label, help, kind, span }) => {
    const goesOn =
      (kind === 'tag' || kind === 'parameter') && /^[ \t]*(?:[\r\n]|\*\/|$)/.test(text.slice(span.end, span.end + 80));
    return {
      label,
      kind: KINDS[kind],
      documentation: help === '' ? undefined : markupFor(client.formats, help),
      textEdit: {
        range: { start: document.positionAt(span.start), end: document.positionAt(span.end) },
        newText: goesOn ? `${label} ` : label,
      },
      ...(goesOn && KNOWS_SUGGEST.test(client.name ?? '') && { command: SUGGEST }),
    };
  });
}
