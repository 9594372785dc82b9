/* A framework's classes, with a default for the methods that are not listed. */
import { modify, type CallModel, type Classes, type Model, type Surroundings, type Value } from '../../plugin';

export type Methods = Readonly<Record<string, CallModel>>;

export interface Service {
  readonly names: readonly string[];
  readonly methods?: Methods;
  /** For all other methods, so that the result is the same with and without the framework's source. */
  readonly otherwise?: (name: string) => CallModel | undefined;
}

/** In lower case. */
export function classNamesOf({ classes }: Value): string[] {
  return classes.map((key) => key.replace(/^=|\n.*/g, ''));
}

/** The lower-case names of an object's classes and of all that they inherit from. */
export function lineageOf(surroundings: Pick<Surroundings, 'lineage'>, object: Value): string[] {
  return classNamesOf(object).flatMap((name) => surroundings.lineage(name));
}

export function isA(
  surroundings: Pick<Surroundings, 'lineage'>,
  object: Value,
  ...classes: readonly string[]
): boolean {
  const lineage = lineageOf(surroundings, object);
  return classes.some((name) => lineage.includes(name.toLowerCase()));
}

/** An object that the framework makes by its name, so it is of no subclass. */
export function exactly(surroundings: Surroundings, className: string): Value {
  const object = surroundings.instance(className);
  return modify(object, { classes: object.classes.map((key) => `=${key}`) });
}

/** PHP calls these by itself, and an object behaves differently if it has one. */
const MAGIC = /^(?:__|\{|offset.|getiterator$|jsonserialize$|current$|rewind$)/;

/** `extra` adds parents and properties. */
export function modelOf(
  services: readonly Service[],
  ...extra: readonly Classes[]
): Pick<Model, 'classes' | 'methodNamed'> {
  const classes = services.flatMap(({ names, methods }) => names.map((name): Classes => ({ [name]: { methods } })));
  const fallbacks = new Map(
    services.flatMap(({ names, otherwise }) => names.map((name) => [name.toLowerCase(), otherwise] as const)),
  );
  return {
    classes: [...classes, ...extra],
    methodNamed: (className, name) => (MAGIC.test(name) ? undefined : fallbacks.get(className)?.(name)),
  };
}
