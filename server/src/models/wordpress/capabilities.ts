/* Users who may publish scripts or install code anyway gain nothing by saving an attack. */
import { arrayOf, Guess, onlyConstant, someTaint, withGuess, type Call, type Model, type Value } from '../../plugin';

const ALL_POWERFUL =
  /^(?:unfiltered_(?:html|upload)|manage_(?:network\w*|sites)|(?:install|upload|update|edit)_(?:plugins|themes)|update_core)$/;
const CLEANER = /sanit|clean|kses|filter|escap|valid/i;

/** Lowers the confidence if the function has asked for such a capability, since it may be on this very path. */
export function unlessPrivileged(call: Call, value: Value): Value {
  const isAsked = someTaint(value) && call.writtenBefore().strings.some((text) => ALL_POWERFUL.test(text));
  return isAsked ? withGuess(value, Guess.WeakCheck) : value;
}

/** A cleaner that asks for this one cleans its arguments for all other users. */
function doubtArguments(call: Call): void {
  if (onlyConstant(call.arg(0)) !== 'unfiltered_html' || !CLEANER.test(call.caller.name)) return;
  const given = call.caller.parameters.map(({ name }) => [name, call.variable(name)] as const);
  const texts = given.filter(([, value]) => value.classes.length === 0 && someTaint(value));
  const doubted = texts.map(([name, value]) => [name, withGuess(value, Guess.WeakCheck)] as const);
  if (doubted.length > 0) call.setVariables(arrayOf(new Map(doubted)), true);
}

export const capabilities: Model = { amendments: { current_user_can: { inspect: doubtArguments } } };
