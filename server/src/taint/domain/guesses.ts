/* Where the engine cannot tell whether a flow goes on, it lets it go on and notes a guess. Guesses add up to a doubt. */

/** Bits of a set. */
export enum Guess {
  None = 0,
  /** The writer of a global, a static or the session runs before this reader. */
  SharedState = 1 << 0,
  /** The object that is read is the one that was written. Only their class is known. */
  AnyObject = 1 << 1,
  /** A computed key names the tainted element. */
  ComputedKey = 1 << 2,
  /** The same in shared state, where many unrelated values are kept side by side. */
  SharedKey = 1 << 3,
  /** A bound has merged the parts of a value. */
  MergedKeys = 1 << 4,
  /** An object of an unknown class, used as text, shows this property. */
  WholeObject = 1 << 5,
  /** Code that is not in the project passes its argument on. */
  UnknownCode = 1 << 6,
  /** So does a callback that was stored elsewhere. */
  UnknownCallback = 1 << 7,
  /** So does one that an event system calls with any arguments. */
  UnknownListener = 1 << 8,
  /** Of the classes that the receiver may have, it has the one that returns input. */
  Override = 1 << 9,
  /** The receiver's class is unknown, and the method of this name is meant. */
  Namesake = 1 << 10,
  /** The same where many classes have the name. Beside `Namesake`: the call points to another class. */
  CommonName = 1 << 11,
  /** The exception is thrown on the way that ends in this handler. */
  Thrown = 1 << 12,
  /** An attacker controls a source that is mostly out of reach, such as the `Host` header. */
  RareSource = 1 << 13,
  /** Text is still meant as plain text far from where it was escaped, or behind a switch. */
  StillPlainText = 1 << 14,
  /** Beside `AnyObject`: the program makes objects of that class in many places. */
  CommonClass = 1 << 15,
  /** What is read from a database, a cache or a file is what was saved under the same name. */
  Stored = 1 << 16,
  /** A column that is named like a number, such as `user_id`, takes text. */
  TextColumn = 1 << 17,
  /** A saved address, root folder or pattern is an attacker's, and not a setting that is meant to be one. */
  NoSetting = 1 << 18,
  /** A check or a cleaner on the way, which cannot be judged, lets an attack pass. */
  WeakCheck = 1 << 19,
  /** Input that only completes a name, or stands escaped in a string of code, makes that harmful. */
  NamePart = 1 << 20,
  /** An attacker controls the arguments of a script for the command line. */
  CommandLine = 1 << 21,
  /** A route that is not seen leads to a method, or fills its parameter. */
  Unrouted = 1 << 22,
  /** A call that does harm only under some settings, or with some other server, does so here. */
  NarrowUse = 1 << 23,
  /** An attacker gets to make a choice that code mostly leaves to an operator, such as that of the database's host. */
  Intended = 1 << 24,
  /** Beside `UnknownCode`: its name says that it counts, tests, changes or looks something up. */
  Lookup = 1 << 25,
  /** CSS that the input writes does harm, although no current browser runs a script in it. */
  Style = 1 << 26,
  /** A bound has left a callee as it is for any call, and this call's keys and switches let the input through. */
  AnyCall = 1 << 27,
  /** Output that is there for debugging is switched on. */
  Debugging = 1 << 28,
  /** A path that can lead just one folder upwards reaches a file that matters. */
  OneFolderUp = 1 << 29,
}

/** A caller who knows the key can do without these. */
export const BY_KEY: Guess = Guess.ComputedKey | Guess.SharedKey;

/** From this doubt on, a finding's confidence is low. With any less it is medium, and with none it is high. */
export const LOW = 7;

/** Set from the labelled findings of the field benchmark. */
const WEIGHTS: readonly (readonly [Guess, number])[] = [
  [Guess.SharedState, 3],
  [Guess.AnyObject, 3],
  [Guess.CommonClass, 4],
  [Guess.Stored, 2],
  [Guess.TextColumn, 5],
  [Guess.NoSetting, 5],
  [Guess.Style, 5],
  [Guess.WeakCheck, LOW],
  [Guess.NamePart, LOW],
  [Guess.CommandLine, LOW],
  [Guess.Unrouted, LOW],
  [Guess.ComputedKey, 2],
  [Guess.SharedKey, 5],
  [Guess.MergedKeys, 5],
  [Guess.AnyCall, 3],
  [Guess.Debugging, LOW],
  [Guess.WholeObject, 5],
  [Guess.UnknownCode, 2],
  [Guess.Lookup, 5],
  [Guess.NarrowUse, 5],
  [Guess.OneFolderUp, 5],
  [Guess.Intended, LOW],
  [Guess.UnknownCallback, 5],
  [Guess.UnknownListener, LOW],
  [Guess.Override, 2],
  [Guess.Namesake, 1],
  [Guess.CommonName, 6],
  [Guess.Thrown, 2],
  [Guess.RareSource, 5],
  [Guess.StillPlainText, LOW],
];

const doubts = new Map<Guess, number>();

export function doubtOf(guesses: Guess): number {
  if (guesses === Guess.None) return 0;
  let doubt = doubts.get(guesses);
  if (doubt === undefined) {
    doubt = WEIGHTS.reduce((sum, [guess, weight]) => (guesses & guess ? sum + weight : sum), 0);
    doubts.set(guesses, doubt);
  }
  return doubt;
}

/** For a flow that has two ways. */
export function safer(a: Guess, b: Guess): Guess {
  return a === b || (doubtOf(a) - doubtOf(b) || a - b) < 0 ? a : b;
}
