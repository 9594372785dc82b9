/* Which methods the routers call, and what they pass. */
import {
  CLEAN,
  constant,
  each,
  Guess,
  joinAll,
  Kind,
  listOf,
  onlyConstant,
  partAt,
  stringsOf,
  truthOf,
  UNKNOWN,
  withGuess,
  type Call,
  type CallModel,
  type FunctionOutline,
  type Model,
  type Passing,
  type Surroundings,
  type Value,
} from '../../plugin';
import { actionsBy, asPage, inherits } from '../kit/actions';
import { modelOf } from '../kit/classes';
import { matching } from '../symfony/placeholders';
import { segmentOf } from './requests';
import type { Settings } from './settings';

export const ROUTES = 'CodeIgniter\\Router\\RouteCollection';
export const CONTROLLER = 'CodeIgniter\\Controller';
const CLOSURE = 'route of CodeIgniter';
const ANY = '.*';
const PLACEHOLDERS = new Map([
  ['num', '[0-9]+'],
  ['alpha', '[a-zA-Z]+'],
  ['alphanum', '[a-zA-Z0-9]+'],
]);
const RESOURCE_METHODS = 'show edit update delete remove'.split(' ');

/** What the routes say is kept like constants. A class is known by its short name, since groups add namespaces. */
const NOTES = {
  all: 'routes of CodeIgniter',
  placeholder: (name: string): string => `placeholder ${name} of CodeIgniter`,
  action: (className: string, method: string): string =>
    `routes to ${className.replace(/^.*[\\/]/, '')}::${method}`.toLowerCase(),
};

function noted(surroundings: Surroundings, name: string): string[] {
  return stringsOf(surroundings.constant(name));
}

function placeholdersIn(path: string): string[] {
  return path.match(/\((?:[^()]|\([^()]*\))*\)/g) ?? [];
}

/** The note of a route has the placeholder for each argument in turn, with line breaks between them. */
function noteRoute(call: Call, path: string | undefined, handler: Value): void {
  const placeholders = path === undefined ? [] : placeholdersIn(path);
  const listed = ['0', '1'].flatMap((key) => stringsOf(partAt(handler, key)));
  const written = handler.shape ? (listed.length > 0 ? [listed.join('::')] : []) : stringsOf(handler);
  const isClosure = handler.callables.length > 0;
  if (isClosure) call.enrol(CLOSURE, handler);
  if (isClosure) call.enrol(`${CLOSURE} ${placeholders.join('\n')}`, handler);
  call.define(NOTES.all, constant(written.length > 0 || isClosure ? 'named' : 'computed'));
  for (const target of written) {
    const [action = '', ...args] = target.split('/');
    const [className = '', method = 'index'] = action.split('::');
    const given = args.map((arg) => (arg.includes('$') ? (placeholders[Number(arg.slice(1)) - 1] ?? ANY) : '(:num)'));
    const passed = handler.shape ? placeholders : given;
    call.define(NOTES.action(className, method), constant(path === undefined ? ANY : passed.join('\n')));
  }
}

function route(pathAt: number): CallModel {
  return { evaluate: (call) => (noteRoute(call, stringsOf(call.arg(pathAt))[0], call.arg(pathAt + 1)), call.owner) };
}

const resource: CallModel = {
  evaluate(call) {
    const [className] = [...stringsOf(partAt(call.arg(1), 'controller')), ...stringsOf(call.arg(0))];
    const [placeholder = ANY] = stringsOf(partAt(call.arg(1), 'placeholder'));
    call.define(NOTES.all, constant(className === undefined ? 'computed' : 'named'));
    for (const method of ['index', 'new', 'create', ...RESOURCE_METHODS])
      call.define(NOTES.action(className ?? '', method), constant(placeholder));
    return call.owner;
  },
};

const group: CallModel = {
  evaluate(call) {
    // Its placeholders come before those of its routes, whose numbers then say nothing.
    if (stringsOf(call.arg(0)).some((path) => path.includes('('))) call.define(NOTES.all, constant('shifted'));
    call.invoke(call.args.at(-1) ?? UNKNOWN, [call.instance(ROUTES)]);
    return call.owner;
  },
};

