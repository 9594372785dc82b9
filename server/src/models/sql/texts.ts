/* The text of a statement as a function puts it together, with holes for what is not known. */
import { scalarText, someTaint, STATEMENT_START, type TextPiece } from '../../plugin';
import { holeFor, holesIn, MAX_HOLES } from './tokens';

export interface Text {
  readonly text: string;
  /** By the number of the hole. */
  readonly holes: readonly TextPiece[];
}

const MAX_TEXTS = 6;

function literalsOf({ value }: TextPiece): string[] {
  return someTaint(value) ? [] : (value.constants ?? []).map(scalarText);
}

function isInQuotes(text: string): boolean {
  return /['"]/.test(text.replace(/'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"/g, ''));
}

/** Those that begin like a statement. */
export function textsOf(piece: TextPiece): Text[] {
  const holes: TextPiece[] = [];
  const withHole = (text: string, hole: TextPiece): string =>
    holes.length < MAX_HOLES ? text + holeFor(holes.push(hole) - 1) : text;
  const append = (text: string, next: TextPiece): string[] => {
    const isStart = text.trim() === '';
    if (!isStart && !STATEMENT_START.test(`${text} `)) return [];
    const literals = literalsOf(next).map((literal) => text + literal);
    if (literals.length > 0) return isStart ? literals.slice(0, MAX_TEXTS) : [longest(literals)];
    const drafts = isInQuotes(text) ? [] : next.drafts();
    const built = drafts.flatMap((pieces) =>
      pieces.reduce((starts, each) => starts.flatMap((start) => append(start, each)).slice(0, MAX_TEXTS), [text]),
    );
    if (isStart) return built;
    // A variable that is only a value may have been checked since it got it.
    const telling = built.filter((each) => each.length - text.length > holesIn(each.slice(text.length)).length);
    const open = telling.filter((each) => holesIn(each.slice(text.length)).length > 0);
    const isWhole = open.length > 0 || (telling.length > 0 && !someTaint(next.value));
    return [isWhole ? longest(open.length > 0 ? open : telling) : withHole(text, next)];
  };
  return [...new Set(append('', piece))].filter((text) => STATEMENT_START.test(text)).map((text) => ({ text, holes }));
}

function longest(texts: readonly string[]): string {
  return texts.reduce((best, text) => (text.length > best.length ? text : best));
}
