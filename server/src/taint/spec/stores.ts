/* Places that keep a value from one request to the next: a database, a cache or a file. */
import type { Flow } from '../domain/flow';
import { join } from '../domain/operations';
import type { Value } from '../domain/value';
import type { Amendment, Amendments } from './model';

/** Two functions or methods, of which one saves a value under a key, and the other reads it back. */
export interface Store {
  /** Each is `function` or `Class::method`, or several with spaces between them. */
  readonly write: string;
  readonly read: string;
  /** What a trace calls an entry, such as `option`. Stores of one name are one store. */
  readonly name?: string;
  /** Positions, from 1. By default the key comes first, and the value follows it. */
  readonly key?: number;
  readonly value?: number;
}

/**
 * A key as far as the code shows it. `*` stands for a part that is not known, and `{name}` for one that is known only
 * by the property, the constant or the call that gives it.
 */
export type KeyPattern = string;

export interface Saving {
  /** What saving does to the text, such as undoing its escaping for SQL. */
  readonly flow?: Flow;
  /** The value is an array of columns. A `flat` row has only text in them. */
  readonly row?: 'flat' | 'nested';
}

/** A part of a text that a function puts together. */
export interface TextPiece {
  readonly value: Value;
  /** The property, constant or call that gives it, such as `db_param()`. */
  readonly label: string | undefined;
  /** What it is known to be, as the whole or a part of a key. */
  keys(): readonly KeyPattern[];
  /** The names that it is likely to be, if it comes from a loop over a table of them. */
  listedKeys(): readonly string[];
  /** The items of the list that it is, as far as the function writes them out. */
  items(): readonly TextPiece[];
  /** The ways in which it is put together itself, if it is. */
  drafts(): readonly (readonly TextPiece[])[];
}

export function amendmentsFor({ write, read, name, key = 1, value = key + 1 }: Store): Amendments[] {
  const store = name ?? `${read.split(' ')[0]}() entry`;
  const saves: Amendment = { inspect: (call) => call.save(store, call.keysAt(key - 1), call.arg(value - 1)) };
  const loads: Amendment = { result: (call, usual) => join(usual, call.load(store, call.keysAt(key - 1))) };
  const forEach = (names: string, amendment: Amendment): Amendments[] =>
    names
      .trim()
      .split(/\s+/)
      .map((each) => ({ [each]: amendment }));
  return [...forEach(write, saves), ...forEach(read, loads)];
}
