/*
 * Where a library's source is present, a class's own method hides what a model says of its interface or parent.
 * Repeating those entries for the class gives the same findings with and without the source.
 */
import type { ClassModel, Library, Model } from '../../plugin';

const CONSTRUCTOR = '__construct';

function classesOf(models: readonly Model[]): Map<string, ClassModel> {
  const entries = models.flatMap(({ classes = [] }) => [classes].flat().flatMap((table) => Object.entries(table)));
  // Of a class with several entries, the last is the one that the model wrote.
  return new Map(entries.map(([name, model]) => [name.toLowerCase(), model]));
}

/** `bases` are the models of the libraries that this one builds on. */
export function withInherited(model: Model, ...bases: readonly Model[]): Model {
  const all = [...bases, model];
  const table = classesOf(all);
  const lineageOf = (name: string): string[] => [
    name,
    ...(table.get(name)?.parents ?? []).flatMap((parent) => lineageOf(parent.toLowerCase())),
  ];
  const lineages = new Map([...classesOf([model]).keys()].map((name) => [name, lineageOf(name)]));
  const inherited = [...lineages].map(([name, [, ...ancestors]]): [string, ClassModel] => {
    const methods = ancestors.reverse().flatMap((ancestor) => Object.entries(table.get(ancestor)?.methods ?? {}));
    return [name, { methods: Object.fromEntries(methods.filter(([method]) => method !== CONSTRUCTOR)) }];
  });
  const library: Library = {
    function: () => undefined,
    parents: () => undefined,
    constant: (name) => model.library?.constant(name),
    method: (className, name) =>
      lineages
        .get(className)
        ?.slice(0, name === CONSTRUCTOR ? 1 : undefined)
        .flatMap((owner) => all.flatMap((each) => each.library?.method(owner, name) ?? []))[0],
  };
  // A later table wins, so what a class says itself stays.
  return { ...model, library, classes: [Object.fromEntries(inherited), ...[model.classes ?? []].flat()] };
}
