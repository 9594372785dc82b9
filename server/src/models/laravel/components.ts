/* Blade's components, their props, and the bag of their other attributes, which is held as an array. */
import {
  arrayOf,
  arrayUnion,
  constant,
  each,
  elementAt,
  EMPTY_ARRAY,
  hiddenPart,
  isDefinite,
  isIntegerKey,
  join,
  Kind,
  knownElements,
  onlyConstant,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  truthOf,
  UNKNOWN,
  UNSET,
  withElement,
  withPart,
  type Call,
  type CallModel,
  type Value,
} from '../../plugin';
import { entities } from '../php/escapers';
import { except, only } from './keys';
import { type Operation, type Operations } from './operations';
import { endingsOf, namesIn, renderView } from './templates';

export const ENTITIES = entities('"\'');

/** The attributes in which entities do not protect, whatever the element. */
const ACTIVE_ATTRIBUTES = ['href', 'action', 'formaction', 'onclick', 'onchange', 'onsubmit'];

const camelCase = (name: string): string => name.replace(/[-_]+(\w)/g, (_, letter: string) => letter.toUpperCase());
const studlyCase = (name: string): string => camelCase(`-${name}`);
const kebabCase = (name: string): string => name.replace(/\B[A-Z]/g, '-$&').toLowerCase();

export function setVariable(call: Call, name: Value, value: Value): Value {
  call.setVariables(withElement(EMPTY_ARRAY, name, value), true);
  return UNKNOWN;
}

function withoutProps(bag: Value, names: readonly string[]): Value {
  return [...new Set([...names, ...names.map(kebabCase)])].reduce((left, name) => withPart(left, name, UNKNOWN), bag);
}

/** Only bound attributes are escaped for the bag. The others are as their echoes have left them. */
function bagOf(call: Call): Value {
  const unbound = knownElements(call.arg(2))?.map(onlyConstant) ?? [];
  const given = [...shapeOf(call.arg(1)).known].filter(([key]) => key !== 'attributes');
  const own = arrayOf(
    new Map(given.map(([key, value]) => [key, call.text(value, unbound.includes(key) ? undefined : ENTITIES)])),
  );
  return isDefinite(call.arg(3)) ? arrayUnion(own, call.arg(3)) : own;
}

function renderClass(call: Call, className: string, props: Value): void {
  const component = call.construct(constant(className), props);
  const view = call.invokeMagic(component, 'render') ?? UNKNOWN;
  const own = [...shapeOf(call.toArray(component)).known.keys()];
  const names = [...shapeOf(props).known.keys(), ...own];
  const fields = arrayOf(new Map(names.map((field) => [field, call.field(component, field)])));
  renderView(call, hiddenPart(view, 'view') ?? view, withPart(fields, 'attributes', withoutProps(bagOf(call), own)));
}

function renderComponent(call: Call, name: string): void {
  const props = arrayOf(
    new Map([...shapeOf(call.arg(1)).known].map(([key, value]) => [key.includes('-') ? camelCase(key) : key, value])),
  );
  const last = name.split(/[.:]/).at(-1) ?? '';
  const named = `App\\View\\Components\\${name.split('.').map(studlyCase).join('\\')}`;
  const className = [named, `${named}\\${studlyCase(last)}`].find((each) => call.lineage(each).length > 1);
  if (className !== undefined) return renderClass(call, className, props);
  const view = name.replace(/^(.*::)?/, '$1components.');
  call.render(
    [view, `${view}.index`, `${view}.${last}`].flatMap(endingsOf),
    withPart(props, 'attributes', bagOf(call)),
  );
}

/** What a component declares as a prop is no longer among its attributes. */
const props: CallModel = {
  evaluate(call) {
    const declared = [...shapeOf(call.arg(0)).known];
    const names = declared.flatMap(([key, value]) => (isIntegerKey(key) ? stringsOf(value) : [key]));
    for (const [name, fallback] of declared)
      if (!isIntegerKey(name) && someTaint(fallback))
        setVariable(call, constant(name), join(call.variable(name), fallback));
    return setVariable(call, constant('attributes'), withoutProps(call.variable('attributes'), names));
  },
};

const merged: Operation = (call, bag, defaults = UNSET, isEscaped = constant(true)) =>
  [...shapeOf(defaults).known].reduce(
    (all, [name, value]) =>
      withPart(
        all,
        name,
        join(partAt(bag, name), call.text(value, truthOf(isEscaped) === false ? undefined : ENTITIES)),
      ),
    bag,
  );

/** Of any other method, it is not known which attributes it leaves. */
const BAG_METHODS: Operations = {
  merge: merged,
  ...each<Operation>('class style twMerge', (_, bag) => bag),
  only: (_, bag, ...names) => only(bag, names),
  except: (_, bag, ...names) => except(bag, names),
  whereDoesntStartWith: (_, bag, starts = UNSET) =>
    withoutProps(
      bag,
      ACTIVE_ATTRIBUTES.filter((name) => namesIn(starts).some((start) => name.startsWith(start))),
    ),
  get: (_, bag, name = UNSET, fallback = UNSET) => join(elementAt(bag, name), fallback),
};

const bag: CallModel = {
  evaluate(call) {
    const [method = ''] = stringsOf(call.arg(1));
    const operation = Object.hasOwn(BAG_METHODS, method) ? BAG_METHODS[method] : undefined;
    return operation?.(call, call.arg(0), ...call.args.slice(2)) ?? EMPTY_ARRAY;
  },
};

/** It prints each by itself. In one text, many parts of the bag are taken for all of it. */
const attributes: CallModel = {
  evaluate(call) {
    const written = [...shapeOf(call.arg(0)).known.keys()];
    for (const name of new Set([...ACTIVE_ATTRIBUTES, 'class', 'title', 'value', 'placeholder', ...written]))
      call.print(0, call.concat([constant(` ${name}="`), call.text(partAt(call.arg(0), name)), constant('"')]));
    return UNKNOWN;
  },
};

const component: CallModel = {
  evaluate(call) {
    const chosen = partAt(call.arg(1), 'component');
    const isDynamic = stringsOf(call.arg(0)).includes('dynamic-component') && isDefinite(chosen);
    if (isDynamic && chosen.text === undefined) call.check(1, Kind.Path, chosen);
    for (const name of stringsOf(isDynamic ? chosen : call.arg(0))) renderComponent(call, name);
    return UNKNOWN;
  },
};

export const components: Record<string, CallModel> = { component, props, bag, attributes };
