/* Array functions, which keep keys and elements apart. */
import {
  appended,
  arrayMerge,
  arrayOf,
  arrayUnion,
  asArray,
  definite,
  each,
  elementAt,
  elementsOf,
  EMPTY_ARRAY,
  isDefinite,
  isFreshInput,
  isIntegerKey,
  join,
  joinAll,
  keysOf,
  knownElements,
  listOf,
  loosen,
  mapOf,
  ofType,
  onlyConstant,
  partAt,
  scalarText,
  shapeOf,
  someTaint,
  stringsOf,
  truthOf,
  tupleOf,
  Type,
  UNKNOWN,
  UNSET,
  withPart,
  withUnknownKey,
  type Call,
  type CallModel,
  type Model,
  type Value,
} from '../../plugin';
import { flag } from './flags';

const INTEGER = ofType(Type.Int);
const FALSE = ofType(Type.Bool | Type.Null);

export function returning(evaluate: (first: Value, call: Call) => Value): CallModel {
  return { evaluate: (call) => evaluate(call.arg(0), call) };
}

/** Replaces the array that is passed by reference. */
function changing(
  change: (array: Value, call: Call) => Value,
  result: (array: Value) => Value = () => INTEGER,
): CallModel {
  return returning((array, call) => {
    call.assign(0, change(array, call));
    return result(array);
  });
}

function mapKnown(array: Value, change: (part: Value, key: string) => Value): Value {
  return [...shapeOf(array).known].reduce((all, [key, part]) => withPart(all, key, change(part, key)), asArray(array));
}

/** Any of the elements may be left out. */
export function subset(array: Value): Value {
  return mapKnown(array, (part) => join(part, UNSET));
}

/** Elements under integer keys may change places. */
function renumbered(array: Value): Value {
  const numbered = [...shapeOf(array).known].filter(([key]) => isIntegerKey(key)).map(([, part]) => definite(part));
  if (numbered.length === 0) return array;
  const moved = joinAll([...numbered, shapeOf(array).listed]);
  return withUnknownKey(
    mapKnown(array, (part, key) => (isIntegerKey(key) ? join(moved, UNSET) : part)),
    INTEGER,
    moved,
  );
}

/** The elements of a literal list, by position. */
export function positional(array: Value): Value[] | undefined {
  const parts = knownElements(array)?.map((_, index) => partAt(array, String(index)));
  return array.type === Type.Array && parts?.every(isDefinite) ? parts : undefined;
}

/** The strings of a literal list, or one string. */
export function literalList(value: Value): string[] | undefined {
  const texts = (value.type === Type.Array ? knownElements(value) : [value])?.map(onlyConstant);
  return texts?.every((text) => text !== undefined) ? texts.map(scalarText) : undefined;
}

function valuesOf(array: Value): Value {
  const known = knownElements(array);
  return known ? tupleOf(known) : listOf(elementsOf(array));
}

function anyElement(array: Value): Value {
  return join(elementsOf(array), FALSE);
}

function intersectKeys(array: Value, others: readonly Value[]): Value {
  const limit = others.find((other) => knownElements(other));
  if (!limit) return subset(array);
  const keys = [...shapeOf(limit).known.keys()].filter((key) =>
    others.every((other) => partAt(other, key).type !== Type.Unset),
  );
  return arrayOf(new Map(keys.map((key) => [key, join(partAt(array, key), UNSET)])));
}

/** What is left is in every array, so one clean array vouches for all the elements. */
function intersectValues(array: Value, others: readonly Value[]): Value {
  const clean = others.find((other) => other.type === Type.Array && !someTaint(other));
  return clean ? mapOf(keysOf(array), loosen(elementsOf(clean))) : subset(array);
}

function combined(keys: Value, values: Value): Value {
  const names = knownElements(keys)?.map(onlyConstant);
  const parts = knownElements(values);
  if (!names?.every((name) => typeof name === 'string')) return mapOf(elementsOf(keys), elementsOf(values));
  return arrayOf(new Map(names.map((name, index) => [name, parts?.[index] ?? elementsOf(values)])));
}

function compact(call: Call): Value {
  const names = call.args.flatMap((argument) => [
    ...stringsOf(argument),
    ...(argument.shape ? stringsOf(elementsOf(argument)) : []),
  ]);
  if (call.args.some((argument) => someTaint(argument, isFreshInput))) return call.variables();
  return names.length > 0 ? arrayOf(new Map(names.map((name) => [name, call.variable(name)]))) : ofType(Type.Array);
}

export const pickColumn = returning((rows, call) => {
  const row = elementsOf(rows);
  const column = (key: Value): Value =>
    definite(
      join(
        elementAt(row, key),
        joinAll(stringsOf(key).map((name) => (row.classes.length > 0 ? call.field(row, name) : UNSET))),
      ),
    );
  return mapOf(
    call.args.length > 2 ? column(call.arg(2)) : INTEGER,
    onlyConstant(call.arg(1)) === null ? row : column(call.arg(1)),
  );
});

