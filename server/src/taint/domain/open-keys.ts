/* Keys of which only the ends are known, such as `$prefix . 'name'`. Two whose ends differ cannot be equal. */
import { Guess } from './guesses';
import type { Step } from './origin';

const GAP = '…';

export function openKey(start: string, end: string): Step {
  return GAP + start + GAP + end;
}

export function isOpenKey(key: Step): boolean {
  return key.startsWith(GAP);
}

function endsOf(key: Step): readonly [start: string, end: string] {
  const gap = key.indexOf(GAP, 1);
  return [key.slice(1, gap), key.slice(gap + 1)];
}

/** What it takes for two different keys to name one element. Undefined if they cannot. */
export function guessToMeet(a: Step, b: Step, byChance: Guess): Guess | undefined {
  if (!isOpenKey(a)) return isOpenKey(b) ? guessToMeet(b, a, byChance) : undefined;
  const [start, end] = endsOf(a);
  if (!isOpenKey(b)) return b.startsWith(start) && b.endsWith(end) ? byChance : undefined;
  const [otherStart, otherEnd] = endsOf(b);
  const mayStartAlike = start.startsWith(otherStart) || otherStart.startsWith(start);
  const mayEndAlike = end.endsWith(otherEnd) || otherEnd.endsWith(end);
  // `$prefix . 'id'` can be `$other . 'user_id'`, but is seldom meant to.
  return mayStartAlike && mayEndAlike ? Guess.ComputedKey | Guess.SharedKey : undefined;
}
