/* The routes that lead to an action, from its attributes or from the table, and what their placeholders hold. */
import { join, NOTHING, type Attribute, type Signature, type Sources, type Value } from '../../plugin';
import { matching, segment } from './placeholders';
import { actionKey, type RouteTable } from './route-table';

const ROUTE = /(?:^|\\)(?:Route|Get|Post|Put|Patch|Delete)$/;

export interface Route {
  /** Any text that has the path in it. */
  readonly path: string;
  /** `true` for a constant such as `Requirement::UUID`, which is there to restrict the placeholder. */
  readonly requirement: (name: string) => string | true | undefined;
}

export function named(attributes: readonly Attribute[] | undefined, pattern: RegExp): Attribute[] {
  return (attributes ?? []).filter(({ name }) => pattern.test(name));
}

/** `text` has the arguments of one of the method's attributes and of the class's. */
function routeIn(text: string): Route {
  const requirements = /\brequirements\s*[:=]([^]*)/.exec(text)?.[1] ?? '';
  return {
    path: text,
    requirement(name) {
      const listed = new RegExp(`["']${name}["']\\s*(?:=>|[=:])\\s*(?:(["'])(.*?)\\1|([\\w\\\\:]+))`).exec(
        requirements,
      );
      if (listed?.[3] !== undefined) return listed[3].endsWith('CATCH_ALL') ? '.+' : true;
      return listed?.[2]?.replaceAll('\\\\', '\\');
    },
  };
}

export function routesOf(table: RouteTable, { name, className = '', attributes, classAttributes }: Signature): Route[] {
  const [own, ofClass] = [named(attributes, ROUTE), named(classAttributes, ROUTE)];
  // A class that can be called may have the route itself.
  const written = own.length === 0 && name === '__invoke' ? ofClass : own;
  const listed = table[actionKey(className, name)] ?? [];
  return [
    ...written.map(({ text }) => routeIn([text, ...ofClass.map((each) => each.text)].join('\n'))),
    ...listed.map(({ path, requirements }): Route => ({
      path,
      requirement: (each) => (Object.hasOwn(requirements, each) ? requirements[each] : undefined),
    })),
  ];
}

/** Undefined if none of the routes has a placeholder of this name. */
export function placeholder(sources: Sources, routes: readonly Route[], name: string): Value | undefined {
  if (!/^\w+$/.test(name)) return undefined;
  const pattern = new RegExp(`\\{!?(?:\\w+:)?${name}(?::[\\w.]+)?(?:<(.*?)>)?(?:\\?[^}]*)?\\}`);
  return routes.reduce<Value | undefined>((all, route) => {
    const inPath = pattern.exec(route.path);
    if (!inPath) return all;
    const requirement = inPath[1]?.replaceAll('\\\\', '\\') ?? route.requirement(name);
    const input =
      requirement === undefined ? segment(sources) : requirement === true ? undefined : matching(sources, requirement);
    return join(all ?? NOTHING, input ?? sources.text(NOTHING));
  }, undefined);
}
