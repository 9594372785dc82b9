/* Registering routes, which makes actions of the methods that they name. */
import {
  CLEAN,
  constant,
  each,
  gives,
  hiddenPart,
  isDefinite,
  joinAll,
  Kind,
  NOTHING,
  partAt,
  shapeOf,
  source,
  stringsOf,
  tupleOf,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { parameterNamed } from './actions';
import { facade, modelOf, type Methods } from './classes';
import { isClosure } from './operations';
import {
  constraining,
  constraint,
  constraintsIn,
  given,
  groups,
  joined,
  listedIn,
  pathIn,
  pathsIn,
  REGISTRAR,
  sets,
  settingsOf,
  type Constraint,
} from './route-groups';
import { after, ANY_TEXT, note, NOTES, OPEN } from './route-notes';
import { viewOf } from './templates';

const ROUTE = 'Illuminate\\Routing\\Route';
const RESOURCE_ACTIONS = ['index', 'create', 'store', 'show', 'edit', 'update', 'destroy'];

/** A name may lack its namespace, which a group or a provider adds. */
function controllersIn(call: Call, owner: Value): string[] {
  return stringsOf(owner).flatMap((name) => call.classesEndingIn(name));
}

function mayLeadAnywhereIn(call: Call, controllers: readonly string[]): void {
  for (const owner of controllers.flatMap((name) => call.lineage(name))) note(call, NOTES.ofClass(owner), 'any');
}

/** The methods that a route names. Of what it computes, a note is kept. */
function methodsAt(call: Call, owner: Value, method: Value): Value[] {
  const [controllers, names] = [controllersIn(call, owner), stringsOf(method)];
  if (names.length === 0) mayLeadAnywhereIn(call, controllers);
  if (stringsOf(owner).length === 0) for (const name of names) note(call, NOTES.ofMethod(name), 'any');
  if (stringsOf(owner).length + names.length === 0) note(call, NOTES.routes, 'computed');
  for (const name of names.length > 0 ? controllers : []) {
    note(call, NOTES.ofClass(name), 'named');
    note(call, NOTES.routes, 'named');
  }
  return controllers.flatMap((name) => names.map((each) => tupleOf([constant(name), constant(each)])));
}

function methodsNamedBy(call: Call, name: string): Value[] {
  const [owner = '', method] = name.split(/@|::/);
  if (method !== undefined) return methodsAt(call, constant(owner), constant(method));
  if (call.classesEndingIn(name).length > 0) return methodsAt(call, constant(name), constant('__invoke'));
  const controllers = after('controller', settingsOf(call));
  return /^[a-z]\w*$/.test(name)
    ? methodsAt(call, controllers.length > 0 ? joinAll(controllers.map(constant)) : UNKNOWN, constant(name))
    : [];
}

/** `written` are the pieces of a name that is put together, as in `"$class@index"`. */
function callablesFor(call: Call, action: Value, written: readonly (string | undefined)[] = []): Value[] {
  const { known } = shapeOf(action);
  if (isClosure(action)) return [action];
  if (stringsOf(action).length > 0) return stringsOf(action).flatMap((name) => methodsNamedBy(call, name));
  if (known.has('1')) return methodsAt(call, partAt(action, '0'), partAt(action, '1'));
  const inner = known.get('uses') ?? known.get('0');
  if (inner) return callablesFor(call, inner);
  const [owner, method] = [/^(.+)@/.exec(written[0] ?? ''), /@(\w+)$/.exec(written.at(-1) ?? '')].map((match) =>
    match?.[1] === undefined ? UNKNOWN : constant(match[1]),
  );
  return methodsAt(call, owner ?? UNKNOWN, method ?? UNKNOWN);
}

function constrain(call: Call, route: Value, constraints: readonly Constraint[]): void {
  const actions = [...shapeOf(hiddenPart(route, 'actions') ?? NOTHING).known.values()];
  for (const [name, pattern] of constraints) {
    note(call, NOTES.forSome(name), pattern);
    for (const path of stringsOf(hiddenPart(route, 'paths') ?? NOTHING))
      for (const action of actions) call.enrol(`where ${path} ${name} ${pattern}`, action);
  }
}

function routeTo(call: Call, ownPath: string, actions: readonly Value[], own: readonly Constraint[] = []): Value {
  const settings = settingsOf(call);
  const paths = pathsIn(settings).map((path) => joined('/', path, ownPath));
  for (const action of actions)
    for (const role of ['action', ...paths.map((path) => `route ${path}`)]) call.enrol(role, action);
  const withActions = withHidden(call.instance(ROUTE), 'actions', tupleOf(actions));
  const route = withHidden(withActions, 'paths', joinAll(paths.map(constant)));
  constrain(call, route, [...constraintsIn(settings), ...own]);
  return route;
}

function registers(pathAt: number): CallModel {
  return {
    evaluate(call) {
      const action = call.arg(pathAt + 1);
      const actions = callablesFor(call, action, call.writtenParts(pathAt + 1));
      // Lumen writes a constraint into the path.
      const inline = [
        ...stringsOf(call.arg(pathAt))
          .join()
          .matchAll(/\{(\w+):([^/]*?[^\w}].*?)\}(?=[/\]]|$)/g),
      ];
      const own = inline.map(([, name = '', pattern = '']) => constraint(name, constant(pattern)));
      return routeTo(call, pathIn(call.arg(pathAt)), actions, [
        ...own,
        ...listedIn(shapeOf(action).known.get('where') ?? NOTHING),
      ]);
    },
  };
}

