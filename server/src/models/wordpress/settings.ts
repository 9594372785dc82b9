/* The screens on which WordPress shows and saves a plugin's fields. */
import {
  constant,
  Guess,
  joinAll,
  shapeOf,
  stringsOf,
  UNSET,
  withGuess,
  type Call,
  type KeyPattern,
  type Model,
  type Role,
  type Value,
} from '../../plugin';
import { TEXT_FIELD } from './sanitizers';

const FIELDS = 'fields shown';

/** One callback draws many fields, and takes the option's name from the arguments that each is added with. */
function addField(call: Call): void {
  const given = [...shapeOf(call.arg(5)).known.values()].flatMap(stringsOf);
  for (const name of new Set([...call.piece(0).listedKeys(), ...given]))
    // Only callbacks can be attached, so each name goes as that of one.
    if (/^[\w-]+$/.test(name)) call.attach(call.arg(2), FIELDS, constant(name));
}

/** What the options hold that the calling function draws a field for, if it does not say which it reads. */
export function shownOptions(call: Call, key: Value): Value {
  const names: KeyPattern[] = key.constants ? [] : (call.attached(FIELDS)?.callables.map(({ target }) => target) ?? []);
  return withGuess(joinAll(names.length > 0 ? [call.load('option', names)] : []), Guess.ComputedKey);
}

const listedOptions = (pages: Value): string[] =>
  [...shapeOf(pages).known.values()].flatMap((page) => [...shapeOf(page).known.values()].flatMap(stringsOf));

/** The result lists, for each page, the options that WordPress saves as they come. */
export const ALLOWS_OPTIONS: Role = {
  returns(call) {
    for (const name of listedOptions(call.arg(0))) call.save('option', [name], call.source('request'));
  },
};

/** The result's keys are fields that each user fills in on the profile. */
export const ADDS_CONTACTS: Role = {
  returns(call) {
    for (const [name, label] of shapeOf(call.arg(0)).known)
      if (label !== UNSET) call.save('user meta', [name], call.text(call.source('request'), TEXT_FIELD));
  },
};

export const settings: Model = { amendments: { add_settings_field: { inspect: addField } } };
