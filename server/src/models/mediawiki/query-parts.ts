/* The parts of a query that MediaWiki takes as SQL. It quotes only the values under named keys. */
import {
  each,
  elementsOf,
  join,
  keysOf,
  Kind,
  listedElementsOf,
  modify,
  onlyConstant,
  partAt,
  rawConditions,
  shapeOf,
  Type,
  UNKNOWN,
  type Call,
  type Value,
} from '../../plugin';

const RAW_OPTIONS = ['GROUP BY', 'ORDER BY', 'USE INDEX', 'IGNORE INDEX'];

/** Checks one argument of a query, or the part of it at `path`. */
export type Check = (call: Call, position: number, value: Value, path: readonly string[]) => void;

function rawOption(name: string, value: Value): Value {
  return name === 'HAVING' ? rawConditions(value) : RAW_OPTIONS.includes(name) ? value : UNKNOWN;
}

export function checking(part: (value: Value) => Value): Check {
  return (call, position, value, path) => call.check(position, Kind.Sql, part(value), path);
}

export const raw = checking((value) => value);
export const conditions = checking(rawConditions);
export const ignored: Check = () => undefined;
export const row = checking(keysOf);
export const rows = checking((value) => keysOf(elementsOf(value)));
export const rowOrRows = checking((value) => {
  const numbered = listedElementsOf(value);
  return join(keysOf(value), numbered.type & Type.Array ? keysOf(numbered) : UNKNOWN);
});

/** Most options take no SQL, so one whose name is not known is taken to be among them. */
function namedPart(options: Value, name: string): Value {
  return options.shape?.known.get(name) ?? partAt(modify(options, { shape: undefined }), name);
}

export const options: Check = (call, position, value, path) => {
  for (const name of ['HAVING', ...RAW_OPTIONS])
    call.checkItem(position, Kind.Sql, rawOption(name, namedPart(value, name)), [...path, name]);
};

export const joins: Check = (call, position, value, path) => {
  const check = (entry: Value, at: readonly string[]): void => {
    call.checkItem(position, Kind.Sql, partAt(entry, '0'), [...at, '0']);
    call.checkItem(position, Kind.Sql, rawConditions(partAt(entry, '1')), [...at, '1']);
  };
  const { known, rest } = shapeOf(value);
  for (const [table, entry] of known) check(entry, [...path, table]);
  check(value.taints.length > 0 ? elementsOf(value) : rest, path);
};

export const option: Check = (call, position, value) =>
  call.check(position, Kind.Sql, rawOption(String(onlyConstant(call.arg(0))), value));

/** A query as one array. Core spells some of its keys in two ways. */
export const queryInfo: Check = (call, position, value, path) => {
  const checks = {
    ...each('tables fields', raw),
    ...each('conds where', conditions),
    options,
    ...each('join_conds joins', joins),
  };
  for (const [key, check] of Object.entries(checks)) {
    const part = value.shape?.known.get(key);
    if (part) check(call, position, part, [...path, key]);
  }
};
