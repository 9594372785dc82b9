/* A finding's confidence, and its guesses in plain words. */
import type { Confidence } from '../../../shared/confidence';
import { Guess, LOW } from '../taint/domain/guesses';

const SENTENCES: readonly (readonly [Guess, string])[] = [
  [Guess.RareSource, 'An attacker is taken to control an input that is often out of reach, such as the Host header.'],
  [Guess.CommandLine, 'An attacker is taken to control the arguments of a script for the command line.'],
  [
    Guess.NamePart,
    'The input is only a part of a name, or of a string in the code, and is taken to make that harmful.',
  ],
  [Guess.Unrouted, 'No route that Phaint has seen leads here, and some other is taken to do so.'],
  [Guess.Style, 'The input can only write CSS, which runs no script in a current browser, and is taken to do harm.'],
  [Guess.Stored, 'What is read back is taken to be what was saved under the same name.'],
  [Guess.TextColumn, 'A column that is named like a number is taken to hold text.'],
  [
    Guess.NoSetting,
    'The saved value is taken to come from an attacker, and not to be a setting that is meant for this use.',
  ],
  [Guess.WeakCheck, 'A check or a cleaner that Phaint cannot judge is taken to let an attack pass.'],
  [Guess.SharedState, 'The write to a global, a static or the session is taken to run before this read of it.'],
  [Guess.AnyObject, 'The object that is read is taken to be the one that was written, since both have the same class.'],
  [
    Guess.CommonClass,
    'The program makes objects of that class in many places, and most are not the one with the input.',
  ],
  [Guess.ComputedKey, 'A key that is computed is taken to name the element that holds the input.'],
  [Guess.SharedKey, 'In shared state, a key that is computed is taken to name the element that holds the input.'],
  [
    Guess.MergedKeys,
    'A value is too large or too deep to keep its parts apart, and the input is taken to be in this part.',
  ],
  [
    Guess.AnyCall,
    'A function was not analysed for the arguments of this call, which are taken to let the input through.',
  ],
  [Guess.Debugging, 'Output that is there for debugging is taken to be switched on.'],
  [Guess.WholeObject, 'An object is used as a whole, and is taken to show the property that holds the input.'],
  [Guess.UnknownCode, 'Code that Phaint has not seen is taken to return the input that it is given.'],
  [Guess.Lookup, 'Its name says that it gives a count, a status or what it has looked up.'],
  [Guess.OneFolderUp, 'The path can lead just one folder upwards, and is taken to reach a file that matters there.'],
  [Guess.NarrowUse, 'The call is taken to do harm, although that depends on a setting or on another server.'],
  [Guess.Intended, 'An attacker is taken to make a choice that such code mostly leaves to whoever sets it up.'],
  [Guess.UnknownCallback, 'A stored callback, whose code is not known, is taken to return the input that it is given.'],
  [
    Guess.UnknownListener,
    "An event's listeners, whose code is not known, are taken to return this one of their arguments.",
  ],
  [Guess.Override, 'The object is taken to be of the subclass whose method returns input.'],
  [Guess.Namesake, "An object's class is not known, so the method is found by its name."],
  [
    Guess.CommonName,
    "An object's class is not known. Many classes have a method of that name, and this one is taken to be meant.",
  ],
  [Guess.Thrown, 'The exception that quotes the input is taken to be thrown in this call.'],
  [
    Guess.StillPlainText,
    'Text that was escaped elsewhere is taken to be meant as plain text still, and not as markup.',
  ],
];

/** `unjudged` are the names of the checks and cleaners that a weak check stands for. */
export function sentencesFor(guesses: Guess, unjudged: readonly string[]): string[] {
  const named = unjudged.map((name) => `Phaint cannot judge ${name}, and takes it to let an attack pass.`);
  return SENTENCES.flatMap(([guess, sentence]) => {
    if (!(guesses & guess)) return [];
    return guess === Guess.WeakCheck && named.length > 0 ? named : [sentence];
  });
}

export function confidenceWith(doubt: number): Confidence {
  return doubt === 0 ? 'high' : doubt < LOW ? 'medium' : 'low';
}
