/* Routes and controllers: what an action is given, and what becomes of its result. */
import {
  CLEAN,
  constant,
  Context,
  each,
  gives,
  hiddenPart,
  joinAll,
  Kind,
  modify,
  onlyConstant,
  partAt,
  shapeOf,
  source,
  stringsOf,
  Type,
  UNKNOWN,
  withHidden,
  type Call,
  type CallModel,
  type FunctionOutline,
  type Model,
  type Passing,
  type Value,
} from '../../plugin';
import { matching } from '../symfony/routes';
import { facade, modelOf, type Methods } from './classes';
import { REQUEST } from './requests';
import { withoutWrapper } from './strings';
import { namesIn, viewOf } from './templates';

const ROUTE = 'Illuminate\\Routing\\Route';
const REGISTRAR = 'Illuminate\\Routing\\RouteRegistrar';
/** The constraints on all routes are kept like a constant, which any function may define. */
const PATTERNS = 'route patterns';
const RESOURCE_ACTIONS = ['index', 'create', 'store', 'show', 'edit', 'update', 'destroy'];

/** An array or an object is sent as JSON, or is a response already. */
export function asMarkup(content: Value): Value {
  const value = withoutWrapper(content);
  if (!(value.type & Type.String) || value.classes.length > 0) return UNKNOWN;
  // What unknown code makes of input is far more often a resource, a model or a response than a string.
  const mayBeObject = (value.type & Type.Object) !== 0;
  const taints = value.taints.filter(({ contexts }) => !mayBeObject || contexts.dangerousIn & Context.Html);
  return modify(value, { type: Type.String, taints, shape: undefined });
}

/** A constraint travels to the action as a role that is named `where <parameter> <pattern>`. */
function routeParameter(passing: Passing): Value | undefined {
  const { name, type } = passing.parameter;
  if (type && (type.classes.length > 0 || !(type.bits & Type.String))) return undefined;
  if (name === 'request' && !type) return undefined;
  const prefix = `where ${name} `;
  const constraint = passing.roles.find((role) => role.startsWith(prefix))?.slice(prefix.length);
  const input = constraint === undefined ? passing.source('request') : matching(passing, constraint);
  return input && passing.text(input);
}

function callablesFor(action: Value): Value[] {
  const named = stringsOf(action).flatMap((name) => {
    const method = name.includes('@') ? name.replace('@', '::') : `${name}::__invoke`;
    return [method, `App\\Http\\Controllers\\${method}`].map(constant);
  });
  const uses = action.shape?.known.get('uses');
  return uses ? callablesFor(uses) : named.length > 0 ? [joinAll(named)] : [action];
}

function routeTo(call: Call, action: Value): Value {
  call.enrol('action', action);
  for (const constraint of stringsOf(call.constant(PATTERNS))) call.enrol(constraint, action);
  return withHidden(call.instance(ROUTE), 'action', action);
}

function registers(actionAt: number): CallModel {
  return {
    evaluate(call) {
      const given = call.arg(actionAt);
      const [owner, method] = ['0', '1'].map((key) => onlyConstant(partAt(given, key)));
      const isPair = typeof owner === 'string' && typeof method === 'string';
      const action = joinAll(isPair ? [constant(`${owner}::${method}`)] : callablesFor(given));
      return routeTo(call, action);
    },
  };
}

const resource: CallModel = {
  evaluate(call) {
    const actions = stringsOf(call.arg(1)).flatMap((owner) => RESOURCE_ACTIONS.map((name) => `${owner}::${name}`));
    return routeTo(call, joinAll(actions.map(constant)));
  },
};

function constrains(patterns: (call: Call) => readonly (readonly [name: string, pattern: Value])[]): CallModel {
  return {
    evaluate(call) {
      const action = hiddenPart(call.receiver ?? UNKNOWN, 'action') ?? UNKNOWN;
      for (const [name, pattern] of patterns(call))
        for (const text of stringsOf(pattern)) call.enrol(`where ${name} ${text}`, action);
      return call.receiver;
    },
  };
}

function limitsTo(pattern: (call: Call) => Value): CallModel {
  return constrains((call) => namesIn(call.arg(0)).map((name) => [name, pattern(call)]));
}

