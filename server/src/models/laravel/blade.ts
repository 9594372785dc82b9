/* The functions that Blade's directives and components are translated to. No project declares these names. */
import {
  arrayOf,
  arrayUnion,
  CLEAN,
  constant,
  Context,
  decoded,
  elementsOf,
  EMPTY_ARRAY,
  escaping,
  hiddenPart,
  isDefinite,
  join,
  keeping,
  keysOf,
  Kind,
  passes,
  rawConditions,
  shapeOf,
  someTaint,
  UNKNOWN,
  withElement,
  withHidden,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { sharedName } from '../kit/views';
import { asJson, IN_NAVIGATION } from '../php/escapers';
import { flag } from '../php/flags';
import { components, ENTITIES, setVariable } from './components';
import { serviceNamed } from './container';
import { translates } from './helpers';
import { requestHelper, unchecked } from './requests';
import { renderView } from './templates';
import { namedRoute } from './uris';

export const JSON_WITH_HEX = asJson(
  constant(['TAG', 'APOS', 'AMP', 'QUOT'].reduce((all, name) => all | flag(`JSON_HEX_${name}`), 0)),
);

const BREAKS_OUT =
  Context.SingleQuotedAttribute |
  Context.ScriptSingleQuoted |
  Context.HandlerSingleQuoted |
  Context.ScriptTemplate |
  Context.UnquotedAttribute |
  Context.HtmlName;

/** A whole value of JavaScript. It brings single quotes of its own, which end those that stand around it. */
export const forScript: CallModel = {
  evaluate: (call) =>
    call.text(call.text(call.arg(0), keeping(Kind.Tainted)), escaping(Kind.Html, BREAKS_OUT, IN_NAVIGATION)),
};

function escaped(call: Call): Value {
  // Markup inside JSON is data for a script, which gets it back as it was.
  if (call.args.length < 2 && !decoded(call.arg(0))) call.check(0, Kind.Escaped);
  call.invokeMagic(call.arg(0), 'toHtml');
  return call.text(call.arg(0), ENTITIES);
}

export const escapesHtml: CallModel = { evaluate: (call) => join(escaped(call), call.declared(Kind.Escaped)) };

function includes(nameAt: number): CallModel {
  return {
    evaluate(call) {
      const [name, data] = [call.arg(nameAt), call.arg(nameAt + 1)];
      if (name.text === undefined) call.check(nameAt, Kind.Path);
      renderView(call, name, data.shape || someTaint(data) ? arrayUnion(data, call.arg(0)) : call.arg(0));
      return withHidden(UNKNOWN, 'view', name);
    },
  };
}

export const rendersEach: CallModel = {
  evaluate(call) {
    const items = call.iterate(call.arg(1));
    const data = withElement(arrayOf(new Map([['key', keysOf(items)]])), call.arg(2), elementsOf(items));
    renderView(call, call.arg(0), data);
    return UNKNOWN;
  },
};

/** A slot that is given as a value reaches the component as it is. */
const slot: CallModel = {
  evaluate(call) {
    const name = hiddenPart(call.arg(0), 'view');
    if (name && isDefinite(call.arg(2))) renderView(call, name, withElement(EMPTY_ARRAY, call.arg(1), call.arg(2)));
    return UNKNOWN;
  },
};

const shared: CallModel = {
  evaluate(call) {
    for (const [name, given] of shapeOf(call.variables()).known) {
      const value = call.constant(sharedName(name));
      if (someTaint(value)) setVariable(call, constant(name), join(given, value));
    }
    return UNKNOWN;
  },
};

const functions: Record<string, CallModel> = {
  e: escapesHtml,
  // Its result is printed at once, or is a component's to deal with.
  'escaped\\e': { evaluate: escaped },
  request: requestHelper,
  old: unchecked,
  route: namedRoute,
  trans: translates(1),
  trans_choice: translates(2),
  condition: { returns: 'bool' },
  text: { ...CLEAN, returns: 'string' },
  section: { sinks: { 1: Kind.Escaped }, evaluate: (call) => call.text(call.arg(1), ENTITIES) },
  slot,
  js: forScript,
  push: passes('1'),
  toCssClasses: { evaluate: (call) => call.text(rawConditions(call.arg(0))) },
  view: includes(1),
  viewWhen: includes(2),
  each: rendersEach,
  inject: { evaluate: (call) => setVariable(call, call.arg(0), serviceNamed(call, call.arg(1))) },
  shared,
  ...components,
};

export const blade: Model = {
  functions: Object.fromEntries(Object.entries(functions).map(([name, model]) => [`Blade\\${name}`, model])),
};
