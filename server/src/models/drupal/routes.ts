/* The routes of `*.routing.yml`, whose placeholders are passed by name. */
import {
  each,
  gives,
  join,
  onlyConstant,
  Type,
  UNKNOWN,
  type CallModel,
  type Model,
  type Passing,
  type Signature,
  type Sources,
  type Value,
} from '../../plugin';
import { segment } from '../symfony/placeholders';
import { HTTP } from '../symfony/request';
import { placeholder, type Route } from '../symfony/written-routes';
import { entityOfType } from './entities';
import { isRestricted, RESTRICTED } from './permissions';
import { fieldOf, textAt, type Site } from './site';
import { core } from './values';

const ROUTED = 'Drupal controller';
export const ROUTE_MATCH = core('Routing\\RouteMatchInterface');

/** Those that a converter turns into objects are left out. */
function routeOf(data: unknown): Route {
  const converted = (name: string): boolean =>
    fieldOf(data, 'options', 'parameters', name) !== undefined ||
    ['_entity_form', '_entity_view'].some((key) => textAt(data, 'defaults', key)?.startsWith(`${name}.`));
  return {
    path: textAt(data, 'path') ?? '',
    requirement: (name) => converted(name) || textAt(data, 'requirements', name),
  };
}

/** `class::method` in lower case, for each that the route calls. */
function calledBy({ services }: Site, data: unknown): string[] {
  const form = textAt(data, 'defaults', '_form');
  const written = [
    textAt(data, 'defaults', '_controller') ?? textAt(data, 'controller'),
    textAt(data, 'defaults', '_title_callback'),
    textAt(data, 'requirements', '_custom_access'),
    form && `${form}::buildForm`,
  ];
  return written.flatMap((callback) => {
    const [owner, method = '__invoke'] = callback?.split(/::?/) ?? [];
    return owner ? `${(services.get(owner) ?? owner).replace(/^\\/, '')}::${method}`.toLowerCase() : [];
  });
}

export function routes(site: Site): Model {
  const table = new Map<string, Route[]>();
  const restricted = new Set<string>();
  for (const data of site.routes)
    for (const key of calledBy(site, data)) {
      table.set(key, [...(table.get(key) ?? []), routeOf(data)]);
      if (isRestricted(textAt(data, 'requirements', '_permission') ?? '', site.restricted)) restricted.add(key);
    }
  const all = site.routes.map(routeOf);
  const keyOf = ({ className, name }: Signature, method = name): string => `${className}::${method}`.toLowerCase();
  const argument = (passing: Passing): Value | undefined => {
    const { parameter, signature } = passing;
    const takesText = !parameter.type || (parameter.type.bits & Type.String) !== 0;
    return takesText ? placeholder(passing, table.get(keyOf(signature)) ?? [], parameter.name) : undefined;
  };
  const matched = (sources: Sources, name: Value): Value =>
    placeholder(sources, all, String(onlyConstant(name))) ?? UNKNOWN;
  const getParameter: CallModel = {
    evaluate: (call) =>
      entityOfType(call, String(onlyConstant(call.arg(0)))) ?? join(UNKNOWN, matched(call, call.arg(0))),
  };
  const methods: Record<string, CallModel> = {
    getParameter,
    getRawParameter: {
      evaluate: (call) => (call.arg(0).constants ? join(UNKNOWN, matched(call, call.arg(0))) : segment(call)),
    },
    ...each('getRouteName getRouteObject getParameters getRawParameters', gives('mixed')),
    ...each('getCurrentRouteMatch getMasterRouteMatch', gives(ROUTE_MATCH)),
  };
  return {
    rolesOf: ({ signature }) => [
      ...(table.has(keyOf(signature)) ? [ROUTED] : []),
      ...(restricted.has(keyOf(signature, 'buildForm')) ? [RESTRICTED] : []),
    ],
    roles: { [ROUTED]: { parameter: (_, passing) => argument(passing) } },
    classes: {
      ...each(`${ROUTE_MATCH} ${core('Routing\\CurrentRouteMatch Routing\\RouteMatch')}`, { methods }),
      [`${HTTP}AttributesOfRequest`]: { methods: { get: getParameter } },
    },
  };
}
