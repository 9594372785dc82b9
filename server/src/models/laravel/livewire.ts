/* Livewire's components. The browser calls their public methods, and sets their public properties. */
import {
  arrayOf,
  Guess,
  hiddenPart,
  join,
  stringsOf,
  Type,
  withGuess,
  type Call,
  type FunctionOutline,
  type Model,
  type Parameter,
  type Property,
  type Value,
} from '../../plugin';
import { renderView } from './templates';

const COMPONENT = 'Livewire\\Component';
const FORM = 'Livewire\\Form';

/** Livewire calls these itself, and not with the browser's arguments. */
const LIFECYCLE = /^(?:__|(?:mount|boot|booted|hydrate|dehydrate|rendering|rendered)(?![a-z])|exception$|placeholder$)/;
/** Livewire refuses a change to a property with one of these. */
const GUARDS = /^Livewire\\Attributes\\(?:Locked|Reactive)$/;
const VALIDATES = /^validate(?:Only)?$/i;

function takesInput({ type }: Pick<Parameter, 'type'>): boolean {
  return !type || (type.classes.length === 0 && (type.bits & (Type.String | Type.Array)) !== 0);
}

function isSettable(property: Property): boolean {
  return takesInput(property) && !property.attributes?.some(({ name }) => GUARDS.test(name));
}

function valueOf(call: Call, component: Value, property: Property): Value {
  const own = call.field(component, property.name);
  if (!isSettable(property) || own.classes.length > 0) return own;
  const input = call.source('request');
  const typed = property.type && !(property.type.bits & Type.Array) ? call.text(input) : input;
  // Without a type or a text to start with, it often holds a model, which the browser cannot replace.
  return property.type || property.default !== undefined ? typed : join(own, withGuess(typed, Guess.RareSource));
}

const publicOf = (call: Call, component: Value): Property[] =>
  call.propertiesOf(component).filter(({ isPublic, isStatic }) => isPublic && !isStatic);

function read(call: Call): Value {
  const [name = ''] = stringsOf(call.arg(0));
  const property = publicOf(call, call.owner).find((each) => each.name === name);
  // While a component is mounted, the browser has not seen it yet.
  if (!property || call.caller.name === 'mount') return call.field(call.owner, name);
  const value = valueOf(call, call.owner, property);
  const check = call.writtenBefore().callees.find((callee) => VALIDATES.test(callee));
  return check === undefined ? value : call.unjudged(value, undefined, `${check}()`);
}

/** Its view also gets the public properties. */
function renders(call: Call): void {
  const [view, component] = [hiddenPart(call.arg(0), 'view'), call.variable('this')];
  const variables = publicOf(call, component).map((each) => [each.name, valueOf(call, component, each)] as const);
  if (view) renderView(call, view, arrayOf(new Map(variables)));
}

function rolesOf({ signature: { kind, isPublic, isStatic }, name, lineage }: FunctionOutline): string[] {
  if (kind !== 'method' || !isPublic || isStatic || !lineage.includes(COMPONENT.toLowerCase())) return [];
  return name === 'render' ? ['livewire view'] : LIFECYCLE.test(name) ? [] : ['livewire action'];
}

const state = { properties: { 'public *': { evaluate: read } } };

export const livewire: Model = {
  rolesOf,
  roles: {
    'livewire action': { parameter: (_, { parameter }) => (takesInput(parameter) ? 'request' : undefined) },
    'livewire view': { returns: renders },
  },
  classes: { [COMPONENT]: state, [FORM]: state, 'Livewire\\Volt\\Component': { parents: [COMPONENT] } },
};
