/* Shorthands for the tables of libraries that are made of classes. */
import { each, gives, parameterNames, type Library, type Model } from '../../plugin';

const CHAINS = gives('static');

/** Several classes of one namespace, as `each` takes them. */
export function inNamespace(namespace: string, names: string): string {
  return names.replace(/\S+/g, (name) => namespace + name);
}

/** By class and method, each of which may be several. */
export function signatures(table: Readonly<Record<string, Readonly<Record<string, string>>>>): Library {
  const spread = <Entry>(entries: Readonly<Record<string, Entry>>): [string, Entry][] =>
    Object.entries(entries).flatMap(([names, entry]) => Object.entries(each(names, entry)));
  const rows = spread(table).flatMap(([className, methods]) =>
    spread(methods).map(([method, parameters]) => [`${className}::${method}`, parameters] as const),
  );
  return parameterNames(Object.fromEntries(rows));
}

/** By class: the methods that return their receiver, so that a chain keeps its class without the library's source. */
export function chains(table: Readonly<Record<string, RegExp>>): NonNullable<Model['methodNamed']> {
  const patterns = new Map(Object.entries(table).map(([name, pattern]) => [name.toLowerCase(), pattern]));
  return (className, name) => (patterns.get(className)?.test(name) ? CHAINS : undefined);
}
