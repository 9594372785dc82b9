/* The properties through which controllers, components, views and helpers reach each other, their models and the request. */
import {
  each,
  gives,
  mapOf,
  onlyConstant,
  UNKNOWN,
  type Call,
  type CallModel,
  type Classes,
  type FileIr,
  type Model,
  type Value,
} from '../../plugin';
import { exactly, type Methods } from '../kit/classes';
import {
  CELL,
  COMPONENT,
  component,
  CONTROLLER,
  HELPER,
  helper,
  inVersion,
  isLegacy,
  REQUEST,
  RESPONSE,
  TABLE,
  VIEW,
  type Pair,
} from './names';
import { REQUEST_PROPERTIES } from './requests';
import { associated, classesFor, subjectNamed } from './subjects';

const COMPONENTS =
  /^(?:Acl|Auth|Authentication|Authorization|Cookie|Crud|Csrf|Email|Flash|FormProtection|Paginator|RequestHandler|Security|Session)$/;

/** The project's class for a component or a helper. */
function own(call: Call, name: string, suffix: string, base: Pair): Value | undefined {
  const [className] = classesFor(call, name, suffix, base[isLegacy(call) ? 1 : 0]);
  return className === undefined ? undefined : exactly(call, className);
}

function componentNamed(call: Call, name: string): Value | undefined {
  return (
    own(call, name, 'Component', COMPONENT) ?? (COMPONENTS.test(name) ? inVersion(call, component(name)) : undefined)
  );
}

/** A component, or else a model. What the code has put there itself counts if the project has no model of that name. */
function loaded(call: Call, name: string): Value {
  const legacy = isLegacy(call);
  const hasModel = classesFor(call, name, legacy ? '' : 'Table', TABLE[legacy ? 1 : 0]).length > 0;
  const found = hasModel ? undefined : componentNamed(call, name);
  const written = hasModel || found ? UNKNOWN : call.field(call.owner, name);
  return found ?? (written.classes.length > 0 ? written : subjectNamed(call, name, legacy).object);
}

const byName = (find: (call: Call, name: string) => Value): CallModel => ({
  evaluate: (call) => find(call, String(onlyConstant(call.arg(0)))),
});
const versioned = (pair: Pair): CallModel => ({ evaluate: (call) => inVersion(call, pair) });
const helperNamed = byName((call, name) => own(call, name, 'Helper', HELPER) ?? inVersion(call, helper(name)));

const http: Methods = { request: versioned(REQUEST), response: versioned(RESPONSE) };
const getters: Methods = { getRequest: gives(REQUEST[0]), getResponse: gives(RESPONSE[0]) };
/** Version 2 forwards these to the request. */
const forwarded: Methods = {
  ...REQUEST_PROPERTIES,
  params: versioned(REQUEST),
  passedArgs: { evaluate: (call) => mapOf(call.source('request'), call.source('request')) },
};

const BASES: readonly (readonly [folder: RegExp, parent: RegExp, base: Pair])[] = [
  [/Controller\/Component\//, /Component$/, COMPONENT],
  [/Controller\//, /Controller$/, CONTROLLER],
  [/View\/Helper\//, /AppHelper$/, HELPER],
  [/Model\/Table\//, /Table$/, TABLE],
  [/Model\//, /^\w*AppModel$/, TABLE],
];

/** A plugin's classes extend those of an application, which may not be there. An alias counts only for a class that is missing. */
function missingParents(path: string, { classes }: FileIr): FileIr['classAliases'] {
  return classes.flatMap(({ parent = '' }) => {
    const [, , base] = BASES.find(([folder, name]) => folder.test(path) && name.test(parent)) ?? [];
    const isOwn =
      /^Cake\\|^(?:Acl|Auth|Cookie|Email|Flash|Paginator|RequestHandler|Security|Session)?Component$|^Controller$/.test(
        parent,
      );
    return base && !isOwn ? [[parent, base[parent.includes('\\') ? 0 : 1]] as const] : [];
  });
}

const CORE_HELPERS = 'Breadcrumbs Flash Form Html Js Number Paginator Rss Session Text Time Url'.split(' ');
const CORE_COMPONENTS = 'Auth Cookie Flash Paginator RequestHandler Security Session'.split(' ');
const heirs = (names: readonly string[], pairOf: (name: string) => Pair, base: Pair): Classes =>
  Object.fromEntries(
    names.flatMap((name) => pairOf(name).map((each, at) => [each, { parents: base.slice(at, at + 1) }] as const)),
  );

export const members: Model = {
  classes: [
    each(CONTROLLER.join(' '), { properties: { ...http, 'capital *': byName(loaded) }, methods: getters }),
    each(COMPONENT.join(' '), {
      properties: { ...http, 'capital *': byName(loaded) },
      methods: { getController: gives(CONTROLLER[0]) },
    }),
    each(VIEW.join(' '), { properties: { ...http, 'capital *': helperNamed }, methods: getters }),
    each(HELPER.join(' '), {
      properties: { ...http, _View: versioned(VIEW), 'capital *': helperNamed },
      methods: { getView: gives(VIEW[0]) },
    }),
    { [CELL]: { properties: { ...http, 'capital *': byName(loaded) } } },
    each(TABLE.join(' '), { properties: { 'capital *': byName(associated) } }),
    each([CONTROLLER[1], VIEW[1], HELPER[1]].join(' '), { properties: forwarded }),
    heirs(CORE_HELPERS, helper, HELPER),
    heirs(CORE_COMPONENTS, component, COMPONENT),
  ],
  aliasesIn: missingParents,
};
