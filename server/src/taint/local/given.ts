/* What a caller knows of a callee's inputs, apart from their taint. */
import type { FunctionSymbol } from '../../symbols/declarations';
import { Type } from '../../syntax/types';
import { arrayOf, isDefinite } from '../domain/arrays';
import { modify, partAt } from '../domain/operations';
import type { Origin, Step } from '../domain/origin';
import { input, makeShape, NOTHING, ofType, shapeOf, SOME_KEY, UNKNOWN, UNSET, type Value } from '../domain/value';
import type { AliasedInput } from './calls/aliased-arguments';
import { isShort } from './eval/keyed-loops';
import { NO_VALUES, Use } from './facts/facts';
import type { KnownRequest } from './state/known-request';
import type { LocalCallee } from './wires/graph-builder';

export interface Given {
  readonly values: ReadonlyMap<Origin, Value>;
  /** What the caller has made of the request. */
  readonly request: KnownRequest;
  /** Another content than a page has been sent. */
  readonly isOffPage: boolean;
  /** The inputs that are the same object or variable as another. */
  readonly aliased: ReadonlyMap<Origin, AliasedInput>;
}

export const NOTHING_GIVEN: Given = { values: NO_VALUES, request: NO_VALUES, isOffPage: false, aliased: new Map() };

/** Equal for equal knowledge. */
export function calleeWith(fn: FunctionSymbol, given: Given): LocalCallee {
  const { values, request, isOffPage, aliased } = given;
  const parts = [
    ...[...values].map(([origin, value]) => `${origin.key}=${spell(value)}`).sort(),
    ...[...request].map(([name, value]) => `${name}=${spell(value)}`).sort(),
    ...[...aliased].map(([origin, alias]) => `${origin.key}~${alias.origin.key} ${alias.isReference}`),
  ];
  return { key: `${fn.id}\0${isOffPage} ${parts.join(' ')}`, fn, given };
}

const spellings = new WeakMap<Value, string>();
/** Texts and context maps are interned, so a number tells them apart. */
const numbers = new WeakMap<object, number>();
let count = 0;

function numberOf(interned: object): number {
  return numbers.get(interned) ?? (numbers.set(interned, count), count++);
}

function spell(value: Value): string {
  let spelling = spellings.get(value);
  if (spelling !== undefined) return spelling;
  const { type, constants, classes, text, taints, callables, shape } = value;
  spelling = JSON.stringify([
    type,
    constants,
    classes,
    text && numberOf(text),
    taints.map(({ origin, kinds, escaped, contexts, guesses }) => [
      origin.key,
      kinds,
      escaped,
      numberOf(contexts),
      guesses,
    ]),
    callables.map(({ target }) => target),
    shape && [...shape.known.keys()],
  ]);
  const parts = [
    ...callables.map(({ bound }) => bound),
    ...(shape ? [...shape.known.values(), shape.listed, shape.rest, shape.keys] : []),
  ];
  spellings.set(value, (spelling += `(${parts.map(spell).join()})`));
  return spelling;
}

export function constantsOf(value: Value): Value | undefined {
  const isKnown = value.constants?.length && value.taints.length === 0 && !(value.type & (Type.Array | Type.Object));
  return isKnown ? modify(ofType(value.type), { constants: value.constants }) : undefined;
}

export function isExact({ classes }: Value): boolean {
  return classes.length > 0 && classes.every((entry) => entry.startsWith('='));
}

export function classesOf({ classes }: Value): Value {
  return modify(UNKNOWN, { type: Type.Object, classes });
}

/** A short array with its keys, and an input under each that is not a name. */
export function namesOf(array: Value, root: Origin): Value | undefined {
  if (isShort(array, true)) return array;
  if (!isShort(array, false)) return undefined;
  return arrayOf(new Map([...shapeOf(array).known.keys()].map((key) => [key, input(root.extend(key))])));
}

/** An input with those of its elements that pick a branch, as far as the caller's array settles them. */
export function optionsIn(array: Value, root: Origin, options: ReadonlyMap<Step, Use>): Value | undefined {
  const settled = [...options].flatMap(([key, use]): [Step, Value][] => {
    const part = partAt(array, key);
    if (part.type === Type.Unset) return [[key, UNSET]];
    // Each label that is only tested for being there would need an analysis of its own.
    const isTelling = use & Use.Switch || !(part.type & Type.String);
    const known = isTelling && isDefinite(part) ? constantsOf(part) : undefined;
    return known ? [[key, known]] : [];
  });
  if (array.type !== Type.Array || settled.length === 0) return undefined;
  return modify(input(root), { type: Type.Array, shape: makeShape(new Map(settled), NOTHING, UNKNOWN, SOME_KEY) });
}

/** Where it carries input, it is text or plain data, whatever else is known of its type. */
export function isData({ type, classes, taints }: Value): boolean {
  return (
    classes.length === 0 &&
    type !== Type.Object &&
    taints.length > 0 &&
    taints.every(({ origin }) => !origin.isExact || origin.isFresh || origin.isPart)
  );
}

export function general(fn: FunctionSymbol): LocalCallee {
  return { key: fn.id, fn };
}
