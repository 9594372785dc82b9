/** An automaton that follows one language through a string. States are numbered from 0. */
export interface Scanner {
  readonly states: number;
  readonly start: number;
  read(state: number, literal: string): number;
  /** Passes over text that is not known. */
  skip(state: number): number;
  /** The state that stands for two different ones. */
  join(a: number, b: number): number;
}
