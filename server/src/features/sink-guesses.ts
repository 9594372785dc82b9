/* The guesses that the solver cannot make on the way, since only the sink or the whole trace shows them. */
import type { Codebase } from '../taint/codebase';
import { Context } from '../taint/contexts/context';
import { everyPlaceOf, placesWith, Variant, type Places } from '../taint/contexts/variants';
import { ADDRESSES_IN_PAGE, type Flow } from '../taint/domain/flow';
import { Guess } from '../taint/domain/guesses';
import { Kind } from '../taint/domain/kinds';
import { PASSED_REQUEST } from '../taint/domain/origin';
import type { Hit } from '../taint/solve/hits';
import type { Trace } from '../taint/trace/tracer';
import { isEscapedTwice } from './placement';
import { isOnlyAt, placesAtSink } from './sink-places';
import { guessAboutStored } from './stored-findings';

const ADDRESSES = everyPlaceOf(ADDRESSES_IN_PAGE);
const PATH_STARTS = placesWith(Variant.WholePath) | placesWith(Variant.PathStart);
const STYLES = everyPlaceOf(Context.Css);

export function guessesAtSink(hit: Hit, kind: Kind): Guess {
  return guessAboutName(hit, kind) | guessAboutFolder(hit, kind) | guessAboutStyle(hit, kind);
}

export function guessesAboutTrace(codebase: Codebase, trace: Trace, flow: Flow, kind: Kind): Guess {
  if (kind === Kind.Escaped) return isEscapedTwice(codebase, trace) ? Guess.None : Guess.StillPlainText;
  const use = isOnlyAt(ADDRESSES, flow, kind) ? Kind.Redirect : kind;
  const stored = trace.guesses & Guess.Stored ? guessAboutStored(trace, use) : Guess.None;
  return stored | guessAboutRoot(trace, kind, placesAtSink(flow, kind));
}

/** `'show_' . $_GET['page']` can only name the few functions that start so. */
function guessAboutName({ flow: { contexts } }: Hit, kind: Kind): Guess {
  return kind === Kind.Code && !(contexts.dangerousIn & Context.Encoded) ? Guess.NamePart : Guess.None;
}

/** A name without slashes can at most be `..`. */
function guessAboutFolder({ flow }: Hit, kind: Kind): Guess {
  return kind === Kind.Path && placesAtSink(flow, kind) === placesWith(Variant.FolderName)
    ? Guess.OneFolderUp
    : Guess.None;
}

/** The folder that paths start with is a setting, if it is kept where the whole program can read it. */
function guessAboutRoot({ guesses }: Trace, kind: Kind, places: Places): Guess {
  const isRoot = kind === Kind.Path && places & PATH_STARTS && places & placesWith(Variant.FolderName);
  return isRoot && guesses & (Guess.SharedState | Guess.Stored) ? Guess.NoSetting : Guess.None;
}

/** What a framework passes for a style, such as a shortcode's colour, is as much a setting as one that is saved. */
function guessAboutStyle({ flow, fact, value, doubt }: Hit, kind: Kind): Guess {
  if (!isOnlyAt(STYLES, flow, kind)) return Guess.None;
  return Guess.Style | (doubt === 0 && (value ?? fact).source === PASSED_REQUEST ? Guess.Stored : Guess.None);
}
