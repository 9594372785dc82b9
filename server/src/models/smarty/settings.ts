/* What Smarty does to each printed value. A setting anywhere counts for all templates, so it is kept like a constant. */
import {
  constant,
  elementsOf,
  Guess,
  join,
  NOTHING,
  onlyConstant,
  stringsOf,
  truthOf,
  tupleOf,
  UNKNOWN,
  withGuess,
  type Call,
  type Value,
} from '../../plugin';
import { entities } from '../php/escapers';
import { note } from './variables';

export const HTML = entities('"\'');
export const VARIABLE_FILTER = 'Smarty variable filter';
/** The variable by which a template hears that its own engine is new, and so escapes nothing. */
export const ESCAPING = 'escaping__';

const ESCAPES_HTML = 'escape_html of Smarty';
const DEFAULT_MODIFIERS = 'default modifiers of Smarty';
const VERSION = 'version of Smarty';
const IN_USE = 'Smarty is in use';

export function noteUse(call: Call): void {
  call.define(IN_USE, constant('yes'));
}

export function isInUse(call: Call): boolean {
  return stringsOf(call.constant(IN_USE)).length > 0;
}

export function setEscaping(call: Call, value: Value): void {
  const isOn = truthOf(value);
  for (const state of isOn === undefined ? ['on', 'off'] : [isOn ? 'on' : 'off'])
    call.define(ESCAPES_HTML, constant(state));
  note(call, ESCAPING, 'set');
}

export function addDefaults(call: Call, modifiers: Value): void {
  for (const each of [...stringsOf(modifiers), ...stringsOf(elementsOf(modifiers))])
    call.define(DEFAULT_MODIFIERS, constant(each));
  note(call, ESCAPING, 'set');
}

/** For what a subclass declares. Returns whether that escapes. */
export function noteDeclared(call: Call, engine: Value, lineage: readonly string[]): boolean {
  noteUse(call);
  if (lineage.includes('smarty\\smarty')) call.define(VERSION, constant('5'));
  const [escapes, defaults] = ['escape_html', 'default_modifiers'].map((name) => call.declaredValue(engine, name));
  const [isOn, hasDefaults] = [
    truthOf(escapes ?? UNKNOWN) === true,
    stringsOf(elementsOf(defaults ?? UNKNOWN)).length > 0,
  ];
  if (isOn) setEscaping(call, constant(true));
  if (defaults && hasDefaults) addDefaults(call, defaults);
  return isOn || hasDefaults;
}

function isVersion5(call: Call): boolean {
  return stringsOf(call.constant(VERSION)).length > 0;
}

/** In Smarty 5, `escape` then leaves its work to `escape_html`, even under `nofilter`. */
export function leavesToAutoescaping(call: Call): boolean {
  return isVersion5(call) && onlyConstant(call.constant(ESCAPES_HTML)) === 'on';
}

/** The arguments are a value, `ESCAPING`, and whether it has been escaped in a mode that Smarty 5 takes as final. */
export function filtered(call: Call, modified: (name: string, args: readonly Value[]) => Value): Value {
  const [value, states] = [call.arg(0), stringsOf(call.constant(ESCAPES_HTML))];
  let result = stringsOf(call.constant(DEFAULT_MODIFIERS))
    .flatMap((each) => each.split('|'))
    .reduce((text, each) => {
      const [name = '', ...args] = each.split(':').map((part) => part.replace(/^\s*['"@]|['"]\s*$/g, ''));
      return modified(name, [text, ...args.map(constant)]);
    }, value);
  if (states.includes('on') && !(truthOf(call.arg(2)) === true && isVersion5(call))) {
    const escaped = call.text(result, HTML);
    // It is switched off for something, such as mail.
    result = states.includes('off') ? join(escaped, withGuess(result, Guess.NarrowUse | Guess.AnyObject)) : escaped;
  }
  const byFilter = call.publish(VARIABLE_FILTER, [], tupleOf([result, UNKNOWN]));
  if (byFilter !== NOTHING) return byFilter;
  if (result === value) return value;
  call.runsByName(call.arg(1));
  return onlyConstant(call.arg(1)) === 'new' ? value : result;
}
