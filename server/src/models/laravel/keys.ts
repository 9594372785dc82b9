/* Keys with dots, and lists of keys. */
import {
  arrayOf,
  elementsOf,
  isDefinite,
  join,
  joinAll,
  knownElements,
  listOf,
  modify,
  onlyConstant,
  partAt,
  stringsOf,
  Type,
  UNSET,
  withPart,
  type Value,
} from '../../plugin';

/** The part that a key with dots names, or `fallback`. Without a key, it is all of `data`. */
export function atKey(data: Value, key: Value, fallback: Value = UNSET): Value {
  if (onlyConstant(key) === null) return data;
  const follow = (part: Value, [step, ...rest]: readonly string[]): Value => {
    if (step === undefined) return part;
    return step === '*' ? listOf(follow(elementsOf(part), rest)) : follow(partAt(part, step), rest);
  };
  const paths = stringsOf(key);
  const found = paths.length > 0 ? joinAll(paths.map((path) => follow(data, path.split('.')))) : elementsOf(data);
  const value = modify(found, { type: found.type === Type.Array ? Type.Array : Type.Any, constants: undefined });
  return isDefinite(fallback) ? join(value, fallback) : value;
}

export function picked(data: Value, names: readonly string[]): Value {
  return arrayOf(new Map(names.map((name) => [name, partAt(data, name)])));
}

/** Keys come as one list or as several arguments. Undefined unless all are known. */
function keysIn(args: readonly Value[]): string[] | undefined {
  const keys = args.flatMap((arg) => knownElements(arg) ?? [arg]).map(onlyConstant);
  return keys.length > 0 && keys.every((key) => typeof key === 'string') ? keys : undefined;
}

export function only(data: Value, keys: readonly Value[]): Value {
  const names = keysIn(keys)?.map((key) => key.replace(/\..*/, ''));
  return names ? picked(data, names) : data;
}

export function except(data: Value, keys: readonly Value[]): Value {
  return (keysIn(keys) ?? []).reduce((left, name) => withPart(left, name, UNSET), data);
}
