/* The variables of templates. They go along with the calls of a request, from `assign()` to whichever template follows. */
import {
  arrayOf,
  asArray,
  constant,
  definite,
  elementsOf,
  EMPTY_ARRAY,
  flatten,
  Guess,
  isFreshInput,
  joinAll,
  keysOf,
  listOf,
  mapOf,
  modify,
  ofType,
  onlyConstant,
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
import { topicsOfCode } from './topics';

export const VARIABLES = 'variables of Smarty';
/** Among them: whether a known template has been shown since the last was assigned. */
const SHOWN = 'shown__';
/** And whether one has been sent at all. What is only fetched may be a mail or a part of the page. */
const DISPLAYED = 'displayed__';
/** Together they weigh enough for low confidence. */
export const OF_ANOTHER_PAGE = Guess.AnyObject | Guess.CommonClass;

/** An array whose keys the code does not show may have input under any name. */
function withUnlistedDoubted(variables: Value): Value {
  return modify(variables, { taints: withGuess(ofType(Type.Any, variables.taints), Guess.ComputedKey).taints });
}

/** What a page has assigned for its own template is hardly in another's. */
export const carried: Model['carried'] = {
  [VARIABLES]: {
    topicsOf: topicsOfCode,
    left: (added) =>
      [SHOWN, DISPLAYED].some((key) => stringsOf(partAt(added, key)).includes('yes'))
        ? withGuess(added, OF_ANOTHER_PAGE)
        : withUnlistedDoubted(added),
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
  note(call, /^display$/i.test(call.name) ? DISPLAYED : SHOWN, 'yes');
}

export function assigned(call: Call): Value {
  return call.carried(VARIABLES);
}

/** The array whose elements a loop assigns under their keys, if this call is that. */
function loopedArray(call: Call): Value | undefined {
  const roots = (value: Value): unknown[] => flatten(value).map(({ origin }) => origin.root);
  const [name, value] = [call.arg(0), call.arg(1)];
  const isFrom = (part: Value, array: Value): boolean => roots(part).every((root) => roots(array).includes(root));
  if (call.variableAt(0) === undefined || onlyConstant(name) !== undefined) return undefined;
  const hasItsKey = (array: Value): boolean =>
    name.taints.length > 0 ? isFrom(name, array) : stringsOf(name).join() === stringsOf(keysOf(array)).join();
  if (!someTaint(value) || flatten(value).some(({ escaped }) => escaped)) return undefined;
  return call.keyedArrays().findLast((array) => hasItsKey(array) && isFrom(value, array));
}

/** Those of `assign('name', $value)` or of `assign(['name' => $value])`. */
export function variablesGiven(call: Call): Value {
  const [name, value] = [call.arg(0), call.arg(1)];
  if (value.type === Type.Unset || name.type === Type.Array) return name;
  const looped = loopedArray(call);
  if (looped) return looped;
  if (name.constants) return withElement(EMPTY_ARRAY, name, value);
  const listed = call.piece(0).listedKeys();
  if (listed.length > 0) return withElement(EMPTY_ARRAY, joinAll(listed.map(constant)), value);
  // A wrapper is analysed for each name, and passes on an array in its place too.
  call.runsByName(name);
  // A name that is computed is one of hundreds, unless an attacker picks it.
  const pair = someTaint(name, isFreshInput)
    ? mapOf(name, value)
    : mapOf(ofType(Type.String), withGuess(value, Guess.SharedKey | Guess.AnyObject));
  return name.type & Type.Array && !name.taints.some(({ origin }) => origin.length > 0)
    ? joinAll([pair, asArray(name)])
    : pair;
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
