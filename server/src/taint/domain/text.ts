/*
 * What a string does to a reader of it. Each scanner is a small automaton for one language, and a `Text` lists the
 * state that each of their states leads to. So texts can be joined and concatenated without keeping their characters.
 */
import { LEAD } from '../contexts/lead';
import type { Scanner } from '../contexts/scanner';

/** One character for each state of each scanner. */
export type Text = string;

const SCANNERS: readonly Scanner[] = [LEAD];
const MAX_CACHED = 50_000;

const OFFSETS = new Map(
  SCANNERS.map((scanner, at) => [scanner, SCANNERS.slice(0, at).reduce((sum, { states }) => sum + states, 0)]),
);
const literals = new Map<string, Text>();

function tabulate(next: (scanner: Scanner, state: number, offset: number) => number): Text {
  const codes: number[] = [];
  for (const [scanner, offset] of OFFSETS) {
    for (let state = 0; state < scanner.states; state++) codes.push(next(scanner, state, offset));
  }
  return String.fromCharCode(...codes);
}

export const EMPTY_TEXT = tabulate((_, state) => state);
export const UNKNOWN_TEXT = tabulate((scanner, state) => scanner.skip(state));

export function literalText(literal: string): Text {
  let text = literals.get(literal);
  if (text === undefined) {
    if (literals.size >= MAX_CACHED) literals.clear();
    literals.set(literal, (text = tabulate((scanner, state) => scanner.read(state, literal))));
  }
  return text;
}

export function appendText(a: Text, b: Text): Text {
  if (a === EMPTY_TEXT || b === EMPTY_TEXT) return a === EMPTY_TEXT ? b : a;
  return tabulate((_, state, offset) => b.charCodeAt(offset + a.charCodeAt(offset + state)));
}

export function joinTexts(a: Text, b: Text): Text {
  if (a === b) return a;
  return tabulate((scanner, state, offset) => {
    const first = a.charCodeAt(offset + state);
    const second = b.charCodeAt(offset + state);
    return first === second ? first : scanner.join(first, second);
  });
}

export function stateAfter(text: Text, scanner: Scanner, state = scanner.start): number {
  return text.charCodeAt((OFFSETS.get(scanner) ?? 0) + state);
}
