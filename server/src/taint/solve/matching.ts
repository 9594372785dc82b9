/* Whether a read, such as `$a['x']->y`, gets the part of a value that is tainted. */
import { Guess } from '../domain/guesses';
import { guessToMeet } from '../domain/open-keys';
import {
  ANY_KEY,
  BOUND,
  ELEMENTS,
  fieldName,
  INSTANCE,
  isText,
  KEYS,
  LISTED,
  NAME,
  OWN_TEXT,
  STRING,
  type Step,
} from '../domain/origin';
import { isIntegerKey } from '../domain/value';
import { KEYS_OR_STRING_STEP, KEYS_STEP, OBJECT_STEP, unnamedStep, type Path, type PathStep } from '../graph/paths';

export interface Match {
  /** The tainted part of what is read. */
  readonly path: Path;
  readonly guesses: Guess;
}

/** `whole` is the empty path. `isShared` says that the value is in a cell. */
export function readAlong(start: Path, steps: readonly Step[], whole: Path, isShared: boolean): Match | undefined {
  let path = start;
  let guesses = Guess.None;
  for (let at = 0; at < steps.length; at++) {
    const step = steps[at] ?? '';
    const { head, tail } = path;
    if (!head || !tail) return steps.includes(INSTANCE, at) ? undefined : { path, guesses };
    if (step === INSTANCE) {
      if (head.is === 'field' || head.is === 'class' || head.is === 'object') continue;
      return undefined;
    }
    if (step === STRING) return head.is === 'string' || isEvery(head) ? { path: whole, guesses } : undefined;
    if (step === OWN_TEXT && head.is === 'key' && !isIntegerKey(head.name)) return undefined;
    if (isText(step) || step === NAME) {
      const guess = step === NAME ? inName(head, tail) : inText(path);
      return guess === undefined ? undefined : { path: whole, guesses: guesses | guess };
    }
    const guess = reaches(step, head, isShared);
    if (guess === undefined) return undefined;
    guesses |= guess;
    // A character of a string is a string, and an element of a list of objects is one of them.
    const isKept = head.is === 'string' || (head === OBJECT_STEP && step !== KEYS && fieldName(step) === undefined);
    path = isKept ? path : tail;
  }
  return { path, guesses };
}

/** Here and below: the guess that it takes, or undefined if the read misses the part. */
function inText(path: Path): Guess | undefined {
  let guess = Guess.None;
  for (let rest: Path | undefined = path; rest?.head; rest = rest.tail) {
    if (rest.head.is === 'bound' || rest.head === KEYS_OR_STRING_STEP) return undefined;
    if (rest.head.is === 'field') guess = Guess.WholeObject;
  }
  return guess;
}

/** A callable's name is a string, or one of the two strings in a pair. */
function inName(head: PathStep, tail: Path): Guess | undefined {
  const isString = tail.head === undefined || tail.head.is === 'string';
  const isInPair = head.is === 'key' && (head.name === '0' || head.name === '1');
  return head.is === 'string' || isEvery(head) || (isInPair && isString) ? Guess.None : undefined;
}

function reaches(step: Step, head: PathStep, isShared: boolean): Guess | undefined {
  const sure = (isHit: boolean): Guess | undefined => (isHit ? Guess.None : undefined);
  if (step === BOUND || head.is === 'bound') return sure(step === BOUND && head.is === 'bound');
  if (step === KEYS || head.is === 'keys') return sure(step === KEYS && (head.is === 'keys' || isEvery(head)));
  if (head.is === 'class') return undefined;
  if (step === ELEMENTS) return Guess.None;
  const byChance = isShared ? Guess.SharedKey : Guess.ComputedKey;
  const isNamed = head.is === 'key' || head.is === 'field';
  if (step === ANY_KEY && head.is === 'shared') return Guess.SharedKey;
  if (step === ANY_KEY) return isNamed && !isIntegerKey(head.name) ? byChance : Guess.None;
  if (step === LISTED)
    return sure(isNamed ? isIntegerKey(head.name) : isEvery(head) || head.is === 'listed' || head.is === 'string');
  const name = fieldName(step) ?? step;
  if (isNamed) return head.name === name ? Guess.None : guessToMeet(head.name, name, byChance);
  if (!('except' in head)) return sure(isIntegerKey(name));
  if (head.except.has(name)) return undefined;
  if (head.is === 'listed') return sure(isIntegerKey(name));
  if (isIntegerKey(name) || (head.is !== 'computed' && head.is !== 'shared')) return Guess.None;
  return head.is === 'shared' ? Guess.SharedKey : Guess.ComputedKey;
}

/** Whether a value that is tainted here can be an object with methods. */
export function mayBeObject({ head }: Path): boolean {
  if (!head || head.is === 'string' || head.is === 'keys' || head.is === 'listed') return false;
  return head.is === 'key' ? !isIntegerKey(head.name) : head.is !== 'all';
}

function isEvery({ is }: PathStep): boolean {
  return is === 'all' || is === 'object';
}

/** What is left of a part once those that `only` excepts have been replaced. */
export function without(path: Path, only: PathStep): Path | undefined {
  const { head, tail } = path;
  if (only === KEYS_OR_STRING_STEP) return head === KEYS_STEP ? tail?.under(only) : path;
  if (!head || !tail) return path.under(only);
  if (!('except' in only)) return path;
  if (head.is === 'key' || head.is === 'field') return only.except.has(head.name) ? undefined : path;
  if (!('except' in head) || [...only.except].every((name) => head.except.has(name))) return path;
  return tail.under(unnamedStep(head.is, [...head.except, ...only.except]));
}