function resourceOf(call: Call, controllers: Value): Value {
  if (stringsOf(controllers).length === 0) note(call, NOTES.routes, 'computed');
  return routeTo(call, OPEN, methodsAt(call, controllers, joinAll(RESOURCE_ACTIONS.map(constant))));
}

/** A package's macro registers routes that are not seen, mostly to a controller that it is given. */
const macro: CallModel = {
  evaluate(call) {
    const controllers = call.args.flatMap((each) => controllersIn(call, each));
    if (controllers.length === 0) note(call, NOTES.routes, 'computed');
    mayLeadAnywhereIn(call, controllers);
    return call.instance(REGISTRAR);
  },
};

function forAllRoutes(call: Call): undefined {
  for (const [name, pattern] of given(call))
    for (const kept of [NOTES.forAll, NOTES.forSome]) note(call, kept(name), pattern);
  return undefined;
}

const parameter: CallModel = { evaluate: (call) => parameterNamed(call) };

const router: Methods = {
  ...each('get post put patch delete options any query', registers(0)),
  ...each('match addRoute', registers(1)),
  fallback: {
    evaluate: (call) => routeTo(call, '{path}', callablesFor(call, call.arg(0)), [['path', ANY_TEXT]]),
  },
  ...each<CallModel>('resource apiResource singleton apiSingleton', {
    evaluate: (call) => resourceOf(call, call.arg(1)),
  }),
  ...each<CallModel>('resources apiResources singletons apiSingletons softDeletableResources', {
    evaluate: (call) => resourceOf(call, joinAll([...shapeOf(call.arg(0)).known.values()])),
  }),
  ...groups,
  // With two arguments, in Laravel 5.2 and before, it routes all methods of a class.
  controller: { evaluate: (call) => (call.args.length > 1 ? macro : sets('controller')).evaluate?.(call) },
  ...each<CallModel>('pattern patterns', { ...CLEAN, evaluate: forAllRoutes }),
  view: { evaluate: (call) => (viewOf(call, call.arg(1), call.arg(2)), call.instance(ROUTE)) },
  ...each('redirect permanentRedirect', gives(ROUTE, { 1: Kind.Redirect })),
  bind: { evaluate: (call) => (call.enrol('binder', call.arg(1)), UNKNOWN) },
  input: parameter,
  ...each('current getCurrentRoute', gives(ROUTE)),
  getCurrentRequest: gives('Illuminate\\Http\\Request'),
};

/** The router's own methods that register nothing. */
const ASKS =
  /^(?:is|has\w*|uses|current\w+|get\w+|model|macro|mixin|\w*middleware\w*|resource(?:verbs|parameters)|dispatch\w*|matched)$/;

const route: Methods = {
  ...constraining((constraints) => ({
    evaluate: (call) => (constrain(call, call.owner, constraints(call)), call.owner),
  })),
  ...each('parameter originalParameter', parameter),
  ...each('parameters originalParameters parametersWithoutNulls', source('request')),
  ...each('getName uri getActionName getPrefix named', CLEAN),
  uses: { evaluate: (call) => routeTo(call, OPEN, isDefinite(call.arg(0)) ? callablesFor(call, call.arg(0)) : []) },
};

export const routing: Model = {
  roles: {
    group: { parameter: (position, passing) => (position === 0 ? passing.instance(REGISTRAR) : undefined) },
    binder: { parameter: (position) => (position === 0 ? 'request' : undefined) },
  },
  amendments: {
    // The controllers that it routes are the application's.
    'Illuminate\\Support\\Facades\\Auth::routes': { inspect: (call) => note(call, NOTES.routes, 'computed') },
  },
  ...modelOf(
    [
      {
        names: [
          ...facade('Route'),
          REGISTRAR,
          'Illuminate\\Contracts\\Routing\\Registrar',
          ...['Illuminate', 'Laravel\\Lumen', 'Dingo\\Api'].map((owner) => `${owner}\\Routing\\Router`),
        ],
        methods: router,
        otherwise: (name) => (ASKS.test(name) ? CLEAN : macro),
      },
      { names: [ROUTE], methods: route, otherwise: () => ({ evaluate: (call) => call.receiver }) },
    ],
    {
      [ROUTE]: { properties: { ...each('uri methods action controller defaults wheres', CLEAN), '*': parameter } },
    },
  ),
};
