/* How the model names Laravel's classes, each of which may also be reached through a facade and its alias. */
import type { Classes, Model } from '../../plugin';
import { modelOf as modelOfServices, type Service } from '../kit/classes';

export { classNamesOf, type Methods, type Service } from '../kit/classes';

export function facade(name: string): string[] {
  return [`Illuminate\\Support\\Facades\\${name}`, name];
}

/**
 * An alias only inherits from its facade, so that a project's class of that name wins.
 * `extra` adds parents and properties.
 */
export function modelOf(services: readonly Service[], extra: Classes = {}): Pick<Model, 'classes' | 'methodNamed'> {
  const isAlias = (name: string): boolean => !name.includes('\\');
  const aliases = services
    .flatMap(({ names }) => names.filter(isAlias))
    .map((name): Classes => ({ [name]: { parents: facade(name).slice(0, 1) } }));
  const own = services.map((service) => ({ ...service, names: service.names.filter((name) => !isAlias(name)) }));
  return modelOfServices(own, ...aliases, extra);
}
