/* A template tag that escapes whatever is put into it, unless that is the result of another such template. */
import { printable } from '../../text-report';

export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[];

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (typeof part === 'object') return part.map(sourceOf).join('');
  if (part === false || part === undefined) return '';
  return printable(String(part)).replace(/[<>&"']/g, (character) => ENTITIES[character] ?? character);
}

const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;', "'": '&#39;' };

/** The template's own indentation is dropped, since it would repeat for each step of each finding. */
export function markup(pieces: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(pieces.map((piece, at) => piece.replace(/\n\s*/g, '\n') + sourceOf(parts[at])).join(''));
}
