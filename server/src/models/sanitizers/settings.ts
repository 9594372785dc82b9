/* Reads what the code shows of a setting. What it does not show yields nothing. */
import { constant, shapeOf, stringsOf, truthOf, Type, type Library, type Scalar, type Value } from '../../plugin';

export function entriesOf(array: Value): [string, Value][] {
  return [...shapeOf(array).known];
}

/** Unlike their join, this keeps the constants of a long list. */
export function itemsOf(array: Value): Value[] {
  const { known, listed, rest } = shapeOf(array);
  return [...known.values(), listed, rest].filter(({ type }) => type !== Type.None);
}

/** Of one name, a list of names, or names between commas. In lower case. */
export function namesIn(value: Value): string[] {
  return [value, ...itemsOf(value)]
    .flatMap(stringsOf)
    .flatMap((names) => names.toLowerCase().split(/[\s,]+/))
    .filter((name) => name !== '');
}

export function mayBeOn({ constants = [] }: Value): boolean {
  return constants.some((scalar) => truthOf(constant(scalar)) === true);
}

export function hasBit({ constants = [] }: Value, bit: number): boolean {
  return constants.some((flags) => typeof flags === 'number' && (flags & bit) !== 0);
}

/** The constants of classes, for projects that lack their source. */
export function classConstants(classes: Readonly<Record<string, Readonly<Record<string, Scalar>>>>): Library {
  const constants = new Map<string, Scalar>(
    Object.entries(classes).flatMap(([className, own]) =>
      Object.entries(own).map(([name, scalar]) => [`${className.toLowerCase()}::${name}`, scalar] as const),
    ),
  );
  const none = (): undefined => undefined;
  return { function: none, method: none, parents: none, constant: (name) => constants.get(name) };
}