export const arrays: Model = {
  functions: {
    ...each('current pos reset end next prev array_first array_last', returning(anyElement)),
    ...each(
      'key array_key_first array_key_last',
      returning((array) => join(keysOf(array), FALSE)),
    ),
    array_rand: returning((array) => join(keysOf(array), listOf(keysOf(array)))),
    each: returning((array) =>
      arrayOf(new Map(Object.entries({ ...each('0 key', keysOf(array)), ...each('1 value', elementsOf(array)) }))),
    ),
    ...each(
      'min max',
      returning((first, call) => (call.args.length === 1 ? anyElement(first) : loosen(joinAll(call.args)))),
    ),
    array_keys: returning((array) => listOf(keysOf(array))),
    array_values: returning(valuesOf),
    array_flip: returning((array) => {
      const names = knownElements(array);
      return names ? combined(array, listOf(keysOf(array))) : mapOf(elementsOf(array), keysOf(array));
    }),
    array_count_values: returning((array) => mapOf(elementsOf(array), INTEGER)),
    array_combine: returning((keys, call) => combined(keys, call.arg(1))),
    array_fill: returning((_, call) => listOf(call.arg(2))),
    array_fill_keys: returning((keys, call) => combined(keys, listOf(call.arg(1)))),
    array_pad: returning((array, call) => withUnknownKey(renumbered(array), INTEGER, call.arg(2))),
    range: returning(() => listOf(ofType(Type.Number | Type.String))),
    array_merge: returning((_, call) => call.args.map(asArray).reduce(arrayMerge, EMPTY_ARRAY)),
    array_replace: returning((_, call) => call.args.reduce((all, next) => arrayUnion(next, all), EMPTY_ARRAY)),
    ...each(
      'array_merge_recursive array_replace_recursive',
      returning((_, call) => asArray(joinAll(call.args))),
    ),
    ...each('array_unique array_diff_assoc', returning(subset)),
    array_diff_key: returning((array, call) =>
      mapKnown(array, (part, key) =>
        call.args.slice(1).some((other) => isDefinite(partAt(other, key))) ? UNSET : join(part, UNSET),
      ),
    ),
    array_intersect_key: returning((array, call) => intersectKeys(array, call.args.slice(1))),
    ...each(
      'array_intersect array_intersect_assoc',
      returning((array, call) => intersectValues(array, call.args.slice(1))),
    ),
    ...each(
      'array_slice array_reverse',
      returning((array) => subset(renumbered(array))),
    ),
    array_change_key_case: returning((array, call) => {
      const recase = (key: string): string => (call.args.length > 1 ? key.toUpperCase() : key.toLowerCase());
      return [...shapeOf(array).known].reduce((all, [key, part]) => withPart(all, recase(key), part), asArray(array));
    }),
    array_chunk: returning((array, call) =>
      listOf(truthOf(call.arg(2)) === false ? listOf(elementsOf(array)) : subset(array)),
    ),
    array_column: pickColumn,
    array_pop: changing(subset, anyElement),
    array_shift: changing(
      (array) => {
        const known = positional(array) && knownElements(array);
        return known ? tupleOf(known.slice(1)) : subset(renumbered(array));
      },
      (array) => (positional(array) && knownElements(array))?.[0] ?? anyElement(array),
    ),
    array_push: changing((array, call) => call.args.slice(1).reduce(appended, array)),
    array_unshift: changing((array, call) => arrayMerge(tupleOf(call.args.slice(1)), asArray(array))),
    array_splice: changing(
      (array, call) =>
        subset(renumbered(withUnknownKey(array, INTEGER, join(elementsOf(call.arg(3)), definite(call.arg(3)))))),
      (array) => subset(renumbered(array)),
    ),
    ...each(
      'sort rsort shuffle',
      changing((array) => listOf(elementsOf(array))),
    ),
    iterator_to_array: returning((iterable, call) => call.iterate(iterable)),
    get_object_vars: returning((object, call) => call.toArray(object)),
    get_defined_vars: { evaluate: (call) => call.variables() },
    compact: { evaluate: compact },
    extract: returning((array, call) => {
      const mode = onlyConstant(call.arg(1));
      const prefix = mode === flag('EXTR_PREFIX_ALL') ? `${String(onlyConstant(call.arg(2)))}_` : undefined;
      const keepsOld = mode === flag('EXTR_SKIP') || mode === flag('EXTR_PREFIX_SAME');
      call.setVariables(array, !keepsOld, prefix);
      return UNKNOWN;
    }),
  },
};
