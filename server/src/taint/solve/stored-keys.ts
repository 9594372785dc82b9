/*
 * A function such as `translate($text)` or `setting($name)` has thousands of callers, each with a key of its own. What
 * it takes from shared state differs only for the few keys that input is stored under, so the other calls share a graph.
 */
import { doubtOf, Guess, LOW } from '../domain/guesses';
import type { Path } from '../graph/paths';
import type { Fact } from './facts';

export class StoredKeys {
  /** In lower case, like the constants below. */
  private readonly keys = new Set<string>();
  private readonly unmatched = new Map<string, (() => void)[]>();

  note({ steps }: Path): void {
    for (const step of steps) {
      const key = step.is === 'key' || step.is === 'field' ? step.name.toLowerCase() : undefined;
      if (key === undefined || this.keys.has(key)) continue;
      this.keys.add(key);
      for (const [constant, waiting] of this.unmatched) {
        if (!key.includes(constant)) continue;
        this.unmatched.delete(constant);
        for (const onMatch of waiting) onMatch();
      }
    }
  }

  /** A callee may put a prefix or a suffix to a constant. */
  matches(constant: string): boolean {
    const text = constant.toLowerCase();
    if (this.unmatched.has(text)) return false;
    for (const key of this.keys) if (key.includes(text)) return true;
    return false;
  }

  whenMatched(constant: string, onMatch: () => void): void {
    const text = constant.toLowerCase();
    if (!this.unmatched.get(text)?.push(onMatch)) this.unmatched.set(text, [onMatch]);
  }
}

/** Whether a caller's key may change a finding that this output leads to, though nothing is stored under that key. */
export function dependsOnKey(output: Fact): boolean {
  if (output.doubt >= LOW) return false;
  if (output.doubt < doubtOf(Guess.SharedState)) return true;
  const facts = new Set([output]);
  for (const { via } of facts) {
    if (via.is === 'start' || via.is === 'store') continue;
    if ('guesses' in via && via.guesses & (Guess.ComputedKey | Guess.SharedKey)) return true;
    if (via.from) facts.add(via.from);
    if (via.is === 'through') facts.add(via.inner);
  }
  return false;
}