const routes = modelOf([
  {
    names: [ROUTES, `${ROUTES}Interface`],
    methods: {
      ...each('add get post put patch delete head options', route(0)),
      match: route(1),
      ...each('resource presenter', resource),
      ...each('group environment', group),
      map: { evaluate: (call) => (call.define(NOTES.all, constant('computed')), call.owner) },
      setAutoRoute: {
        evaluate: (call) => (truthOf(call.arg(0)) !== false && call.define(NOTES.all, constant('by name')), call.owner),
      },
      addPlaceholder: {
        evaluate(call) {
          const name = onlyConstant(call.arg(0));
          if (typeof name === 'string') call.define(NOTES.placeholder(name), call.arg(1));
          return call.owner;
        },
      },
    },
    otherwise: () => CLEAN,
  },
]);

function isOlderAction(method: FunctionOutline): boolean {
  const { name, path } = method;
  const isController = /(?:^|\/)controllers\//.test(path) || inherits(method, 'CI_Controller', 'MX_Controller');
  // Base classes lie in these folders, and their methods serve the controllers.
  const isBase = /(?:^|\/)(?:core|libraries|third_party)\/[^/]*$/.test(path) && !/(?:^|\/)controllers\//.test(path);
  return isController && !isBase && /^(?:[^_]|_remap$)/.test(name) && method.lineage.length > 1;
}

function isFourthAction(method: FunctionOutline): boolean {
  const isController = inherits(method, CONTROLLER) || /\\Controllers\\/.test(method.signature.className ?? '');
  return isController && !/^(?:_(?!remap$)|initController$)/.test(method.name);
}

const isRemap = ({ signature }: Passing): boolean => signature.name === '_remap';

export function actions(settings: Settings): Model[] {
  const { routesByName, needsVerb, mayBeOlder, mayBeFourth } = settings;
  const segment = (passing: Passing): Value => segmentOf(passing, settings);
  const positionOf = ({ parameter, signature }: Passing): number => signature.parameters.indexOf(parameter);

  function admitted(passing: Passing, written: string): Value {
    const [, name] = /^\(:(\w+)\)$/.exec(written) ?? [];
    const pattern =
      name === undefined ? written : (PLACEHOLDERS.get(name) ?? noted(passing, NOTES.placeholder(name))[0]);
    return segmentOf(passing, settings, matching(passing, pattern ?? ANY) ?? UNKNOWN);
  }

  /** A last placeholder that admits slashes fills all the further parameters. */
  function onRoute(passing: Passing, note: string): Value {
    const placeholders = note.split('\n');
    const last = placeholders.at(-1) ?? '';
    const written = placeholders[positionOf(passing)] ?? (/:any|\.[*+]/.test(last) ? last : '');
    if (noted(passing, NOTES.all).includes('shifted')) return segment(passing);
    return written === '' ? withGuess(segment(passing), Guess.Unrouted) : admitted(passing, written);
  }

  function fourthArgument(passing: Passing): Value | undefined {
    const { className = '', name } = passing.signature;
    if (isRemap(passing)) return positionOf(passing) > 0 ? segment(passing) : undefined;
    const all = noted(passing, NOTES.all);
    const own = noted(passing, NOTES.action(className, name));
    const isByName = routesByName || all.includes('by name');
    const hasVerb = /^(?:get|post|put|patch|delete|head|options)[A-Z]/.test(name);
    if (isByName && (!needsVerb || (hasVerb && own.length === 0))) return segment(passing);
    if (own.length > 0) return joinAll(own.map((note) => onRoute(passing, note)));
    const isUnrouted = all.includes('named') && !all.includes('computed');
    return withGuess(segment(passing), isUnrouted ? Guess.Unrouted : Guess.None);
  }

  const older = actionsBy({
    role: 'action of CodeIgniter',
    isAction: isOlderAction,
    argument(passing) {
      if (isRemap(passing)) return positionOf(passing) > 0 ? listOf(segment(passing)) : undefined;
      return segment(passing);
    },
  });
  const fourth = actionsBy({
    role: 'action of CodeIgniter 4',
    isAction: isFourthAction,
    argument: fourthArgument,
    returnsPage: true,
  });
  const closures: Model = {
    roles: {
      [CLOSURE]: {
        parameter: (_, passing) =>
          joinAll(
            passing.roles.flatMap((role) =>
              role.startsWith(`${CLOSURE} `) ? onRoute(passing, role.slice(CLOSURE.length + 1)) : [],
            ),
          ),
        returns: (call) => call.check(0, Kind.Html, asPage(call.arg(0))),
      },
    },
  };
  return [
    ...(mayBeOlder ? [older] : []),
    ...(mayBeFourth ? [fourth, closures, { ...routes, globals: { routes: ROUTES } }] : []),
  ];
}
