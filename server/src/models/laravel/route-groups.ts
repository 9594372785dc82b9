/* The paths and constraints of routes, and the groups that hand them down. */
import {
  constant,
  each,
  hiddenPart,
  joinAll,
  NOTHING,
  onlyConstant,
  shapeOf,
  stringsOf,
  withHidden,
  type Call,
  type CallModel,
  type Value,
} from '../../plugin';
import { type Methods } from './classes';
import { isClosure } from './operations';
import { after, ANY_TEXT, note, NOTES, OPEN, placeholdersIn } from './route-notes';
import { namesIn } from './templates';

export const REGISTRAR = 'Illuminate\\Routing\\RouteRegistrar';
const MAX_TEXT = 120;

export type Constraint = readonly [name: string, pattern: string];
type Constraints = (call: Call) => Constraint[];

export function pathIn(text: Value): string {
  const written = onlyConstant(text);
  return typeof written === 'string' ? `/${written.replace(/\s/g, '')}` : OPEN;
}

/** A role's name must be short. The rest of a path only tells the routes of one action apart. */
export function joined(...parts: readonly string[]): string {
  const path = parts.join('');
  return path.length <= MAX_TEXT ? path : placeholdersIn(path).reduce((all, name) => `${all}{${name}}`, '');
}

export function constraint(name: string, pattern: Value): Constraint {
  const text = onlyConstant(pattern);
  return [name, typeof text === 'string' && text.length <= MAX_TEXT ? text : ANY_TEXT];
}

export const listedIn = (patterns: Value): Constraint[] =>
  [...shapeOf(patterns).known].map((pair) => constraint(...pair));

function limitsTo(pattern: (call: Call) => Value): Constraints {
  return (call) => namesIn(call.arg(0)).map((name) => constraint(name, pattern(call)));
}

export const given: Constraints = (call) =>
  call.args.length > 1 ? limitsTo(() => call.arg(1))(call) : listedIn(call.arg(0));

const CONSTRAINTS: Record<string, Constraints> = {
  where: given,
  ...each(
    'whereNumber whereIn',
    limitsTo(() => constant('[0-9]+')),
  ),
  ...each(
    'whereAlpha whereAlphaNumeric whereUuid whereUlid',
    limitsTo(() => constant('[a-zA-Z0-9-]+')),
  ),
};

export function constraining(model: (constraints: Constraints) => CallModel): Methods {
  return Object.fromEntries(Object.entries(CONSTRAINTS).map(([name, constraints]) => [name, model(constraints)]));
}

/**
 * What the groups around a route say of it: `path <placeholders>`, `controller <class>` and `where <name> <pattern>`.
 * A group's callback has each as a role, behind the word `group`, and a chain of calls carries its own.
 */
export function settingsOf(call: Call): string[] {
  const chained = hiddenPart(call.owner, 'group');
  return chained ? stringsOf(chained) : after('group', call.roles);
}

function withSettings(outer: readonly string[], attributes: ReadonlyMap<string, Value>): string[] {
  const [controller] = stringsOf(attributes.get('controller') ?? NOTHING);
  const [domain = '', prefix = ''] = ['domain', 'prefix']
    .map((name) => attributes.get(name))
    .map((text) => text && pathIn(text));
  return [
    ...pathsIn(outer).map((path) => `path ${joined(domain, path, prefix)}`),
    ...(controller === undefined ? after('controller', outer) : [controller]).map((name) => `controller ${name}`),
    ...after('where', outer).map((each) => `where ${each}`),
    ...listedIn(attributes.get('where') ?? NOTHING).map((pair) => `where ${pair.join(' ')}`),
  ];
}

export function pathsIn(settings: readonly string[]): string[] {
  const paths = after('path', settings);
  return paths.length > 0 ? paths : [''];
}

export function constraintsIn(settings: readonly string[]): Constraint[] {
  return after('where', settings).map((each) => {
    const [name = '', ...words] = each.split(' ');
    return [name, words.join(' ')];
  });
}

function registrarWith(call: Call, settings: readonly string[]): Value {
  return withHidden(call.instance(REGISTRAR), 'group', joinAll(settings.map(constant)));
}

export function sets(attribute: string): CallModel {
  return {
    evaluate: (call) => registrarWith(call, withSettings(settingsOf(call), new Map([[attribute, call.arg(0)]]))),
  };
}

const group: CallModel = {
  evaluate(call) {
    const attributes = call.args.slice(0, -1).flatMap((each) => [...shapeOf(each).known]);
    const settings = withSettings(settingsOf(call), new Map(attributes));
    for (const [name, pattern] of constraintsIn(settings)) note(call, NOTES.forSome(name), pattern);
    for (const callback of call.args.filter(isClosure))
      for (const role of ['group', ...settings.map((each) => `group ${each}`)]) call.enrol(role, callback);
    return call.instance(REGISTRAR);
  },
};

const keepsSettings: CallModel = { evaluate: (call) => registrarWith(call, withSettings(settingsOf(call), new Map())) };

export const groups: Methods = {
  ...each('group version', group),
  prefix: sets('prefix'),
  domain: sets('domain'),
  ...constraining((constraints) => ({
    evaluate: (call) =>
      registrarWith(call, [...settingsOf(call), ...constraints(call).map((pair) => `where ${pair.join(' ')}`)]),
  })),
  ...each(
    'as name namespace middleware withoutMiddleware can missing scopeBindings withoutScopedBindings',
    keepsSettings,
  ),
};
