/* What makes a flow through a store doubtful, beyond the guesses on its way. It is set from labelled findings. */
import { Guess } from '../taint/domain/guesses';
import { Kind } from '../taint/domain/kinds';
import type { Trace } from '../taint/trace/tracer';

/** Administrators save addresses and patterns in order to have them used. */
const CONFIGURED: Kind =
  Kind.Redirect | Kind.Request | Kind.Header | Kind.Regex | Kind.Ldap | Kind.Setting | Kind.Upload;
/** In a place for settings, they do the same with these. */
const CONFIGURED_IN_SETTINGS: Kind = Kind.Path | Kind.Code | Kind.Shell;
const SETTINGS = /option|setting|config|theme mod|table "(?:\w+_)?(?:site|theme|plugin|module|extension)s?"/;

export function guessAboutStored({ events, guesses }: Trace, kind: Kind): Guess {
  const isSavedIn = (places: RegExp): boolean =>
    events.some(({ action, subject = '' }) => action === 'saved' && places.test(subject));
  if (kind & CONFIGURED || (kind & CONFIGURED_IN_SETTINGS && isSavedIn(SETTINGS))) return Guess.NoSetting;
  // Unknown code that gets a value before it is saved or printed is mostly there to clean it.
  if (guesses & (Guess.UnknownCode | Guess.Namesake)) return Guess.WeakCheck;
  // All parts of a program share a cache.
  return guesses & Guess.ComputedKey && isSavedIn(/cache entry/) ? Guess.SharedKey : Guess.None;
}
