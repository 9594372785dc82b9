/* Markdown for the client: making text safe in it, and doing without it. */
import { MarkupKind, type MarkupContent } from 'vscode-languageserver/node';

/** A fenced block, a span of code, an escaped character, or the mark of bold text: all that Phaint writes. */
const MARKUP = /^(`{3,})text\n([^]*?)\n\1$|\\([^\w\s])|(`+)(?!`)(.+?)(?<!`)\4(?!`)|\*\*/gm;

/** Quoted code and names of files must not become a link or an element. */
export function escaped(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&~|$#!:]/g, '\\$&');
}

function plainText(markdown: string): string {
  return markdown.replace(
    MARKUP,
    (_whole, _fence, block?: string, character?: string, _ticks?: string, code?: string) =>
      block ?? character ?? (code?.includes('`') ? code.slice(1, -1) : code) ?? '',
  );
}

/** `formats` are the client's, the preferred one first. One that names none gets Markdown. */
export function markupFor(formats: readonly MarkupKind[] | undefined, markdown: string): MarkupContent {
  return formats === undefined || formats[0] === MarkupKind.Markdown
    ? { kind: MarkupKind.Markdown, value: markdown }
    : { kind: MarkupKind.PlainText, value: plainText(markdown) };
}
