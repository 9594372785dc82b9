/* The variables of templates. They go along with the calls of a request, from `assign()` to whichever template follows. */
import {
  arrayOf,
  asArray,
  constant,
  definite,
  elementsOf,
  EMPTY_ARRAY,
  Guess,
  joinAll,
  keysOf,
  listOf,
  partAt,
  shapeOf,
  someTaint,
  stringsOf,
  Type,
  withElement,
  withGuess,
  withPart,
  type Call,
  type Model,
  type Value,
} from '../../plugin';

const VARIABLES = 'variables of Smarty';
/** Among them: whether a known template has been shown since the last was assigned. */
const SHOWN = 'shown__';
/** A constant that holds those of the templates whose names are not known. */
const FOR_ANY = 'variables of some template of Smarty';

/** What a page has assigned for its own template is hardly in another's. */
export const carried: Model['carried'] = {
  [VARIABLES]: {
    left: (added) =>
      stringsOf(partAt(added, SHOWN)).includes('yes') ? withGuess(added, Guess.AnyObject | Guess.CommonClass) : added,
  },
};

export function assign(call: Call, variables: Value): void {
  call.carry(VARIABLES, withPart(asArray(variables), SHOWN, constant('no')));
}

/** For what is no variable of the application's. */
export function note(call: Call, name: string, text: string): void {
  call.carry(VARIABLES, arrayOf(new Map([[name, constant(text)]])));
}

export function noteShown(call: Call): void {
  note(call, SHOWN, 'yes');
}

export function assigned(call: Call): Value {
  return call.carried(VARIABLES);
}

export function leaveForAny(call: Call, variables: Value): void {
  call.define(FOR_ANY, variables);
}

/** For a template that only a variable names: what the code that shows the layout adds. Other pages' variables come out low. */
export function ofLayout(call: Call): Value {
  const forAny = call.constant(FOR_ANY);
  return someTaint(forAny) ? withGuess(asArray(forAny), Guess.ComputedKey) : EMPTY_ARRAY;
}

/** For a template that no known call renders: all that may be meant for it. */
export function unclaimed(call: Call): Value | undefined {
  const left = call.leftBehind(VARIABLES);
  const forAny = left && call.constant(FOR_ANY);
  return left && forAny && someTaint(forAny) ? joinAll([left, asArray(forAny)]) : left;
}

function hasSameInput(a: Value, b: Value): boolean {
  return a.taints.length === b.taints.length && a.taints.every(({ origin }, at) => origin === b.taints[at]?.origin);
}

/** Those of `assign('name', $value)` or of `assign(['name' => $value])`. */
export function variablesGiven(call: Call): Value {
  const [name, value] = [call.arg(0), call.arg(1)];
  if (value.type === Type.Unset || name.type === Type.Array) return name;
  if (name.constants) return withElement(EMPTY_ARRAY, name, value);
  // A loop over an array that assigns each element keeps their names.
  const looped = call
    .keyedArrays()
    .findLast(
      (array) => someTaint(array) && hasSameInput(keysOf(array), name) && hasSameInput(elementsOf(array), value),
    );
  if (looped) return looped;
  // A wrapper is analysed for each name, and passes on an array in its place too.
  call.runsByName(name);
  const pair = withElement(EMPTY_ARRAY, name, value);
  return name.type & Type.Array ? joinAll([pair, asArray(name)]) : pair;
}

/** `append()` adds an element to each variable or, with its third argument, those of an array. */
export function append(call: Call): void {
  const before = assigned(call);
  const added = [...shapeOf(variablesGiven(call)).known].map(([name, value]) => {
    const elements = call.args.length > 2 ? [listOf(value), asArray(value)] : [listOf(value)];
    return [name, joinAll([asArray(definite(partAt(before, name))), ...elements])] as const;
  });
  assign(call, arrayOf(new Map(added)));
}

/** Without a name, it is all that are known. */
export function clear(call: Call): void {
  const names =
    call.args.length > 0
      ? [...stringsOf(call.arg(0)), ...stringsOf(elementsOf(call.arg(0)))]
      : [...shapeOf(assigned(call)).known.keys()].filter((name) => !name.endsWith('__'));
  call.carry(VARIABLES, arrayOf(new Map(names.map((name) => [name, constant(null)]))));
}
