/* What Symfony passes to a controller's action, and what it does with the result. */
import {
  amending,
  constant,
  Guess,
  join,
  modify,
  onlyConstant,
  Type,
  withGuess,
  type Amendment,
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
import { HTTP } from './request';
import type { RouteTable } from './route-table';
import { named, placeholder, routesOf } from './written-routes';

const MAPS_OBJECT = /\\Map(?:QueryString|RequestPayload)$/;
const MAPS_PARAMETER = /\\MapQueryParameter$/;
const TEMPLATE = /(?:^|\\)Template$/;
const BASES = CONTROLLERS.map((name) => name.toLowerCase());

function queryParameter(passing: Passing, options: string): Value | undefined {
  const regexp = /["']regexp["']\s*=>\s*(["'])(.*?)\1/.exec(options)?.[2];
  const whole = regexp === undefined ? undefined : readPattern(regexp)?.whole;
  if (whole !== undefined) return passing.text(passing.source('request'), limitedTo(whole));
  return /FILTER_VALIDATE_(?:INT|FLOAT|BOOL|IP)/.test(options) ? undefined : passing.source('request');
}

function argument(table: RouteTable, passing: Passing): Value | undefined {
  const { parameter, signature } = passing;
  const [query] = named(parameter.attributes, MAPS_PARAMETER);
  if (named(parameter.attributes, MAPS_OBJECT).length > 0) return modify(passing.source('request'), { type: Type.Any });
  // An object is a service, an entity or a parsed value.
  const [className] = parameter.type?.classes ?? [];
  if (className !== undefined) return /\\Entity\\/i.test(className) ? passing.instance(className) : undefined;
  if (query) return queryParameter(passing, query.text);
  if (named(parameter.attributes, /\\Autowire\w*$/).length > 0) return undefined;
  const routes = routesOf(table, signature);
  if (routes.length > 0) return placeholder(passing, routes, parameter.name);
  if (parameter.name.startsWith('_')) return undefined;
  // A class keeps all its routes in one way.
  const hasOthers = passing.methodsOf(signature.className ?? '').some((each) => routesOf(table, each).length > 0);
  return withGuess(passing.source('request'), hasOthers ? Guess.Unrouted : Guess.None);
}

/** The router puts each placeholder among the request's attributes. */
function attribute(table: RouteTable): Amendment {
  return {
    result(call) {
      const name = onlyConstant(call.arg(0));
      const input = typeof name === 'string' ? placeholder(call, routesOf(table, call.caller), name) : undefined;
      return input && join(input, call.arg(1));
    },
  };
}

/** With `#[Template]`, an action returns its template's variables. */
function renderResult(call: Call): void {
  for (const { text } of named(call.caller.attributes, TEMPLATE))
    render(call, constant(/["'](.*?)["']/.exec(text)?.[1] ?? ''), call.arg(0));
}

/** Routes may be made by code, so a controller's methods count that look like actions. */
function looksLikeAction({ name, returns, classAttributes }: Signature, lineage: readonly string[]): boolean {
  const isController =
    named(classAttributes, /\\AsController$/).length > 0 ||
    lineage.some((each) => BASES.includes(each)) ||
    /\\controller\\.*controller$/.test(lineage[0] ?? '');
  const respondsWith = returns.type?.classes ?? [];
  return isController && (/Action$|^__invoke$/.test(name) || respondsWith.some((each) => each.endsWith('Response')));
}

function rolesOf(table: RouteTable, { signature, lineage }: FunctionOutline): string[] {
  if (signature.kind !== 'method' || !signature.isPublic || signature.isStatic) return [];
  const isMapped = signature.parameters.some(({ attributes = [] }) =>
    attributes.some(({ name }) => MAPS_OBJECT.test(name) || MAPS_PARAMETER.test(name)),
  );
  const isRendered = named(signature.attributes, TEMPLATE).length > 0;
  const isAction =
    isMapped || isRendered || routesOf(table, signature).length > 0 || looksLikeAction(signature, lineage);
  return isAction ? ['Symfony action'] : [];
}

export const routes = (table: RouteTable): Model => ({
  roles: { 'Symfony action': { parameter: (_, passing) => argument(table, passing), returns: renderResult } },
  rolesOf: (fn) => rolesOf(table, fn),
  amendments: amending([`${HTTP}AttributesOfRequest`], 'get getString', attribute(table)),
});
