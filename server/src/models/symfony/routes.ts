/* What Symfony passes to a controller's action, and what it does with the result. */
import {
  constant,
  modify,
  Type,
  type Attribute,
  type Call,
  type FunctionOutline,
  type Model,
  type Passing,
  type Signature,
  type Value,
} from '../../plugin';
import { limitedTo } from '../php/characters';
import { readPattern } from '../php/regex';
import { render } from '../twig/templates';
import { CONTROLLERS } from './controllers';
import { matching, segment } from './placeholders';

const ROUTE = /(?:^|\\)(?:Route|Get|Post|Put|Patch|Delete)$/;
const MAPS_OBJECT = /\\Map(?:QueryString|RequestPayload)$/;
const MAPS_PARAMETER = /\\MapQueryParameter$/;
const TEMPLATE = /(?:^|\\)Template$/;
const BASES = CONTROLLERS.map((name) => name.toLowerCase());

function named(attributes: readonly Attribute[] | undefined, pattern: RegExp): Attribute[] {
  return (attributes ?? []).filter(({ name }) => pattern.test(name));
}

/** A class that can be called may have the route itself. */
function routesOf({ name, attributes, classAttributes }: Signature): Attribute[] {
  const own = named(attributes, ROUTE);
  return own.length === 0 && name === '__invoke' ? named(classAttributes, ROUTE) : own;
}

/** `route` is the text of the arguments of the class's attribute and of one of the method's. */
function placeholder(passing: Passing, route: string): Value | undefined {
  const { name } = passing.parameter;
  const inPath = new RegExp(`\\{!?(?:\\w+:)?${name}(?::[\\w.]+)?(?:<(.*?)>)?(?:\\?[^}]*)?\\}`).exec(route);
  if (!inPath) return undefined;
  const requirements = /\brequirements\s*[:=]([^]*)/.exec(route)?.[1] ?? '';
  const listed = new RegExp(`["']${name}["']\\s*(?:=>|[=:])\\s*(?:(["'])(.*?)\\1|([\\w\\\\:]+))`).exec(requirements);
  // A constant such as `Requirement::UUID` is there to restrict it.
  if (listed?.[3] !== undefined) return listed[3].endsWith('CATCH_ALL') ? passing.source('request') : undefined;
  const requirement = inPath[1] ?? listed?.[2];
  return requirement === undefined ? segment(passing) : matching(passing, requirement.replaceAll('\\\\', '\\'));
}

function queryParameter(passing: Passing, options: string): Value | undefined {
  const regexp = /["']regexp["']\s*=>\s*(["'])(.*?)\1/.exec(options)?.[2];
  const whole = regexp === undefined ? undefined : readPattern(regexp)?.whole;
  if (whole !== undefined) return passing.text(passing.source('request'), limitedTo(whole));
  return /FILTER_VALIDATE_(?:INT|FLOAT|BOOL|IP)/.test(options) ? undefined : passing.source('request');
}

function argument(passing: Passing): Value | undefined {
  const { parameter, signature } = passing;
  const [query] = named(parameter.attributes, MAPS_PARAMETER);
  if (named(parameter.attributes, MAPS_OBJECT).length > 0) return modify(passing.source('request'), { type: Type.Any });
  // An object is a service, an entity or a parsed value.
  const [className] = parameter.type?.classes ?? [];
  if (className !== undefined) return /\\Entity\\/i.test(className) ? passing.instance(className) : undefined;
  if (query) return queryParameter(passing, query.text);
  if (named(parameter.attributes, /\\Autowire\w*$/).length > 0) return undefined;
  const routes = routesOf(signature);
  if (routes.length === 0) return parameter.name.startsWith('_') ? undefined : passing.source('request');
  const prefix = named(signature.classAttributes, ROUTE).map(({ text }) => text);
  return routes.map(({ text }) => placeholder(passing, [text, ...prefix].join('\n'))).find(Boolean);
}

/** With `#[Template]`, an action returns its template's variables. */
function renderResult(call: Call): void {
  for (const { text } of named(call.caller.attributes, TEMPLATE))
    render(call, constant(/["'](.*?)["']/.exec(text)?.[1] ?? ''), call.arg(0));
}

/** Routes in YAML or XML are not read, so a controller's methods count that look like actions. */
function looksLikeAction({ name, returns, classAttributes }: Signature, lineage: readonly string[]): boolean {
  const isController =
    named(classAttributes, /\\AsController$/).length > 0 ||
    lineage.some((each) => BASES.includes(each)) ||
    /\\controller\\.*controller$/.test(lineage[0] ?? '');
  const respondsWith = returns.type?.classes ?? [];
  return isController && (/Action$|^__invoke$/.test(name) || respondsWith.some((each) => each.endsWith('Response')));
}

function rolesOf({ signature, lineage }: FunctionOutline): string[] {
  if (signature.kind !== 'method' || !signature.isPublic || signature.isStatic) return [];
  const isMapped = signature.parameters.some(({ attributes = [] }) =>
    attributes.some(({ name }) => MAPS_OBJECT.test(name) || MAPS_PARAMETER.test(name)),
  );
  const isRendered = named(signature.attributes, TEMPLATE).length > 0;
  const isAction = isMapped || isRendered || routesOf(signature).length > 0 || looksLikeAction(signature, lineage);
  return isAction ? ['Symfony action'] : [];
}

export const routes: Model = {
  roles: { 'Symfony action': { parameter: (_, passing) => argument(passing), returns: renderResult } },
  rolesOf,
};
