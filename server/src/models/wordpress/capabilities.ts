/* Users who may publish scripts or install code anyway gain nothing by saving an attack. */
import { Guess, someTaint, withGuess, type Call, type Value } from '../../plugin';

const ALL_POWERFUL =
  /^(?:unfiltered_(?:html|upload)|manage_(?:network\w*|sites)|(?:install|upload|update|edit)_(?:plugins|themes)|update_core)$/;

/** Lowers the confidence if the function has asked for such a capability, since it may be on this very path. */
export function unlessPrivileged(call: Call, value: Value): Value {
  const isAsked = someTaint(value) && call.writtenBefore().strings.some((text) => ALL_POWERFUL.test(text));
  return isAsked ? withGuess(value, Guess.WeakCheck) : value;
}
