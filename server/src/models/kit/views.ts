/* Views, and the ways in which controllers hand them their variables. */
import {
  arrayUnion,
  asArray,
  EMPTY_ARRAY,
  isDefinite,
  Kind,
  shapeOf,
  someTaint,
  stringsOf,
  withElement,
  type Call,
  type Surroundings,
  type Value,
  type View,
} from '../../plugin';

/** For a view's name: the ends of the paths that it may have, the most telling first. */
export type Endings = (name: string) => readonly string[];

const ASSIGNED = 'variables of the view';

/** Runs the view that the argument at `position` names. A name that input picks can lead to any file. */
export function renderNamed(call: Call, position: number, endingsOf: Endings, variables: Value): void {
  const name = call.arg(position);
  call.check(position, Kind.Path, name);
  call.runsByName(name);
  for (const each of stringsOf(name)) call.render(endingsOf(each), isDefinite(variables) ? variables : EMPTY_ARRAY);
}

/** The variables in `set('name', $value)`, or in `set(['name' => $value])`. */
export function variablesGiven(call: Call): Value {
  return call.args.length > 1 && !call.arg(0).shape ? withElement(EMPTY_ARRAY, call.arg(0), call.arg(1)) : call.arg(0);
}

/** Keeps variables for a view that the same function renders later. */
export function assign(call: Call, variables: Value): void {
  call.remember(ASSIGNED, arrayUnion(asArray(variables), assigned(call)));
}

export function assigned(call: Call): Value {
  const variables = call.remembered(ASSIGNED);
  return isDefinite(variables) && variables.shape ? variables : EMPTY_ARRAY;
}

/** What all views are given is kept like a constant, which any function may define. */
export const sharedName = (variable: string): string => `view variable ${variable}`;

/** Gives variables to every view, where it is not known which one follows. */
export function share(call: Call, variables: Value): void {
  for (const [name, value] of shapeOf(variables).known) if (someTaint(value)) call.define(sharedName(name), value);
}

/** A view in PHP that has the shared variables, and objects of these classes by name, such as `this`. */
export function phpView(objects: Readonly<Record<string, string>>): View {
  return {
    variable(name: string, surroundings: Surroundings): Value | undefined {
      const className = Object.hasOwn(objects, name) ? objects[name] : undefined;
      if (className !== undefined) return surroundings.instance(className);
      const shared = surroundings.constant(sharedName(name));
      return someTaint(shared) ? shared : undefined;
    },
  };
}
