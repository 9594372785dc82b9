/* The functions that Blade's directives and components are translated to. No project declares these names. */
import {
  arrayOf,
  arrayUnion,
  CLEAN,
  constant,
  decoded,
  elementsOf,
  EMPTY_ARRAY,
  hiddenPart,
  isDefinite,
  isIntegerKey,
  join,
  keysOf,
  Kind,
  partAt,
  passes,
  rawConditions,
  shapeOf,
  someTaint,
  stringsOf,
  UNKNOWN,
  withElement,
  withPart,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { entities } from '../php/escapers';
import { serviceNamed } from './container';
import { translates } from './helpers';
import { requestHelper, unchecked } from './requests';
import { namedRoute } from './responses';
import { endingsOf, renderView, sharedName } from './templates';

const ENTITIES = entities('"\'');
/** The attributes in which entities do not protect, whatever the element. */
const ACTIVE_ATTRIBUTES = ['href', 'action', 'formaction', 'onclick', 'onchange', 'onsubmit'];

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
      return UNKNOWN;
    },
  };
}

const camelCase = (name: string): string => name.replace(/[-_]+(\w)/g, (_, letter: string) => letter.toUpperCase());
const studlyCase = (name: string): string => camelCase(`-${name}`);

function renderComponent(call: Call, name: string): void {
  const given = [...shapeOf(call.arg(1)).known];
  const props = arrayOf(new Map(given.map(([key, value]) => [key.includes('-') ? camelCase(key) : key, value])));
  const attributes = arrayOf(new Map(given.map(([key, value]) => [key, call.text(value, ENTITIES)])));
  const className = `App\\View\\Components\\${name.split('.').map(studlyCase).join('\\')}`;
  if (call.lineage(className).length > 1) {
    const component = call.construct(constant(className), props);
    const view = call.invokeMagic(component, 'render') ?? UNKNOWN;
    const names = [...shapeOf(props).known.keys(), ...shapeOf(call.toArray(component)).known.keys()];
    const fields = arrayOf(new Map(names.map((field) => [field, call.field(component, field)])));
    renderView(call, hiddenPart(view, 'view') ?? view, fields);
    return;
  }
  const view = name.replace(/^(.*::)?/, '$1components.');
  const views = [view, `${view}.index`, `${view}.${name.split(/[.:]/).at(-1) ?? ''}`];
  call.render(views.flatMap(endingsOf), withPart(props, 'attributes', attributes));
}

function setVariable(call: Call, name: Value, value: Value): Value {
  call.setVariables(withElement(EMPTY_ARRAY, name, value), true);
  return UNKNOWN;
}

/** What a component declares as a prop is no longer among its attributes. */
const props: CallModel = {
  evaluate(call) {
    const declared = [...shapeOf(call.arg(0)).known];
    const names = declared.flatMap(([key, value]) => (isIntegerKey(key) ? stringsOf(value) : [key]));
    for (const [name, fallback] of declared)
      if (!isIntegerKey(name) && someTaint(fallback))
        setVariable(call, constant(name), join(call.variable(name), fallback));
    const left = names.reduce((bag, name) => withPart(bag, name, UNKNOWN), call.variable('attributes'));
    return setVariable(call, constant('attributes'), left);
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

/** It prints each by itself. In one text, many parts of the bag are taken for all of it. */
const attributes: CallModel = {
  evaluate(call) {
    for (const name of ACTIVE_ATTRIBUTES) {
      const value = join(call.text(partAt(call.arg(0), name)), call.text(partAt(call.arg(1), name), ENTITIES));
      call.print(0, call.concat([constant(` ${name}="`), value, constant('"')]));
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
  section: { evaluate: (call) => call.text(call.arg(1), ENTITIES) },
  push: passes('1'),
  toCssClasses: { evaluate: (call) => call.text(rawConditions(call.arg(0))) },
  view: includes(1),
  viewWhen: includes(2),
  each: {
    evaluate(call) {
      const items = call.iterate(call.arg(1));
      const data = withElement(arrayOf(new Map([['key', keysOf(items)]])), call.arg(2), elementsOf(items));
      renderView(call, call.arg(0), data);
      return UNKNOWN;
    },
  },
  inject: { evaluate: (call) => setVariable(call, call.arg(0), serviceNamed(call, call.arg(1))) },
  component: {
    evaluate(call) {
      const chosen = partAt(call.arg(1), 'component');
      const isDynamic = stringsOf(call.arg(0)).includes('dynamic-component') && isDefinite(chosen);
      for (const name of stringsOf(isDynamic ? chosen : call.arg(0))) renderComponent(call, name);
      return UNKNOWN;
    },
  },
  props,
  shared,
  attributes,
};

export const blade: Model = {
  functions: Object.fromEntries(Object.entries(functions).map(([name, model]) => [`Blade\\${name}`, model])),
};
