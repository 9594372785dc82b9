/*
 * A function such as `translate($text)` or `setting($name)` has thousands of callers, each with a key of its own. What
 * it takes from shared state differs only for the few keys that input is stored under, so the other calls share a graph.
 */
import { BY_KEY, Guess, LOW } from '../domain/guesses';
import type { Path } from '../graph/paths';
import type { Derivation, Fact } from './facts';

export class StoredKeys {
  /** In lower case, like the constants below. */
  private readonly keys = new Set<string>();
  private readonly prefixes = new Set<string>();
  private readonly unmatched = new Map<string, (() => void)[]>();

  /** `prefix` is all that is known of a key under which input is saved. */
  note({ steps }: Path, prefix: string | undefined): void {
    for (const step of steps)
      if (step.is === 'key' || step.is === 'field') this.add(this.keys, step.name, (key, text) => key.includes(text));
    if (prefix !== undefined) this.add(this.prefixes, prefix, (key, text) => text.startsWith(key));
  }

  private add(known: Set<string>, name: string, fits: (key: string, constant: string) => boolean): void {
    const key = name.toLowerCase();
    if (known.has(key)) return;
    known.add(key);
    for (const [constant, waiting] of this.unmatched) {
      if (!fits(key, constant)) continue;
      this.unmatched.delete(constant);
      for (const onMatch of waiting) onMatch();
    }
  }

  /** A callee may put a prefix or a suffix to a constant. */
  matches(constant: string): boolean {
    const text = constant.toLowerCase();
    if (this.unmatched.has(text)) return false;
    for (const key of this.keys) if (key.includes(text)) return true;
    for (const prefix of this.prefixes) if (text.startsWith(prefix)) return true;
    return false;
  }

  whenMatched(constant: string, onMatch: () => void): void {
    const text = constant.toLowerCase();
    if (!this.unmatched.get(text)?.push(onMatch)) this.unmatched.set(text, [onMatch]);
  }
}

/** Whether a caller's key may pick this output from a table in the code, from a store or from the request. */
export function dependsOnKey(output: Fact): boolean {
  if (output.doubt >= LOW) return false;
  if (!someStepSinceCell(output, readsSharedState)) return true;
  return someStepSinceCell(output, (via) => via.is === 'wire' && (via.edge.taint.guesses & BY_KEY) !== 0);
}

function readsSharedState(via: Derivation): boolean {
  const written = via.is === 'wire' ? via.from?.via : undefined;
  return written?.is === 'store' && !(written.guesses & Guess.Stored);
}

/** Whether it was read from shared state by a key that was not known. */
export function isByChance(output: Fact): boolean {
  return output.doubt < LOW && someStepSinceCell(output, (via) => 'guesses' in via && (via.guesses & BY_KEY) !== 0);
}

function someStepSinceCell(output: Fact, test: (via: Derivation) => boolean): boolean {
  const facts = new Set([output]);
  for (const { via } of facts) {
    if (via.is === 'start' || via.is === 'store') continue;
    if (test(via)) return true;
    if (via.from) facts.add(via.from);
    if (via.is === 'through') facts.add(via.inner);
  }
  return false;
}
