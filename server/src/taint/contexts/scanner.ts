import { Context } from './context';
import type { Places } from './variants';

/** An automaton that follows one language through a string. States are numbered from 0, which is the start. */
export interface Scanner {
  readonly states: number;
  /** The state that a literal leads to, for each state. */
  read(literal: string): number[];
  /** Passes over text that is not known. */
  skip(state: number): number;
  /** The state that stands for two different ones. */
  join(a: number, b: number): number;
  /** For each context: the state that a text starts in there, and the contexts that each state stands for. */
  readonly entries: readonly Entry[];
  /** The same for a single place from which a text may lead to another variant. It overrides the entry of its context. */
  readonly varying?: readonly (readonly [place: Places, start: number, placesOf: (state: number) => Places])[];
}

export type Entry = readonly [context: Context, start: number, contextsOf: (state: number) => Context];

/** Where a literal that starts in a context ends. */
export function contextAfter(scanner: Scanner, context: Context, literal: string): Context {
  const [, start = 0, contextsOf] = scanner.entries.find(([each]) => each === context) ?? [];
  return contextsOf?.(scanner.read(literal)[start] ?? start) ?? Context.None;
}

export function forEachState(states: number, read: (state: number, literal: string) => number): Scanner['read'] {
  const all = Array.from({ length: states }, (_, state) => state);
  return (literal) => all.map((state) => read(state, literal));
}
