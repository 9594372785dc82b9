/* Controllers: which methods are actions, what an action is given, and what becomes of its result. */
import {
  Guess,
  joinAll,
  Kind,
  stringsOf,
  Type,
  withGuess,
  type Call,
  type FunctionOutline,
  type Model,
  type Parameter,
  type Passing,
  type Signature,
  type Surroundings,
  type Value,
} from '../../plugin';
import { asPage } from '../kit/actions';
import { matching, segment } from '../symfony/placeholders';
import { after, noted, NOTES, OPEN, placeholdersIn } from './route-notes';
import { withoutWrapper } from './strings';

export const REQUEST = 'Illuminate\\Http\\Request';
const ROUTE_ATTRIBUTE = /\\(?:Route|Get|Post|Put|Patch|Delete|Any)$/;

export function asMarkup(content: Value): Value {
  return asPage(withoutWrapper(content));
}

function takesText({ name, type }: Parameter): boolean {
  return type ? type.classes.length === 0 && (type.bits & Type.String) !== 0 : name !== 'request';
}

/** Without a pattern, a placeholder is one segment. */
function admittedBy(surroundings: Surroundings, patterns: readonly string[]): Value {
  if (patterns.length === 0) return segment(surroundings);
  return surroundings.text(joinAll(patterns.flatMap((pattern) => matching(surroundings, pattern) ?? [])));
}

/** A route's own constraint replaces that of all routes. */
function placeholder(surroundings: Surroundings, roles: readonly string[], path: string, name: string): Value {
  const own = after(`where ${path} ${name}`, roles);
  return admittedBy(surroundings, own.length > 0 ? own : noted(surroundings, NOTES.forAll(name)));
}

/** Models are bound by name. The placeholders that are left go to the other parameters in order, whatever their names. */
function onPath(passing: Passing, path: string): Value {
  const { parameter, signature, roles } = passing;
  const plain = (name: string): string => name.replaceAll('_', '').toLowerCase();
  const isObject = ({ type }: Parameter): boolean => (type?.classes.length ?? 0) > 0;
  const bound = signature.parameters.filter(isObject).map(({ name }) => plain(name));
  const left = placeholdersIn(path).filter((name) => !bound.includes(plain(name)));
  const inOrder = left[signature.parameters.filter((each) => !isObject(each)).indexOf(parameter)];
  // A group in another file may put its own placeholders first.
  const name = left.includes(parameter.name) ? parameter.name : inOrder;
  if (name === undefined && !path.includes(OPEN)) return withGuess(segment(passing), Guess.Unrouted);
  if (name !== undefined && !parameter.variadic && (name === parameter.name || !path.includes(OPEN)))
    return placeholder(passing, roles, path, name);
  const constrained = after(`where ${path}`, roles).map((each) => each.replace(/ .*/s, ''));
  const names = constrained.includes(parameter.name) ? [parameter.name] : [parameter.name, ...constrained];
  return joinAll(names.map((each) => placeholder(passing, roles, path, each)));
}

/** The placeholder that the call's first argument names, in the current route. */
export function parameterNamed(call: Call): Value {
  const [name] = stringsOf(call.arg(0));
  if (name === undefined || !noted(call, NOTES.routes).includes('named')) return call.source('request');
  const paths = after('route', call.roles);
  return paths.length > 0
    ? joinAll(paths.map((path) => placeholder(call, call.roles, path, name)))
    : joinAll([segment(call), admittedBy(call, noted(call, NOTES.forSome(name)))]);
}

/** Whether the routes that are seen leave no way to a controller's method that none of them names. */
function isUnrouted(surroundings: Surroundings, { className = '', name, attributes = [] }: Signature): boolean {
  const [all, ofClass, ofMethod] = [NOTES.routes, NOTES.ofClass(className), NOTES.ofMethod(name)].map((each) =>
    noted(surroundings, each),
  );
  if (!all?.includes('named') || ofClass?.includes('any') || ofMethod?.includes('any')) return false;
  if (attributes.some((attribute) => ROUTE_ATTRIBUTE.test(attribute.name))) return false;
  return !all.includes('computed') || (ofClass?.includes('named') ?? false);
}

function guessAbout(surroundings: Surroundings, method: Signature): Guess {
  return isUnrouted(surroundings, method) ? Guess.Unrouted : Guess.None;
}

function rolesOf({ signature, name, lineage }: FunctionOutline): string[] {
  const { className = '', isPublic, isStatic, kind, parameters } = signature;
  if (kind !== 'method' || !isPublic || isStatic) return [];
  if (name === 'handle' && parameters[1]?.name === 'next') return ['middleware'];
  if (name.toLowerCase() === 'tohtml' && lineage.includes('illuminate\\contracts\\support\\htmlable'))
    return ['markup'];
  if (name === 'render' && lineage.includes('illuminate\\view\\component')) return ['inline template'];
  // A project on another framework may use some of Laravel's packages.
  if (lineage.some((parent) => /^(?:symfony|typo3)\\/.test(parent))) return [];
  if (lineage.some((parent) => parent.endsWith('testcase'))) return [];
  const isController =
    /\wController$|\\Controllers\\(?!.*(?:Concerns|Traits)\\|Controller$)/.test(className) ||
    (lineage.includes('illuminate\\routing\\controller') && !/(?:^|\\)Controller$/.test(className));
  return isController && !/^(?:__(?!invoke)|callAction$|middleware$)/.test(name) ? ['possible action'] : [];
}

const returns = (call: Call): void => call.check(0, Kind.Html, asMarkup(call.arg(0)));

export const actions: Model = {
  rolesOf,
  roles: {
    action: {
      parameter: (_, passing) =>
        takesText(passing.parameter)
          ? joinAll(after('route', passing.roles).map((path) => onPath(passing, path)))
          : undefined,
      returns,
    },
    // Routes are often registered in ways that no analysis follows.
    'possible action': {
      parameter: (_, passing) =>
        takesText(passing.parameter) && !passing.roles.includes('action')
          ? withGuess(passing.text(passing.source('request')), guessAbout(passing, passing.signature))
          : undefined,
      returns(call) {
        if (!call.roles.includes('action'))
          call.check(0, Kind.Html, withGuess(asMarkup(call.arg(0)), guessAbout(call, call.caller)));
      },
    },
    middleware: { parameter: (position, passing) => (position === 0 ? passing.instance(REQUEST) : undefined) },
    markup: { returns },
    'inline template': { returns: (call) => call.check(0, Kind.Code, asMarkup(call.arg(0))) },
  },
};