const byName = limitsTo((call) => call.arg(1));
const byArray = constrains((call) => [...shapeOf(call.arg(0)).known]);

const route: Methods = {
  where: { evaluate: (call) => (call.args.length > 1 ? byName : byArray).evaluate?.(call) },
  ...each(
    'whereNumber whereIn',
    limitsTo(() => constant('[0-9]+')),
  ),
  ...each(
    'whereAlpha whereAlphaNumeric whereUuid whereUlid',
    limitsTo(() => constant('[a-zA-Z0-9-]+')),
  ),
  ...each('parameter parameters originalParameter originalParameters', source('request')),
  ...each('getName uri getActionName getPrefix named', CLEAN),
};

function constrainAll(call: Call, name: string, pattern: Value): void {
  for (const text of stringsOf(pattern)) call.define(PATTERNS, constant(`where ${name} ${text}`));
}

const router: Methods = {
  pattern: {
    ...CLEAN,
    evaluate: (call) => void stringsOf(call.arg(0)).forEach((name) => constrainAll(call, name, call.arg(1))),
  },
  patterns: {
    ...CLEAN,
    evaluate: (call) => void shapeOf(call.arg(0)).known.forEach((pattern, name) => constrainAll(call, name, pattern)),
  },
  ...each('get post put patch delete options any', registers(1)),
  ...each('match addRoute', registers(2)),
  fallback: registers(0),
  ...each('resource apiResource', resource),
  view: { evaluate: (call) => (viewOf(call, call.arg(1), call.arg(2)), call.instance(ROUTE)) },
  bind: { evaluate: (call) => (call.enrol('binder', call.arg(1)), UNKNOWN) },
  input: source('request'),
  ...each('current getCurrentRoute', gives(ROUTE)),
  ...each('currentRouteName currentRouteAction has is', CLEAN),
};

/** Routes are often registered in ways that no analysis follows, so a controller's public methods all count. */
function rolesOf({ signature, name, lineage }: FunctionOutline): string[] {
  const { className = '', isPublic, isStatic, kind, parameters } = signature;
  if (kind !== 'method' || !isPublic || isStatic) return [];
  if (name === 'handle' && parameters[1]?.name === 'next') return ['middleware'];
  if (name.toLowerCase() === 'tohtml' && lineage.includes('illuminate\\contracts\\support\\htmlable'))
    return ['markup'];
  if (name === 'render' && lineage.includes('illuminate\\view\\component')) return ['inline template'];
  // A project on another framework may use some of Laravel's packages.
  if (lineage.some((parent) => /^(?:symfony|typo3)\\/.test(parent))) return [];
  const isController =
    /\wController$|\\Controllers\\(?!.*(?:Concerns|Traits)\\|Controller$)/.test(className) ||
    (lineage.includes('illuminate\\routing\\controller') && !/(?:^|\\)Controller$/.test(className));
  return isController && !/^(?:__(?!invoke)|callAction$|middleware$)/.test(name) ? ['action'] : [];
}

const returns = (call: Call): void => call.check(0, Kind.Html, asMarkup(call.arg(0)));

export const routing: Model = {
  rolesOf,
  roles: {
    action: { parameter: (_, passing) => routeParameter(passing), returns },
    middleware: { parameter: (position, passing) => (position === 0 ? passing.instance(REQUEST) : undefined) },
    binder: { parameter: (position) => (position === 0 ? 'request' : undefined) },
    markup: { returns },
    'inline template': { returns: (call) => call.check(0, Kind.Code, asMarkup(call.arg(0))) },
  },
  ...modelOf(
    [
      {
        names: [...facade('Route'), 'Illuminate\\Routing\\Router', 'Laravel\\Lumen\\Routing\\Router', REGISTRAR],
        methods: router,
        otherwise: () => gives(REGISTRAR),
      },
      { names: [ROUTE], methods: route, otherwise: () => ({ evaluate: (call) => call.receiver }) },
    ],
    {
      [ROUTE]: {
        properties: { ...each('uri methods action controller defaults wheres', CLEAN), '*': source('request') },
      },
    },
  ),
};
