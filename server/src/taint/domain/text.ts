/*
 * What a string does to a reader of it. Each scanner is a small automaton for one language, and a `Text` lists the
 * state that each of their states leads to. So texts can be joined and concatenated without keeping their characters.
 */
import { SHELL } from '../contexts/commands';
import { Content, CONTENT_TYPE } from '../contexts/content-type';
import type { Context } from '../contexts/context';
import { HTML, IN_OTHER_CONTENT, IN_TEXT } from '../contexts/html';
import { LEAD } from '../contexts/lead';
import { CLOSING, SQL } from '../contexts/quotes';
import { type Scanner } from '../contexts/scanner';
import { SEGMENT } from '../contexts/segments';
import { ADDRESS, HEADER } from '../contexts/url';
import { contextsIn, placesOf, placesWith, Variant } from '../contexts/variants';
import { ContextMap } from './context-map';

const SCANNERS: readonly Scanner[] = [HTML, LEAD, SQL, CLOSING, SHELL, ADDRESS, SEGMENT, HEADER, CONTENT_TYPE];
const MAX_CACHED = 100_000;

const OFFSETS = new Map(
  SCANNERS.map((scanner, at) => [scanner, SCANNERS.slice(0, at).reduce((sum, { states }) => sum + states, 0)]),
);

/** Interned: equal texts are the same object. */
export class Text {
  readonly appended = new Map<Text, Text>();
  readonly joined = new Map<Text, Text>();
  asPrefix: ContextMap | undefined;
  asMarkup: Text | undefined;

  /** `table` has one character for each state of each scanner. */
  constructor(
    readonly table: string,
    /** What checks have shown of it, in bits that models define. A text that is joined with another loses them. */
    readonly notes = 0,
  ) {}
}

const interned = new Map<string, Text>();
const literals = new Map<string, Text>();

function textWith(codes: readonly number[]): Text {
  const table = String.fromCharCode(...codes);
  let text = interned.get(table);
  if (!text) interned.set(table, (text = new Text(table)));
  return text;
}

const noted = new Map<string, Text>();

export function textWithNotes({ table, notes }: Text, added: number): Text {
  const key = `${notes | added} ${table}`;
  let text = noted.get(key);
  if (!text) noted.set(key, (text = new Text(table, notes | added)));
  return text;
}

function tabulate(next: (scanner: Scanner, state: number, offset: number) => number): Text {
  const codes: number[] = [];
  for (const [scanner, offset] of OFFSETS) {
    for (let state = 0; state < scanner.states; state++) codes.push(next(scanner, state, offset));
  }
  return textWith(codes);
}

export const EMPTY_TEXT = tabulate((_, state) => state);
export const UNKNOWN_TEXT = tabulate((scanner, state) => scanner.skip(state));
/** Reads like any unknown text, but is another object, and so is lost when it is joined with one. */
export const ENCODED_TEXT = new Text(UNKNOWN_TEXT.table);
/** As output: all that follows is not read as HTML. */
export const OTHER_CONTENT = tabulate((scanner, state) => (scanner === HTML ? IN_OTHER_CONTENT : state));
/** As output: all that follows is a new page. */
export const NEW_PAGE = tabulate((scanner, state) => (scanner === HTML ? IN_TEXT : state));

export function literalText(literal: string): Text {
  let text = literals.get(literal);
  if (text === undefined) {
    if (literals.size >= MAX_CACHED) literals.clear();
    text =
      literal === ''
        ? EMPTY_TEXT
        : textWith(([] as number[]).concat(...SCANNERS.map((scanner) => scanner.read(literal))));
    literals.set(literal, text);
  }
  return text;
}

export function appendText(a: Text, b: Text): Text {
  if (a === EMPTY_TEXT || b === EMPTY_TEXT) return a === EMPTY_TEXT ? b : a;
  let text = a.appended.get(b);
  if (!text) {
    text = tabulate((_, state, offset) => b.table.charCodeAt(offset + a.table.charCodeAt(offset + state)));
    a.appended.set(b, text);
  }
  return text;
}

export function joinTexts(a: Text, b: Text): Text {
  if (a === b) return a;
  let text = a.joined.get(b);
  if (!text) {
    text = tabulate((scanner, state, offset) => {
      const first = a.table.charCodeAt(offset + state);
      const second = b.table.charCodeAt(offset + state);
      return first === second ? first : scanner.join(first, second);
    });
    a.joined.set(b, text);
  }
  return text;
}

export function stateAfter(text: Text, scanner: Scanner, state = 0): number {
  return text.table.charCodeAt((OFFSETS.get(scanner) ?? 0) + state);
}

const ENTRIES = new Map(
  SCANNERS.flatMap((scanner) =>
    scanner.entries.map(([context, start, contextsOf]) => [
      context,
      (text: Text) => contextsOf(stateAfter(text, scanner, start)),
    ]),
  ),
);

const VARYING = new Map(
  SCANNERS.flatMap((scanner) =>
    (scanner.varying ?? []).map(([place, start, placesIn]) => [
      place,
      (text: Text) => placesIn(stateAfter(text, scanner, start)),
    ]),
  ),
);

/** What a text does to the tainted text that follows it. */
export function asPrefix(text: Text): ContextMap {
  return (text.asPrefix ??= ContextMap.byVariant(
    (context, variant) =>
      VARYING.get(placesOf(context, variant))?.(text) ?? placesOf(ENTRIES.get(context)?.(text) ?? context, variant),
  ));
}

/** Where a text that starts in a context ends, as its author reads it. */
export function contextAfterText(text: Text, start: Context): Context {
  return contextsIn(asPrefix(text).landsAt(placesOf(start)) & ~placesWith(Variant.Flipped));
}

/** Without what the text does in other languages than HTML. */
export function asMarkup(text: Text): Text {
  return (text.asMarkup ??= tabulate((scanner, state) => (scanner === HTML ? stateAfter(text, HTML, state) : state)));
}

/** What a header with this text makes the page, if it says. It is open if a variable holds the type. */
export function contentAfter(header: Text): 'html' | 'other' | 'download' | 'open' | undefined {
  const state: Content = stateAfter(header, CONTENT_TYPE);
  if (state === Content.Open) return 'open';
  if (state === Content.Download) return 'download';
  return state === Content.Html ? 'html' : state === Content.Other ? 'other' : undefined;
}
