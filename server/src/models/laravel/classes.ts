/* How the model names Laravel's classes, each of which may also be reached through a facade and its alias. */
import { type CallModel, type Classes, type Model, type Value } from '../../plugin';

export type Methods = Readonly<Record<string, CallModel>>;

export interface Service {
  readonly names: readonly string[];
  readonly methods?: Methods;
  /** For all other methods, so that the result is the same with and without the framework's source. */
  readonly otherwise?: (name: string) => CallModel | undefined;
}

export function facade(name: string): string[] {
  return [`Illuminate\\Support\\Facades\\${name}`, name];
}

/** In lower case. */
export function classNamesOf({ classes }: Value): string[] {
  return classes.map((key) => key.replace(/^=|\n.*/g, ''));
}

/** PHP calls these by itself, and an object behaves differently if it has one. */
const MAGIC = /^(?:__|\{|offset.|getiterator$|jsonserialize$|current$|rewind$)/;

/**
 * An alias only inherits from its facade, so that a project's class of that name wins.
 * `extra` adds parents and properties.
 */
export function modelOf(services: readonly Service[], extra: Classes = {}): Pick<Model, 'classes' | 'methodNamed'> {
  const isAlias = (name: string): boolean => !name.includes('\\');
  const classes = services.flatMap(({ names, methods }) =>
    names.map((name): Classes => ({ [name]: isAlias(name) ? { parents: facade(name).slice(0, 1) } : { methods } })),
  );
  const fallbacks = new Map(
    services.flatMap(({ names, otherwise }) =>
      names.filter((name) => !isAlias(name)).map((name) => [name.toLowerCase(), otherwise] as const),
    ),
  );
  return {
    classes: [...classes, extra],
    methodNamed: (className, name) => (MAGIC.test(name) ? undefined : fallbacks.get(className)?.(name)),
  };
}
